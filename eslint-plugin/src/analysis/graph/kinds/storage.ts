import { only, wordSet } from "../../collections";
import { type Analysis, query } from "../../file";
import { saysBinaryClass, saysClass } from "../../knowledge/hints/memory";
import { functionOf } from "../../program/functions";
import { importedType } from "../../program/imports/questions";
import { storageOfForeignType, storageOfType } from "../../program/types/annotations";
import { asDeclared, asReturnedBy, storageOfInstance } from "../../program/types/declared";
import {
  atBest,
  BIGINT,
  hinted,
  isSettled,
  isView,
  join,
  joinAll,
  NOTHING,
  NUMBER,
  OBJECT,
  proven,
  refine,
  type Storage,
  storageNamed,
  UNKNOWN,
} from "../../program/types/storage";
import { contains, type FunctionNode, isFunction, nameOf, type Node } from "../../syntax/ast";
import { returnedBy } from "../../syntax/node-index";
import { bodyOfFunction, pointOf, valueOf } from "../bodies";
import { originalOf } from "../copy";
import { isSame } from "../equality";
import { fact } from "../fact";
import { guardsSince } from "../guards";
import { itemsOf } from "../lists";
import { objectWith } from "../match";
import { COMPARISONS, LOGICAL } from "../operators";
import { isUnset, plain } from "../plain";
import { ownResultOf } from "../summaries";
import type { Access, Call, Operation, Point, Unary, Value } from "../values";
import { storageOfBuffer, storageOfBuiltInCall } from "./built-ins";
import { storageOfImportedCall } from "./imported";
import { FROM_OUTSIDE, storageOfInput, storageOfUnfollowed } from "./inputs";
import { testedStorage } from "./tested";

const PROBABLY_NUMBER = hinted(NUMBER);

/** A longer list is a table of numbers, and not a few things to go through. */
const MAX_ITEMS = 32;

/** What kind of value it is, and for a view, which memory it covers. */
export function storageOfValue(value: Value): Storage {
  return storageAsMade(plain(value));
}

/** The same where it is used: with what the tests there have shown, and the type that it is spelt with. */
export function storageAt(value: Value, at: Point, spelling?: Node): Storage {
  const general = storageOfValue(value);
  const arm = at.guard && (general.span === "part" || general.kind === "mixed") ? armTakenAt(value, at) : undefined;
  if (arm) return storageAt(arm, at);
  if (isSettled(general)) return general;
  // What a test shows of a view holds for its buffer too.
  const view = at.guard && objectWith(value, "buffer");
  const made = (view && storageOfBuffer(view, storageAt(view, at))) ?? general;
  const tested = testedStorage(value, at);
  const known = tested ? { ...refine(made, tested), span: made.span ?? "outside" } : made;
  return spelling && at.body.valueAt.get(spelling) === value ? asDeclared(known, at.body.file, spelling) : known;
}

/** The arm of a choice, or of one that a callee makes, that the guards of a point leave. */
function armTakenAt(given: Value, at: Point): Value | undefined {
  const made = plain(given);
  const value = plain((made.kind === "call" && ownResultOf(made)) || made);
  if (value.kind !== "choice") return undefined;
  const guard = guardsSince(at).find(({ test }) => isSame(test, value.test));
  return guard && (guard.holds ? value.yes : value.no);
}

export function storageOf(file: Analysis, node: Node): Storage {
  return storageAt(valueOf(file, node), pointOf(file, node), node);
}

export function storageOfArgument({ args, argNodes, at }: Call, index: number): Storage {
  const argument = args[index];
  return argument ? storageAt(argument, at, argNodes[index]) : NOTHING;
}

export function storageOfReceiver({ receiver, receiverNode, at }: Call): Storage {
  return receiver ? storageAt(receiver, at, receiverNode) : UNKNOWN;
}

export function isBigInt(value: Value): boolean {
  return storageOfValue(value).kind === "bigint";
}

const storageAsMade = fact<Value, Storage>(
  UNKNOWN,
  (value) => {
    const inferred = inferredStorage(value);
    return isSettled(inferred) || value.copied ? inferred : withDeclarations(inferred, value);
  },
  NOTHING,
);

/** Its own type, and those of the names that it is given at once. A later one may hold only under some test. */
function withDeclarations(inferred: Storage, value: Value): Storage {
  const { node, at, uses } = value;
  const { file } = at.body;
  const isSpelt = value.kind === "input" ? nameOf(node) === value.name : at.body.valueAt.get(node) === value;
  return uses.reduce(
    (storage, { role, holder, node: spelling, at: { guard } }) => {
      if (!holder || role === "object" || guard !== at.guard) return storage;
      if (isFunction(holder.node)) return asReturnedBy(storage, file, holder.node);
      return asDeclared(asDeclared(storage, file, spelling), file, holder.node);
    },
    isSpelt ? asDeclared(inferred, file, node) : inferred,
  );
}

function inferredStorage(value: Value): Storage {
  switch (value.kind) {
    case "constant":
      return isUnset(value) ? NOTHING : (storageNamed(typeof value.value) ?? OBJECT);
    case "list":
      return proven("array");
    case "fields":
      return OBJECT;
    case "choice":
      return join(storageAt(value.yes, value.yesAt), storageAt(value.no, value.noAt));
    case "carried":
      return join(storageAt(value.start, value.loop.at), storageOfValue(value.next));
    case "final":
      return storageOfValue(value.value);
    case "unary":
      return storageOfUnary(value);
    case "operation":
      return storageOfOperation(value);
    case "load":
      return storageOfLoad(value.access);
    case "input":
      return storageOfInput(value);
    default: {
      const original = originalOf(value);
      if (original !== value) return storageOfValue(original);
      return value.kind === "call" ? storageOfCall(value) : storageOfUnfollowed(value);
    }
  }
}

function storageOfUnary({ operator, operand }: Unary): Storage {
  if (operator === "-") return arithmeticOn([storageOfValue(operand)]);
  if (operator === "!" || operator === "typeof") return OBJECT;
  return operator === "BigInt" ? BIGINT : NUMBER;
}

const GIVES_NUMBER = wordSet(">>> min max imul");

function storageOfOperation({ operator, left, right, leftNode, rightNode, node, at }: Operation): Storage {
  if (COMPARISONS.has(operator) || operator === "in" || operator === "instanceof") return OBJECT;
  if (GIVES_NUMBER.has(operator)) return NUMBER;
  if (operator === "asIntN" || operator === "asUintN") return BIGINT;
  const second = storageAt(right, at, rightNode);
  if (operator === "&&") return second;
  // Numbers and bigints do not mix, so one operand tells what both are. But `~n` and `n++` imply a plain number.
  const isTelling = rightNode !== node && operator !== "+" && !LOGICAL.has(operator);
  if (isTelling && isSettled(second) && isNumericKind(second)) return second;
  const operands = [storageAt(left, at, leftNode), second];
  if (LOGICAL.has(operator)) return joinAll(operands);
  return (operator === "+" ? operands.find(({ kind }) => kind === "string") : undefined) ?? arithmeticOn(operands);
}

function isNumericKind({ kind }: Storage): boolean {
  return kind === "number" || kind === "bigint";
}

function arithmeticOn(operands: Storage[]): Storage {
  const hasNumber = operands.some(({ kind }) => kind === "number");
  return operands.find(({ kind }) => kind === "bigint") ?? (hasNumber ? NUMBER : PROBABLY_NUMBER);
}

function storageOfLoad({ scalar, basis, api, memory, storage }: Access): Storage {
  if (scalar) return atBest(basis, scalar.isBigInt ? BIGINT : NUMBER);
  if (api !== "item") return UNKNOWN;
  const items = itemsOf(memory);
  if (items && items.length <= MAX_ITEMS) return joinAll(items.map(storageOfValue));
  return storage.span === "outside" && storage.kind !== "typed" ? FROM_OUTSIDE : UNKNOWN;
}

function storageOfCall(call: Call): Storage {
  if (call.copied) return UNKNOWN;
  const { node, at, name, isNew, argNodes, calleeNode } = call;
  const { file } = at.body;
  const builtIn = storageOfBuiltInCall(call);
  if (builtIn) return builtIn;
  if (isNew) return storageOfInstance(file, node) ?? storageOfForeignInstance(call);
  const fn = functionOf(file, (name === "then" ? argNodes[0] : undefined) ?? calleeNode);
  if (!fn) return storageOfImportedCall(file, node) ?? UNKNOWN;
  const passed = name === "then" ? undefined : argumentReturned(call, fn);
  if (passed && isView(passed)) return passed;
  const returned = storageReturnedBy(file, fn);
  // Each call allocates anew, and what the function did to the memory is not followed.
  return returned.allocation && contains(fn, returned.allocation) ? { ...returned, allocation: node } : returned;
}

function storageOfForeignInstance({ name, node, at }: Call): Storage {
  // To read a library in order to learn that its class is no view would cost more than all else.
  const imported = saysBinaryClass(name) ? importedType(at.body.file, node, storageOfType) : undefined;
  return imported ?? (saysClass(name) ? storageOfForeignType(name) : UNKNOWN);
}

/** The argument of a function that fills it and gives it back. */
function argumentReturned(call: Call, fn: FunctionNode): Storage | undefined {
  const result = only(bodyOfFunction(call.at.body.file, fn).returns)?.value;
  const parameter = result?.kind === "input" ? result.parameter : undefined;
  return parameter && parameter.index < call.spreadAt ? storageOfArgument(call, parameter.index) : undefined;
}

export const storageReturnedBy = query(
  UNKNOWN,
  (file, fn: FunctionNode): Storage => {
    const results = returnedBy(file, fn).map((result) => storageOf(file, result));
    const returned = asReturnedBy(results.length > 0 ? joinAll(results) : UNKNOWN, file, fn);
    if (!returned.allocation || !contains(fn, returned.allocation)) return returned;
    const sizes = bodyOfFunction(file, fn).calls.flatMap(sizeOfViewMadeBy);
    const mayHoldHostWords = returned.mayHoldHostWords === true || sizes.some((size) => size > 1);
    return sizes.length > 0 ? { ...returned, isBlank: false, mayHoldHostWords } : returned;
  },
  NOTHING,
);

function sizeOfViewMadeBy({ global }: Call): number[] {
  const made = storageNamed(global === "Buffer.from" ? "Buffer" : (global ?? ""));
  return made && isView(made) ? [made.element?.size ?? 1] : [];
}
