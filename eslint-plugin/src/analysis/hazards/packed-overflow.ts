import { type Assembly, assemblyAround, assemblyAt } from "../values/bits/assembly";
import { type Lane, topOf } from "../values/bits/lanes";
import { shiftStepBefore } from "../values/bits/steps";
import { COUNTING, TOP_BIT_SET, type Witness, witnessFor } from "../values/bits/witness";
import type { Analysis } from "../file";
import { contains, isElement, type Node } from "../syntax/ast";
import { seenSign } from "../uses/signed-intent";
import { numberOf } from "../values/numbers/constants";
import { operationsOn } from "../program/same-spelling";
import { isFullMask } from "./negative-mask";

export interface LostBits {
  assembly: Assembly;
  /** How many it needs. */
  bits: number;
  witness: Witness;
}

/** An assembly that needs more than the 32 bits that its operators keep. */
export function lostBits(file: Analysis, node: Node): LostBits | undefined {
  const assembly = assemblyAt(file, node);
  const lost = assembly?.lanes.filter(({ lostAt }) => lostAt) ?? [];
  if (!assembly || lost.length === 0 || !isPackedData(assembly) || assembly.lanes.some(({ wrappedAt }) => wrappedAt))
    return undefined;
  const isHere = (at: Node): boolean => contains(node, at) || at === shiftStepBefore(file, node)?.node;
  if (!lost.every((lane) => lane.lostAt && isHere(lane.lostAt) && isWanted(file, lane, assembly))) return undefined;
  const witness = witnessFor(file, assembly, COUNTING);
  return witness && { assembly, bits: Math.max(...lost.map(topOf)), witness };
}

/** Rotations, swaps and shifts across words use one source twice, or take the top of one word into another. */
function isPackedData({ lanes, isDisjoint, joins, isTiled }: Assembly): boolean {
  const isShuffle = lanes.some(({ from, width }) => from > 0 && from + width === 32);
  const isMixing = joins.includes("^") && !isTiled;
  return isDisjoint && !isShuffle && !isMixing && new Set(lanes.map(({ source }) => source.key)).size === lanes.length;
}

/** Whether the code, and not just a type, says that a lane has bits up there. */
function isFull({ source, isMasked, width }: Lane, { isTiled }: Assembly): boolean {
  if (isMasked || (source.width === undefined && width === 8)) return true;
  // The elements of a wide array are often small numbers, unless they are placed by their full width.
  return source.origin !== "value" && (width <= 8 || isTiled || !isElement(source.node));
}

function isWanted(file: Analysis, lane: Lane, assembly: Assembly): boolean {
  // The fifth group of a 32-bit varint has only four bits to give.
  if (lane.to === 28 && lane.width <= 8) return false;
  const isAlsoCarried = operationsOn(file, lane.leaf, lane.source.node).some(({ operator }) =>
    operator.startsWith(">>"),
  );
  const isSmallElement = lane.width > 16 && isElement(lane.source.node) && !lane.isMasked;
  return isFull(lane, assembly) && !isAlsoCarried && !isSmallElement;
}

export interface NegativeValue {
  /** How the sign is seen, such as "returned". */
  seen: string;
  assembly: Assembly;
  /** What to make unsigned: the whole assembly, or just its top part where something else is added in. */
  unsigned: Node;
  witness: Witness;
}

/** An unsigned assembly that its top bit turns negative, where that shows. */
export function negativeAssembly(file: Analysis, node: Node): NegativeValue | undefined {
  const assembly = assemblyAt(file, node);
  const wrapsAt = assembly?.wrapsAt;
  if (!assembly || !wrapsAt || !isPackedData(assembly) || assembly.lanes.some(({ lostAt }) => lostAt)) return undefined;
  const isOwn = wrapsAt === node || assemblyAround(file, wrapsAt) === assembly;
  if ((!isOwn && assembly.width > 32) || (contains(node, wrapsAt) && isFullMask(file, wrapsAt) && assembly.width > 32))
    return undefined;
  // With nothing in its low bits, it is a narrower signed number moved up to meet the sign bit.
  if (assembly.lanes[0]?.to !== 0 && assembly.constant === 0n) return undefined;
  const top = assembly.lanes.find((lane) => topOf(lane) === 32);
  if (!top || !isFull(top, assembly) || isTopBitTested(file, top)) return undefined;
  const seen = seenSign(file, node);
  const witness = seen === undefined ? undefined : witnessFor(file, assembly, TOP_BIT_SET);
  return witness && seen !== undefined
    ? {
        seen,
        assembly,
        witness,
        unsigned: assembly.isTiled || !assembly.joins.includes("+") || wrapsAt === node ? node : wrapsAt,
      }
    : undefined;
}

function isTopBitTested(file: Analysis, { leaf, source, width }: Lane): boolean {
  const bit = 2 ** (width - 1);
  return operationsOn(file, leaf, source.node).some(({ operator, other }) => {
    const operand = numberOf(file, other);
    return (
      width >= 8 && /^([<>]=?|&)$/.test(operator) && (operand === bit || (operand === bit - 1 && operator !== "&"))
    );
  });
}
