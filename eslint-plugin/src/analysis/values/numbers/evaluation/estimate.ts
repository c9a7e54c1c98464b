import type { TSESTree } from "@typescript-eslint/utils";
import { isDefined } from "../../../collections";
import { type Analysis, query } from "../../../file";
import { add, multiply, negate } from "../../../integers/arithmetic";
import { not } from "../../../integers/bitwise";
import { ANY, between, exactly, type Integer, intersection, union } from "../../../integers/integer";
import { operate, toInt32 } from "../../../integers/operators";
import { globalNameOf } from "../../../program/externals";
import { slotOf } from "../../../program/fields";
import { argumentsFor } from "../../../program/functions";
import { reachingWrites } from "../../../program/reaching";
import type { Slot } from "../../../program/slots";
import { literalsAllowedFor } from "../../../program/types/annotations";
import type { Write } from "../../../program/writes";
import { memberOf, type Node, unwrap } from "../../../syntax/ast";
import { type Operation, operationOf } from "../../../syntax/operations";
import { BUILT_INS, isClock, TIMESTAMP } from "../built-ins";
import { numberOf } from "../constants";
import { comparisonsNear, guardsAt } from "../guards";
import { integerOf } from "../integer-of";
import { type Linear, stepOfUpdate } from "../linear";
import { counterOf } from "../loops/counters";
import { isLength, itemsOf, lengthOf, statedLength } from "../loops/lengths";
import { fewestPasses } from "../loops/passes";
import { elementOf } from "../loops/repetitions";
import { narrowedBy } from "../narrowing";

/** Undefined where no run can give the expression a value. */
type Estimate = Integer | undefined;

const MAX_SOURCES = 64;
/** A variable that more writes reach is the state of a machine, which runs cannot follow. */
const MAX_WRITES = 8;

/**
 * Roughly the values that runs could find for an expression, as if all that the file provides for could happen at once.
 * It is far cheaper than the runs that it rules out.
 */
export function estimateOf(file: Analysis, wrapped: Node): Estimate {
  const node = unwrap(wrapped);
  const constant = numberOf(file, node);
  return constant === undefined ? cachedEstimate(file, node) : exactly(constant);
}

const cachedEstimate = query(undefined, (file, node: Node): Estimate => {
  const estimate = compute(file, node);
  return estimate && intersection(estimate, integerOf(file, node));
});

function either(estimates: readonly Estimate[]): Estimate {
  const found = estimates.filter(isDefined);
  return found.length === 0 ? undefined : found.reduce(union);
}

function anyOf(file: Analysis, nodes: readonly Node[]): Estimate {
  return either(nodes.slice(0, MAX_SOURCES).map((node) => estimateOf(file, node)));
}

function compute(file: Analysis, node: Node): Estimate {
  const operation = operationOf(node);
  if (operation) return ofOperation(file, operation);
  switch (node.type) {
    case "AssignmentExpression":
      return estimateOf(file, node.right);
    case "UnaryExpression": {
      const operand = estimateOf(file, node.argument);
      return (
        operand && (node.operator === "-" ? negate(operand) : node.operator === "~" ? not(toInt32(operand)) : operand)
      );
    }
    case "UpdateExpression":
      return node.prefix ? afterUpdate(file, node) : estimateOf(file, node.argument);
    case "SequenceExpression":
      return anyOf(file, node.expressions.slice(-1));
    case "ConditionalExpression":
      return anyOf(file, [node.consequent, node.alternate]);
    case "LogicalExpression":
      return anyOf(file, [node.left, node.right]);
    case "CallExpression":
      return ofCall(file, node);
    case "MemberExpression":
      return memberOf(node) ? ofName(file, node) : estimateOf(file, node.property) && ofItems(file, node.object);
    default:
      return node.type === "Identifier" ? ofName(file, node) : undefined;
  }
}

function afterUpdate(file: Analysis, update: TSESTree.UpdateExpression): Estimate {
  const before = estimateOf(file, update.argument);
  return before && add(before, exactly(stepOfUpdate(update)));
}

function ofOperation(file: Analysis, { node, operator, left, right }: Operation): Estimate {
  const b = estimateOf(file, right);
  const a = b && estimateOf(file, left);
  const isClamp = (operator === "&" || operator === "%") && numberOf(file, right) !== undefined;
  return either([a && operate(operator, a, b), isClamp ? exactly(integerOf(file, node).max) : undefined]);
}

function ofCall(file: Analysis, call: TSESTree.CallExpression): Estimate {
  const name = globalNameOf(file, call.callee) ?? "";
  if (isClock(file, call)) return TIMESTAMP;
  if (name === "Math.min") return anyOf(file, call.arguments);
  const builtIn = BUILT_INS.get(name);
  const values = builtIn ? call.arguments.map((argument) => estimateOf(file, argument)) : [];
  return values[0] && values.every(isDefined) ? builtIn?.(values[0], ...values.slice(1)) : undefined;
}

function ofItems(file: Analysis, list: Node): Estimate {
  return anyOf(file, itemsOf(file, list) ?? []);
}

function ofLinear(file: Analysis, { constant, unknowns }: Linear, at: Node): Estimate {
  return unknowns.reduce<Estimate>((sum, unknown) => {
    const length = isLength(unknown) ? statedLength(file, unknown.node, at) : undefined;
    const value = isLength(unknown) ? length !== undefined && exactly(length) : estimateOf(file, unknown.node);
    return sum && value ? add(sum, multiply(value, exactly(unknown.factor))) : undefined;
  }, exactly(constant));
}

function ofName(file: Analysis, read: Node): Estimate {
  const member = memberOf(read);
  if (member?.name === "length") return ofLinear(file, lengthOf(file, member.object), read);
  const slot = slotOf(file, read);
  if (!slot || (slot.kind !== "field" && reachingWrites(file, read).length > MAX_WRITES)) return undefined;
  return either([ofLimits(file, slot, read), ofCounter(file, read) ?? ofWrites(file, slot, read)]);
}

/** The limits of the guards that hold at a read, or else of the tests that may come between it and its use. */
function ofLimits(file: Analysis, slot: Slot, read: Node): Estimate {
  const { min, max } = narrowedBy(file, guardsAt(file, read, slot), ANY);
  const later = comparisonsNear(file, read).filter(({ other }) => other.range[0] > read.range[0]);
  const limits = [min, max, ...(slot.writes.length <= 1 ? later.map(({ other }) => numberOf(file, other) ?? NaN) : [])];
  return either(limits.filter(Number.isFinite).map(exactly));
}

function ofCounter(file: Analysis, read: Node): Estimate {
  const counter = counterOf(file, read);
  const start = counter && ofLinear(file, counter.start, read);
  if (!counter || !start) return undefined;
  const passes = fewestPasses(file, counter.loop, read, (room) => ofLinear(file, room, read)?.max ?? Infinity);
  return passes > 1 && passes < Infinity ? add(start, multiply(between(0, passes - 1), exactly(counter.step))) : start;
}

function ofWrites(file: Analysis, slot: Slot, read: Node): Estimate {
  if (slot.kind === "field" && slot.writes.length > 1) return undefined;
  const list = elementOf(file, read)?.list;
  if (list) return ofItems(file, list);
  const writes = slot.declaration === read ? slot.writes.slice(0, 1) : reachingWrites(file, read);
  return either(writes.map((write) => ofWrite(file, write)));
}

const ofWrite = query(undefined, (file, { site, value, parameter }: Write): Estimate => {
  if (value) return estimateOf(file, value);
  if (site.type === "UpdateExpression") return afterUpdate(file, site);
  if (!parameter) return undefined;
  const listed = literalsAllowedFor(file, site);
  return listed ? either(listed.map(exactly)) : ofArguments(file, argumentsFor(file, parameter).values);
});

/** Constants cost nothing, so those of every caller count. */
function ofArguments(file: Analysis, values: readonly Node[]): Estimate {
  const constants = new Set(values.map((value) => numberOf(file, value)).filter(isDefined));
  const computed = values.filter((value) => numberOf(file, value) === undefined);
  return either([...[...constants].map(exactly), anyOf(file, computed)]);
}
