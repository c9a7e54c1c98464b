import type { TSESTree } from "@typescript-eslint/utils";
import { only, wordSet } from "../../collections";
import { type Analysis, perFile, query } from "../../file";
import { saysBinaryClass, saysClass, saysPrivate } from "../../knowledge/hints/memory";
import { globalNameOf } from "../../program/externals";
import { mayBeWrittenElsewhere, slotOf } from "../../program/fields";
import { argumentsFor, callersOf, functionOf } from "../../program/functions";
import { importedType } from "../../program/imports/questions";
import { classOf, lineageOf, ownerOf } from "../../program/owners";
import { originOf } from "../../program/reaching";
import type { Slot } from "../../program/slots";
import type { Write } from "../../program/writes";
import {
  bodyOf,
  type Call,
  contains,
  type FunctionNode,
  isCall,
  isClass,
  isFunction,
  isWrapper,
  memberOf,
  methodOf,
  nameOf,
  type Node,
} from "../../syntax/ast";
import { isGetter } from "../../syntax/declarations";
import { givenName } from "../../syntax/names";
import { between, nodeIndex, returnedBy } from "../../syntax/node-index";
import { BITWISE, operationOf } from "../../syntax/operations";
import { argumentFor } from "../memory/places";
import { type ViewCall, viewCallOf } from "../memory/views";
import { annotatedStorage, derivedStorage, storageOfForeignType, storageOfType } from "./annotations";
import { storageGivenToCallback, storageOfBuiltInCall, storageOfBuiltInMember } from "./built-ins";
import { checkedStorage } from "./checker";
import { writesSeenBy } from "./fresh-writes";
import { importedStorage, storageOfImportedCall } from "./imported";
import { documentedReturn, documentedStorage } from "./jsdoc";
import {
  atBest,
  BIGINT,
  hinted,
  isView,
  join,
  joinAll,
  NOTHING,
  NUMBER,
  OBJECT,
  proven,
  type Storage,
  storageNamed,
  UNKNOWN,
} from "./kinds";
import { testedStorage } from "./tested";

const ARITHMETIC = wordSet("+ - * / % **");
const PROBABLY_NUMBER = hinted(NUMBER);
const FROM_OUTSIDE: Storage = { ...UNKNOWN, span: "outside" };

/** What kind of value an expression has, and for a view, which memory it covers. */
export const storageOf = query(
  UNKNOWN,
  (file, node: Node): Storage => {
    const inferred = inferredStorage(file, node);
    if (isSettled(inferred)) return inferred;
    const declared = refine(inferred, annotatedStorage(file, node));
    return isSettled(declared) ? declared : refine(declared, checkedStorage(file, node));
  },
  NOTHING,
);

export function isSettled({ kind, basis, element }: Storage): boolean {
  return basis === "proof" && kind !== "nothing" && (kind !== "typed" || element !== undefined);
}

/** A declared type decides the kind. Only the flow of values knows the span and the allocation. */
export function refine(inferred: Storage, declared: Storage | undefined): Storage {
  if (!declared || !overrides(declared, inferred)) return inferred;
  const same = inferred.kind === declared.kind ? inferred : undefined;
  return {
    ...same,
    ...declared,
    element: declared.element ?? same?.element,
    isNodeBuffer: declared.isNodeBuffer ?? same?.isNodeBuffer,
    span: inferred.span,
    isCut: inferred.isCut,
  };
}

/** A hint only fills a gap. A declared union is more than a hint, but still less than a proof. */
function overrides(declared: Storage, inferred: Storage): boolean {
  if (declared.kind === "unknown" || declared.kind === "nothing") return false;
  if (declared.kind === "mixed") return inferred.basis === "hint" || inferred.kind === "nothing";
  return declared.basis === "proof" || inferred.kind === "unknown";
}

function inferredStorage(file: Analysis, node: Node): Storage {
  if (isWrapper(node)) return storageOf(file, node.expression);
  switch (node.type) {
    case "Literal":
      return node.value === null ? NOTHING : (storageNamed(typeof node.value) ?? OBJECT);
    case "TemplateLiteral":
      return proven("string");
    case "ArrayExpression":
      return proven("array");
    case "ObjectExpression":
      return OBJECT;
    case "ThisExpression":
    case "Super":
      return storageOfInstance(file, node);
    case "AwaitExpression":
    case "UpdateExpression":
      return storageOf(file, node.argument);
    case "UnaryExpression":
      if (node.operator === "-" || node.operator === "~") return arithmeticOn([storageOf(file, node.argument)]);
      return node.operator === "void" ? NOTHING : proven(node.operator === "+" ? "number" : "object");
    case "SequenceExpression":
      return storageOf(file, node.expressions.at(-1) ?? node);
    case "ConditionalExpression":
      return join(storageOf(file, node.consequent), storageOf(file, node.alternate));
    case "LogicalExpression":
      return node.operator === "&&"
        ? storageOf(file, node.right)
        : join(storageOf(file, node.left), storageOf(file, node.right));
    case "AssignmentExpression":
    case "BinaryExpression":
      return storageOfOperation(file, node) ?? storageOf(file, node.right);
    case "CallExpression":
    case "NewExpression":
      return storageOfBuiltInCall(file, node) ?? storageOfCall(file, node);
    case "Identifier":
    case "MemberExpression":
    case "Property":
      return storageOfName(file, node);
    default:
      return isFunction(node) || isClass(node) ? OBJECT : UNKNOWN;
  }
}

function arithmeticOn(operands: Storage[]): Storage {
  const hasNumber = operands.some(({ kind }) => kind === "number");
  return operands.find(({ kind }) => kind === "bigint") ?? (hasNumber ? NUMBER : PROBABLY_NUMBER);
}

function storageOfOperation(file: Analysis, node: Node): Storage | undefined {
  const operation = operationOf(node);
  if (!operation) return undefined;
  const { operator } = operation;
  if (!BITWISE.has(operator) && !ARITHMETIC.has(operator)) return OBJECT;
  if (operator === ">>>") return NUMBER;
  // Numbers and bigints do not mix, so one operand tells what both are.
  const right = storageOf(file, operation.right);
  if (operator !== "+" && right.basis === "proof" && (right.kind === "number" || right.kind === "bigint")) return right;
  const operands = [storageOf(file, operation.left), right];
  return (operator === "+" ? operands.find(({ kind }) => kind === "string") : undefined) ?? arithmeticOn(operands);
}

function storageOfInstance(file: Analysis, node: Node): Storage {
  const owner = ownerOf(file, node);
  if (!owner) return UNKNOWN;
  const rootClass = classOf(lineageOf(file, owner).at(-1));
  if (rootClass) return derivedStorage(rootClass.superClass);
  return "type" in owner ? OBJECT : UNKNOWN;
}

function storageOfCall(file: Analysis, call: Call): Storage {
  if (call.type === "NewExpression") {
    if (ownerOf(file, call)) return storageOfInstance(file, call);
    const name = nameOf(call.callee) ?? "";
    // To read a library in order to learn that its class is no view would cost more than all else.
    const imported = saysBinaryClass(name) ? importedType(file, call, storageOfType) : undefined;
    return imported ?? (saysClass(name) ? storageOfForeignType(name) : UNKNOWN);
  }
  const method = methodOf(call);
  const fn = functionOf(file, (method?.name === "then" ? method.args[0] : undefined) ?? call.callee);
  if (!fn) return storageOfImportedCall(file, call) ?? UNKNOWN;
  const passed = method?.name !== "then" ? argumentReturned(file, fn, call) : undefined;
  if (passed) return storageOf(file, passed);
  const returned = storageReturnedBy(file, fn);
  if (!returned.allocation || !contains(fn, returned.allocation)) return returned;
  // Each call allocates anew, and what the function did to the memory is not followed.
  return { ...returned, allocation: call };
}

/** The argument of a function that fills it and gives it back. */
function argumentReturned(file: Analysis, fn: FunctionNode, call: TSESTree.CallExpression): Node | undefined {
  const result = only(returnedBy(file, fn));
  const argument = result && argumentFor(file, fn, call, result);
  return argument && isView(storageOf(file, argument)) ? argument : undefined;
}

export const storageReturnedBy = query(
  UNKNOWN,
  (file, fn: Node): Storage => {
    if (!isFunction(fn)) return UNKNOWN;
    const values = returnedBy(file, fn).map((value) => storageOf(file, value));
    const returned = refine(values.length > 0 ? joinAll(values) : UNKNOWN, documentedReturn(file, fn));
    if (!returned.allocation || !contains(fn, returned.allocation)) return returned;
    const views = between(nodeIndex(file).calls, ...fn.range).flatMap((call) => viewCallOf(file, call) ?? []);
    const mayHoldHostWords = returned.mayHoldHostWords === true || views.some(isWideOverMemory);
    return views.length > 0 ? { ...returned, isBlank: false, mayHoldHostWords } : returned;
  },
  NOTHING,
);

function isWideOverMemory({ element, isHelper }: ViewCall): boolean {
  return element.size > 1 && !isHelper;
}

function storageOfName(file: Analysis, node: Node): Storage {
  const member = memberOf(node);
  if (node.type === "MemberExpression" && !member) return storageOfElement(storageOf(file, node.object));
  if (node.type === "Identifier" && globalNameOf(file, node) === "undefined") return NOTHING;
  const builtIn = member && storageOfBuiltInMember(file, member);
  const slot = builtIn ? undefined : slotOf(file, node);
  if (!slot) return builtIn ?? importedStorage(file, node) ?? UNKNOWN;

  const written = storageReadFrom(file, slot, node);
  const narrowed = isSettled(written) ? undefined : testedStorage(file, node);
  return narrowed ? { ...refine(written, narrowed), span: written.span ?? "outside" } : written;
}

function storageReadFrom(file: Analysis, slot: Slot, read: Node): Storage {
  const writes = writesSeenBy(file, slot, read);
  const written = writes === slot.writes ? storageOfSlot(file, slot) : storageOfWrites(file, slot, writes);
  const owner = writes.length === 0 ? memberOf(read)?.object : undefined;
  if (!owner && slot.kind !== "import") return written;
  const imported = refine(importedStorage(file, read) ?? UNKNOWN, written);
  return owner && imported.span !== "whole" && isFromOutside(file, owner) ? { ...imported, span: "outside" } : imported;
}

function isFromOutside(file: Analysis, object: Node): boolean {
  return !isCall(originOf(file, object)) && storageOf(file, object).span === "outside";
}

function storageOfElement({ kind, element, basis }: Storage): Storage {
  return kind === "typed" && element ? atBest(basis, element.isBigInt ? BIGINT : NUMBER) : UNKNOWN;
}

const assignsToThis = perFile((file) =>
  (nodeIndex(file).callsByName.get("assign") ?? []).some((call) => call.arguments[0]?.type === "ThisExpression"),
);

export const storageOfSlot = query(
  UNKNOWN,
  (file, slot: Slot): Storage => storageOfWrites(file, slot, slot.writes),
  NOTHING,
);

function storageOfWrites(file: Analysis, slot: Slot, writes: readonly Write[]): Storage {
  let written = writes.length > 0 ? joinAll(writes.map((write) => storageOfWrite(file, write))) : UNKNOWN;
  if (mayBeReplaced(file, slot, written)) written = hinted(written);
  const isDestructured = slot.kind === "parameter" && writes.length === 1 && writes[0]?.value?.type === "Property";
  if (isDestructured && written.kind === "unknown" && isCalledFromOutside(file, writes[0]?.site))
    written = { ...written, span: "outside" };
  // A tag on a parameter describes what is passed, not what is assigned to it later.
  const isDocumented = slot.kind !== "parameter" || writes.every((write) => write.parameter);
  return isSettled(written) || !isDocumented ? written : refine(written, documentedStorage(file, slot));
}

/** Whether code that cannot be tied to a field's owner may store something else in it. */
function mayBeReplaced(file: Analysis, slot: Slot, { kind, basis }: Storage): boolean {
  if (slot.kind !== "field" || !slot.isExposed || basis === "hint" || kind === "nothing") return false;
  // Whatever takes a DataView's place must have its methods, which is all that a fix relies on.
  return kind !== "dataview" && (mayBeWrittenElsewhere(file, slot) || assignsToThis(file));
}

const storageOfWrite = query(
  UNKNOWN,
  (file, { value, element, parameter, site }: Write): Storage => {
    if (value) return isGetter(value) ? storageReturnedBy(file, value) : storageOf(file, value);
    if (element) {
      const list = storageOf(file, element.list);
      return list.kind === "typed" || list.span !== "outside" ? storageOfElement(list) : FROM_OUTSIDE;
    }
    if (!parameter) return site.type === "UpdateExpression" ? NOTHING : UNKNOWN;
    const given = storageGivenToCallback(file, parameter.fn, parameter.index);
    if (given) return given;
    const { values, isOpen } = argumentsFor(file, parameter);
    const passed = joinAll(values.map((argument) => storageOf(file, argument)));
    if (!isOpen) return passed;
    if (values.length > 0 && saysPrivate(givenName(parameter.fn))) return hinted(passed);
    return { ...join(passed, FROM_OUTSIDE), isCut: undefined };
  },
  NOTHING,
);

function isCalledFromOutside(file: Analysis, parameter: Node | undefined): boolean {
  const fn = parameter && bodyOf(parameter);
  return fn !== undefined && isFunction(fn) && callersOf(file, fn).isOpen;
}
