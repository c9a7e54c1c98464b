import { distance, linearOf } from "../../facts/linear";
import { keyOf } from "../../graph/equality";
import { assuming, commonGuard, guardsSince } from "../../graph/guards";
import { choice } from "../../graph/make";
import { EQUALITIES } from "../../graph/operators";
import { isUnset, ownConstantOf, ownNumberOf } from "../../graph/plain";
import type { Guard, Point, Value } from "../../graph/values";
import { isObject, isOpaque } from "./things";
import { MAX_STEPS, type Walk } from "./walk";

/** Deeper tests are not taken apart. */
const MAX_DEPTH = 6;

/** The guards of a point that choose between layouts, outermost first. Valid input passes every check. */
export function branchesOf(at: Point, since?: Guard): Guard[] {
  return guardsSince(at, since)
    .filter(({ kind }) => kind !== "check")
    .reverse();
}

/** The value and the constant that a test compares, and whether it is true where they are equal. */
export function equalityIn(test: Value): { subject: Value; constant: Value; isEqual: boolean } | undefined {
  if (test.kind !== "operation" || !EQUALITIES.has(test.operator)) return undefined;
  const [subject, constant] = ownConstantOf(test.right) ? [test.left, test.right] : [test.right, test.left];
  return ownConstantOf(constant) && { subject, constant, isEqual: test.operator.startsWith("=") };
}

/** The outcome of a test, where it is constant or the guards of a point settle it. */
function truthAt(at: Point, test: Value, depth = 0): boolean | undefined {
  const known = ownConstantOf(test);
  if (known) return Boolean(known.value);
  const [key, equality] = [keyOf(test), equalityIn(test)];
  for (let { guard } = at; guard; guard = guard.outer) {
    if (keyOf(guard.test) === key) return guard.holds;
    const other = equality && equalityIn(guard.test);
    if (other?.isEqual !== guard.holds || keyOf(other.subject) !== keyOf(equality?.subject ?? test)) continue;
    return (keyOf(other.constant) === keyOf(equality?.constant ?? test)) === equality?.isEqual;
  }
  return depth < MAX_DEPTH ? truthOfParts(test, (part) => truthAt(at, part, depth + 1)) : undefined;
}

function truthOfParts(test: Value, truthOf: (part: Value) => boolean | undefined): boolean | undefined {
  if (test.kind === "unary" && test.operator === "!") {
    const truth = truthOf(test.operand);
    return truth === undefined ? undefined : !truth;
  }
  if (test.kind !== "operation" || (test.operator !== "&&" && test.operator !== "||")) return undefined;
  const [sides, settling] = [[truthOf(test.left), truthOf(test.right)], test.operator === "||"];
  return sides.includes(settling) ? settling : sides.includes(undefined) ? undefined : !settling;
}

export function truthHere(walk: Walk, test: Value, at = walk.at): boolean | undefined {
  return isObject(walk, test) || truthAt(at, test);
}

/** Whether no run gets to both points on one pass. */
export function areExclusive(a: Point, b: Point): boolean {
  const common = commonGuard(a.guard, b.guard);
  const rulesOut = (at: Point, other: Point): boolean =>
    guardsSince(other, common).some(({ test, holds }) => truthAt(at, test) === !holds);
  const [first] = branchesOf(a, common);
  const cases = first?.holds ? casesOf(first.test).map((each) => assuming(a, each, true)) : [];
  return rulesOut(a, b) || rulesOut(b, a) || (cases.length > 1 && cases.every((each) => rulesOut(each, b)));
}

function casesOf(test: Value): Value[] {
  return test.kind === "operation" && test.operator === "||" ? [...casesOf(test.left), ...casesOf(test.right)] : [test];
}

/** A value that an earlier branch chose, in a later branch on the same condition. */
export function decided(value: Value, at: Point): Value {
  let rest = value;
  while (rest.kind === "choice") {
    const truth = truthAt(at, rest.test);
    if (truth === undefined) break;
    rest = truth ? rest.yes : rest.no;
  }
  return rest;
}

/** `test ? yes : no`. */
export function choose(walk: Walk, test: Value, yes: Value, no: Value, at = walk.at): Value {
  const truth = truthHere(walk, test, at);
  if (truth !== undefined) return truth ? yes : no;
  if (yes === no || (yes.kind === "operation" && distance(linearOf(yes), linearOf(no)) === 0)) return yes;
  const given = givenIn(test);
  const isDefaulted = (given === yes && isDefault(walk, given, no)) || (given === no && isDefault(walk, given, yes));
  return isDefaulted ? given : choice(walk.node, walk.pointFor([test, yes, no], at), test, yes, no);
}

/** The value whose presence a test asks about. */
function givenIn(test: Value): Value {
  if (test.kind === "unary" && test.operator === "!") return givenIn(test.operand);
  const equality = equalityIn(test);
  return equality && isUnset(equality.constant) ? equality.subject : test;
}

/** `offset || 0` is followed as the offset, and `bytes ?? allocate()` as the bytes. */
export function isDefault(walk: Walk, given: Value, fallback: Value): boolean {
  return (
    (ownNumberOf(fallback) === 0 &&
      linearOf(given).terms.some(({ value }) => isOpaque(walk, value) && value.kind !== "load")) ||
    (isOpaque(walk, given) && walk.things.get(fallback)?.made !== undefined)
  );
}

/** Follows both outcomes of a test, unless it is known. */
export function branch(walk: Walk, test: Value, yes: () => Value, no: () => Value): Value {
  const truth = truthHere(walk, test);
  if (truth !== undefined) return truth ? yes() : no();
  const arm = (holds: boolean, follow: () => Value) => walk.within({ at: assuming(walk.at, test, holds) }, follow);
  return choose(walk, test, arm(true, yes), arm(false, no));
}

/** Does the same with each value that a choice may be. */
export function forEachArm(walk: Walk, value: Value, follow: (arm: Value) => Value): Value {
  if (value.kind !== "choice") return follow(value);
  if (walk.steps++ > MAX_STEPS) return walk.unknown();
  // Using a value that is missing throws, so valid input has the other.
  if (isUnset(value.yes) || isUnset(value.no))
    return forEachArm(walk, isUnset(value.no) ? value.yes : value.no, follow);
  const within = (arm: Value) => () => forEachArm(walk, arm, follow);
  return branch(walk, value.test, within(value.yes), within(value.no));
}

/** Whether a choice is between values of which the first passes a test. */
export function isChoiceOf(value: Value, isWanted: (arm: Value) => boolean): boolean {
  if (value.kind !== "choice") return false;
  const arm = isUnset(value.yes) ? value.no : value.yes;
  return isWanted(arm) || isChoiceOf(arm, isWanted);
}
