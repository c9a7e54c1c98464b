import { type Analysis, query } from "../../file";
import { storageOf } from "../../graph/kinds/storage";
import { INT32, isWithin, UINT32 } from "../../integers/integer";
import { LENGTHS } from "../../knowledge/list-methods";
import { functionOf } from "../../program/functions";
import { originOf, reachingWrites } from "../../program/reaching";
import { operationsOn } from "../../program/same-spelling";
import { consumerOf, contains, nameOf, type Node, unwrap } from "../../syntax/ast";
import { returnedBy } from "../../syntax/node-index";
import { BITWISE, type Comparison, EQUALITIES, operationOf, ORDERINGS } from "../../syntax/operations";
import { declaresSigned } from "../../values/bits/sign-names";
import { numberOf } from "../../values/numbers/constants";
import { integerOf } from "../../values/numbers/integer-of";
import { type Demand, whole } from "./uses";

const MAX_SOURCES = 64;

export function comparisonDemand(file: Analysis, at: Node, { operator, other }: Comparison): Demand {
  if (EQUALITIES.has(operator)) return equalityDemand(file, at, other);
  const bound = numberOf(file, other);
  if (isRangeCheck(file, at, other)) return whole("signTested", at);
  if (bound === undefined) return whole(maybeSignedWord(file, other) ? "orderedSigned" : "ordered", at, other);
  const splitsBelow = operator === "<" || operator === ">=";
  const lowestAbove = splitsBelow ? bound : bound + 1;
  if (lowestAbove <= 0 || bound < 0) return whole("signTested", at);
  // `n <= 0` and `n < 1` provide for a negative value. `n > 0` only fails on one.
  if (lowestAbove <= 1) return whole(operator.startsWith("<") ? "guarded" : "orderedSigned", at);
  return whole(lowestAbove > INT32.max && lowestAbove <= UINT32.max ? "comparedHigh" : "ordered", at, other);
}

/** As in `n < 1 || n > 100`, which turns a word away whether it is taken for negative or for huge. */
function isRangeCheck(file: Analysis, test: Node, bound: Node): boolean {
  const pair = consumerOf(test);
  const subject = test.type === "BinaryExpression" && (unwrap(test.left) === bound ? test.right : test.left);
  if (!subject || pair.type !== "LogicalExpression") return false;
  const isSmall = (limit: Node): boolean =>
    LENGTHS.has(nameOf(limit) ?? "") || (numberOf(file, limit) ?? Infinity) <= INT32.max;
  const limits = operationsOn(file, subject).filter(
    ({ node, operator, other }) => contains(pair, node) && ORDERINGS.has(operator) && isSmall(other),
  );
  return limits.length === 2;
}

export function equalityDemand(file: Analysis, at: Node, other: Node): Demand {
  const constant = numberOf(file, other);
  if (constant === 0) return whole("tested", at);
  if (constant !== undefined)
    return whole(constant < 0 ? "signTested" : constant > INT32.max ? "comparedHigh" : "matched", at, other);
  const { kind } = storageOf(file, other);
  if (kind === "nothing" || kind === "string") return whole("tested", at);
  const integer = integerOf(file, other);
  if (integer.min >= 0 && integer.max > INT32.max) return whole("equalsUnsigned", at, other);
  const isSignedToo = isWithin(integer, INT32) || maybeSignedWord(file, other);
  return whole(isSignedToo || declaresSigned(nameOf(originOf(file, other))) ? "equalsSigned" : "equalsUnknown", at);
}

/** Whether, on some path, a value comes from a 32-bit operator that can make it negative, or is a sum with such a part. */
const maybeSignedWord = query(false, (file, wrapped: Node): boolean => {
  const node = unwrap(wrapped);
  const { min } = integerOf(file, node);
  if (min >= 0) return false;
  if (min === INT32.min) return true;
  const operator = operationOf(node)?.operator ?? "";
  return (
    BITWISE.has(operator) ||
    sourcesOf(file, node)
      .slice(0, MAX_SOURCES)
      .some((each) => maybeSignedWord(file, each))
  );
});

function sourcesOf(file: Analysis, node: Node): Node[] {
  const operation = operationOf(node);
  if (operation) return operation.operator === "+" ? [operation.right, operation.left] : [];
  const fn = node.type === "CallExpression" ? functionOf(file, node.callee) : undefined;
  return fn ? returnedBy(file, fn) : reachingWrites(file, node).flatMap(({ value }) => value ?? []);
}
