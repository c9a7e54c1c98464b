import type { TSESTree } from "@typescript-eslint/utils";
import { only } from "../../../collections";
import { type Analysis, cached } from "../../../file";
import { constantIn, exactly, includes } from "../../../integers/integer";
import { globalNameOf } from "../../../program/externals";
import { slotOf } from "../../../program/fields";
import { isFunction, memberOf, type Node, unwrap } from "../../../syntax/ast";
import { type Operation, operationOf } from "../../../syntax/operations";
import { walk } from "../../../syntax/walk";
import { BUILT_INS, isClock } from "../built-ins";
import { applyOperator, constantOf, numberOf } from "../constants";
import { integerOf } from "../integer-of";
import { type Linear, linearOf, stepOfUpdate, valueKey } from "../linear";
import { isLength, itemsOf, lengthOf, statedLength } from "../loops/lengths";
import { repetitionAt } from "../loops/repetitions";
import { outcomeBetween } from "./conditions";
import { repeat } from "./repeating";
import { forget, holdsWrite, matters, type Run, takeStep, type Value } from "./run";

/** Milliseconds since 1970 have needed more than 32 bits since February of that year. */
const SOME_TIME = 1.7e12;

const COMPARISONS: Record<string, (a: number, b: number) => boolean> = {
  "<": (a, b) => a < b,
  "<=": (a, b) => a <= b,
  ">": (a, b) => a > b,
  ">=": (a, b) => a >= b,
};

export const keyOf = cached((file: Analysis, node: Node): string => valueKey(file, node));

/** Carries out an expression, and gives its value where that is known. */
export function evaluate(run: Run, wrapped: Node): Value {
  const node = unwrap(wrapped);
  if (!takeStep(run)) return undefined;
  run.depth++;
  const value = givenOrComputed(run, node);
  run.depth--;
  const index = run.watched.indexOf(node);
  if (index < 0 || run.fuel <= 0 || run.isRuledOut) return value;
  if (index === 0) run.hits.push([]);
  run.hits.at(-1)?.push(value);
  run.assumptionsAtHit = run.assumptions;
  return value;
}

function givenOrComputed(run: Run, node: Node): Value {
  if (run.given.has(node)) return read(run, run.given.get(node));
  const constant = constantOf(run.file, node);
  if (constant && !matters(run, node)) return typeof constant.value === "bigint" ? undefined : (constant.value ?? null);
  const value = compute(run, node);
  const given = value === undefined && run.given.size > 0 ? run.given.get(keyOf(run.file, node)) : undefined;
  if (given === undefined) return value;
  if (typeof given === "number" && run.watched.length > 0 && !includes(integerOf(run.file, node), given))
    run.isRuledOut = true;
  return read(run, given);
}

function read(run: Run, value: Value): Value {
  if (value !== undefined) run.knownReads++;
  return value;
}

export function asNumber(value: Value): number | undefined {
  return typeof value === "number" || typeof value === "boolean" ? Number(value) : undefined;
}

export function assign(run: Run, target: Node, value: Value): Value {
  const node = unwrap(target);
  const slot = node.type === "Identifier" ? slotOf(run.file, node) : undefined;
  if (slot && run.tracked.has(slot)) run.variables.set(slot, value);
  else if (node.type !== "MemberExpression") forget(run, node);
  return value;
}

function compute(run: Run, node: Node): Value {
  const operation = operationOf(node);
  if (operation) return computeOperation(run, operation);
  switch (node.type) {
    case "Identifier":
      return computeVariable(run, node);
    case "AssignmentExpression":
      if (node.operator !== "=") break;
      if (node.left.type === "MemberExpression") evaluateParts(run, node.left);
      return assign(run, node.left, evaluate(run, node.right));
    case "UpdateExpression": {
      const before = asNumber(evaluate(run, node.argument));
      const after = assign(run, node.argument, before === undefined ? undefined : before + stepOfUpdate(node));
      return node.prefix ? after : before;
    }
    case "UnaryExpression":
      return computeUnary(node.operator, evaluate(run, node.argument));
    case "SequenceExpression":
      return node.expressions.map((each) => evaluate(run, each)).at(-1);
    case "ConditionalExpression": {
      const outcome = outcomeBetween(run, node.test, node.consequent, node.alternate);
      if (outcome !== undefined) return evaluate(run, outcome ? node.consequent : node.alternate);
      forget(run, node);
      return undefined;
    }
    case "LogicalExpression":
      return computeLogical(run, node);
    case "CallExpression":
      return computeCall(run, node);
    case "MemberExpression":
      return computeMember(run, node);
  }
  evaluateParts(run, node);
  return undefined;
}

function computeOperation(run: Run, { node, operator, left, right }: Operation): Value {
  const result = applied(operator, evaluate(run, left), evaluate(run, right));
  return node.type === "AssignmentExpression" ? assign(run, left, result) : result;
}

export function applied(operator: string, a: Value, b: Value): Value {
  if (a === undefined || b === undefined) return undefined;
  if (operator === "===" || operator === "!==") return (a === b) === (operator === "===");
  const [x, y] = [asNumber(a), asNumber(b)];
  if (operator === "==" || operator === "!=") return ((x ?? a) === (y ?? b)) === (operator === "==");
  if (x === undefined || y === undefined) return undefined;
  return COMPARISONS[operator]?.(x, y) ?? (applyOperator(operator, x, y) as number | undefined);
}

function computeUnary(operator: string, operand: Value): Value {
  if (operand === undefined) return undefined;
  if (operator === "!") return !operand;
  if (operator === "typeof") return operand === null ? undefined : typeof operand;
  const value = asNumber(operand);
  if (value === undefined) return undefined;
  return operator === "-" ? -value : operator === "~" ? ~value : operator === "+" ? value : undefined;
}

function computeLogical(run: Run, { operator, left, right }: TSESTree.LogicalExpression): Value {
  if (operator !== "??" && matters(run, right)) {
    const outcome = operator === "&&" ? outcomeBetween(run, left, right) : outcomeBetween(run, left, undefined, right);
    if (outcome === undefined) forget(run, right);
    else if (outcome === (operator === "&&")) return evaluate(run, right);
    return undefined;
  }
  const first = evaluate(run, left);
  if (first === undefined) {
    evaluateParts(run, right);
    forget(run, right);
    return undefined;
  }
  const goesOn = operator === "??" ? first === null : Boolean(first) === (operator === "&&");
  return goesOn ? evaluate(run, right) : first;
}

function computeVariable(run: Run, node: Node): Value {
  const slot = slotOf(run.file, node);
  if (!slot) return undefined;
  if (run.tracked.has(slot) || run.variables.has(slot)) return read(run, run.variables.get(slot));
  const definition = only(slot.writes)?.value;
  const isPlain = definition && !isFunction(definition) && !matters(run, definition);
  return isPlain ? evaluate(run, definition) : computeShared(run, node);
}

/** A field, or a variable that other functions write, is known only straight after it was set to a constant. */
function computeShared(run: Run, node: Node): Value {
  const { constant, unknowns } = linearOf(run.file, node);
  return unknowns.length === 0 ? constant : undefined;
}

function computeMember(run: Run, node: TSESTree.MemberExpression): Value {
  if (matters(run, node.object)) evaluate(run, node.object);
  const name = memberOf(node)?.name;
  if (name !== undefined) return name === "length" ? measure(run, node.object) : computeShared(run, node);
  const items = itemsOf(run.file, node.object);
  const index = items || matters(run, node.property) ? evaluate(run, node.property) : undefined;
  return typeof index === "number" ? numberOf(run.file, items?.[index]) : undefined;
}

/** A list's length, where it is spelt out or the file provides for one. */
export function measure(run: Run, list: Node): number | undefined {
  return valueOfLinear(run, lengthOf(run.file, list), list);
}

export function valueOfLinear(run: Run, { constant, unknowns }: Linear, at: Node): number | undefined {
  let sum = constant;
  for (const unknown of unknowns) {
    const { node, factor } = unknown;
    const isSafeToRepeat = isLength(unknown) || slotOf(run.file, node)?.declaration === node || !matters(run, node);
    if (!isSafeToRepeat) return undefined;
    const value = isLength(unknown) ? statedLength(run.file, node, at) : asNumber(givenOrComputed(run, node));
    if (value === undefined) return undefined;
    sum += factor * value;
  }
  return sum;
}

function computeCall(run: Run, call: TSESTree.CallExpression): Value {
  const loop = repetitionAt(run.file, call);
  if (loop && matters(run, loop.body)) {
    repeat(run, loop);
    return undefined;
  }
  if (isClock(run.file, call)) return SOME_TIME;
  const builtIn = BUILT_INS.get(globalNameOf(run.file, call.callee) ?? "");
  if (!builtIn) {
    evaluateParts(run, call);
    return undefined;
  }
  const values = call.arguments.map((argument) => asNumber(evaluate(run, argument)) ?? NaN);
  if (values.some(Number.isNaN)) return undefined;
  return constantIn(builtIn(exactly(values[0] ?? 0), ...values.slice(1).map(exactly)));
}

/** Carries out the parts of any other syntax that matter. */
export function evaluateParts(run: Run, whole: Node): void {
  if (!matters(run, whole)) return;
  walk(run.file, whole, (part) => {
    if (part === whole) return !isFunction(part);
    if (matters(run, part)) evaluate(run, part);
    return false;
  });
  if (whole.type === "AssignmentExpression" && holdsWrite(run, whole)) forget(run, whole);
}
