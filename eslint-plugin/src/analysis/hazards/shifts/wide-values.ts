import type { Analysis } from "../../file";
import { bitLength, UINT32 } from "../../integers/integer";
import { saysScrambling } from "../../knowledge/hints/placement";
import { originOf, reachingWrites } from "../../program/reaching";
import { isElement, type Node, unwrap } from "../../syntax/ast";
import { givenName } from "../../syntax/names";
import { type Operation, operationOf, operationOn } from "../../syntax/operations";
import { mayHaveWideValues } from "../../syntax/signs-in-text";
import { demandedBits } from "../../uses/demand";
import { signUseOf } from "../../uses/sign";
import { assemblyAround } from "../../values/bits/assembly";
import { isKeptData } from "../../values/bits/lanes";
import { packingOf } from "../../values/bits/packing";
import { exponentOf, numberOf } from "../../values/numbers/constants";
import { examplesOutside } from "../../values/numbers/examples";
import { integerOf, isBigInt } from "../../values/numbers/integer-of";
import { mayHaveAskedForLess } from "../../values/summaries/asked-widths";
import type { ShiftHazard } from "./shift-hazard";
import { isStoredInElement } from "./wide-split";
import { hasWideSource } from "./wide-sources";
import { shiftWitness } from "./witness";
import { isRotation } from "./meant-to-wrap";

/** A limit of 2^31 or 2^32 with a little added is a loose check on a size, and no sign of a wide value. */
const CLEARLY_WIDE = 2 ** 33;
const MAX_EARLIER_VALUES = 4;

/** A right shift of a value that is known to need more than 32 bits, where the high bits are wanted. */
export function truncatingShift(file: Analysis, shift: Operation, count: number): ShiftHazard | undefined {
  const { node, operator, left } = shift;
  const next = operationOn(node);
  if (next?.operator === "&" && count + bitLength(numberOf(file, next.other) ?? Infinity) <= 32) return undefined;
  if (!mayHaveWideValues(file) || isElement(unwrap(left)) || isRotation(file, shift)) return undefined;

  // A seed or a hash that folds a value onto itself wants no particular bits.
  if (next?.operator === "^" || (count % 8 === 0 && isStoredInElement(node))) return undefined;
  const earlier = node.type === "AssignmentExpression" ? reachingWrites(file, unwrap(left)) : [];
  const example = [left, ...earlier.slice(0, MAX_EARLIER_VALUES).map(({ value }) => value)]
    .map((value) => value && value !== node && wideExample(file, value))
    .find(Boolean);
  if (!example || isBigInt(file, node) || count + demandedBits(file, node) <= 32) return undefined;
  const witness = shiftWitness(operator, count, [example]);
  return {
    kind: "truncated",
    node,
    basis: "proof",
    label: "cut to 32 bits",
    witness,
    data: { operator, count },
    shift,
    count,
  };
}

/** A left shift of a constant or a wide value, whose high bits fall off although the whole number is wanted. */
export function overflowingShift(file: Analysis, shift: Operation, count: number): ShiftHazard | undefined {
  const { node, left } = shift;
  const constant = numberOf(file, left);
  const mayBeWide = mayHaveWideValues(file) && count >= 8 && !isElement(unwrap(left));
  const example = constant ?? (mayBeWide ? reachedExample(file, left) : undefined);
  if (example === undefined || example * 2 ** count < 2 ** 32 || isBigInt(file, node)) return undefined;
  if (isMask(constant) || !isWantedWhole(file, node)) return undefined;
  const witness = shiftWitness("<<", count, [example]);
  const data = { bits: bitLength(example) + count };
  return { kind: "lostBits", node, basis: "proof", label: "bits lost", witness, data, shift, count };
}

/** A mask such as `0xffffffff << 8` is meant to lose its top. */
function isMask(constant: number | undefined): boolean {
  return constant !== undefined && constant >= 0xff && exponentOf(constant + 1) !== undefined;
}

function isWantedWhole(file: Analysis, node: Node): boolean {
  const assembly = assemblyAround(file, node);
  const whole = assembly?.node ?? node;
  if (assembly?.joins.includes("^") || saysScrambling(givenName(whole))) return false;
  const { seen, isBitwise, isExpected, isCoerced } = signUseOf(file, whole);
  return seen !== undefined && !isBitwise && !isExpected && !isCoerced;
}

function wideExample(file: Analysis, value: Node): number | undefined {
  const reached = reachedExample(file, value);
  if (reached !== undefined || !mayBeWideRead(file, value) || integerOf(file, value).max <= 2 ** 32) return reached;
  if (mayHaveAskedForLess(file, originOf(file, value), 5)) return undefined;
  const { lanes, width, isTiled } = packingOf(file, value);
  return isTiled && width > 32 && lanes.every(isKeptData) ? 2 ** 32 : undefined;
}

/** Only a call, or a sum with a part that is scaled by a constant, reads more than 32 bits. */
function mayBeWideRead(file: Analysis, value: Node): boolean {
  const node = unwrap(value);
  const origin = originOf(file, (node.type === "Identifier" && reachingWrites(file, node).at(-1)?.value) || node);
  if (origin.type === "CallExpression") return true;
  const sum = operationOf(origin);
  const isScaled = (part: Node): boolean => {
    const operation = operationOf(originOf(file, part));
    if (operation?.operator === "+") return true;
    return (
      operation?.operator === "*" && (numberOf(file, operation.right) ?? numberOf(file, operation.left) ?? 0) >= 128
    );
  };
  return sum?.operator === "+" && (isScaled(sum.left) || isScaled(sum.right));
}

function reachedExample(file: Analysis, value: Node): number | undefined {
  if (!hasWideSource(file, value)) return undefined;
  const highest = examplesOutside(file, value, { min: -Infinity, max: UINT32.max }).at(-1)?.value;
  if (highest === undefined || isScrambled(file, value)) return undefined;
  const isWide = highest >= CLEARLY_WIDE || integerOf(file, value).min > UINT32.max;
  return isWide ? Math.min(Math.floor(highest), Number.MAX_SAFE_INTEGER) : undefined;
}

/** Multiplying by an odd constant and keeping part of the low word is how hashes and bit counts are written. */
function isScrambled(file: Analysis, value: Node): boolean {
  const product = operationOf(originOf(file, value));
  return (
    product?.operator === "*" && [product.left, product.right].some((side) => (numberOf(file, side) ?? 0) % 2 === 1)
  );
}
