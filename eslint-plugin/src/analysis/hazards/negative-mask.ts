import type { Analysis } from "../file";
import { type Node, unwrap } from "../syntax/ast";
import { functionNameAround } from "../syntax/names";
import { comparisonOf, type Operation, operationOf } from "../syntax/operations";
import { seenSign } from "../uses/signed-intent";
import { numberOf, numericOf } from "../values/numbers/constants";
import { INT32, isWithin } from "../values/numbers/intervals";
import { isBigInt, rangeOf } from "../values/numbers/range";
import { originOf } from "../program/reaching";
import { operationsOn } from "../program/same-spelling";

interface Mask extends Operation {
  value: Node;
  mask: Node;
  bits: number;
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

export function isFullMask(file: Analysis, node: Node): boolean {
  return topBitMask(file, node)?.bits === 2 ** 32 - 1;
}

/** The `add32` of a hash, Java's string hash, and the comparison of sequence numbers that wrap, want a signed result. */
function isWrappingArithmetic(file: Analysis, { node, value }: Mask): boolean {
  const operator = operationOf(unwrap(value))?.operator;
  if (isJavaHashStep(file, value)) return true;
  if (operator === "-" && numberOf(file, comparisonOf(node)?.other) === 0) return true;
  return operator !== undefined && /^(safe)?_?(add|sub|mul|rot[lr]?)_?(32)?$/i.test(functionNameAround(node) ?? "");
}

/** `31 * hash + code`, also spelt `(hash << 5) - hash + code`. */
function isJavaHashStep(file: Analysis, value: Node): boolean {
  const sum = operationOf(originOf(file, value));
  const scaled = sum?.operator === "+" ? operationOf(unwrap(sum.left)) : undefined;
  if (scaled?.operator === "*") return [scaled.left, scaled.right].some((side) => numberOf(file, side) === 31);
  const shift = scaled?.operator === "-" ? operationOf(unwrap(scaled.left)) : undefined;
  return shift?.operator === "<<" && numberOf(file, shift.right) === 5;
}
