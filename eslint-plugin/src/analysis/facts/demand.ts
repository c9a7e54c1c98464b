import { accessOf } from "../graph/accessors";
import { isBigInt, storageOfValue } from "../graph/kinds/storage";
import { BITWISE, exponentOf } from "../graph/operators";
import { numberOf } from "../graph/plain";
import type { Call, Operation, Use, Value } from "../graph/values";
import { bitLength } from "../integers/integer";
import { followUses } from "./flow";

/** The bits of a value that can make a difference. */
export interface Demand {
  /** How many of the low ones can. Infinity where the whole number does. */
  readonly bits: number;
  /** Which of the low 32 can. */
  readonly mask: number;
}

const NONE: Demand = { bits: 0, mask: 0 };
const ALL: Demand = { bits: Infinity, mask: -1 };
const SIGN_BIT = 1 << 31;

function low(bits: number): Demand {
  return { bits, mask: bits >= 32 ? -1 : 2 ** bits - 1 };
}

function merge(a: Demand, b: Demand): Demand {
  return b.bits <= a.bits && (b.mask & ~a.mask) === 0 ? a : { bits: Math.max(a.bits, b.bits), mask: a.mask | b.mask };
}

/** The one backward pass: a transfer function for each operation, and no guess at what is meant. */
export const demandOf: (value: Value) => Demand = followUses<Demand>({
  none: NONE,
  unknown: ALL,
  merge,
  consumed,
  listed(list, _, items) {
    const { kind, element } = storageOfValue(list);
    if (kind !== "typed") return items();
    return element && element.kind !== "float" ? low(element.size * 8) : ALL;
  },
});

export function demandedBits(value: Value): number {
  return demandOf(value).bits;
}

function consumed(value: Value, { role, by, node }: Use): Demand {
  if (role === "operand" && by?.kind === "operation") return ofOperand(by, by.leftNode === node && by.left === value);
  if (role === "argument" && by?.kind === "call") return ofArgument(by, value);
  if (role !== "operand" || by?.kind !== "unary") return ALL;
  if (by.operator === "-" || by.operator === "BigInt") return ofSum(by);
  if (by.operator === "clz32") return low(32);
  return by.operator === "!" || by.operator === "abs" || by.operator === "typeof" ? ALL : demandOf(by);
}

/** Sums and products carry upwards, so the low bits of the result come from the same low bits of each operand. */
function ofSum(result: Value): Demand {
  return low(demandOf(result).bits);
}

function ofOperand(result: Operation, isLeft: boolean): Demand {
  const { operator } = result;
  const amount = numberOf(isLeft ? result.right : result.left);
  if (BITWISE.has(operator)) return isBigInt(result) ? ofBigIntOperand(result, amount) : ofWord(result, isLeft, amount);
  switch (operator) {
    case "+":
    case "-":
      return ofSum(result);
    case "*":
      return Number.isInteger(amount ?? 0) ? ofSum(result) : ALL;
    case "%":
      return low((isLeft ? exponentOf(amount) : undefined) ?? Infinity);
    case "imul":
      return low(32);
    case "asIntN":
    case "asUintN":
      return low((isLeft ? undefined : amount) ?? Infinity);
    default:
      return ALL;
  }
}

function ofBigIntOperand({ operator }: Operation, mask: number | undefined): Demand {
  // A mask of more than 53 bits was rounded up to a power of two.
  return operator === "&" && mask !== undefined && mask >= 0 ? low(bitLength(mask)) : ALL;
}

function ofWord(result: Operation, isLeft: boolean, amount: number | undefined): Demand {
  // A result that goes nowhere is in unfinished code, or in a loop whose answer is still being worked out.
  const mask = maskBehind(result.operator, demandOf(result).mask || -1, isLeft, amount);
  return { bits: bitLength(mask >>> 0), mask };
}

function maskBehind(operator: string, wanted: number, isLeft: boolean, amount: number | undefined): number {
  if (operator === "^") return wanted;
  if (operator === "&") return wanted & (amount ?? -1);
  if (operator === "|") return wanted & ~(amount ?? 0);
  if (!isLeft || amount === undefined || amount < 0 || amount > 31) return -1;
  if (operator === "<<") return (wanted >>> amount) | 0;
  const seesCopiesOfSign = operator === ">>" && amount > 0 && wanted >>> (32 - amount) !== 0;
  return (wanted << amount) | (seesCopiesOfSign ? SIGN_BIT : 0);
}

function ofArgument(call: Call, value: Value): Demand {
  if (call.global === "String.fromCharCode") return low(16);
  const access = accessOf(call);
  return access?.written === value && access.scalar.kind !== "float" ? low(access.size * 8) : ALL;
}
