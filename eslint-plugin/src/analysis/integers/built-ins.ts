import { negate, rounded } from "./arithmetic";
import { ANY, between, constantIn, INT32, type Integer, isWithin, ofWidth, real, union, whole } from "./integer";

function choosing(choose: (a: number, b: number) => number) {
  return (a: Integer, b: Integer): Integer => {
    const { isWhole, stride, residue } = union(a, b);
    const [min, max] = [choose(a.min, b.min), choose(a.max, b.max)];
    return isWhole ? whole(min, max, stride, residue) : real(min, max);
  };
}

function cuttingTo(isSigned: boolean) {
  return (bits: Integer, value: Integer): Integer => {
    const width = constantIn(bits);
    if (width === undefined || width < 1) return whole(isSigned ? -Infinity : 0, Infinity);
    const limits = ofWidth(width, isSigned);
    return isWithin(value, limits) ? value : limits;
  };
}

/** The functions of `Math` and `BigInt` that take two numbers. */
export const BUILT_IN_OPERATORS: Record<string, (a: Integer, b: Integer) => Integer> = {
  min: choosing(Math.min),
  max: choosing(Math.max),
  imul: () => INT32,
  asUintN: cuttingTo(false),
  asIntN: cuttingTo(true),
};

/** What an operator or a built-in function of one number can give. */
export function operateOn(operator: string, a: Integer): Integer {
  switch (operator) {
    case "-":
      return negate(a);
    case "!":
      return between(0, 1);
    case "Number":
      return a;
    case "BigInt":
      return rounded(a, Math.trunc);
    case "floor":
    case "ceil":
    case "round":
    case "trunc":
      return rounded(a, (bound) => Math[operator](bound));
    case "abs":
      return (a.isWhole ? whole : real)(Math.max(0, a.min, -a.max), Math.max(-a.min, a.max));
    case "clz32":
      return between(0, 32);
    default:
      return ANY;
  }
}
