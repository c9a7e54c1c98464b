import type { Analysis } from "../analysis/file";
import type { ScalarAccess } from "../analysis/values/memory/accesses";
import type { Order } from "../analysis/knowledge/elements";
import { storageOf } from "../analysis/values/kinds/storage";
import { isPure, type Node, unwrap } from "../analysis/syntax/ast";
import { endOfArguments, hasComments, insertAt, replace, type Rewrite } from "./edits";
import { outerRange } from "./operands";

function flagFor(order: Order): string {
  return String(order === "LE");
}

/** Gives a DataView call its `littleEndian` argument, as source text. */
export function withFlag(file: Analysis, { call, flag, direction }: ScalarAccess, text: string): Rewrite | undefined {
  if (flag) return isPure(flag) && !hasComments(file, ...flag.range) ? () => [replace(flag, text)] : undefined;
  if (call.arguments.length === 0)
    return direction === "read" ? () => [insertAt(call.range[1] - 1, `0, ${text}`)] : undefined;
  if (direction === "write" && call.arguments.length < 2) return undefined;
  return () => [insertAt(endOfArguments(file, call), `, ${text}`)];
}

/** Makes any kind of access use the given order. */
export function withOrder(file: Analysis, access: ScalarAccess, order: Order): Rewrite | undefined {
  if (access.api === "DataView") return withFlag(file, access, flagFor(order));
  const callee = unwrap(access.call.callee);
  const name = callee.type === "MemberExpression" && !callee.computed ? callee.property : callee;
  const stem = name.type === "Identifier" ? /^_*(\w+)[LB]E$/.exec(name.name)?.[1] : undefined;
  if (stem === undefined) return undefined;
  return (helper) => [replace(name, name === callee ? helper(stem + order) : stem + order)];
}

/** Turns `view.getUint32(at)` into `readUint32BE(view, at)`, where that cannot change what it does. */
export function asHelperCall(
  file: Analysis,
  { call, target, flag, scalar, direction }: ScalarAccess,
  order: Order,
): Rewrite | undefined {
  const { callee } = call;
  const { kind, isProven } = storageOf(file, target);
  const hasPlainArguments = call.arguments.length === (direction === "read" ? 1 : 2) + (flag ? 1 : 0);
  if (kind !== "dataview" || !isProven || !hasPlainArguments || callee.type !== "MemberExpression") return undefined;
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
    insertAt(call.range[0], `${helper(`${direction}${scalar.name}${order}`)}(${padding}`),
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
