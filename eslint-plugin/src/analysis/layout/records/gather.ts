import { countUpTo } from "../../collections";
import type { Direction } from "../data/records";
import { type Access, type Event, eventsWithin, type HandOver } from "../trace/events";
import type { Run } from "../trace/run";
import { baseKey, constantPart, distance, minus, numberIn, partsOf, plus, times } from "../trace/terms";
import { type Bytes, bytesIn, isTerm, type Term } from "../trace/values";
import { type Piece, startsIn } from "./pieces";
import { baseViewOf, isWithin, lineageOf, withParents } from "./subjects";

/** A point at which the bytes may start to hold another record. */
export interface Boundary extends Pick<Access, "path" | "loop"> {
  index: number;
  /** The direction of the accesses whose record it surely ends. */
  ends?: Direction | "both";
}

export interface Gathered {
  pieces: Piece[];
  boundaries: Boundary[];
  handOvers: (HandOver & { anchor: Event; index: number; at?: Term })[];
  /** The accesses that make views. */
  views: Access[];
}

/** What a trace does to the bytes of one view, with offsets from the view's start. */
export function gather(run: Run, view: Bytes): Gathered {
  const base = baseViewOf(view);
  const events = [...eventsWithin(run.events)];
  const all = events.filter((event): event is Access => event.kind === "access" && isWithin(event.view, base));
  const own = new Set(all.filter(({ form }) => form !== "to zero" && form !== "to low byte"));
  const lookedInto = new Set([
    ...withParents(view),
    ...all.flatMap((access) => (isWhole(access) && access.direction === "read" ? [] : [...withParents(access.view)])),
  ]);
  const superseded = supersededAmong(all);
  const found: Gathered = { pieces: [], boundaries: [], handOvers: [], views: [] };

  events.forEach((event: Event, index) => {
    if (event.kind === "hand-over") addHandOver(found, event, index, view);
    if (event.kind !== "access") return;
    if (event.made && lookedInto.has(event.made) && event.view.memory === view.memory) found.views.push(event);
    const isLookedInto = event.made !== undefined && lookedInto.has(event.made);
    if (!own.has(event) || superseded.has(event) || isLookedInto || isGrowth(event) || staysInCopy(event, view)) return;
    const offset = minus(event.offset, view.start);
    const isOfAll = isWhole(event) && (numberIn(offset) === 0 || event.direction === "read");
    if (isOfAll && numberIn(offset) === 0) found.boundaries.push({ ...event, index });
    // Another view of the same buffer may reach further.
    const isBeyond = !isWithin(event.view, view) && (numberIn(offset) ?? 0) >= (numberIn(view.size) ?? Infinity);
    if (!isOfAll && !isBeyond)
      found.pieces.push({ ...event, offset, anchor: event, index, partSites: leavesOf(event).map(({ site }) => site) });
  });
  return withoutBlankets(found);
}

function addHandOver(found: Gathered, event: HandOver, index: number, view: Bytes): void {
  const given = bytesIn(event.value);
  if (!given || !isWithin(given, baseViewOf(view))) return;
  const start = minus(given.start, view.start);
  const next = event.next && isTerm(event.next) && !event.next.type ? event.next : undefined;
  const isIndex = next && (next.kind !== "constant" || Number.isInteger(next.value));
  const at = isIndex ? plus(start, times(next, given.element?.size ?? 1)) : undefined;
  if (numberIn(start) !== 0 && at === undefined) return;
  if (!event.transfer) found.handOvers.push({ ...event, anchor: event, index, at });
  const ends = event.transfer === "fills" ? "both" : event.transfer && "write";
  found.boundaries.push({ ...event, index, ends: (numberIn(at) ?? 0) === 0 ? ends : undefined });
}

/** All of a view is taken, as plain bytes. */
function isWhole({ form, offset, size, view, direction, peer }: Access): boolean {
  if (form !== "bytes" || distance(view.start, offset) !== 0 || (direction === "write" && peer)) return false;
  if (size === undefined || size.key === view.size?.key) return true;
  return size.kind === "unknown" && size.member !== undefined && bytesIn(size.member.owner) === view;
}

function isGrowth({ view, peer }: Access): boolean {
  return peer !== undefined && peer.memory !== view.memory && lineageOf(peer.memory) === lineageOf(view.memory);
}

function staysInCopy(access: Access, view: Bytes): boolean {
  const copy = [...withParents(access.view)].find(({ isCopy }) => isCopy);
  return access.direction === "write" && copy !== undefined && ![...withParents(view)].includes(copy);
}

export function leavesOf(access: Access): Access[] {
  return access.parts?.flatMap(leavesOf) ?? [access];
}

/** The parts of wider numbers, and runs of bits that are only a step on the way to one. */
function supersededAmong(accesses: Access[]): Set<Access> {
  const superseded = new Set(accesses.flatMap(({ parts }) => parts ?? []));
  const lastUser = new Map<Access, Access>();
  for (const access of accesses) {
    const parts = access.parts ?? [];
    for (const earlier of new Set(parts.map((part) => lastUser.get(part)))) {
      const isStep = earlier?.parts?.every((part) => parts.includes(part)) && earlier.parts.length < parts.length;
      if (earlier?.form === "bits" && (isStep === true || access.form === "number")) superseded.add(earlier);
    }
    for (const part of parts) lastUser.set(part, access);
  }
  return superseded;
}

/** A stretch that lies over other fields is what a checksum covers, what is sent away, or what fills the buffer anew. */
function withoutBlankets(found: Gathered): Gathered {
  const numbers = found.pieces.filter(({ form }) => form === "number");
  const certain = found.boundaries.filter(({ ends }) => ends);
  const fillingOf = (piece: Piece) => countUpTo(certain, piece.index, ({ index }) => index);
  const pieces = found.pieces.filter((piece) => {
    if (piece.form !== "bytes") return true;
    const isOpenEnded = numberIn(piece.size) === undefined && piece.direction === "read";
    const under = numbers
      .filter((other) => fillingOf(other) === fillingOf(piece))
      .filter(
        (other) => startsIn(other, piece) || (isOpenEnded && other.direction === "write" && liesAfter(other, piece)),
      );
    const isRefill = piece.peer && under.some((other) => other.direction === "read" && other.index > piece.index);
    const isBlanket = piece.direction === "read" ? under.length > 1 || under[0]?.direction === "write" : isRefill;
    if (isBlanket && numberIn(piece.offset) === 0)
      found.boundaries.push({ ...piece, ends: piece.direction === "write" ? "both" : undefined });
    return !isBlanket && !isCleared(piece, under);
  });
  return { ...found, pieces, boundaries: found.boundaries.sort((a, b) => a.index - b.index) };
}

function liesAfter(a: Piece, b: Piece): boolean {
  return baseKey(a.offset) === baseKey(b.offset) && constantPart(a.offset) >= constantPart(b.offset);
}

function isCleared({ direction, value, index }: Piece, under: Piece[]): boolean {
  return direction === "write" && value?.kind === "constant" && under.some((other) => other.index > index);
}

/** A row for each call that cannot be followed, and whose argument after the bytes looks like an offset in them. */
export function unknownPieces({ handOvers }: Gathered, known: Piece[], view: Bytes): Piece[] {
  const atoms = new Set(known.flatMap(({ offset }) => partsOf(offset).map(([atom]) => atom.key)));
  const last = known.reduce((most, { offset }) => Math.max(most, numberIn(offset) ?? 0), 0);
  return handOvers.flatMap((call): Piece[] => {
    const { at: offset, site, path, loop, index } = call;
    if (!offset) return [];
    const piece: Piece = {
      kind: "access",
      form: "unknown",
      direction: known[0]?.direction ?? "read",
      view,
      offset,
      site,
      path,
      loop,
      index,
      anchor: call.anchor,
      partSites: [site],
    };
    const fixed = numberIn(offset);
    const isOffset =
      fixed === undefined ? partsOf(offset).some(([atom]) => atoms.has(atom.key)) : fixed >= 0 && fixed < last;
    return isOffset && !known.some((other) => startsIn(piece, other)) ? [piece] : [];
  });
}
