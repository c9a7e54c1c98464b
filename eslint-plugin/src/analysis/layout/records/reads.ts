import { addTo } from "../../collections";
import { partsOf } from "../../graph/match";
import { maskSpan } from "../../graph/operators";
import { ownConstantOf } from "../../graph/plain";
import type { Choice, Value } from "../../graph/values";
import { scalar } from "../../knowledge/elements";
import { contains } from "../../syntax/ast";
import { bytesOf, decodeNumber } from "../data/calculate";
import { equalityIn } from "../walk/conditions";
import { type Touch, touchOf, type Use } from "../walk/events";
import { withParents } from "../walk/things";
import type { Walk } from "../walk/walk";
import { type Namer, RANKS } from "./names";
import { numberMadeBy, readsOf } from "./numbers";
import { bytesBetween, maskOf, orderOf, overlap, type Piece, pieceOf, type Reach, sizeOf } from "./pieces";

/** A value that is made from more fields than this names none of them. */
const MAX_PIECES = 40;
const MAX_DEPTH = 500;

const NOTHING: Reach = { pieces: [], width: 0 };

/** Follows each use of a value back to the fields that it is made from. */
export class Reads {
  readonly #reaches = new Map<Value, Reach>();
  readonly #byTouch = new Map<Touch, Piece>();
  readonly #made: Piece[] = [];
  #depth = 0;

  constructor(readonly walk: Walk) {}

  /** Each access that is no part of another field, and each number or run of bits that the code makes. */
  pieces(touches: readonly Touch[], uses: readonly Use[]): Piece[] {
    for (const use of uses) {
      const reach = this.#reachOf(use.value);
      for (const piece of reach.pieces) piece.outlets.push({ ...reach, use });
    }
    const parts = new Set(this.#made.flatMap((piece) => piece.touches));
    const own = touches
      .filter((touch) => this.#byTouch.has(touch) || !parts.has(touch))
      .map((touch) => this.#pieceFor(touch));
    return [...own, ...this.#made].sort((a, b) => a.id - b.id);
  }

  #pieceFor(touch: Touch): Piece {
    const piece = this.#byTouch.get(touch) ?? pieceOf(touch);
    this.#byTouch.set(touch, piece);
    return piece;
  }

  #reachOf(value: Value): Reach {
    const known = this.#reaches.get(value);
    if (known ?? this.#depth > MAX_DEPTH) return known ?? NOTHING;
    this.#reaches.set(value, { ...NOTHING, isLoose: true });
    this.#depth++;
    const reach = this.#find(value);
    this.#depth--;
    this.#reaches.set(value, reach.pieces.length > MAX_PIECES ? { ...NOTHING, isMixed: true } : reach);
    return this.#reachOf(value);
  }

  #find(value: Value): Reach {
    const { things, sources } = this.walk;
    if (ownConstantOf(value)) return NOTHING;
    if (value.kind === "load") return { pieces: [this.#pieceFor(touchOf(value))], width: 1 };
    const view = things.get(value)?.view;
    const cuts = view?.parent ? [...withParents(view)].flatMap(({ cut }) => (cut ? this.#pieceFor(cut) : [])) : [];
    if (cuts.length > 0) return { pieces: cuts, width: 1 };
    const number = numberMadeBy(value);
    if (number) return this.#only({ ...number, node: this.#nodeOf(value, number) });
    if (value.kind === "choice") return this.#either(value);
    const parts = sources.get(value) ?? partsOf(value);
    const reaches = parts.map((part) => this.#reachOf(part));
    const all = anyOf(reaches);
    if (value.kind === "carried" || value.kind === "final") return { ...all, isLoose: true };
    const equality = equalityIn(value);
    if (equality) this.#compare(equality.subject, equality.constant);
    const isOfSeveral = parts.filter((part) => !ownConstantOf(part)).length > 1;
    const isSum = value.kind !== "operation" || !["*", "/"].includes(value.operator);
    const isMixed = value.kind === "unknown" ? isOfSeveral || all.width > 1 : isOfSeveral && isSum && all.isLoose;
    const total = reaches.reduce((sum, reach) => sum + reach.width, 0);
    return this.#merged({
      pieces: all.pieces,
      width: Math.min(all.pieces.length, total),
      isMixed: isMixed === true || all.isMixed,
      isTested: equality !== undefined || all.isTested,
      isLoose: all.isLoose === true || all.pieces.length === 0,
    });
  }

  #compare(subject: Value, constant: Value): void {
    const { pieces } = this.#reachOf(subject);
    for (const { form, raw, load, compared } of pieces)
      if (form === "text" || pieces.length > 1 || raw?.value === subject || load === subject) compared.push(constant);
  }

  #only(piece: Piece): Reach {
    this.#made.push(piece);
    return { pieces: [piece], width: 1 };
  }

  /** A test is part of the value where the arms are not in the bytes, or where it looks at their sign. */
  #either({ test, yes, no }: Choice): Reach {
    const [tested, both] = [this.#reachOf(test), [this.#reachOf(yes), this.#reachOf(no)]];
    const arms = anyOf(both);
    if (arms.pieces.length === 0) return arms.isLoose ? arms : { ...tested, isTested: true };
    const own = tested.pieces.filter((piece) =>
      both.every(({ pieces }) => pieces.some((other) => overlap(piece, other))),
    );
    return this.#merged({ ...arms, pieces: [...new Set([...arms.pieces, ...own])] });
  }

  /** A sign and a magnitude, or the digits of a byte, are one field that the code decodes. */
  #merged(reach: Reach): Reach {
    const { pieces } = reach;
    const widest = pieces.reduce((a, b) => ((sizeOf(b) ?? 0) > (sizeOf(a) ?? 0) ? b : a), pieces[0] as Piece);
    const size = pieces.length > 1 && pieces.some(({ bits }) => bits) ? sizeOf(widest) : undefined;
    const starts = size === undefined ? [] : pieces.map((piece) => bytesBetween(widest, piece) ?? -1);
    const isWithin = (piece: Piece, start = -1) =>
      piece.form === "number" && start >= 0 && start + (sizeOf(piece) ?? 0) <= (size ?? 0);
    if (size === undefined || !pieces.every((piece, index) => isWithin(piece, starts[index]))) return reach;
    const mask = pieces.reduce((sum, piece, index) => sum | maskOf(piece, starts[index] ?? 0), 0n);
    const span = maskSpan(decodeNumber(bytesOf(mask, size, true), "uint", orderOf(widest) !== "BE"), true);
    if (!span) return reach;
    const bits = span.high - span.low < 8 * size ? { from: span.low, width: span.high - span.low } : undefined;
    const touches = [...new Set(pieces.flatMap((piece) => piece.touches))];
    const { at } = pieces.reduce((a, b) => ((b.at.guard?.depth ?? 0) < (a.at.guard?.depth ?? 0) ? b : a));
    const unused = { raw: undefined, outlets: [], compared: [] };
    return { ...reach, ...this.#only({ ...widest, ...unused, at, bits, touches, scalar: scalar("uint", size) }) };
  }

  /** The widest expression that holds the reads of a number and gives all of it. */
  #nodeOf(whole: Value, { touches, node }: Piece): Piece["node"] {
    for (let value: Value | undefined = whole; value && value.kind !== "load";) {
      const own = this.walk.makers.get(value)?.site?.node ?? value.node;
      const size: number = readsOf(value)?.length ?? 0;
      if (value.kind !== "choice" && touches.some((touch) => contains(own, touch.node))) return own;
      const parts: Value[] = partsOf(value).toSorted((a, b) => (readsOf(b)?.length ?? 0) - (readsOf(a)?.length ?? 0));
      if (value.kind === "operation" && (readsOf(parts[0] ?? value)?.length ?? 0) < size) return own;
      value = parts[0];
    }
    return node;
  }
}

function anyOf(reaches: readonly Reach[]): Reach {
  return {
    pieces: [...new Set(reaches.flatMap(({ pieces }) => pieces))],
    width: Math.max(0, ...reaches.map(({ width }) => width)),
    isMixed: reaches.some(({ isMixed }) => isMixed),
    isLoose: reaches.some(({ isLoose }) => isLoose),
    isTested: reaches.every(({ pieces, isTested }) => pieces.length === 0 || isTested),
  };
}

/** Leaves out the numbers that are only a step on the way to another field. */
export function withoutSteps(pieces: readonly Piece[], namer: Namer): Piece[] {
  const byTouch = new Map<Touch, Piece[]>();
  for (const piece of pieces) for (const touch of piece.touches) addTo(byTouch, touch, piece);
  const timeOf = (piece: Piece) => piece.raw?.value.id ?? 0;
  const givesWay = (piece: Piece, other: Piece): boolean => {
    const [start, rank, its] = [bytesBetween(other, piece), namer.rankOf(piece), namer.rankOf(other)];
    if (start === undefined || rank <= RANKS.output) return false;
    const [own, theirs] = [maskOf(piece, Math.max(0, start)), maskOf(other, Math.max(0, -start))];
    const isEarlier = (timeOf(piece) - timeOf(other) || pieces.indexOf(piece) - pieces.indexOf(other)) < 0;
    if (its <= RANKS.output) return (own & theirs) !== 0n || (isEarlier && !piece.bits);
    if (own === theirs) return rank === its ? isEarlier === (piece.scalar?.kind !== other.scalar?.kind) : rank > its;
    return (own & theirs) === own && (isEarlier || rank >= RANKS.weak);
  };
  return pieces.filter((piece) => {
    const others = piece.form === "number" ? (byTouch.get(piece.touches[0] ?? piece) ?? []) : [];
    const isFrom = (other: Piece) => other !== piece && piece.touches.every((touch) => other.touches.includes(touch));
    const heir = others.find((other) => isFrom(other) && givesWay(piece, other));
    // The bytes of a varint are named for the total that their low bits go into.
    heir?.outlets.push(...piece.outlets.filter(({ isMixed }) => isMixed));
    return !heir;
  });
}
