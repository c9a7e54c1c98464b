import { type Analysis, cached, perFile, query } from "../../file";
import { viewCallOf } from "../memory/views";
import {
  bodyOf,
  type Call,
  contains,
  isClass,
  isFunction,
  isWrapper,
  memberOf,
  methodOf,
  nameOf,
  type Node,
} from "../../syntax/ast";
import { isGetter } from "../../syntax/declarations";
import { between, nodeIndex, returnedBy } from "../../syntax/node-index";
import { BITWISE, comparisonOf, operationOf } from "../../syntax/operations";
import { constantOf, numericOf } from "../numbers/constants";
import { globalNameOf } from "../../program/externals";
import { mayBeWrittenElsewhere, slotOf } from "../../program/fields";
import { argumentsFor, callersOf, functionOf } from "../../program/functions";
import { type Guard, guardsAt } from "../numbers/guards";
import { classOf, lineageOf, ownerOf } from "../../program/owners";
import { originOf, reachingWrites } from "../../program/reaching";
import type { Slot } from "../../program/slots";
import type { Write } from "../../program/writes";
import { annotatedStorage, derivedStorage, storageOfForeignType } from "./annotations";
import { storageOfBuiltInCall, storageOfBuiltInMember } from "./built-ins";
import { checkedStorage } from "./checker";
import { documentedReturn, documentedStorage } from "./jsdoc";
import {
  atBest,
  hinted,
  isView,
  join,
  joinAll,
  nodeBuffer,
  NOTHING,
  proven,
  type Storage,
  storageNamed,
  UNKNOWN,
} from "./kinds";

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

function isSettled({ kind, isProven, element }: Storage): boolean {
  return isProven && kind !== "nothing" && (kind !== "typed" || element !== undefined);
}

/** A declared type decides the kind. Only the flow of values knows the span and the allocation. */
function refine(inferred: Storage, declared: Storage | undefined): Storage {
  if (!declared || declared.kind === "unknown" || declared.kind === "nothing") return inferred;
  const isProvenKind = inferred.basis === "proof" && inferred.kind !== "nothing";
  const isOnlyHint = declared.basis === "hint" && declared.kind !== "mixed";
  if (isOnlyHint ? inferred.kind !== "unknown" : declared.basis === "hint" && isProvenKind) return inferred;
  const same = inferred.kind === declared.kind ? inferred : undefined;
  return {
    ...same,
    ...declared,
    element: declared.element ?? same?.element,
    isNodeBuffer: declared.isNodeBuffer ?? same?.isNodeBuffer,
    span: inferred.span,
  };
}

function inferredStorage(file: Analysis, node: Node): Storage {
  if (isWrapper(node)) return storageOf(file, node.expression);
  switch (node.type) {
    case "Literal":
      return node.value === null ? NOTHING : (storageNamed(typeof node.value) ?? proven("object"));
    case "TemplateLiteral":
      return proven("string");
    case "ArrayExpression":
      return proven("array");
    case "ObjectExpression":
      return proven("object");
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
      return isFunction(node) || isClass(node) ? proven("object") : UNKNOWN;
  }
}

function arithmeticOn(operands: Storage[]): Storage {
  return (
    operands.find(({ kind }) => kind === "bigint") ??
    atBest(operands.some(({ kind }) => kind === "number") ? "proof" : "hint", proven("number"))
  );
}

const mentionsBigInt = cached((file, { range }: Node): boolean =>
  /\dn\b|big/i.test(file.sourceCode.text.slice(...range)),
);

function storageOfOperation(file: Analysis, node: Node): Storage | undefined {
  const operation = operationOf(node);
  if (!operation) return undefined;
  const { operator } = operation;
  if (!BITWISE.has(operator) && !/^([-+*/%]|\*\*)$/.test(operator)) return proven("object");
  if (operator !== "+" && !mentionsBigInt(file, bodyOf(node)) && typeof numericOf(file, operation.right) !== "bigint")
    return proven("number");
  const right = storageOf(file, operation.right);
  if (operator !== "+" && right.isProven && (right.kind === "number" || right.kind === "bigint")) return right;
  const operands = [storageOf(file, operation.left), right];
  return (operator === "+" ? operands.find(({ kind }) => kind === "string") : undefined) ?? arithmeticOn(operands);
}

function storageOfInstance(file: Analysis, node: Node): Storage {
  const owner = ownerOf(file, node);
  if (!owner) return UNKNOWN;
  const rootClass = classOf(lineageOf(file, owner).at(-1));
  if (rootClass) return derivedStorage(rootClass.superClass);
  return "type" in owner ? proven("object") : UNKNOWN;
}

function storageOfCall(file: Analysis, call: Call): Storage {
  if (call.type === "NewExpression") {
    if (ownerOf(file, call)) return storageOfInstance(file, call);
    const name = nameOf(call.callee) ?? "";
    return /^[A-Z]/.test(name) ? storageOfForeignType(name) : UNKNOWN;
  }
  const method = methodOf(call);
  const fn = functionOf(file, (method?.name === "then" ? method.args[0] : undefined) ?? call.callee);
  const returned = fn ? storageReturnedBy(file, fn) : UNKNOWN;
  if (!fn || !returned.allocation || !contains(fn, returned.allocation)) return returned;
  // Each call allocates anew, and what the function did to the memory is not followed.
  const isFilled = between(nodeIndex(file).calls, ...fn.range).some((inner) => viewCallOf(file, inner));
  return { ...returned, allocation: call, isBlank: returned.isBlank && !isFilled };
}

const storageReturnedBy = query(
  UNKNOWN,
  (file, fn: Node): Storage => {
    if (!isFunction(fn)) return UNKNOWN;
    const returned = returnedBy(file, fn).map((value) => storageOf(file, value));
    return refine(returned.length > 0 ? joinAll(returned) : UNKNOWN, documentedReturn(file, fn));
  },
  NOTHING,
);

function storageOfName(file: Analysis, node: Node): Storage {
  const member = memberOf(node);
  if (node.type === "MemberExpression" && !member) return storageOfElement(storageOf(file, node.object));
  if (node.type === "Identifier" && globalNameOf(file, node) === "undefined") return NOTHING;
  const builtIn = member && storageOfBuiltInMember(file, member);
  const slot = builtIn ? undefined : slotOf(file, node);
  if (!slot) return builtIn ?? UNKNOWN;

  const writes = reachingWrites(file, node);
  let written = writes === slot.writes ? storageOfSlot(file, slot) : storageOfWrites(file, slot, writes);
  if (member && writes.length === 0 && storageOf(file, member.object).span === "outside")
    written = { ...written, span: "outside" };
  const guards = isSettled(written) ? [] : guardsAt(file, node);
  const narrowed = guards.map((guard) => narrowedBy(file, guard)).findLast((storage) => storage !== undefined);
  return narrowed ? { ...refine(written, narrowed), span: written.span ?? "outside" } : written;
}

function storageOfElement({ kind, element, basis }: Storage): Storage {
  return kind === "typed" && element ? atBest(basis, proven(element.isBigInt ? "bigint" : "number")) : UNKNOWN;
}

const assignsToThis = perFile(({ sourceCode }) => /Object\.assign\(\s*this\b/.test(sourceCode.text));

const storageOfSlot = query(UNKNOWN, (file, slot: Slot): Storage => storageOfWrites(file, slot, slot.writes), NOTHING);

function storageOfWrites(file: Analysis, slot: Slot, writes: readonly Write[]): Storage {
  let written = writes.length > 0 ? joinAll(writes.map((write) => storageOfWrite(file, write))) : UNKNOWN;
  if (
    slot.kind === "field" &&
    slot.isExposed &&
    written.isProven &&
    written.kind !== "dataview" &&
    written.kind !== "nothing" &&
    (mayBeWrittenElsewhere(file, slot) || assignsToThis(file))
  ) {
    written = hinted(written);
  }
  const isDestructured = slot.kind === "parameter" && writes.length === 1 && writes[0]?.value?.type === "Property";
  if (isDestructured && written.kind === "unknown" && isCalledFromOutside(file, writes[0]?.site))
    written = { ...written, span: "outside" };
  // A tag on a parameter describes what is passed, not what is assigned to it later.
  const isDocumented = slot.kind !== "parameter" || writes.every((write) => write.parameter);
  return isSettled(written) || !isDocumented ? written : refine(written, documentedStorage(file, slot));
}

const storageOfWrite = query(
  UNKNOWN,
  (file, { value, element, parameter, site }: Write): Storage => {
    if (value) return isGetter(value) ? storageReturnedBy(file, value) : storageOf(file, value);
    if (element) {
      const list = storageOf(file, element.list);
      return list.kind === "typed" || list.span !== "outside"
        ? storageOfElement(list)
        : { ...UNKNOWN, span: "outside" };
    }
    if (!parameter) return site.type === "UpdateExpression" ? NOTHING : UNKNOWN;
    const { values, isOpen } = argumentsFor(file, parameter);
    const passed = joinAll(values.map((argument) => storageOf(file, argument)));
    return isOpen ? join(passed, { ...UNKNOWN, span: "outside" }) : passed;
  },
  NOTHING,
);

function isCalledFromOutside(file: Analysis, parameter: Node | undefined): boolean {
  const fn = parameter && bodyOf(parameter);
  return fn !== undefined && isFunction(fn) && callersOf(file, fn).isOpen;
}

function instancesOfClass(file: Analysis, name: Node): Storage {
  const declaration = originOf(file, name);
  return isClass(declaration) && !isView(derivedStorage(declaration.superClass)) ? proven("object") : UNKNOWN;
}

function narrowedBy(file: Analysis, { test, subject, outcome }: Guard): Storage | undefined {
  if (test.type === "BinaryExpression" && test.operator === "instanceof") {
    if (!outcome || test.left !== subject) return undefined;
    const global = globalNameOf(file, test.right);
    return global === undefined ? instancesOfClass(file, test.right) : storageNamed(global);
  }
  if (test.type === "UnaryExpression") {
    const comparison = comparisonOf(test, outcome);
    return comparison?.operator === "===" ? storageNamed(String(constantOf(file, comparison.other)?.value)) : undefined;
  }
  const predicate = test.type === "CallExpression" && outcome ? globalNameOf(file, test.callee) : undefined;
  if (predicate === "Buffer.isBuffer") return nodeBuffer("outside");
  if (predicate === "ArrayBuffer.isView") return proven("typed");
  return predicate === "Array.isArray" ? proven("array") : undefined;
}
