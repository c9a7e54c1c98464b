import { groupBy } from "../../collections";
import { distance, fixed, type Linear, minus, plus, termFor, times } from "../../facts/linear";
import { loopsAround, strideOf } from "../../facts/loops";
import { final, isInside } from "../../graph/make";
import type { Loop } from "../../graph/values";
import { branchesOf } from "../walk/conditions";
import { framesOf } from "../walk/events";
import { countOf, isSteady, onFirstPass, settled } from "../walk/loops";
import { type Frame, textIn, type Walk } from "../walk/walk";
import type { Namer } from "./names";
import { bytesBetween, merging, type Piece, sizeOf } from "./pieces";

/** A helper with more accesses than this reads a record, and not one text or varint. */
const MAX_SCAN_PIECES = 4;

/** Many elements, by a loop of any kind, become one field. */
export function withArrays(pieces: readonly Piece[], namer: Namer): Piece[] {
  const unrolled = merging(pieces, (previous, piece) => joinedPasses(previous, piece, namer));
  return withScans(withCountedLoops(unrolled, namer), namer);
}

function isCharacter({ characters }: Walk, { form, raw, written, touches }: Piece): boolean {
  return form === "text" || [raw?.value, written, touches[0]?.load].some((value) => value && characters.has(value));
}

/** One piece in place of some, with all that is known of their values. */
function gathered(walk: Walk, group: readonly Piece[], place: Linear, length: Linear | undefined): Piece {
  const [first] = group as [Piece];
  const isText = group.some((piece) => isCharacter(walk, piece));
  const all = <Item>(of: (piece: Piece) => readonly Item[]) => [...new Set(group.flatMap(of))];
  const [touches, outlets] = [all((piece) => piece.touches), all((piece) => piece.outlets)];
  const compared = all((piece) => piece.compared).filter((each) => isText && textIn(each) !== undefined);
  const form = isText ? "text" : "bytes";
  const bytes = { form, scalar: undefined, isLittle: undefined, raw: undefined, bits: undefined } as const;
  return { ...first, ...bytes, place, length, touches, outlets, compared, isRepeated: true };
}

/** The same for elements. Any but plain bytes make an array. */
function listed(walk: Walk, group: readonly Piece[], place: Linear, length: Linear): Piece {
  const [{ scalar, isLittle }, whole] = [group[0] as Piece, gathered(walk, group, place, length)];
  return scalar && (scalar.size > 1 || scalar.kind !== "uint") ? { ...whole, form: "array", scalar, isLittle } : whole;
}

function isElement(piece: Piece, namer: Namer): boolean {
  const { form, isRepeated, bits, member, isWordSwapped } = piece;
  const isPlain =
    form === "number" ? !bits && !isWordSwapped && !namer.isKeptApart(piece) : form === "array" || isRepeated === true;
  return isPlain && member === undefined;
}

function isSameCall(a: Frame | undefined, b: Frame | undefined): boolean {
  return a === b || (a?.call?.node === b?.call?.node && isSameCall(a?.caller, b?.caller));
}

/** Two passes of a loop that is followed pass by pass. */
function joinedPasses(previous: Piece, piece: Piece, namer: Namer): Piece | undefined {
  if (previous.code !== piece.code || previous.at.loop !== piece.at.loop) return undefined;
  const [size = NaN, own = NaN, step] = [sizeOf(previous), sizeOf(piece), bytesBetween(previous, piece)];
  const lowest = step === size ? previous : step === -own ? piece : undefined;
  const isAlike =
    isSameCall(previous.frame, piece.frame) &&
    (previous.scalar?.size ?? 1) === (piece.scalar?.size ?? 1) &&
    branchesOf(previous.at).length === branchesOf(piece.at).length;
  const areElements = lowest && isAlike && size + own >= 0 && isElement(previous, namer) && isElement(piece, namer);
  return areElements ? listed(namer.walk, [previous, piece], lowest.place, fixed(size + own)) : undefined;
}

/** How far each pass moves a piece, where that is a constant. */
export function stepOf({ place }: Piece, loop: Loop): number | undefined {
  const sum = settled(place);
  return isSteady(sum, loop) ? strideOf(sum, loop) : undefined;
}

function withCountedLoops(pieces: readonly Piece[], namer: Namer): Piece[] {
  const loops = pieces.flatMap(({ at }) => loopsAround(at));
  const byLoop = groupBy(loops, (loop) => loop);
  return pieces.map(function collapsed(piece: Piece): Piece {
    const [{ loop }, size] = [piece.at, sizeOf(piece)];
    const count = loop && byLoop.get(loop)?.length === 1 ? countOf(loop) : undefined;
    const guards = loop ? branchesOf(piece.at, loop.at.guard) : [];
    const isEachPass = guards.length === 1 && guards[0]?.kind === "loop";
    if (!loop || !count || !size || !isEachPass || !isElement(piece, namer)) return piece;
    const step = stepOf(piece, loop);
    if (step !== size && step !== -size) return piece;
    const [first, total] = [onFirstPass(settled(piece.place), loop), times(count, size)];
    const lowest = step === size ? first : plus(minus(first, total), fixed(size));
    return collapsed({ ...listed(namer.walk, [piece], lowest, total), at: loop.at });
  });
}

/** A helper that goes on byte by byte until the data says stop reads one thing: a text or a varint. */
function withScans(pieces: readonly Piece[], namer: Namer): Piece[] {
  const scanners = new Map<Frame, Loop>();
  for (const piece of pieces) {
    const { loop } = piece.at;
    const frame = framesOf(piece).find(({ at }) => loop && !isInside({ at }, loop));
    const hasStart = loop && onFirstPass(piece.place, loop).terms.every(({ value }) => !isInside(value, loop));
    const isOpen = hasStart && frame?.site && (!countOf(loop) || stepOf(piece, loop) === undefined);
    if (isOpen && sizeOf(piece) === 1 && !scanners.has(frame)) scanners.set(frame, loop);
  }
  const scannerOf = (piece: Piece) => framesOf(piece).findLast((frame) => scanners.has(frame));
  const byScanner = groupBy(pieces, scannerOf);
  const isByte = (piece: Piece) => sizeOf(piece) === 1;
  return pieces.flatMap((piece) => {
    const frame = scannerOf(piece);
    const [group = [], loop] = frame ? [byScanner.get(frame), scanners.get(frame)] : [];
    const isFew =
      new Set(group.map(({ touches }) => touches[0])).size <= MAX_SCAN_PIECES ||
      group.every((each) => each.written && isByte(each));
    const isPart = (each: Piece) =>
      loop && isInside(each, loop) ? !namer.isKeptApart(each) : each.form !== "number" || isByte(each);
    if (!frame || !loop || !isFew || !group.every(isPart)) return [piece];
    return piece === group[0] ? [scanned(namer.walk, group, loop, frame)] : [];
  });
}

function scanned(walk: Walk, group: readonly Piece[], loop: Loop, { at, site }: Frame): Piece {
  const firstOf = (piece: Piece) =>
    loopsAround(piece.at)
      .filter((each) => !isInside({ at }, each))
      .reduce(onFirstPass, piece.place);
  const place = group.map(firstOf).reduce((a, b) => ((distance(b, a) ?? 0) < 0 ? b : a));
  // It ends with the byte that the last pass looks at, if each pass takes one and nothing is read after them.
  const tested = group.find((piece) => piece.at.loop === loop && branchesOf(piece.at, loop.at.guard).length === 0);
  const isByteByByte = tested?.direction === "read" && stepOf(tested, loop) === 1 && loop.at.loop === at.loop;
  const isLast = group.every((piece) => piece.form !== "number" || isInside(piece, loop) || piece.id < loop.pass.id);
  // What a helper writes in this way is what it is given, and not the bytes that it writes to.
  const written =
    group[0]?.written &&
    (site?.args.find((each) => walk.things.get(each)?.view?.memory !== group[0]?.memory) ?? group[0].written);
  const end = isByteByByte && isLast ? termFor(final(loop.node, loop, tested.position, tested.at)) : undefined;
  return { ...gathered(walk, group, place, end && plus(minus(end, place), fixed(1))), at, written };
}
