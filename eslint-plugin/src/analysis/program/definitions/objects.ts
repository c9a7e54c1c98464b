import type { TSESTree } from "@typescript-eslint/utils";
import { type Analysis, query } from "../../file";
import { ITEM_CALLBACKS, PASSES_OBJECT_ON } from "../../knowledge/language";
import {
  closest,
  consumerOf,
  type FunctionNode,
  isFunction,
  memberOf,
  methodOf,
  nameOf,
  type Node,
  unwrap,
} from "../../syntax/ast";
import { annotationOn, instancesOf, isGetter, isSetter } from "../../syntax/declarations";
import { isNullish } from "../../syntax/literals";
import { returnedBy } from "../../syntax/node-index";
import { storesAsIs } from "../../syntax/operations";
import { documentedReturnOf, documentedTypeOf } from "../doc-comments";
import { argumentsFrom, namedCallersOf } from "../callers";
import { fieldOf } from "../fields";
import { ownerOf } from "../owners";
import { type Slot, variableSlot } from "../slots";
import type { Write } from "../writes";
import { importedBy, isExportsObject, requiredBy, wholeExportOf } from "./exports";
import { documentedInstances } from "./documented";
import { baseOf, inheritedBy } from "./inheritance";
import {
  agreed,
  type Definition,
  further,
  isImported,
  isNode,
  isResult,
  isSlot,
  type Meaning,
  NO_OBJECT,
  type Step,
} from "./meaning";
import { checkedClassOf } from "./instance-checks";
import { inheritedMember, memberIn } from "./members";
import { definitionOfType, isCallableType, itemTypeOf, returnTypeOf, typeDeclaredAs } from "./types";

/** A variable or parameter that is given more values than this is not taken to hold one kind of object. */
const MAX_VALUES = 64;

/** The object, function or class that an expression always is, or is an instance of. */
export function objectOf(file: Analysis, node: Node): Definition | undefined {
  const object = definitionOf(file, node);
  return object === NO_OBJECT ? undefined : object;
}

/** What a name, member or call stands for, without looking at what that holds. */
export function meaningOf(file: Analysis, wrapped: Node): Meaning | undefined {
  const node = unwrap(wrapped);
  switch (node.type) {
    case "Identifier":
      return isExportsObject(file, node) ? file.sourceCode.ast : variableSlot(file, node);
    case "MemberExpression":
    case "Property":
      return isExportsObject(file, node) ? file.sourceCode.ast : meaningOfMember(file, node);
    case "TSQualifiedName":
      return follow(file, node.left, `.${node.right.name}`);
    case "CallExpression":
      return meaningOfCall(file, node);
    case "NewExpression":
      return follow(file, node.callee, "new");
    case "AwaitExpression":
      return meaningOf(file, node.argument);
    case "ImportExpression":
      return requiredBy(node);
    default:
      return node;
  }
}

function meaningOfMember(file: Analysis, node: Node): Meaning | undefined {
  const member = memberOf(node);
  if (!member) return node.type === "MemberExpression" ? follow(file, node.object, "item") : undefined;
  if (member.object.type === "Super") {
    const base = inheritedBy(file, member.object);
    return base && inheritedMember(file, base, member.name);
  }
  const meaning = follow(file, member.object, `.${member.name}`);
  if (meaning && !isImported(meaning)) return meaning;
  // The file may itself give a member to an object that comes from elsewhere.
  const owner = ownerOf(file, member.object);
  const own = isSlot(owner) ? fieldOf(file, owner, member.name) : undefined;
  return own?.writes.length ? own : meaning;
}

function meaningOfCall(file: Analysis, call: TSESTree.CallExpression): Meaning | undefined {
  const name = nameOf(call.callee) ?? "";
  const [first] = call.arguments;
  if (name === "require" && !isNode(objectOf(file, call.callee))) return requiredBy(call);
  if (first && PASSES_OBJECT_ON.has(name)) return first;
  const isBound = name === "bind" && call.arguments.length === 1;
  return isBound ? memberOf(call.callee)?.object : follow(file, call.callee, "call");
}

/** Takes one step from whatever a meaning holds. */
export function follow(file: Analysis, from: Meaning, step: Step): Meaning | undefined {
  const declaredType = step === "new" && isSlot(from) ? typeDeclaredAs(from) : undefined;
  if (declaredType) return declaredType;
  const object = settled(file, from);
  if (!isNode(object)) return isImported(object) ? further(object, [step]) : object;
  if (step === "item") return itemTypeOf(object);
  if (step !== "call" && step !== "new") return memberIn(file, object, step.slice(1));
  if (object.type === "Program") {
    const whole = wholeExportOf(file);
    return whole && settled(file, whole) !== object ? follow(file, whole, step) : undefined;
  }
  if (step === "call") return isFunction(object) || isCallableType(object) ? { resultOf: object } : undefined;
  return object.type === "TSEnumDeclaration" ? object : instancesOf(object);
}

/** What a meaning holds. */
export function settled(file: Analysis, meaning: Meaning | undefined): Definition | undefined {
  if (isNode(meaning)) return definitionOf(file, meaning);
  if (isSlot(meaning)) return heldBy(file, meaning);
  return isResult(meaning) ? returnedFrom(file, meaning.resultOf) : meaning;
}

const definitionOf = query(
  undefined,
  (file, wrapped: Node): Definition | undefined => {
    const node = unwrap(wrapped);
    if (isNullish(node)) return NO_OBJECT;
    switch (node.type) {
      case "FunctionExpression":
        return isGetter(node) ? returnedFrom(file, node) : node;
      case "FunctionDeclaration":
      case "ArrowFunctionExpression":
      case "ClassDeclaration":
      case "ClassExpression":
      case "ClassBody":
      case "BlockStatement":
      case "ObjectExpression":
      case "TSEnumDeclaration":
      case "TSModuleDeclaration":
      case "Program":
        return node;
      case "ThisExpression":
        return settled(file, ownerOf(file, node) ?? receiverAssignedTo(node));
      case "Identifier":
        return objectOfName(file, node) ?? assertedFor(file, wrapped);
      case "Super":
        return superclassAt(file, node);
      case "SequenceExpression":
        return settled(file, node.expressions.at(-1));
      case "AssignmentExpression":
        return node.operator === "=" ? settled(file, node.right) : eitherOf(file, node);
      case "LogicalExpression":
        return node.operator === "&&" ? settled(file, node.right) : eitherOf(file, node);
      case "ConditionalExpression":
        return agreed([node.consequent, node.alternate], (branch) => settled(file, branch));
      case "ObjectPattern":
        return settled(file, annotationOn(node));
      default: {
        const meaning = meaningOf(file, node);
        const object = meaning === node ? definitionOfType(file, node) : settled(file, meaning);
        return object ?? assertedFor(file, wrapped);
      }
    }
  },
  NO_OBJECT,
);

function objectOfName(file: Analysis, name: TSESTree.Identifier): Definition | undefined {
  const held = settled(file, meaningOf(file, name));
  const checked = held ? undefined : checkedClassOf(file, name);
  return checked ? settled(file, follow(file, checked, "new")) : held;
}

/** The `Imported.prototype` of `Imported.prototype.method = function () {...}`, for a `this` in that function. */
function receiverAssignedTo(self: Node): Node | undefined {
  const fn = closest(
    self,
    (above): above is FunctionNode => isFunction(above) && above.type !== "ArrowFunctionExpression",
  );
  const holder = fn && consumerOf(fn);
  const object = holder?.type === "AssignmentExpression" ? memberOf(holder.left)?.object : undefined;
  return object && memberOf(object)?.name === "prototype" ? object : undefined;
}

function eitherOf(
  file: Analysis,
  node: TSESTree.LogicalExpression | TSESTree.AssignmentExpression,
): Definition | undefined {
  if (node.type === "AssignmentExpression" && !storesAsIs(node.operator)) return undefined;
  return agreed([node.left, node.right], (side) => settled(file, side));
}

function assertedFor(file: Analysis, node: Node): Definition | undefined {
  const isAssertion = node.type === "TSAsExpression" || node.type === "TSTypeAssertion";
  return isAssertion ? settled(file, node.typeAnnotation) : undefined;
}

/** What `super(...)` calls. */
function superclassAt(file: Analysis, node: Node): Definition | undefined {
  const instances = ownerOf(file, node);
  return isNode(instances) && instances.type === "ClassBody" ? baseOf(file, instances.parent) : undefined;
}

const heldBy = query(
  undefined,
  (file, slot: Slot): Definition | undefined => {
    const { writes, declaration } = slot;
    const written = writes.length > MAX_VALUES ? undefined : agreed(writes, (write) => writtenBy(file, write));
    if (written && written !== NO_OBJECT) return written;
    const declared =
      annotationOn(declaration) ??
      signatureOf(declaration) ??
      documentedInstances(file, documentedTypeOf(file, slot), declaration ?? writes[0]?.site);
    if (declared) return settled(file, declared);
    return writes.length > 0 ? written : undefined;
  },
  NO_OBJECT,
);

/** The declaration of a function or method that has no body here, or of a namespace. */
function signatureOf(declaration: Node | undefined): Node | undefined {
  if (declaration?.type === "MethodDefinition") return declaration.value.body ? undefined : declaration.value;
  const declared = declaration?.type === "Identifier" ? declaration.parent : undefined;
  const isBodiless = declared?.type === "TSDeclareFunction" || declared?.type === "TSModuleDeclaration";
  return isBodiless && declared.id === declaration ? declared : undefined;
}

function writtenBy(file: Analysis, { site, value, element, parameter }: Write): Definition | undefined {
  if (value) return isSetter(value) ? NO_OBJECT : settled(file, value);
  if (element) return settled(file, follow(file, element.list, "item"));
  if (!parameter) return importedBy(site);
  const method = parameter.index === 0 ? methodOf(consumerOf(parameter.fn)) : undefined;
  if (method && ITEM_CALLBACKS.has(method.name)) return settled(file, follow(file, method.object, "item"));
  const { values, isOpen } = argumentsFrom(namedCallersOf, file, parameter);
  return isOpen || values.length > MAX_VALUES ? undefined : agreed(values, (argument) => settled(file, argument));
}

const returnedFrom = query(
  undefined,
  (file, fn: Node): Definition | undefined => {
    const values = isFunction(fn) ? returnedBy(file, fn) : [];
    const returned = values.length > 0 ? agreed(values, (value) => settled(file, value)) : undefined;
    if (returned) return returned;
    const documented = isFunction(fn) ? documentedReturnOf(file, fn) : undefined;
    return settled(file, returnTypeOf(fn) ?? documentedInstances(file, documented, fn));
  },
  NO_OBJECT,
);
