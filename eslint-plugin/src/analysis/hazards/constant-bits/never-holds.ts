import type { TSESTree } from "@typescript-eslint/utils";
import type { Analysis } from "../../file";
import { constantIn, includes, INT32, type Integer, ofWidth } from "../../integers/integer";
import { hexOf } from "../../numerals";
import { namesImport } from "../../program/imports/questions";
import { operationsOn } from "../../program/same-spelling";
import { nameOf, type Node, unwrap } from "../../syntax/ast";
import { comparisonOf, EQUALITIES, operationOf, ORDERINGS } from "../../syntax/operations";
import { quoted } from "../../syntax/quoted";
import { mayBeFixedField, numberOf } from "../../values/numbers/constants";
import { declaredIntegerOf, scalarReadBy, spelledOut } from "../../values/numbers/declared";
import type { Hazard } from "../hazard";
import { shiftHazardsIn } from "../shift-hazards";

export interface NeverHolds extends Hazard<"signedNeverEquals" | "unsignedNeverEquals" | "neverEquals"> {
  value: Node;
  known: Integer;
  /** The constant that the value is compared with. */
  other: Node;
  constant: number;
  /** Set where the two have the same bits at this width, and differ only in sign. */
  width?: number;
}

/** A comparison whose outcome is fixed by the width, sign or mask of its operand. */
export function neverHolds(file: Analysis, node: Node): NeverHolds | undefined {
  if (node.type !== "BinaryExpression" || !(EQUALITIES.has(node.operator) || ORDERINGS.has(node.operator)))
    return undefined;
  const sides = [node.left, node.right];
  if (sides.some(isOtherLiteral) || !sides.some((side) => mayBeFixedNumber(file, side))) return undefined;
  if (isAgainstImportInVain(file, node.left, node.right) || isAgainstImportInVain(file, node.right, node.left))
    return undefined;
  const value = numberOf(file, node.right) === undefined ? node.right : node.left;
  const comparison = comparisonOf(value);
  const constant = numberOf(file, comparison?.other);
  if (!comparison || constant === undefined || numberOf(file, value) !== undefined) return undefined;
  const { operator, other } = comparison;
  const outcome = operator === "!==" ? "true" : "false";
  if (EQUALITIES.has(operator)) return mismatch(file, node, value, other, constant, `This is always ${outcome}`);

  // A test of order that fails by a margin, or for a sign, is a mistake. Any other is a check of a range, made to be safe.
  const least = operator === ">" ? constant + 1 : operator === ">=" ? constant : undefined;
  const isMistake = least !== undefined && (exceedsMask(file, value, least) || testsSignAsTopBit(file, value, least));
  return isMistake ? mismatch(file, node, value, other, least, "This is always false") : undefined;
}

/** Most comparisons are with text, with `null` or with a length, which their syntax rules out. */
function mayBeFixedNumber(file: Analysis, wrapped: Node): boolean {
  const node = unwrap(wrapped);
  if (node.type === "Literal") return !isOtherLiteral(node);
  if (node.type === "UnaryExpression") return node.operator === "-" || node.operator === "~";
  if (node.type === "Identifier") return node.name !== "undefined";
  if (node.type !== "MemberExpression") return node.type === "BinaryExpression";
  const name = nameOf(node);
  return name !== undefined && (mayBeFixedField(file, name) || namesImport(file, node));
}

function isOtherLiteral(node: Node): boolean {
  return node.type === "Literal" && typeof node.value !== "number" && typeof node.value !== "bigint";
}

/** An imported constant costs a parse, which is wasted where nothing is declared of the value. */
function isAgainstImportInVain(file: Analysis, value: Node, other: Node): boolean {
  return namesImport(file, other) && (namesImport(file, value) || !declaredIntegerOf(file, value).isWhole);
}

/** `(x & 0x0f) > 0x10`. */
function exceedsMask(file: Analysis, value: Node, least: number): boolean {
  return operationOf(unwrap(value))?.operator === "&" && least > declaredIntegerOf(file, value).max + 1;
}

/** `view.getInt8(0) >= 0x80`. */
function testsSignAsTopBit(file: Analysis, value: Node, least: number): boolean {
  if (!isPowerOfTwo(least) || !scalarReadBy(file, spelledOut(file, value))) return false;
  const { min, max } = declaredIntegerOf(file, value);
  return min === -least && max < least && !isRangeCheck(file, value) && !undoesSign(file, value, 2 * least);
}

/** The cases that no value of a switch can match. */
export function neverMatches(file: Analysis, { discriminant, cases }: TSESTree.SwitchStatement): NeverHolds[] {
  if (numberOf(file, discriminant) !== undefined || !declaredIntegerOf(file, discriminant).isWhole) return [];
  const found = cases.flatMap(({ test }) => {
    const constant = numberOf(file, test ?? undefined);
    const verdict = "This case never matches";
    return (test && constant !== undefined && mismatch(file, test, discriminant, test, constant, verdict)) || [];
  });
  return found.slice(0, 1);
}

function isPowerOfTwo(value: number): boolean {
  return value >= 128 && Number.isInteger(Math.log2(value));
}

function isRangeCheck(file: Analysis, value: Node): boolean {
  return operationsOn(file, value).some(
    ({ operator, other }) => ORDERINGS.has(operator) && (numberOf(file, other) ?? 0) < 0,
  );
}

/** `if (v > 127) v -= 256` does nothing to a value that is signed already, and rightly so. */
function undoesSign(file: Analysis, value: Node, modulus: number): boolean {
  return operationsOn(file, value).some(({ operator, other }) => operator === "-" && numberOf(file, other) === modulus);
}

function mismatch(
  file: Analysis,
  node: Node,
  value: Node,
  other: Node,
  constant: number,
  verdict: string,
): NeverHolds | undefined {
  const origin = spelledOut(file, value);
  const fitsEveryType = constant >= 0 && constant <= 127;
  if (fitsEveryType && !operationOf(origin)) return undefined;
  const known = declaredIntegerOf(file, value);
  if (!known.isWhole || !Number.isSafeInteger(constant) || includes(known, constant)) return undefined;
  if (constantIn(known) !== undefined || belongsToOtherRule(file, origin, constant)) return undefined;
  const width = signWidth(known, constant);
  if (width !== undefined && comparesBothWays(file, value, constant, width)) return undefined;

  const shared = { node, basis: "proof", label: "never equal", value, known, other, constant, width } as const;
  const data = { verdict, value: quoted(file, value), constant: quoted(file, other) };
  if (width === undefined) return { ...shared, kind: "neverEquals", data, witness: valuesOf(known) };
  const seen = constant < 0 ? constant + 2 ** width : constant - 2 ** width;
  const witness = `the bits ${hexOf(Math.max(seen, constant))} read as ${seen}, not ${constant}`;
  return { ...shared, kind: constant < 0 ? "unsignedNeverEquals" : "signedNeverEquals", data, witness };
}

/** A word that a bit operator turned negative is no-shift-overflow's, and a comparison of a comparison no-misplaced-byte's. */
function belongsToOtherRule(file: Analysis, origin: Node, constant: number): boolean {
  const operation = operationOf(origin);
  if (operation && [operation.left, operation.right].some((side) => isComparison(unwrap(side)))) return true;
  if (operation?.operator === ">>") return shiftHazardsIn(file).some(({ node }) => node === origin);
  const isRead = !operation && origin.type !== "UnaryExpression";
  return constant > INT32.max && constant < 2 ** 32 && !isRead;
}

function isComparison(node: Node): boolean {
  return node.type === "BinaryExpression" && comparisonOf(node.left) !== undefined;
}

function signWidth(known: Integer, constant: number): number | undefined {
  const width = Math.log2(known.max - known.min + 1);
  const isWholeType = Number.isInteger(width) && width % 8 === 0 && (known.min === 0 || known.min === -known.max - 1);
  return isWholeType && includes(ofWidth(width, known.min === 0), constant) ? width : undefined;
}

/** `b === -1 || b === 255` is written to work with either sign. */
function comparesBothWays(file: Analysis, value: Node, constant: number, width: number): boolean {
  const twin = constant - Math.sign(constant) * 2 ** width;
  return operationsOn(file, value).some(
    ({ operator, other }) => EQUALITIES.has(operator) && numberOf(file, other) === twin,
  );
}

function valuesOf({ min, max, stride, zeros, ones }: Integer): string {
  if (max - min === stride) return `it is ${hexOf(min)} or ${hexOf(max)}`;
  if (ones !== 0 && min < 0) return `it always has the bits ${hexOf(ones >>> 0)}`;
  const isRun = stride === 1 && ones === 0 && (min < 0 || (~zeros & (~zeros + 1)) === 0);
  return isRun ? `it is from ${min} to ${max}` : `it can only have the bits ${hexOf(~zeros >>> 0)}`;
}
