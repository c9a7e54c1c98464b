import { type Analysis, cached, query } from "../file";
import { CALLS_BACK_IN_PLACE, WORKER_NAME, WORKER_WORDS } from "../knowledge/hints/sent-as-text";
import {
  type Call,
  callOf,
  type ClassNode,
  closest,
  consumerOf,
  contains,
  type FunctionNode,
  isCall,
  isClass,
  isFunction,
  memberOf,
  nameOf,
  type Node,
  withWrappers,
} from "../syntax/ast";
import { between, nodeIndex } from "../syntax/node-index";
import { someNode } from "../syntax/walk";
import { parameterFor, slotHolding } from "./functions";
import type { Slot } from "./slots";

type Definition = FunctionNode | ClassNode;

/** "text" is certain. "away" is to code that the file does not show, which may do anything. */
type Fate = "text" | "away" | "stays";

function isDefinition(node: Node): node is Definition {
  return isFunction(node) || isClass(node);
}

/** Whether a node is in a function or class that may be run from its source text, where the file's imports do not exist. */
export function isSentAsText(file: Analysis, node: Node): boolean {
  const definition = closest(node, isDefinition);
  return definition !== undefined && (mayRunFromText(file, definition) || isSentAsText(file, definition));
}

const mayRunFromText = cached((file, definition: Definition): boolean => {
  const slot = slotHolding(file, definition);
  const fate = worstOf([fateOf(file, definition), slot ? fateOfSlot(file, slot) : "stays"]);
  if (fate === "text" || (isClass(definition) && printsItself(file, definition))) return true;
  return (fate === "away" || isWorkerBody(file, definition, slot)) && isSelfContained(file, definition);
});

/** As with `this.constructor.toString()`. */
function printsItself(file: Analysis, definition: ClassNode): boolean {
  const mentions = between(nodeIndex(file).properties.get("constructor") ?? [], ...definition.range);
  return mentions.some((mention) => mention.type === "MemberExpression" && fateOf(file, mention) === "text");
}

function worstOf(fates: Fate[]): Fate {
  if (fates.includes("text")) return "text";
  return fates.includes("away") ? "away" : "stays";
}

const fateOfSlot = query<Slot, Fate>(
  "away",
  (file, slot) => worstOf(slot.reads.map((read) => fateOf(file, read))),
  "stays",
);

function fateOf(file: Analysis, value: Node): Fate {
  const user = consumerOf(value);
  switch (user.type) {
    case "TemplateLiteral":
      return "text";
    case "BinaryExpression":
      return user.operator === "+" ? "text" : "stays";
    case "MemberExpression":
      if (memberOf(user)?.name === "toString") return "text";
      if (callOf(user)?.arguments.some((argument) => nameOf(argument) === "String")) return "text";
      return value.type === "ArrayExpression" ? "away" : "stays";
    case "Property":
      return fateOf(file, user.parent);
    case "ArrayExpression":
    case "ConditionalExpression":
    case "LogicalExpression":
      return fateOf(file, user);
    case "VariableDeclarator":
    case "AssignmentExpression": {
      const slot = slotHolding(file, value);
      return slot ? fateOfSlot(file, slot) : "stays";
    }
    default:
      return isCall(user) && user.callee !== withWrappers(value)
        ? fateOfArgument(file, user, withWrappers(value))
        : "stays";
  }
}

function fateOfArgument(file: Analysis, call: Call, argument: Node): Fate {
  const parameter = parameterFor(file, call, argument);
  if (parameter) return fateOfSlot(file, parameter);
  const name = nameOf(call.callee) ?? "";
  if (name === "String") return "text";
  return CALLS_BACK_IN_PLACE.has(name) ? "stays" : "away";
}

/** Another file may start a worker from an exported function's text. */
function isWorkerBody(file: Analysis, definition: Definition, slot: Slot | undefined): boolean {
  if (closest(definition, isDefinition)) return false;
  const isWorkerWord = (node: Node): boolean => node.type === "Identifier" && WORKER_WORDS.has(node.name);
  return WORKER_NAME.test(slot?.name ?? "") || someNode(file, definition, isWorkerWord);
}

/** Code that uses a variable from outside itself would already fail if it were run from its text. */
function isSelfContained(file: Analysis, definition: Definition): boolean {
  const outside = file.sourceCode.scopeManager?.acquire(definition)?.through ?? [];
  return outside.every(({ resolved, isValueReference }) => {
    const isOnlyAType = (isValueReference as boolean | undefined) === false;
    return isOnlyAType || (resolved?.defs ?? []).every(({ name }) => contains(definition, name));
  });
}
