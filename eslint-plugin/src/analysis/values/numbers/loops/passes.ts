import { isDefined, only } from "../../../collections";
import { type Analysis, query } from "../../../file";
import { add, multiply } from "../../../integers/arithmetic";
import { ANY, between, exactly, type Integer } from "../../../integers/integer";
import { contains, type Node, unwrap } from "../../../syntax/ast";
import { exitOf } from "../../../syntax/control-flow";
import { type Comparison, comparisonOf } from "../../../syntax/operations";
import { highestOf } from "../examples";
import { integerOf, integerWritten } from "../integer-of";
import { distance, fixed, type Linear, linearOf, plus, times } from "../linear";
import { carriedAt } from "./carried";
import { counterOf, onPass } from "./counters";
import { guardedLength, isLength, lengthOf, statedLength, withLengths } from "./lengths";
import { jumpsOf, type Repetition, runsEveryPass } from "./repetitions";

export interface Passes {
  kind: "known" | "bounded" | "open";
  /** For a bounded loop, the most that the file provides for. For an open one, Infinity. */
  count: number;
  /** The count as an expression, where the loop's own test or list sets it. */
  total?: Linear;
  /** Whether nothing but its own test or list, or a throw, ends the loop. */
  isByTest: boolean;
}

/** A test that lets the loop go on `ceil(room / step)` times. */
interface Limit {
  room: Linear;
  step: number;
  /** Code before its end runs once more. Undefined for the end of a list. */
  test?: Node;
}

/** A longer condition is not taken apart, which keeps the stack safe on any input. */
const MAX_CONDITION_LENGTH = 500;

const limitsOf = query([], (file, loop: Repetition): Limit[] => {
  const limits = loop.test ? testLimits(file, loop, loop.test, true) : [];
  if (loop.list) {
    const skipped = loop.callback?.accumulates && !loop.callback.initial ? 1 : 0;
    limits.push({ room: plus(lengthOf(file, loop.list), fixed(-skipped)), step: 1 });
  }
  const block = loop.callback?.fn.body ?? loop.body;
  for (const statement of block.type === "BlockStatement" ? block.body : [block]) {
    if (statement.type !== "IfStatement") continue;
    const exit = exitOf(statement.consequent);
    const endsLoop = exit && (exit.type === "ThrowStatement" || jumpsOf(file, loop).exits.includes(exit));
    if (endsLoop && runsEveryPass(file, statement, loop)) limits.push(...testLimits(file, loop, statement.test, false));
  }
  return limits;
});

/** The tests by which a counter ends the loop. */
export function limitingTestsOf(file: Analysis, loop: Repetition): Node[] {
  return limitsOf(file, loop).flatMap(({ test }) => test ?? []);
}

/** The limits set by a test that must have the given outcome for the loop to go on. */
function testLimits(file: Analysis, loop: Repetition, wrapped: Node, outcome: boolean): Limit[] {
  const test = unwrap(wrapped);
  if (test.range[1] - test.range[0] > MAX_CONDITION_LENGTH) return [];
  if (test.type === "UnaryExpression" && test.operator === "!") return testLimits(file, loop, test.argument, !outcome);
  if (test.type === "LogicalExpression") {
    const sides = test.operator === (outcome ? "&&" : "||") ? [test.left, test.right] : [];
    return sides.flatMap((side) => testLimits(file, loop, side, outcome));
  }
  const subjects = test.type === "BinaryExpression" && comparisonOf(test.left) ? [test.left, test.right] : [];
  const limits =
    subjects.length > 0
      ? subjects.map((subject) => limitOn(file, loop, test, subject, comparisonOf(subject, outcome)))
      : [limitOn(file, loop, test, test, { operator: outcome ? "!==" : "===" })];
  return limits.filter(isDefined).slice(0, 1);
}

/** A comparison with no other side is with 0. */
function limitOn(
  file: Analysis,
  loop: Repetition,
  test: Node,
  subject: Node,
  { operator = "===", other }: Partial<Comparison> = {},
): Limit | undefined {
  const gap = plus(other ? linearOf(file, other) : fixed(0), times(linearOf(file, subject), -1));
  const first = onPass(file, gap, loop, 0);
  const closing = distance(first, onPass(file, gap, loop, 1));
  if (!closing || operator === "===" || (operator !== "!==" && operator.startsWith("<") !== closing > 0))
    return undefined;
  const room = withLengths(file, times(first, Math.sign(closing)));
  const step = Math.abs(closing);
  if (!Number.isInteger(step) || room.unknowns.some(({ node }) => changesIn(file, loop, node))) return undefined;
  if (operator !== "!==") return { room: plus(room, fixed(operator.endsWith("=") ? 1 : 0)), step, test };
  const isMet = room.unknowns.length === 0 ? room.constant >= 0 && room.constant % step === 0 : step === 1;
  return isMet ? { room, step, test } : undefined;
}

function changesIn(file: Analysis, loop: Repetition, node: Node): boolean {
  return carriedAt(file, node)?.loop === loop && counterOf(file, node) === undefined;
}

function countWith(room: number, { step, test }: Limit, at: Node): number {
  const isBeforeTest = test !== undefined && at.range[0] < test.range[1];
  return Math.max(0, Math.ceil(room / step)) + (isBeforeTest ? 1 : 0);
}

/** What is proven of a linear value. */
export function integerOfLinear(file: Analysis, { constant, unknowns }: Linear): Integer {
  return unknowns.reduce((sum, unknown) => {
    const value = isLength(unknown) ? guardedLength(file, unknown.node) : integerOf(file, unknown.node);
    return add(sum, multiply(value, exactly(unknown.factor)));
  }, exactly(constant));
}

/** A proven bound on how often the loop runs a node in it. */
export function mostPassesOf(file: Analysis, loop: Repetition, at: Node): number {
  return fewestPasses(file, loop, at, (room) => integerOfLinear(file, room).max);
}

/** How often the tightest of its limits lets the loop run a node, given how much room each leaves. */
export function fewestPasses(file: Analysis, loop: Repetition, at: Node, sizeOf: (room: Linear) => number): number {
  return limitsOf(file, loop).reduce(
    (most, limit) => Math.min(most, countWith(sizeOf(limit.room), limit, at)),
    Infinity,
  );
}

function statedRoom(file: Analysis, loop: Repetition, { constant, unknowns }: Linear): number {
  const variable = only(unknowns);
  if (!variable) return unknowns.length === 0 ? constant : Infinity;
  if (variable.factor < 0) return Infinity;
  const { node, factor } = variable;
  const stated = isLength(variable) ? statedLength(file, node, loop.node) : highestOf(file, node);
  return constant + factor * (stated ?? Infinity);
}

function isOwn(loop: Repetition, { test }: Limit): boolean {
  return test === undefined || !contains(loop.body, test);
}

/** How often a loop's body runs, as an expression, going by its own test or list. */
export function totalOf(file: Analysis, loop: Repetition): Linear | undefined {
  const limit = only(limitsOf(file, loop).filter((each) => isOwn(loop, each)));
  if (!limit) return undefined;
  if (limit.room.unknowns.length === 0) return fixed(countWith(limit.room.constant, limit, loop.body));
  const divides = limit.room.unknowns.every(({ factor }) => factor % limit.step === 0);
  if (!divides) return undefined;
  const constant = Math.ceil(limit.room.constant / limit.step) + countWith(0, limit, loop.body);
  return { constant, unknowns: times(limit.room, 1 / limit.step).unknowns };
}

/** How often the loop runs a node in it. */
export function passesOf(file: Analysis, loop: Repetition, at: Node): Passes {
  const limits = limitsOf(file, loop);
  const count = fewestPasses(file, loop, at, (room) => statedRoom(file, loop, room));
  const own = only(limits.filter((limit) => isOwn(loop, limit)));
  const hasOneTest = own !== undefined && (!loop.test || unwrap(loop.test).type !== "LogicalExpression");
  const isByTest = hasOneTest && !loop.callback?.mayStop && jumpsOf(file, loop).exits.length === 0;
  const isKnown = isByTest && own.room.unknowns.length === 0 && countWith(own.room.constant, own, at) === count;
  const kind = isKnown ? "known" : count < Infinity ? "bounded" : "open";
  return { kind, count, total: totalOf(file, loop), isByTest };
}

/** The values that a counter takes at a read, or undefined for any other variable. */
export function integerOfCounter(file: Analysis, read: Node): Integer | undefined {
  const counter = counterOf(file, read);
  if (!counter) return undefined;
  const { loop, start, step, entry } = counter;
  const isIndex = !entry && carriedAt(file, read) === undefined;
  if (!entry && !isIndex) return ANY;
  const first = entry ? integerWritten(file, entry) : integerOfLinear(file, start);
  const passes = between(0, Math.max(0, mostPassesOf(file, loop, read) - 1));
  const values = add(first, multiply(passes, exactly(step)));
  return isIndex ? between(0, Math.max(0, values.max)) : values;
}
