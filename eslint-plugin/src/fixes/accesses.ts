import { type Assembly, assemblyOf } from "../analysis/facts/assemblies";
import { valueOf } from "../analysis/graph/bodies";
import { isDefined } from "../analysis/collections";
import type { Analysis } from "../analysis/file";
import type { Order } from "../analysis/knowledge/elements";
import { dataViewMethodFor } from "../analysis/knowledge/platform/accessors";
import { isVisibleAt } from "../analysis/program/scopes";
import { type Call, consumerOf, contains, isPure, type Node, unwrap, withWrappers } from "../analysis/syntax/ast";
import type { ImpliedOrder } from "../analysis/hazards/misnamed-order";
import { flagParameterOf } from "../analysis/intent/order-flags";
import { sitesOf } from "../analysis/graph/sites";
import { accessOf, type ScalarAccess } from "../analysis/graph/accessors";
import { constantAt } from "../analysis/graph/plain";
import { isRepeatable } from "./assemblies";
import { endOfArguments, hasComments, insertAt, replace, type Rewrite } from "./edits";
import { operatorToken, outerRange, precedenceOf, PRIMARY, textOf } from "./operands";
import { corrected } from "./placements";
import type { Alternatives } from "./proof";

/** Gives a call the argument at an index, which it must already have or be the next to take. */
function withArgument(file: Analysis, call: Call, index: number, text: string): Rewrite | undefined {
  const argument = call.arguments[index];
  if (argument)
    return isPure(argument) && !hasComments(file, ...argument.range) ? () => [replace(argument, text)] : undefined;
  if (call.arguments.length < index || file.sourceCode.getLastToken(call)?.value !== ")") return undefined;
  return () => [index === 0 ? insertAt(call.range[1] - 1, text) : insertAt(endOfArguments(file, call), `, ${text}`)];
}

/** Passes a flag that is in scope, with `!` where the callee takes it the other way round. */
export function withFlagAt(
  file: Analysis,
  call: Call,
  index: number,
  flag: { node: Node; isNegated: boolean } | undefined,
): Rewrite | undefined {
  if (!flag || !isPure(flag.node) || !isVisibleAt(file, flag.node, call)) return undefined;
  const { node, isNegated } = flag;
  // The text of a parameter includes its annotation.
  const text = node.type === "Identifier" ? node.name : textOf(file, node, isNegated ? PRIMARY : undefined);
  return withArgument(file, call, index, isNegated ? `!${text}` : text);
}

export function flagIndexOf({ direction }: ScalarAccess): number {
  return direction === "read" ? 1 : 2;
}

/** Makes any kind of call use the given order. */
export function withOrder(file: Analysis, access: ScalarAccess, order: Order): Rewrite | undefined {
  const { call } = access;
  if (access.api === "DataView") {
    const flag = String(order === "LE");
    const lacksOffset = call.arguments.length === 0 && access.direction === "read";
    return lacksOffset
      ? withArgument(file, call, 0, `0, ${flag}`)
      : withArgument(file, call, flagIndexOf(access), flag);
  }
  const callee = unwrap(call.callee);
  const name = callee.type === "MemberExpression" && !callee.computed ? callee.property : callee;
  const stem = name.type === "Identifier" ? /^_*(\w+)[LB]E$/.exec(name.name)?.[1] : undefined;
  if (stem !== undefined) return (helper) => [replace(name, name === callee ? helper(stem + order) : stem + order)];
  const stated = call.arguments.at(-1);
  if (access.api !== "runtime" || stated?.type !== "Literal" || typeof stated.value !== "string") return undefined;
  return () => [replace({ range: [stated.range[0] + 1, stated.range[1] - 1] }, order)];
}

/** Gives each of some accesses the other order, or none of them. */
export function allReordered(file: Analysis, accesses: readonly ImpliedOrder[], order: Order): Rewrite | undefined {
  const rewrites = accesses.map((access) => [reordered(file, access, order)].flat().find(isDefined));
  return rewrites.every(isDefined) ? (helper) => rewrites.flatMap((rewrite) => rewrite(helper)) : undefined;
}

/** Makes a call, a join or a split use the given order, which must be the opposite of its own. */
function reordered(file: Analysis, { node, api, parts }: ImpliedOrder, order: Order): Alternatives {
  if (api === "split") return swapped(file, parts?.map(({ value }) => value) ?? []);
  const made = valueOf(file, node);
  if (made.kind !== "call") return reversedJoin(file, assemblyOf(made));
  const [access, parameter] = [accessOf(made), flagParameterOf(made)];
  const site = sitesOf(made, parameter?.index).findLast(({ index }) => index !== undefined);
  if (access && (!site || site.node === node)) return withOrder(file, access, order);
  if (site?.index === undefined || !parameter?.whenTrue) return undefined;
  return withArgument(file, site.node, site.index, String(parameter.whenTrue === order));
}

/** Parts that must be read in turn stay where they are, and their shifts change places. */
function reversedJoin(file: Analysis, assembly: Assembly | undefined): Alternatives {
  if (!assembly || assembly.loop) return undefined;
  const { node, lanes, width } = assembly;
  const leaves = lanes.map(({ leaf }) => leaf);
  if (new Set(leaves).size < leaves.length || !leaves.every((leaf) => contains(node, leaf))) return undefined;
  const moves = lanes
    .map((lane) => ({ lane, bits: width - lane.width - 2 * lane.to }))
    .filter(({ bits }) => bits !== 0);
  return [swapped(file, leaves, precedenceOf("**")), corrected(file, { change: "shiftBy", moves, assembly })];
}

/** Swaps some expressions end for end. */
function swapped(file: Analysis, parts: (Node | undefined)[], precedence?: number): Rewrite | undefined {
  if (!parts.every(isDefined) || new Set(parts).size < parts.length || !parts.every((part) => isRepeatable(file, part)))
    return undefined;
  return () => parts.map((part, index) => replace(part, textOf(file, parts.at(-1 - index) ?? part, precedence)));
}

/** Makes a default of `true` apply only where the flag is not given. The forms used are as old as the code that they replace. */
export function keepingFalse(file: Analysis, node: Node): Rewrite | undefined {
  if (node.type === "AssignmentExpression") return () => [replace(operatorToken(file, node.left), "??=")];
  const flag = flagTestedBy(file, node);
  if (!flag || hasComments(file, ...node.range)) return undefined;
  const comparison = node.type === "UnaryExpression" ? "=== undefined" : "!== false";
  return () => [replace(node, `${textOf(file, flag, precedenceOf("<"))} ${comparison}`)];
}

function flagTestedBy(file: Analysis, node: Node): Node | undefined {
  const ifTrue = (fallback: Node, flag: Node): Node | undefined =>
    constantAt(file, fallback)?.value === true ? flag : undefined;
  if (node.type === "UnaryExpression") return node.argument;
  if (node.type === "ConditionalExpression") return ifTrue(node.alternate, node.test);
  return node.type === "LogicalExpression" ? ifTrue(node.right, node.left) : undefined;
}

/** Turns `view.getUint32(at)` into `getUint32BE(view, at)`, which calls that same method. */
export function asHelperCall(file: Analysis, access: ScalarAccess, order: Order): Rewrite | undefined {
  const { call, target, flag } = access;
  const { callee } = call;
  const hasPlainArguments = call.arguments.length === flagIndexOf(access) + (flag ? 1 : 0);
  if (!hasPlainArguments || callee.type !== "MemberExpression") return undefined;
  if (target.type === "Super" || isInOptionalChain(call) || (callee.computed && callee.property.type !== "Literal"))
    return undefined;

  const opening = file.sourceCode.getTokenAfter(callee);
  const targetEnd = outerRange(file, target)[1];
  if (opening?.value !== "(" || callee.range[0] !== call.range[0] || hasComments(file, targetEnd, opening.range[1]))
    return undefined;
  const comma = flag && file.sourceCode.getTokenBefore(flag);
  if (flag && (comma?.value !== "," || !isPure(flag) || hasComments(file, comma.range[0], flag.range[1])))
    return undefined;
  const space = /\s/.test(file.sourceCode.text[opening.range[1]] ?? "") ? "" : " ";
  const padding = file.sourceCode.text[opening.range[1]] === " " ? " " : "";
  return (helper) => [
    insertAt(call.range[0], `${helper(dataViewMethodFor(access) + order)}(${padding}`),
    replace({ range: [targetEnd, opening.range[1]] }, `,${space}`),
    ...(flag && comma ? [replace({ range: [comma.range[0], flag.range[1]] }, "")] : []),
  ];
}

function isInOptionalChain(call: Node): boolean {
  for (let link = call; ;) {
    if ("optional" in link && link.optional) return true;
    if (link.type === "CallExpression") link = link.callee;
    else if (link.type === "MemberExpression") link = link.object;
    else if (link.type === "TSNonNullExpression") link = link.expression;
    else return false;
  }
}

/** Takes the `!` off a flag, or puts one on. */
export function negated(flag: Node): Rewrite {
  const user = consumerOf(flag);
  const start = user.range[0];
  return () => [
    user.type === "UnaryExpression"
      ? replace({ range: [start, start + 1] }, "")
      : insertAt(withWrappers(flag).range[0], "!"),
  ];
}
