import { wordSet } from "../../collections";
import type { Analysis } from "../../file";
import { rounded } from "../../integers/arithmetic";
import {
  ANY,
  between,
  constantIn,
  INT32,
  type Integer,
  isWithin,
  ofWidth,
  real,
  union,
  whole,
} from "../../integers/integer";
import { operate } from "../../integers/operators";
import { globalNameOf } from "../../program/externals";
import { methodOf, type Node } from "../../syntax/ast";

/** Milliseconds since 1970, within the limits of a Date. */
export const TIMESTAMP = between(0, 8.64e15);

/** Global functions that read a number from text. */
export const PARSERS = wordSet("parseInt Number.parseInt parseFloat Number.parseFloat Number");

export function isClock(file: Analysis, node: Node): boolean {
  if (node.type !== "CallExpression") return false;
  return methodOf(node)?.name === "getTime" || globalNameOf(file, node.callee) === "Date.now";
}

type BuiltIn = (first: Integer, ...rest: Integer[]) => Integer;

function choosing(choose: (a: number, b: number) => number): BuiltIn {
  return (first, ...rest) =>
    rest.reduce((a, b) => {
      const { isWhole, stride, residue } = union(a, b);
      const [min, max] = [choose(a.min, b.min), choose(a.max, b.max)];
      return isWhole ? whole(min, max, stride, residue) : real(min, max);
    }, first);
}

function rounding(round: (value: number) => number): BuiltIn {
  return (value) => rounded(value, round);
}

function cuttingTo(isSigned: boolean): BuiltIn {
  return (bits, value = ANY) => {
    const width = constantIn(bits);
    if (width === undefined || width < 1) return whole(isSigned ? -Infinity : 0, Infinity);
    const limits = ofWidth(width, isSigned);
    return isWithin(value, limits) ? value : limits;
  };
}

function absolute({ min, max, isWhole }: Integer): Integer {
  return (isWhole ? whole : real)(Math.max(0, min, -max), Math.max(-min, max));
}

/** What a global function can give, from what is known of its arguments. */
export const BUILT_INS: ReadonlyMap<string, BuiltIn> = new Map<string, BuiltIn>([
  ["Math.min", choosing(Math.min)],
  ["Math.max", choosing(Math.max)],
  ["Math.floor", rounding(Math.floor)],
  ["Math.ceil", rounding(Math.ceil)],
  ["Math.round", rounding(Math.round)],
  ["Math.trunc", rounding(Math.trunc)],
  ["Math.abs", absolute],
  ["Math.pow", (base, exponent = ANY) => operate("**", base, exponent)],
  ["Math.random", () => real(0, 1 - 2 ** -53)],
  ["Math.clz32", () => between(0, 32)],
  ["Math.imul", () => INT32],
  ["Number", (value) => value],
  ["BigInt", rounding(Math.trunc)],
  ["BigInt.asUintN", cuttingTo(false)],
  ["BigInt.asIntN", cuttingTo(true)],
  ["parseInt", () => between(-Infinity, Infinity)],
  ["Number.parseInt", () => between(-Infinity, Infinity)],
  ["Date.now", () => TIMESTAMP],
]);

/** What a method gives on any receiver that is not the file's own. */
export const METHOD_RESULTS: ReadonlyMap<string, Integer> = new Map([
  ["charCodeAt", ofWidth(16, false)],
  ["codePointAt", between(0, 0x10ffff)],
  ["getTime", TIMESTAMP],
]);
