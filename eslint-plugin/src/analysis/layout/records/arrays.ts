import { groupBy, only } from "../../collections";
import { isFunction } from "../../syntax/ast";
import { onFirstPass, stepOf } from "../trace/counts";
import { type LoopRun, loopsAroundEvent } from "../trace/events";
import { constant, distance, minus, numberIn, partsOf, plus, termOf, times } from "../trace/terms";
import { type Frame, isTerm, type Site, type Term } from "../trace/values";
import type { Piece } from "./pieces";
import { chainOf } from "./sites";

/** A helper with more accesses than this reads a record, and not one text or varint. */
const MAX_SCAN_PIECES = 4;

/** Many elements, by a loop of any kind, become one field. */
export function withArrays(pieces: Piece[]): Piece[] {
  return withScans(withCountedLoops(withUnrolledLoops(pieces)));
}

function asArray(element: Piece, offset: Term, size: Term | undefined): Piece {
  const { scalar, form, value, isCharacter } = element;
  const isText = form === "text" || isCharacter === true || (value !== undefined && isTerm(value) && value.isCharacter);
  const isByte = !scalar || (scalar.size === 1 && scalar.kind === "uint");
  const type = isByte
    ? ({ form: isText ? "text" : "bytes", scalar: undefined } as const)
    : ({ form: "array" } as const);
  return { ...element, ...type, offset, size, isRepeated: true };
}

function isElement({ form, isRepeated }: Piece): boolean {
  return form === "number" || form === "array" || (form === "bytes" && isRepeated === true);
}

function withUnrolledLoops(pieces: Piece[]): Piece[] {
  const isSameCode = (a: Site, b: Site) => {
    const [first, second] = [chainOf(a), chainOf(b)];
    return first.length === second.length && first.every(({ node }, level) => node === second[level]?.node);
  };
  const merged: Piece[] = [];
  for (const piece of pieces) {
    const previous = merged.at(-1);
    const [size, own] = [numberIn(previous?.size), numberIn(piece.size)];
    const step = previous && distance(previous.offset, piece.offset);
    const isNeighbour = size !== undefined && own !== undefined && (step === size || step === -own);
    const isAlike =
      previous?.path.length === piece.path.length && previous.loop === piece.loop && piece.name === undefined;
    const isSameType = (previous?.scalar?.size ?? 1) === piece.scalar?.size;
    if (previous && isNeighbour && isAlike && isSameType && isElement(piece) && isSameCode(previous.site, piece.site)) {
      const array = asArray(piece, step === size ? previous.offset : piece.offset, constant(size + own));
      merged[merged.length - 1] = { ...array, site: previous.site, index: previous.index };
    } else {
      merged.push(piece);
    }
  }
  return merged;
}

function withCountedLoops(pieces: Piece[]): Piece[] {
  const byLoop = new Map<LoopRun, number>();
  for (const loop of pieces.flatMap(loopsAroundEvent)) byLoop.set(loop, (byLoop.get(loop) ?? 0) + 1);
  return pieces.map(function collapsed(piece: Piece): Piece {
    const { loop, offset, path } = piece;
    const size = numberIn(piece.size);
    const runsEveryPass = path.every(({ key }) => key === loop?.test?.key);
    if (!loop?.count || byLoop.get(loop) !== 1 || !size || !runsEveryPass || !isElement(piece)) return piece;
    const step = stepOf(offset, loop);
    if (step !== size && step !== -size) return piece;
    const [first, total] = [onFirstPass(offset, loop), times(loop.count, size)];
    const lowest = step === size ? first : plus(minus(first, total), constant(size));
    return collapsed({ ...asArray(piece, lowest, total), anchor: loop, loop: loop.loop, path: loop.path });
  });
}

/** A helper that goes on byte by byte until the data says stop reads one thing: a text or a varint. */
function withScans(pieces: Piece[]): Piece[] {
  const scanners = new Map<Frame, LoopRun>();
  for (const { loop, size, form, offset } of pieces) {
    const isOpen =
      loop &&
      (!loop.count || stepOf(offset, loop) === undefined) &&
      !isFunction(loop.site.node) &&
      chainOf(loop.site).length > 1;
    if (isOpen && (numberIn(size) === 1 || form === "text") && !scanners.has(loop.site.frame))
      scanners.set(loop.site.frame, loop);
  }
  if (scanners.size === 0) return pieces;
  const scannerOf = ({ site }: Piece) => chainOf(site).find(({ frame }) => scanners.has(frame))?.frame;
  const byScanner = groupBy(pieces, scannerOf);
  return pieces.flatMap((piece) => {
    const frame = scannerOf(piece);
    const [group = [], loop] = frame ? [byScanner.get(frame), scanners.get(frame)] : [];
    const isScan =
      loop &&
      (group.length <= MAX_SCAN_PIECES || group.every(isWrittenByte)) &&
      group.every((each) => each.loop !== loop.loop || each.form !== "number" || numberIn(each.size) === 1);
    if (!frame || !isScan) return [piece];
    return piece === group[0] ? [scanned(group, piece, loop, frame)] : [];
  });
}

function isWrittenByte({ direction, size }: Piece): boolean {
  return direction === "write" && numberIn(size) === 1;
}

function scanned(group: Piece[], first: Piece, loop: LoopRun, frame: Frame): Piece {
  const loops = loopsAroundEvent(first).filter((each) => !loopsAroundEvent(loop).includes(each));
  const starts = group.map((piece) => loops.reduceRight(onFirstPass, piece.offset));
  const offset = starts.reduce((a, b) => ((distance(a, b) ?? 0) < 0 ? b : a));
  const isText = group.some(({ form, isCharacter }) => form === "text" || isCharacter);
  const outermost = loops[0] ?? first;
  const own = {
    site: frame.caller ?? first.site,
    anchor: loop,
    loop: loop.loop,
    path: outermost.path,
    isRepeated: true,
  };
  const argument = "arguments" in own.site.node ? own.site.node.arguments[0] : undefined;
  // A number is a count or a width, and not the data.
  const valueNode = argument?.type === "Literal" && typeof argument.value === "number" ? undefined : argument;
  return {
    ...first,
    ...own,
    valueNode,
    offset,
    size: scannedSize(group, loop, offset),
    form: isText ? "text" : "bytes",
    scalar: undefined,
    order: undefined,
  };
}

/** From its start to where the loop leaves its cursor, if each pass takes one byte and nothing else is read. */
function scannedSize(group: Piece[], loop: LoopRun, start: Term): Term | undefined {
  const inLoop = only(group.filter((piece) => piece.loop === loop));
  if (!inLoop || stepOf(inLoop.offset, loop) !== 1 || (group.at(-1)?.form === "number" && group.at(-1) !== inLoop))
    return undefined;
  const variable = only(
    loop.variables.filter(({ symbol }) => partsOf(inLoop.offset).some(([atom]) => atom === symbol)),
  );
  const last = variable && loop.results.find(({ value }) => distance(variable.symbol, value) !== undefined);
  const isReadFirst = inLoop.direction === "read" && inLoop.path.length === 0;
  if (!variable || !last || !isReadFirst) return undefined;
  const lastByte = plus(minus(inLoop.offset, termOf(last.value)), last.symbol);
  return plus(minus(lastByte, start), constant(1));
}
