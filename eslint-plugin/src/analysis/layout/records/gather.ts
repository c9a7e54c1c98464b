import { countUpTo } from "../../collections";
import { asConstant, distance, type Linear, linearKey, linearOf, minus, plus, times } from "../../facts/linear";
import { ownConstantOf, ownNumberOf } from "../../graph/plain";
import type { Direction } from "../data/records";
import { isText } from "../walk/built-ins";
import type { HandOver, Moment } from "../walk/events";
import { settled } from "../walk/loops";
import { isObject, type View, withParents } from "../walk/things";
import { knownViewOf, newTouch, viewsHeldBy } from "../walk/views";
import type { Walk } from "../walk/walk";
import { bytesBetween, type Piece, pieceOf, sizeOf, startsIn } from "./pieces";

/** A point at which the bytes may start to hold another record. */
export interface Boundary extends Moment {
  /** The direction of the accesses whose record it surely ends. */
  ends?: Direction | "both" | undefined;
}

export interface Gathered {
  pieces: Piece[];
  boundaries: Boundary[];
  /** `place` is set where the argument after the bytes may be an offset in them. */
  handOvers: (HandOver & { place: Linear | undefined; isAll: boolean })[];
  /** The accesses that make views. */
  views: Piece[];
}

export function offsetFrom(view: View, place: Linear): Linear {
  return settled(minus(place, linearOf(view.start)));
}

/** The oldest view that starts at the same byte. Views that are made from it have a share in its record. */
export function baseViewOf(view: View): View {
  const { parent } = view;
  return parent && asConstant(offsetFrom(view, linearOf(parent.start))) === 0 ? baseViewOf(parent) : view;
}

export function isWithin(view: View, base: View): boolean {
  return base.parent ? [...withParents(view)].includes(base) : view.memory === base.memory;
}

/** What a walk does to the bytes of one view. */
export function gather(walk: Walk, everything: readonly Piece[], view: View): Gathered {
  const base = baseViewOf(view);
  const all = everything.filter(
    (piece) => isWithin(piece.view, base) && piece.form !== "to zero" && piece.form !== "to low byte",
  );
  const inner = all.filter((piece) => !isWhole(walk, piece) || piece.direction === "write");
  const lookedInto = new Set([view, ...inner.map((piece) => piece.view)].flatMap((each) => [...withParents(each)]));
  const found: Gathered = { pieces: [], boundaries: [], handOvers: [], views: [] };
  for (const event of walk.events) if (event.kind === "hand-over") addHandOver(walk, found, event, view);
  for (const piece of all) {
    const isOpened = piece.made !== undefined && (lookedInto.has(piece.made) || piece.made.isRest === true);
    if (isOpened) found.views.push(piece);
    const isOnlyMoved = piece.peer && walk.things.get(piece.peer.memory)?.isScratch;
    // A helper may cut bytes out only to pass over them.
    const isUnused = piece.made && !piece.peer && piece.outlets.every(({ use }) => use.variable && !use.isOwn);
    if (isOpened || isOnlyMoved === true || isUnused === true || staysInCopy(piece, view)) continue;
    const offset = asConstant(offsetFrom(view, piece.place));
    const isOfAll = isWhole(walk, piece) && (offset === 0 || piece.direction === "read");
    if (isOfAll && offset === 0) found.boundaries.push(piece);
    // Another view of the same buffer may reach further.
    const isBeyond =
      ![...withParents(piece.view)].includes(view) && (offset ?? 0) >= (ownNumberOf(view.size) ?? Infinity);
    if (!isOfAll && !isBeyond) found.pieces.push(piece);
  }
  return withoutBlankets(found);
}

function addHandOver(walk: Walk, found: Gathered, event: HandOver, view: View): void {
  const { value, next, transfer } = event;
  const held = walk.things.get(value)?.type ? viewsHeldBy(walk, value).reverse() : [];
  const given = [knownViewOf(walk, value), ...held].find((each) => each && isWithin(each, baseViewOf(view)));
  if (!given) return;
  const start = linearOf(given.start);
  const isIndex =
    next && !isText(next) && !isObject(walk, next) && (!ownConstantOf(next) || Number.isInteger(ownNumberOf(next)));
  const place = isIndex ? plus(start, times(linearOf(next), given.element?.size ?? 1)) : undefined;
  const isAll = asConstant(offsetFrom(view, start)) === 0;
  if (!transfer) found.handOvers.push({ ...event, place, isAll });
  if (!isAll && !place) return;
  const ends = transfer === "fills" ? "both" : transfer && "write";
  const isAtStart = !place || !asConstant(offsetFrom(view, place));
  found.boundaries.push({ ...event, ends: isAtStart ? ends : undefined });
}

/** All of a view is taken, as plain bytes. */
function isWhole({ things }: Walk, { form, place, length, extent, view, direction, peer, isRepeated }: Piece): boolean {
  if (form !== "bytes" || distance(place, linearOf(view.start)) !== 0 || (direction === "write" && peer)) return false;
  if (!length) return !isRepeated;
  return (
    (view.size && linearKey(length) === linearKey(linearOf(view.size))) ??
    things.get(extent ?? view.start)?.sizeOf === view.memory
  );
}

function staysInCopy({ view: own, direction }: Piece, view: View): boolean {
  const copy = [...withParents(own)].find(({ isCopy }) => isCopy);
  return direction === "write" && copy !== undefined && ![...withParents(view)].includes(copy);
}

/** A stretch that lies over other fields is what a checksum covers, what is sent away, or what fills the buffer anew. */
function withoutBlankets(found: Gathered): Gathered {
  const numbers = found.pieces.filter(({ form }) => form === "number");
  const certain = found.boundaries.filter(({ ends }) => ends).sort((a, b) => a.id - b.id);
  const fillingOf = (piece: Piece) => countUpTo(certain, piece.id, ({ id }) => id);
  const pieces = found.pieces.filter((piece) => {
    if (piece.form !== "bytes" || piece.member !== undefined) return true;
    const isOpenEnded = sizeOf(piece) === undefined && piece.direction === "read";
    const liesUnder = (other: Piece) =>
      startsIn(other, piece) || (isOpenEnded && other.direction === "write" && (bytesBetween(piece, other) ?? -1) >= 0);
    const under = numbers.filter((other) => liesUnder(other) && fillingOf(other) === fillingOf(piece));
    const isRefill =
      piece.peer !== undefined && under.some((other) => other.direction === "read" && other.id > piece.id);
    const isBlanket = piece.direction === "read" ? under.length > 1 || under[0]?.direction === "write" : isRefill;
    if (isBlanket && asConstant(piece.place) === 0)
      found.boundaries.push({ ...piece, ends: piece.direction === "write" ? "both" : undefined });
    const isCleared = piece.written?.kind === "constant" && under.some((other) => other.id > piece.id);
    return !isBlanket && !isCleared;
  });
  return { ...found, pieces, boundaries: found.boundaries.sort((a, b) => a.id - b.id) };
}

/** A row for each call that cannot be followed, and whose argument after the bytes looks like an offset in them. */
export function unknownPieces({ handOvers }: Gathered, known: readonly Piece[], view: View): Piece[] {
  const [first] = known;
  const keys = new Set(known.flatMap(({ place }) => place.terms.map(({ key }) => key)));
  const last = known.reduce((most, { place }) => Math.max(most, asConstant(place) ?? 0), 0);
  return handOvers.flatMap(({ place, id, node, at, frame }): Piece[] => {
    if (!place || !first) return [];
    const touch = newTouch({ id, node, at, frame }, view, first.direction, first.position, { form: "unknown" });
    const piece = { ...pieceOf(touch), place };
    const fixed = asConstant(place);
    const isOffset = fixed === undefined ? place.terms.some(({ key }) => keys.has(key)) : fixed >= 0 && fixed < last;
    return isOffset && !known.some((other) => startsIn(piece, other)) ? [piece] : [];
  });
}
