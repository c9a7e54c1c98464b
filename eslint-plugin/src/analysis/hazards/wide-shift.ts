import { assemblyAround } from "../values/bits/assembly";
import { isKeptData } from "../values/bits/lanes";
import { packingOf } from "../values/bits/packing";
import type { Analysis } from "../file";
import { isElement, type Node, unwrap } from "../syntax/ast";
import { givenName, saysHash } from "../syntax/names";
import { type Operation, operationOf, operationOn, shiftOf } from "../syntax/operations";
import { mayHaveWideValues } from "../syntax/signs-in-text";
import { demandedBits } from "../uses/demand";
import { signUseOf } from "../uses/sign";
import { exponentOf, numberOf } from "../values/numbers/constants";
import { bitLength } from "../values/numbers/intervals";
import { isBigInt, rangeOf } from "../values/numbers/range";
import { originOf, reachingWrites } from "../program/reaching";
import { isRotation } from "./shift-count";

/** A right shift of a value that is known to need more than 32 bits, where the high bits are wanted. */
export function truncatingShift(
  file: Analysis,
  node: Node,
): (Operation & { count: number; example: number }) | undefined {
  const shift = shiftOf(node);
  const count = shift && shift.operator !== "<<" ? numberOf(file, shift.right) : undefined;
  if (!shift || count === undefined || count < 1 || count > 31) return undefined;
  const mask = operationOn(node);
  if (mask?.operator === "&" && count + bitLength(numberOf(file, mask.other) ?? Infinity) <= 32) return undefined;
  if (isElement(unwrap(shift.left)) || isRotation(file, shift, true) || !mayHaveWideValues(file)) return undefined;

  const candidates =
    node.type === "AssignmentExpression"
      ? reachingWrites(file, unwrap(shift.left))
          .slice(0, 4)
          .map(({ value }) => value)
      : [];
  const example = [shift.left, ...candidates]
    .map((value) => value && value !== node && wideExample(file, value))
    .find(Boolean);
  return example && !isBigInt(file, node) && count + demandedBits(file, node) > 32
    ? { ...shift, count, example }
    : undefined;
}

/** A left shift of a constant or a wide value, whose high bits fall off although the whole number is wanted. */
export function overflowingShift(
  file: Analysis,
  node: Node,
): (Operation & { count: number; example: number }) | undefined {
  const shift = shiftOf(node);
  const count = shift?.operator === "<<" ? numberOf(file, shift.right) : undefined;
  if (!shift || count === undefined || count < 1 || count > 31) return undefined;
  const constant = numberOf(file, shift.left);
  const example =
    constant ??
    (mayHaveWideValues(file) && count >= 8 && !isElement(unwrap(shift.left))
      ? reachedExample(file, shift.left)
      : undefined);
  if (example === undefined || example * 2 ** count < 2 ** 32 || isBigInt(file, node)) return undefined;
  const assembly = assemblyAround(file, node);
  const { seen, isBitwise, isExpected, isCoerced } = signUseOf(file, assembly?.node ?? node);
  // A mask such as `0xffffffff << 8` is meant to lose its top.
  const isMask = constant !== undefined && constant > 1 && exponentOf(constant + 1) !== undefined && constant >= 0xff;
  const isMixed = assembly?.joins.includes("^") === true || saysHash(givenName(assembly?.node ?? node));
  return seen === undefined || isBitwise || isExpected || isCoerced || isMask || isMixed
    ? undefined
    : { ...shift, count, example };
}

function wideExample(file: Analysis, value: Node): number | undefined {
  const reached = reachedExample(file, value);
  if (reached !== undefined || rangeOf(file, value).max <= 2 ** 32) return reached;
  const { lanes, width, isTiled } = packingOf(file, value);
  const isWideRead = isTiled && width > 32 && lanes.every(isKeptData);
  return isWideRead ? 2 ** 32 : undefined;
}

function reachedExample(file: Analysis, value: Node): number | undefined {
  const { min, reachMax = 0 } = rangeOf(file, value);
  // A limit of 2^31 or 2^32 with a little added is a loose check on a size, and no sign of a wide value.
  if (min < 2 ** 32 && reachMax < 2 ** 33) return undefined;
  // Multiplying by an odd constant and keeping part of the low word is how hashes and bit counts are written.
  const product = operationOf(originOf(file, value));
  if (product?.operator === "*" && [product.left, product.right].some((side) => (numberOf(file, side) ?? 0) % 2 === 1))
    return undefined;
  return min >= 2 ** 32 ? Math.ceil(min) : Math.min(Math.floor(reachMax), Number.MAX_SAFE_INTEGER);
}
