import { only } from "../../collections";
import type { Analysis } from "../../file";
import { SAMPLE_WIDTHS, saysTwosComplement } from "../../knowledge/hints/placement";
import { originOf } from "../../program/reaching";
import { operationsOn } from "../../program/same-spelling";
import { type Node, unwrap } from "../../syntax/ast";
import { functionNameAround } from "../../syntax/names";
import { EQUALITIES, operationOf, operationOn, ORDERINGS } from "../../syntax/operations";
import { someNode } from "../../syntax/walk";
import { type SignTest, signTestAt } from "../../uses/twos-complement";
import { isData } from "../../values/bits/lanes";
import { packingOf } from "../../values/bits/packing";
import { exponentOf, numberOf } from "../../values/numbers/constants";
import { mayReach, valueGiven } from "../../values/numbers/examples";
import { integerOf } from "../../values/numbers/integer-of";
import { counterOf } from "../../values/numbers/loops/counters";
import { type Correction, inHex, type MisplacedByte } from "./misplaced-byte";

/** A conversion to two's complement that is off by one or by a power, found from one of its operations. */
export function wrongSignExtension(file: Analysis, node: Node): MisplacedByte | undefined {
  if (node.type !== "BinaryExpression") return undefined;
  const left = unwrap(node.left);
  if (node.operator === ">>" && operationOf(left)?.operator === "<<") return byShifting(file, node, left, node.right);
  if (node.operator === "^") return byFlipping(file, node, node.left, node.right);
  const test = signTestAt(file, node);
  const mayBeHigh = test && mayReach(file, node, new Map([[test.value, 2 ** test.bits - 1]]));
  return mayBeHigh && isRawValue(file, test) ? byTesting(file, test) : undefined;
}

function describe(
  node: Node,
  bits: number,
  input: number,
  actual: number | undefined,
  correction?: Correction,
): MisplacedByte | undefined {
  const meant = input >= 2 ** (bits - 1) ? input - 2 ** bits : input;
  if (actual === undefined || actual === meant) return undefined;
  return {
    kind: "signExtension",
    node,
    basis: "hint",
    label: "wrong sign",
    witness: `${inHex(input)} gives ${actual}, not ${meant}`,
    data: { bits, half: inHex(2 ** (bits - 1)), full: inHex(2 ** bits) },
    correction,
  };
}

function constantAt(node: Node, value: number): Correction {
  return { change: "useConstant", nodes: [node], value };
}

/** The width of a value that is read as unsigned. */
function knownWidth(file: Analysis, value: Node): number | undefined {
  const { lanes, isTiled, width } = packingOf(file, value);
  return isTiled && lanes.length > 0 && lanes.every((lane) => isData(lane) && lane.signTo === 0) ? width : undefined;
}

/** Whether a value is the bits of a signed number. A difference or an index that wraps may do so on either side. */
function isRawValue(file: Analysis, { value, bits }: SignTest): boolean {
  if (
    !SAMPLE_WIDTHS.has(bits) &&
    knownWidth(file, value) === undefined &&
    !saysTwosComplement(functionNameAround(value))
  )
    return false;
  const origin = originOf(file, value);
  if (counterOf(file, origin) || someNode(file, origin, (node) => operationOf(node)?.operator === "-")) return false;
  const { min } = integerOf(file, origin);
  if (min < 0 && min > -Infinity && knownWidth(file, value) === undefined) return false;
  return !operationsOn(file, value).some(({ operator, other }) => {
    const constant = numberOf(file, other) ?? 0;
    return constant < 0 ? ORDERINGS.has(operator) : EQUALITIES.has(operator) && constant === 2 ** (bits - 1);
  });
}

function byTesting(file: Analysis, test: SignTest): MisplacedByte | undefined {
  const { bits, drop, limit, negative, resultFor } = test;
  const [half, full] = [2 ** (bits - 1), 2 ** bits];
  if (drop === full) {
    const input = resultFor(half) === -half ? half - 1 : half;
    return describe(
      limit.node,
      bits,
      input,
      resultFor(input),
      constantAt(limit.node, limit.value + (input === half ? -1 : 1)),
    );
  }
  const width = knownWidth(file, test.value);
  const droppedBits = exponentOf(drop);
  if (droppedBits !== undefined && droppedBits === width && width > bits) {
    const value = 2 ** (width - 1) + limit.value - 2 ** Math.round(Math.log2(limit.value));
    return describe(
      limit.node,
      width,
      half,
      resultFor(half),
      test.isOfValue ? constantAt(limit.node, value) : undefined,
    );
  }
  const isSlip = Math.abs(drop - full) === 1 || (droppedBits !== undefined && isWrongPower(test, droppedBits, width));
  return isSlip ? describe(negative, bits, full - 1, resultFor(full - 1), fullDrop(file, test)) : undefined;
}

/** Taking off only the top bit is also how a flag is cleared. */
function isWrongPower({ bits, negative }: SignTest, droppedBits: number, width: number | undefined): boolean {
  const isNamed = saysTwosComplement(functionNameAround(negative));
  return droppedBits === bits - 1
    ? isNamed
    : width === bits || (width === undefined && (isNamed || droppedBits === bits + 1));
}

function fullDrop(file: Analysis, { negative, drop, bits }: SignTest): Correction | undefined {
  const operation = operationOf(negative);
  const constant = numberOf(file, operation?.right);
  if (operation?.operator === "-" && constant === drop) return constantAt(operation.right, 2 ** bits);
  if (operation?.operator === "|" && constant !== undefined) return constantAt(operation.right, 2 ** 32 - 2 ** bits);
  return negative.type === "AssignmentExpression"
    ? undefined
    : { change: "add", node: negative, amount: drop - 2 ** bits };
}

/** `x << n >> n`, where the sign of `x` never gets to bit 31. */
function byShifting(file: Analysis, node: Node, inner: Node, count: Node): MisplacedByte | undefined {
  if (inner.type !== "BinaryExpression" || inner.operator !== "<<") return undefined;
  const amount = numberOf(file, count);
  if (!amount || amount !== numberOf(file, inner.right)) return undefined;
  const bits = knownWidth(file, inner.left);
  if (bits === undefined || bits + amount >= 32) return undefined;
  // Compiled code casts a single value to a signed type in this way, whatever a guard has left of it.
  const single = only(packingOf(file, inner.left).lanes);
  if (single && (bits + amount < 31 || (!single.isMasked && amount % 8 === 0))) return undefined;
  const input = 2 ** bits - 1;
  const correction: Correction = { change: "useConstant", nodes: [inner.right, count], value: 32 - bits };
  return describe(node, bits, input, valueGiven(file, node, new Map([[inner.left, input]])), correction);
}

/** `(x ^ 0x8000) - 0x8000`, where the two constants differ. */
function byFlipping(file: Analysis, node: Node, value: Node, mask: Node): MisplacedByte | undefined {
  const difference = operationOn(node);
  if (difference?.operator !== "-" || !difference.isLeft) return undefined;
  const [half = 0, taken = 0] = [numberOf(file, mask), numberOf(file, difference.right)];
  const signBit = exponentOf(half) ?? 0;
  if (signBit < 7 || (Math.abs(taken - half) !== 1 && taken !== half * 2)) return undefined;
  const actual = valueGiven(file, difference.node, new Map([[value, 0]]));
  return describe(difference.right, signBit + 1, 0, actual, constantAt(difference.right, half));
}
