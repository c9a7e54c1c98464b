import { isDefined } from "../collections";
import type { Analysis } from "../file";
import { slotOf } from "../program/fields";
import { functionOf } from "../program/functions";
import { isVisibleAt } from "../program/scopes";
import { type Call as CallNode, type FunctionNode, isCall, isFunction, nameOf, type Node } from "../syntax/ast";
import { parameterPattern } from "../syntax/declarations";
import { functionNameAround, givenName } from "../syntax/names";
import { returnedBy } from "../syntax/node-index";
import { commentsAbout } from "../syntax/text";
import { valueOf } from "./bodies";
import { callOfHelper, functionAround } from "./hosts";
import type { Call, Point, Value } from "./values";

// A private helper is part of its caller's graph. These find the way back out of it, for names, messages and fixes.

export interface Placed {
  readonly node: Node;
  readonly at: Point;
}

/** The function whose text holds something, and then the caller of each that is a private helper. */
export function functionsAround({ node, at }: Placed): FunctionNode[] {
  const fn = functionAround(node);
  const call = callOfHelper(at.body.file, fn);
  return isFunction(fn) ? [fn, ...(call ? functionsAround({ node: call, at }) : [])] : [];
}

/** The names of those functions, or for a callback that of the function which it is written in. */
export function namesAround(placed: Placed): string[] {
  return [...new Set([functionNameAround(placed.node), ...functionsAround(placed).map(givenName)])].filter(isDefined);
}

/** The comments on the line of something and just above it, and those at the call of each private helper around it. */
export function commentsAround(placed: Placed): string {
  const { file } = placed.at.body;
  const calls = functionsAround(placed)
    .map((fn) => callOfHelper(file, fn))
    .filter(isDefined);
  return [placed.node, ...calls].map((node) => commentsAbout(file, node)).join("\n");
}

/** A call as it is spelt, and one of its arguments. */
export interface Site {
  readonly node: CallNode;
  readonly name: string;
  /** Undefined where the call has no say in the argument. */
  readonly index: number | undefined;
  readonly argument: Node | undefined;
}

/** A call, and then those of the private helpers around it, each with the argument that supplies one of its own. */
export function sitesOf({ node, at }: Call, index: number | undefined): Site[] {
  return sitesFrom(at.body.file, node, index);
}

function sitesFrom(file: Analysis, node: Node | undefined, index: number | undefined): Site[] {
  if (!node || !isCall(node)) return [];
  const argument = node.arguments[index ?? Infinity];
  const fn = functionAround(node);
  const parameter = argument && slotOf(file, argument)?.writes[0]?.parameter;
  const outer = sitesFrom(file, callOfHelper(file, fn), parameter?.fn === fn ? parameter.index : undefined);
  return [{ node, name: nameOf(node.callee) ?? "", index, argument }, ...outer];
}

/** As in `word(view, at, little)`, where the callee is in this file. */
export function signatureAt(file: Analysis, { node, name }: Site): string | undefined {
  const names = functionOf(file, node.callee)?.params.map((each) => nameOf(parameterPattern(each)) ?? "…");
  return names && `${name}(${names.join(", ")})`;
}

/** The first of some spellings that would mean the same at a call. */
export function spellingFor(file: Analysis, { node }: Site, spellings: readonly Node[]): Node | undefined {
  return spellings.find((spelling) => isVisibleAt(file, spelling, node));
}

/** What a function returns, whether or not it is a private helper. */
export function resultsOf(file: Analysis, fn: FunctionNode | undefined): Value[] {
  return fn ? returnedBy(file, fn).map((result) => valueOf(file, result)) : [];
}

export function isParameterOf(fn: FunctionNode, value: Value): boolean {
  if (value.kind === "input" && value.parameter?.fn === fn) return true;
  return value.uses.some(({ holder }) => holder?.slot?.writes[0]?.parameter?.fn === fn);
}
