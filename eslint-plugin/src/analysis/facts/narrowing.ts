import { wordSet } from "../collections";
import { query } from "../file";
import { pointAround } from "../graph/bodies";
import { isSame, sortOf } from "../graph/equality";
import { fact } from "../graph/fact";
import { guardsSince } from "../graph/guards";
import { sidesOf, whereOutcomeIs } from "../graph/match";
import { COMPARISONS } from "../graph/operators";
import { numberOf, ownNumberOf, plain } from "../graph/plain";
import { guardsBehind, ownResultOf } from "../graph/summaries";
import type { Guard, Operation, Point, Unary, Value } from "../graph/values";
import { satisfying } from "../integers/comparisons";
import { constantIn, exactly, INT32, type Integer, intersection, isWithin, union, whole } from "../integers/integer";
import { operate } from "../integers/operators";
import { counterOf } from "./loops";
import { rangeAt } from "./range";

/** What a test says about one value: `subject operator limit`, or the same about `subject step amount`. */
export interface Claim {
  readonly subject: Value;
  readonly sort: string;
  /** As it reads where the test is true. */
  readonly operator: string;
  /** Undefined for a test of truth, which compares with 0. */
  readonly limit: Value | undefined;
  readonly step?: { operator: string; amount: number };
  readonly at: Point;
}

/** The operators through which a comparison still says something about an operand. */
const SEEN_THROUGH = wordSet("+ - & %");
const MAX_CLAIMS = 48;

/** A predicate of the file's own is a test like any other. */
function spelledOut(given: Value): Value {
  const test = plain(given);
  const result = test.kind === "call" ? ownResultOf(test) : undefined;
  return result && result.kind !== "load" ? plain(result) : test;
}

function asNegation(test: Value): Unary | undefined {
  return test.kind === "unary" && test.operator === "!" ? test : undefined;
}

function asConnective(test: Value): Operation | undefined {
  return test.kind === "operation" && (test.operator === "&&" || test.operator === "||") ? test : undefined;
}

/** The claims of a test and of all that it is made of with `!`, `&&` and `||`. */
const claimsIn: (test: Value) => readonly Claim[] = fact<Value, readonly Claim[]>([], (given) => {
  const test = spelledOut(given);
  const [negation, connective] = [asNegation(test), asConnective(test)];
  if (negation) return claimsIn(negation.operand);
  if (connective) return [...claimsIn(connective.left), ...claimsIn(connective.right)].slice(-MAX_CLAIMS);
  if (test.kind !== "operation" || !COMPARISONS.has(test.operator)) return claimsOn(test, "!==", undefined, test.at);
  return sidesOf(test).flatMap(({ operand, operator, other }) => claimsOn(operand, operator, other, test.at));
});

function claimsOn(given: Value, operator: string, limit: Value | undefined, at: Point): Claim[] {
  const subject = plain(given);
  if (subject.kind === "constant") return [];
  const claim = { subject, sort: sortOf(subject), operator, limit, at };
  if (subject.kind !== "operation" || !SEEN_THROUGH.has(subject.operator)) return [claim];
  const side = sidesOf(subject).find(({ isLeft, other }) => isLeft && ownNumberOf(other) !== undefined);
  const step = side && { operator: side.operator, amount: ownNumberOf(side.other) ?? 0 };
  return step ? [claim, { ...claim, subject: side.operand, sort: sortOf(side.operand), step }] : [claim];
}

/** The guards of a point, nearest first, with what its calls have checked in place of those calls. */
export function guardsAt(at: Point): readonly Guard[] {
  return opened(guardsSince(at));
}

export function opened(guards: readonly Guard[]): Guard[] {
  return guards.flatMap((guard) =>
    guard.kind === "call" && guard.test.kind === "call" ? opened(guardsBehind(guard.test)) : guard,
  );
}

/** The guards that say something about a value, also where a closure takes it from the function around. */
export function guardsOn(given: Value, at: Point): Guard[] {
  const value = plain(given);
  const around = value.at.body === at.body ? undefined : pointAround(at.body);
  const outer = around ? guardsOn(value, around) : [];
  if (!at.guard) return outer;
  const sort = sortOf(value);
  const claims = claimsAt(at.body.file, at).filter(({ claim }) => claim.sort === sort && isSame(claim.subject, value));
  return claims.length > 0 ? [...new Set(claims.map(({ guard }) => guard)), ...outer] : outer;
}

const claimsAt = query<Point, { guard: Guard; claim: Claim }[]>([], (_, at) =>
  guardsAt(at).flatMap((guard) => claimsIn(guard.test).map((claim) => ({ guard, claim }))),
);

/** What the guards of a point leave of a value's range. In code that cannot run, it is left as it was. */
export function narrowedAt(value: Value, range: Integer, at: Point, admits?: (claim: Claim) => boolean): Integer {
  const guards = guardsOn(value, at);
  let narrowed: Integer | undefined = range;
  // Twice, because `x !== 32` only trims a bound that a later test may be the one to set.
  for (let round = Math.min(guards.length, 2); round > 0; round--) {
    for (const { test, holds } of guards) narrowed &&= narrowedBy(test, holds, value, narrowed, admits);
  }
  return narrowed ?? range;
}

/** Undefined where no value in the range gives the test that outcome. */
function narrowedBy(
  given: Value,
  holds: boolean,
  value: Value,
  range: Integer,
  admits: ((claim: Claim) => boolean) | undefined,
): Integer | undefined {
  const claims = claimsIn(given).filter((claim) => isSame(claim.subject, value) && (admits?.(claim) ?? true));
  if (claims.length === 0) return range;
  const test = spelledOut(given);
  const [negation, connective] = [asNegation(test), asConnective(test)];
  if (negation) return narrowedBy(negation.operand, !holds, value, range, admits);
  if (!connective)
    return claims.reduce<Integer | undefined>((left, claim) => left && narrowedByClaim(claim, holds, left), range);
  const { operator, left, right } = connective;
  const first = narrowedBy(left, holds, value, range, admits);
  if (holds === (operator === "&&")) return first && narrowedBy(right, holds, value, first, admits);
  const second = narrowedBy(right, holds, value, range, admits);
  return first && second ? union(first, second) : (first ?? second);
}

function narrowedByClaim(claim: Claim, holds: boolean, range: Integer): Integer | undefined {
  const { limit, step, at } = claim;
  // A loop's limit bounds its counter. Asking the other way round would only go in a circle.
  if (limit && counterOf(limit)) return range;
  if (limit?.kind === "constant" && numberOf(limit) === undefined) return range;
  const operator = whereOutcomeIs(holds, claim.operator);
  const bound = limit ? rangeAt(limit, at) : exactly(0);
  if (!step) return satisfying(range, operator, bound);
  if (step.operator === "+" || step.operator === "-")
    return satisfying(range, operator, operate(step.operator === "+" ? "-" : "+", bound, exactly(step.amount)));
  const result = constantIn(bound);
  const shown = result === undefined ? undefined : shownBy(step.operator, step.amount, operator, result, range);
  return shown ? intersection(range, shown) : range;
}

/** What `(x & amount) === result` or `x % amount === result`, or the opposite, shows of `x`. */
function shownBy(step: string, amount: number, operator: string, result: number, x: Integer): Integer | undefined {
  if (!Number.isInteger(amount) || !Number.isInteger(result)) return undefined;
  if (step === "%") return operator === "===" && amount > 0 ? whole(-Infinity, Infinity, amount, result) : undefined;
  if (!x.isWhole || !isWithin(exactly(amount), INT32)) return undefined;
  if (operator === "===") return whole(-Infinity, Infinity, 1, 0, amount & ~result, amount & result);
  const isOneBit = amount > 0 && (amount & (amount - 1)) === 0;
  return operator === "!==" && result === 0 && isOneBit ? whole(-Infinity, Infinity, 1, 0, 0, amount) : undefined;
}
