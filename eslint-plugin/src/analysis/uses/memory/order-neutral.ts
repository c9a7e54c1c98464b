import type { TSESTree } from "@typescript-eslint/utils";
import type { Analysis } from "../../file";
import { RANDOM_SOURCES } from "../../knowledge/platform/results";
import { MOVING_METHODS, SEARCHING_METHODS, VISITING_METHODS } from "../../knowledge/platform/types";
import { slotOf } from "../../program/fields";
import { originOf } from "../../program/reaching";
import {
  type Call,
  consumerOf,
  contains,
  destructured,
  isCall,
  isElement,
  isFunction,
  memberOn,
  methodOf,
  nameOf,
  type Node,
  unwrap,
  writerOf,
} from "../../syntax/ast";
import { EQUALITIES } from "../../syntax/operations";
import { storageOf } from "../../values/kinds/storage";
import { isAtomic, scalarAccessOf } from "../../graph/accessors";
import { consumerOfArgument } from "../../values/memory/consumers";
import { isMadeByLength } from "../../values/memory/extents";
import { bufferHolder, type ViewCall, viewCallOf, viewsSharing } from "../../values/memory/views";
import { carriesWords, isHostWord, isWordUnseen, LANEWISE, wordsUnder } from "./host-words";
import { areBytesOfLikeWords, MAX_SIBLINGS, type Reinterpretation, reinterpretationOf } from "./reinterpretations";
import { type Touch, viewUseOf } from "./view-use";

/**
 * Whether a view gives the same bytes on any host, because its words are only copied, masked or compared with words
 * from a view like it. Copying or xoring four bytes at a time is such a use.
 */
export function isOrderNeutral(file: Analysis, { view, holder }: Reinterpretation): boolean {
  const carrier = holder && viewCallOf(file, originOf(file, holder));
  if (carrier && carriesWords(file, carrier)) return true;
  const { touches, isPartial, escapes } = viewUseOf(file, view.call);
  if (isSharedByAtomics(file, view)) return true;
  if (isRandom(file, view.source) || (touches.length > 0 && touches.every(({ node }) => makesRandomBytes(node))))
    return true;
  const wideViews = wideViewsBeside(file, view);
  if (wideViews.length > 0 && wideViews.every((wide) => isOnlyGivenToHelpers(file, wide))) return true;
  const accesses = touches.filter(({ kind }) => kind !== "measure");
  return !isPartial && !escapes && accesses.length > 0 && accesses.every((touch) => isNeutralTouch(file, touch, view));
}

/** Atomics work on the host's own words, and guard memory that its own threads share. */
function isSharedByAtomics(file: Analysis, view: ViewCall): boolean {
  const isUsed = ({ call }: ViewCall): boolean =>
    viewUseOf(file, call).touches.some(({ node }) => isAtomic(file, node));
  if (isUsed(view)) return true;
  const siblings = viewsSharing(file, view);
  return siblings.length <= MAX_SIBLINGS && siblings.every(({ element }) => element.size > 1) && siblings.some(isUsed);
}

/** All the wide views of memory that the file allocates empty. */
export function wideViewsBeside(file: Analysis, view: ViewCall): ViewCall[] {
  const views = isMadeByLength(file, storageOf(file, view.call).allocation) ? viewsSharing(file, view) : [];
  return views.length > 16 ? [] : views.filter(({ element }) => element.size > 1);
}

/** Random bytes make equally random words in either order. */
function isRandom(file: Analysis, node: Node, depth = 0): boolean {
  const origin = originOf(file, node);
  if (makesRandomBytes(origin)) return true;
  const inner = viewCallOf(file, origin)?.source ?? bufferHolder(file, origin);
  return inner !== undefined && depth < 4 && isRandom(file, inner, depth + 1);
}

export function holdsRandomBytes(file: Analysis, array: Node): boolean {
  const { allocation = array } = storageOf(file, array);
  return isRandom(file, array) || viewUseOf(file, allocation).touches.some(({ node }) => makesRandomBytes(node));
}

function makesRandomBytes(node: Node): boolean {
  return isCall(node) && RANDOM_SOURCES.has(nameOf(node.callee) ?? "");
}

function isOnlyGivenToHelpers(file: Analysis, { call }: ViewCall): boolean {
  const { touches, isPartial, escapes } = viewUseOf(file, call);
  const accesses = touches.filter(
    ({ kind, node }) => kind !== "measure" && kind !== "buffer" && !viewCallOf(file, node),
  );
  return (
    !isPartial &&
    !escapes &&
    accesses.length > 0 &&
    accesses.every(({ node }) => scalarAccessOf(file, node)?.api === "runtime")
  );
}

function isNeutralTouch(file: Analysis, { kind, node }: Touch, view: ViewCall): boolean {
  if (isElement(node)) {
    if (reinterpretationOf(file, view)?.held) return meetsLikeByte(file, node);
    return kind === "read" ? isWordUnseen(file, node) : storesHostWord(file, node);
  }
  if (node.type === "ForOfStatement")
    return node.left.type === "VariableDeclaration" && areUnseen(file, node.left.declarations[0].id);
  if (scalarAccessOf(file, node)?.api === "runtime") return true;
  return isCall(node) && isNeutralCall(file, node, view);
}

/** Whether a byte of some words is only copied to or from, or compared with, a byte of others like them. */
function meetsLikeByte(file: Analysis, element: TSESTree.MemberExpression): boolean {
  const user = consumerOf(element);
  const isCopy =
    user.type === "AssignmentExpression" && user.operator === "=" && user.parent.type === "ExpressionStatement";
  const isTest = user.type === "BinaryExpression" && EQUALITIES.has(user.operator);
  const other = isCopy || isTest ? unwrap(contains(user.left, element) ? user.right : user.left) : undefined;
  return other !== undefined && isElement(other) && areBytesOfLikeWords(file, element.object, other.object);
}

function isNeutralCall(file: Analysis, call: Call, view: ViewCall): boolean {
  const held = reinterpretationOf(file, view)?.held;
  const method = methodOf(call);
  const [argument] = method?.args ?? [];
  if (method?.name === "set" && argument) return copiesLikeToLike(file, method.object, argument);
  if (method?.name === "fill" && argument) return isHostWord(file, argument);
  if (held) return false;
  // The bytes go out as they came in.
  if (call.arguments.some((each) => consumerOfArgument(file, call, each)?.sees === "bytes")) return true;
  if (!method) return false;
  if (MOVING_METHODS.has(method.name)) return true;
  if (method.name === "slice") return nameOf(memberOn(call) ?? call) === "buffer";
  if (!argument) return false;
  if (SEARCHING_METHODS.has(method.name)) return isHostWord(file, argument);
  return VISITING_METHODS.has(method.name) && isFunction(argument) && areUnseen(file, argument.params[0]);
}

/** Whether the words that a variable takes in turn are all unseen. */
function areUnseen(file: Analysis, variable: Node | undefined): boolean {
  const slot = variable?.type === "Identifier" ? slotOf(file, variable) : undefined;
  return slot?.reads.every((read) => isWordUnseen(file, read)) === true;
}

function storesHostWord(file: Analysis, element: Node): boolean {
  const writer = writerOf(element);
  if (writer?.type === "ArrayPattern") {
    const values = unwrap(destructured(writer));
    return values.type === "ArrayExpression" && values.elements.every((value) => value && isHostWord(file, value));
  }
  if (writer?.type !== "AssignmentExpression") return false;
  return (writer.operator === "=" || LANEWISE.has(writer.operator.slice(0, -1))) && isHostWord(file, writer.right);
}

function copiesLikeToLike(file: Analysis, target: Node, source: Node): boolean {
  if (areBytesOfLikeWords(file, target, source)) return true;
  const [to, from] = [target, source].map((array) => wordsUnder(file, array));
  return to !== undefined && to.view.element.size === from?.view.element.size && to.held?.size === from.held?.size;
}
