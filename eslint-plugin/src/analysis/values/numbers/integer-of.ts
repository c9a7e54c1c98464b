import type { TSESTree } from "@typescript-eslint/utils";
import { only, wordSet } from "../../collections";
import { type Analysis, query } from "../../file";
import { scalarAccessOf } from "../../graph/accessors";
import { storageOf } from "../../graph/kinds/storage";
import { add, negate } from "../../integers/arithmetic";
import { not } from "../../integers/bitwise";
import { satisfying } from "../../integers/comparisons";
import {
  ANY,
  between,
  exactly,
  INT32,
  type Integer,
  isWithin,
  ofWidth,
  UINT32,
  union,
  unionOf,
} from "../../integers/integer";
import { operate, toInt32 } from "../../integers/operators";
import type { Scalar } from "../../knowledge/elements";
import { LENGTHS } from "../../knowledge/list-methods";
import { globalNameOf } from "../../program/externals";
import { mayBeWrittenElsewhere, slotOf } from "../../program/fields";
import { argumentsFor } from "../../program/functions";
import { reachingWrites } from "../../program/reaching";
import type { Slot } from "../../program/slots";
import { literalsAllowedFor } from "../../program/types/annotations";
import type { Write } from "../../program/writes";
import { type FunctionNode, memberOf, methodOf, type Node, unwrap } from "../../syntax/ast";
import { returnedBy } from "../../syntax/node-index";
import { type Operation, operationOf } from "../../syntax/operations";
import { summaryOfCall, summaryOfCallee } from "../summaries/calls";
import { BUILT_INS, METHOD_RESULTS } from "./built-ins";
import { numberOf } from "./constants";
import { guardsAt } from "./guards";
import { stepOfUpdate } from "./linear";
import { itemsOf } from "./loops/lengths";
import { integerOfCounter } from "./loops/passes";
import { elementOf } from "./loops/repetitions";
import { guardsOfExpression, narrowedBy, testsSkipping } from "./narrowing";

/** A value with more sources than this is unknown. */
const MAX_SOURCES = 16;
const MAX_TABLE_LENGTH = 256;
const LENGTH = between(0, Infinity);
const DIFFERS_ON_BIGINTS = wordSet("<< >> & | ^ /");

export function isBigInt(file: Analysis, node: Node): boolean {
  return storageOf(file, node).kind === "bigint";
}

export function integerOfScalar({ kind, size }: Scalar): Integer {
  return kind === "float" ? ANY : ofWidth(size * 8, kind === "int");
}

/** What is proven of an expression's number at the place where it stands. */
export function integerOf(file: Analysis, wrapped: Node): Integer {
  const node = unwrap(wrapped);
  const constant = numberOf(file, node);
  return constant === undefined ? computedInteger(file, node) : exactly(constant);
}

const computedInteger = query(ANY, (file, node: Node): Integer => {
  const operation = operationOf(node);
  if (operation) return narrowedBy(file, guardsOfExpression(file, node), integerOfOperation(file, operation));
  switch (node.type) {
    case "AssignmentExpression":
      return node.operator === "=" ? integerOf(file, node.right) : ANY;
    case "SequenceExpression":
      return integerOf(file, node.expressions.at(-1) ?? node);
    case "UpdateExpression":
      return node.prefix ? integerAfter(file, node) : integerOf(file, node.argument);
    case "UnaryExpression":
      return integerOfUnary(file, node);
    case "ConditionalExpression":
      return union(integerOf(file, node.consequent), integerOf(file, node.alternate));
    case "LogicalExpression":
      return integerOfLogical(file, node);
    case "CallExpression":
      return integerOfCall(file, node);
    case "MemberExpression":
      if (memberOf(node)) return integerOfName(file, node);
      return narrowedBy(file, guardsOfExpression(file, node), integerOfItems(file, node.object));
    case "Identifier":
    case "Property":
      return integerOfName(file, node);
    default:
      return ANY;
  }
});

function integerOfOperation(file: Analysis, { node, operator, left, right }: Operation): Integer {
  const isWide = DIFFERS_ON_BIGINTS.has(operator) && isBigInt(file, node);
  return operate(operator, integerOf(file, left), integerOf(file, right), isWide);
}

function integerAfter(file: Analysis, update: TSESTree.UpdateExpression): Integer {
  return add(integerOf(file, update.argument), exactly(stepOfUpdate(update)));
}

function integerOfUnary(file: Analysis, node: TSESTree.UnaryExpression): Integer {
  if (node.operator === "+") return integerOf(file, node.argument);
  if (node.operator === "-") return negate(integerOf(file, node.argument));
  if (node.operator !== "~") return ANY;
  const operand = integerOf(file, node.argument);
  return not(isBigInt(file, node) ? operand : toInt32(operand));
}

function integerOfLogical(file: Analysis, { operator, left, right }: TSESTree.LogicalExpression): Integer {
  const first = integerOf(file, left);
  const kept = operator === "||" ? satisfying(first, "!==", exactly(0)) : first;
  return union(kept ?? first, integerOf(file, right));
}

/** Any one item of a typed array, or of a list that is written out and never changed. */
const integerOfItems = query(ANY, (file, list: Node): Integer => {
  const { kind, element } = storageOf(file, list);
  if (kind === "typed") return element ? integerOfScalar(element) : ANY;
  const literal = itemsOf(file, list);
  return literal ? integerOfTable(file, literal) : ANY;
});

const integerOfTable = query(ANY, (file, items: readonly Node[]): Integer =>
  items.length > MAX_TABLE_LENGTH ? ANY : unionOf(items.map((item) => integerOf(file, item))),
);

function integerOfCall(file: Analysis, call: TSESTree.CallExpression): Integer {
  const access = scalarAccessOf(file, call);
  if (access?.direction === "read") return integerOfScalar(access.scalar);
  const builtIn = BUILT_INS.get(globalNameOf(file, call.callee) ?? "");
  if (builtIn) {
    if (call.arguments.length > MAX_SOURCES) return ANY;
    const [first = ANY, ...rest] = call.arguments.map((argument) => integerOf(file, argument));
    return builtIn(first, ...rest);
  }
  const general = summaryOfCallee(file, call, integerReturnedBy);
  if (!general) return METHOD_RESULTS.get(methodOf(call)?.name ?? "") ?? ANY;
  if (isWithin(general, UINT32)) return general;
  const mayDependOnWidth = call.arguments.some((argument) => numberOf(file, argument) !== undefined);
  return (mayDependOnWidth && summaryOfCall(file, call, integerReturnedBy)) || general;
}

const integerReturnedBy = query(ANY, (file, fn: FunctionNode): Integer =>
  fn.async ? ANY : unionOf(returnedBy(file, fn).map((value) => integerOf(file, value))),
);

function integerOfName(file: Analysis, read: Node): Integer {
  const slot = slotOf(file, read);
  if (!slot) return LENGTHS.has(memberOf(read)?.name ?? "") ? LENGTH : ANY;
  const unguarded = slot.kind === "field" ? integerOfField(file, slot) : integerOfVariable(file, slot, read);
  return narrowedBy(file, guardsAt(file, read, slot), unguarded);
}

function integerOfField(file: Analysis, slot: Slot): Integer {
  if (LENGTHS.has(slot.name)) return isGivenSignedWord(file, slot) ? ANY : LENGTH;
  const write = mayBeWrittenElsewhere(file, slot) ? undefined : only(slot.writes);
  const written = write ? integerWritten(file, write) : ANY;
  // A field that starts as a constant and is never written again here is state that other files change.
  return written.min === written.max ? ANY : written;
}

/** A record's own `length` is whatever was put in it. */
const isGivenSignedWord = query(false, (file, { writes }: Slot): boolean =>
  writes.slice(0, MAX_SOURCES).some((write) => integerWritten(file, write).min === INT32.min),
);

function integerOfVariable(file: Analysis, slot: Slot, read: Node): Integer {
  const writes = reachingWrites(file, read);
  if (writes.length > MAX_SOURCES) return ANY;
  const counted = integerOfCounter(file, read);
  if (counted) return counted;
  const list = writes.length === 1 ? elementOf(file, read)?.list : undefined;
  if (list) return integerOfItems(file, list);
  return unionOf(
    writes.map((write) => {
      const tests = writes.flatMap((later) => (later === write ? [] : testsSkipping(file, slot, write, later, read)));
      return narrowedBy(file, tests, integerWritten(file, write));
    }),
  );
}

export const integerWritten = query(ANY, (file, { site, value, element, parameter }: Write): Integer => {
  if (value) return integerOf(file, value);
  if (element) return integerOfItems(file, element.list);
  if (site.type === "UpdateExpression") return integerAfter(file, site);
  if (!parameter) return ANY;
  const listed = literalsAllowedFor(file, site);
  if (listed) return unionOf(listed.map(exactly));
  const { values, isOpen } = argumentsFor(file, parameter);
  return isOpen ? ANY : unionOf(values.map((argument) => integerOf(file, argument)));
});
