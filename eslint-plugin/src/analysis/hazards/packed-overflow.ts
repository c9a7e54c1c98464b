import { type Assembly, assemblyAround, assemblyAt, shiftStepBefore } from "../bits/assembly";
import { type Lane, topOf } from "../bits/lanes";
import { COUNTING, TOP_BIT_SET, type Witness, witnessFor } from "../bits/witness";
import type { Analysis } from "../file";
import { isElement } from "../memory/places";
import { contains, type Node, type Operation, operationOf, unwrap } from "../syntax/ast";
import { functionNameAround } from "../syntax/names";
import { signUseOf } from "../use/sign";
import { isMeantSigned } from "../use/signed-intent";
import { numberOf, numericOf } from "../values/constants";
import { comparisonOf } from "../values/guards";
import { INT32, isWithin } from "../values/intervals";
import { isBigInt, rangeOf } from "../values/range";
import { operationsOn } from "../values/same-spelling";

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
  if ((!isOwn && assembly.width > 32) || (contains(node, wrapsAt) && fullMask(file, wrapsAt) && assembly.width > 32))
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

function seenSign(file: Analysis, node: Node): string | undefined {
  const { seen } = signUseOf(file, node);
  return seen === undefined || isMeantSigned(file, node) ? undefined : seen;
}

interface Mask extends Operation {
  value: Node;
  mask: Node;
  bits: number;
}

function topBitMask(file: Analysis, node: Node): Mask | undefined {
  const operation = operationOf(node);
  if (operation?.operator !== "&") return undefined;
  for (const [value, mask] of [
    [operation.left, operation.right],
    [operation.right, operation.left],
  ] as const) {
    const bits = mask.type === "MemberExpression" && mask.computed ? undefined : numericOf(file, mask);
    if (typeof bits === "number" && bits > INT32.max && bits < 2 ** 32) return { ...operation, value, mask, bits };
  }
  return undefined;
}

function fullMask(file: Analysis, node: Node): boolean {
  return topBitMask(file, node)?.bits === 2 ** 32 - 1;
}

/** The `add32` of a hash, and the comparison of sequence numbers that wrap, want a signed result. */
function isWrappingArithmetic(file: Analysis, { node, value }: Mask): boolean {
  const operator = operationOf(unwrap(value))?.operator;
  if (operator === "-" && numberOf(file, comparisonOf(node)?.other) === 0) return true;
  return operator !== undefined && /^(safe)?_?(add|sub|mul|rot[lr]?)_?(32)?$/i.test(functionNameAround(node) ?? "");
}

export interface NegativeMask extends Mask {
  seen: string;
}

/** `x & 0xffffffff` taken for unsigned, or a mask with the top bit set whose result is expected to be positive. */
export function negativeMask(file: Analysis, node: Node): NegativeMask | undefined {
  const mask = topBitMask(file, node);
  if (!mask || isBigInt(file, mask.value) || isWithin(rangeOf(file, mask.value), { min: 0, max: INT32.max }))
    return undefined;
  if (mask.bits === 2 ** 32 - 1) {
    if (isWrappingArithmetic(file, mask)) return undefined;
    const seen = seenSign(file, node);
    // Word-array libraries keep a 64-bit number as two signed words.
    const isHalfOfPair =
      seen === "stored" &&
      operationsOn(file, mask.value).some(
        ({ operator, other }) => operator === "/" && numberOf(file, other) === 2 ** 32,
      );
    return seen === undefined || isHalfOfPair ? undefined : { ...mask, seen };
  }
  const comparison = comparisonOf(node);
  const other = numberOf(file, comparison?.other) ?? NaN;
  const failsOnTopBit =
    comparison?.operator === ">" ? other === 0 : comparison?.operator.endsWith("==") && other > INT32.max;
  return failsOnTopBit ? { ...mask, seen: "compared" } : undefined;
}
