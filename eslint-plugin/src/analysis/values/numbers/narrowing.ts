import type { TSESTree } from "@typescript-eslint/utils";
import { addTo } from "../../collections";
import { type Analysis, cached } from "../../file";
import { subtract } from "../../integers/arithmetic";
import { satisfying } from "../../integers/comparisons";
import {
  constantIn,
  exactly,
  INT32,
  type Integer,
  intersection,
  isWithin,
  unionOf,
  whole,
} from "../../integers/integer";
import { operate } from "../../integers/operators";
import { slotOf } from "../../program/fields";
import type { Slot } from "../../program/slots";
import type { Write } from "../../program/writes";
import { bodyOf, contains, isElement, loopsAround, type Node, unwrap } from "../../syntax/ast";
import { exitOf, unconditionalRegion } from "../../syntax/control-flow";
import { between, operationsIn } from "../../syntax/node-index";
import { comparisonOf, EQUALITIES, operationOn, ORDERINGS } from "../../syntax/operations";
import { spellingOf } from "../../syntax/text";
import { numberOf } from "./constants";
import { type Guard, guardsAround } from "./guards";
import { integerOf } from "./integer-of";
import { stepOfUpdate, valueKey } from "./linear";
import { counterOf } from "./loops/counters";

const ZERO = exactly(0);
const MAX_LABELS = 16;
const MAX_SPELLING = 48;
/** Tests of one expression, and operations between such a test and a use, that are looked at. */
const MAX_LOOKED_AT = 32;

type Test = Omit<Guard, "span">;

/** What is left of a number where some tests of it hold. In code that cannot run, it is left as it was. */
export function narrowedBy(file: Analysis, guards: readonly Test[], value: Integer): Integer {
  let narrowed: Integer | undefined = value;
  // Twice, because `x !== 32` only trims a bound that a later test may be the one to set.
  for (let round = Math.min(guards.length, 2); round > 0; round--) {
    for (const guard of guards) narrowed &&= narrowedOnce(file, narrowed, guard);
  }
  return narrowed ?? value;
}

function narrowedOnce(file: Analysis, value: Integer, guard: Test): Integer | undefined {
  const { subject } = guard;
  // `i--` is tested as it was before the step.
  const lag = subject.type === "UpdateExpression" && !subject.prefix ? stepOfUpdate(subject) : 0;
  if (lag === 0) return narrowedSubject(file, value, guard);
  const tested = narrowedSubject(file, subtract(value, exactly(lag)), guard);
  return tested && subtract(tested, exactly(-lag));
}

function narrowedSubject(file: Analysis, value: Integer, { test, subject, outcome }: Test): Integer | undefined {
  if (test.type === "SwitchCase") return intersection(value, labelsLeadingInto(file, test) ?? value);
  if (test === subject) return satisfying(value, outcome ? "!==" : "===", ZERO);
  const direct = comparisonOf(subject, outcome);
  // A loop's limit bounds its counter. Asking the other way round would only go in a circle.
  if (direct && counterOf(file, direct.other)) return value;
  if (direct) return satisfying(value, direct.operator, integerOf(file, direct.other));

  const step = test.type === "BinaryExpression" ? operationOn(subject) : undefined;
  const amount = step && numberOf(file, step.other);
  if (!step || amount === undefined || !(step.isLeft || step.operator === "+" || step.operator === "&")) return value;
  const comparison = comparisonOf(step.node, outcome);
  const operator = comparison?.operator ?? (outcome ? "!==" : "===");
  const limit = comparison ? integerOf(file, comparison.other) : ZERO;
  if (step.operator === "+" || step.operator === "-")
    return satisfying(value, operator, operate(step.operator === "+" ? "-" : "+", limit, exactly(amount)));
  const result = constantIn(limit);
  const shown = result === undefined ? undefined : shownBy(step.operator, amount, operator, result, value);
  return shown ? intersection(value, shown) : value;
}

/** What `(x & amount) === result` or `x % amount === result`, or the opposite, shows of `x`. */
function shownBy(step: string, amount: number, operator: string, result: number, x: Integer): Integer | undefined {
  if (!Number.isInteger(amount) || !Number.isInteger(result)) return undefined;
  if (step === "%") return operator === "===" && amount > 0 ? whole(-Infinity, Infinity, amount, result) : undefined;
  if (step !== "&" || !x.isWhole || !isWithin(exactly(amount), INT32)) return undefined;
  if (operator === "===") return whole(-Infinity, Infinity, 1, 0, amount & ~result, amount & result);
  const isOneBit = amount > 0 && (amount & (amount - 1)) === 0;
  return operator === "!==" && result === 0 && isOneBit ? whole(-Infinity, Infinity, 1, 0, 0, amount) : undefined;
}

/** Undefined where control can also fall into the case from other code. */
function labelsLeadingInto(file: Analysis, entered: TSESTree.SwitchCase): Integer | undefined {
  const { cases } = entered.parent;
  const labels: Integer[] = [];
  for (let at = cases.indexOf(entered); labels.length < MAX_LABELS; at--) {
    const label = numberOf(file, cases[at]?.test ?? undefined);
    if (label === undefined) return undefined;
    labels.push(exactly(label));
    const previous = cases[at - 1];
    if (!previous || exitOf(previous)) return unionOf(labels);
    if (previous.consequent.length > 0) return undefined;
  }
  return undefined;
}

/** The tests that held if a later write was skipped: after `if (n > 31) n = 31`, the older `n` is at most 31. */
export function testsSkipping(file: Analysis, slot: Slot, older: Write, later: Write, read: Node): Test[] {
  const branch = unconditionalRegion(file, later.site);
  const choice = branch.parent;
  const isGuarding = choice?.type === "IfStatement" && choice.test !== branch;
  if (!isGuarding || older.time > choice.range[0] || choice.range[1] > read.range[0]) return [];
  return contains(unconditionalRegion(file, choice), read)
    ? testsIn(file, slot, choice.test, choice.consequent !== branch)
    : [];
}

function testsIn(file: Analysis, slot: Slot, condition: Node, outcome: boolean): Test[] {
  const test = unwrap(condition);
  if (test.type === "UnaryExpression" && test.operator === "!") return testsIn(file, slot, test.argument, !outcome);
  if (test.type === "LogicalExpression" && test.operator === (outcome ? "&&" : "||")) {
    // Only the nearest two of a chain, which keeps the stack safe on any input.
    const sides = [test.left, test.right].filter((side) => side.type !== "LogicalExpression");
    return sides.flatMap((side) => testsIn(file, slot, side, outcome));
  }
  const subjects = test.type === "BinaryExpression" ? [unwrap(test.left), unwrap(test.right)] : [test];
  return subjects.filter((subject) => slotOf(file, subject) === slot).map((subject) => ({ test, subject, outcome }));
}

/** By spelling: the comparisons in a function of elements and computed values, which have no slot. */
const comparedExpressions = cached((file, body: Node): Map<string, Node[]> => {
  const subjects = new Map<string, Node[]>();
  for (const { operator, left } of operationsIn(file, body)) {
    if (!ORDERINGS.has(operator) && !EQUALITIES.has(operator)) continue;
    const subject = unwrap(left);
    if (mayBeComparedAgain(subject)) addTo(subjects, spellingOf(file, subject), subject);
  }
  return subjects;
});

function mayBeComparedAgain(node: Node): boolean {
  return node.range[1] - node.range[0] <= MAX_SPELLING && (node.type === "BinaryExpression" || isElement(node));
}

/** The tests that hold for an element or a computed value, as in `b[0] < 32 ? b[0] : 32`. */
export function guardsOfExpression(file: Analysis, node: Node): Guard[] {
  const compared = mayBeComparedAgain(node) ? comparedExpressions(file, bodyOf(node)) : undefined;
  const subjects = compared?.size ? compared.get(spellingOf(file, node)) : undefined;
  if (!subjects) return [];
  return between(subjects, 0, node.range[0])
    .slice(-MAX_LOOKED_AT)
    .flatMap(guardsAround)
    .filter(({ span }) => span[0] <= node.range[0] && node.range[1] <= span[1])
    .filter(({ subject }) => valueKey(file, subject) === valueKey(file, node) && !mayStoreBetween(file, subject, node));
}

function mayStoreBetween(file: Analysis, test: Node, use: Node): boolean {
  const loop = loopsAround(use).findLast(({ range }) => range[0] > test.range[0]);
  const operations = between(operationsIn(file, bodyOf(use)), test.range[1], loop?.range[1] ?? use.range[0]);
  const isEarlierStore = (node: (typeof operations)[number]): boolean =>
    node.type === "AssignmentExpression" &&
    isElement(unwrap(node.left)) &&
    (loop !== undefined || !contains(node, use));
  return operations.length > MAX_LOOKED_AT || operations.some(isEarlierStore);
}
