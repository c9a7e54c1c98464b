import { add, divide, multiply, power, remainder, rounded, subtract } from "./arithmetic";
import {
  and,
  or,
  shiftBigIntLeft,
  shiftBigIntRight,
  shiftLeft,
  shiftRight,
  shiftRightUnsigned,
  toInt32,
  xor,
} from "./bitwise";
import { BUILT_IN_OPERATORS } from "./built-ins";
import { ANY, type Integer } from "./integer";

export { toInt32, toUint32 } from "./bitwise";

type Operator = (a: Integer, b: Integer) => Integer;

const ARITHMETIC: Record<string, Operator> = {
  ...BUILT_IN_OPERATORS,
  "+": add,
  "-": subtract,
  "*": multiply,
  "%": remainder,
  "**": power,
};

const ON_NUMBERS: Record<string, Operator> = {
  ...ARITHMETIC,
  "/": divide,
  "&": (a, b) => and(toInt32(a), toInt32(b)),
  "|": (a, b) => or(toInt32(a), toInt32(b)),
  "^": (a, b) => xor(toInt32(a), toInt32(b)),
  "<<": shiftLeft,
  ">>": shiftRight,
  ">>>": shiftRightUnsigned,
};

const ON_BIGINTS: Record<string, Operator> = {
  ...ARITHMETIC,
  "/": (a, b) => rounded(divide(a, b), Math.trunc),
  "&": and,
  "|": or,
  "^": xor,
  "<<": shiftBigIntLeft,
  ">>": shiftBigIntRight,
};

/** What a binary operator of JavaScript can give. */
export function operate(operator: string, a: Integer, b: Integer, isBigInt = false): Integer {
  if (!isBigInt) return ON_NUMBERS[operator]?.(a, b) ?? ANY;
  return ON_BIGINTS[operator]?.(rounded(a, Math.trunc), rounded(b, Math.trunc)) ?? ANY;
}
