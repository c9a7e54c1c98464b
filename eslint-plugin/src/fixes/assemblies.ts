import { type Assembly, stepsFrom } from "../analysis/bits/assembly";
import type { Lane } from "../analysis/bits/lanes";
import type { Analysis } from "../analysis/file";
import type { NegativeMask } from "../analysis/hazards/packed-overflow";
import { scalarAccessOf } from "../analysis/memory/accesses";
import { bytesAfter, isElement } from "../analysis/memory/places";
import { scalar } from "../analysis/storage/elements";
import { isByteArray } from "../analysis/storage/kinds";
import { storageOf } from "../analysis/storage/storage";
import { consumerOf, contains, isPure, nameOf, type Node, siteOf, statementOf, unwrap } from "../analysis/syntax/ast";
import { someNode } from "../analysis/syntax/nodes";
import type { Linear } from "../analysis/values/linear";
import { isBigInt } from "../analysis/values/range";
import {
  applyOperator,
  bracketed,
  type Edit,
  hasComments,
  insertAt,
  precedenceOf,
  replace,
  type Rewrite,
  surround,
  textOf,
  withOperator,
} from "./edits";

export interface HelperOptions {
  asBigInt?: boolean;
  asSigned?: boolean;
  /** For suggestions: accept a target that is not known to be a view. */
  trustsTarget?: boolean;
}

/** The name of the runtime function that reads what an assembly does. */
export function helperFor(
  { field }: Assembly,
  { asBigInt = false, asSigned = false }: HelperOptions = {},
): string | undefined {
  if (!field || field.scalar.size > 8) return undefined;
  return `read${scalar(asSigned ? "int" : field.scalar.kind, field.scalar.size, asBigInt).name}${field.place.order}`;
}

/** Replaces a whole assembly, with any earlier steps or the loop that it is part of, by one call. */
export function asHelper(file: Analysis, step: Assembly, options: HelperOptions = {}): Rewrite | undefined {
  const { asBigInt, trustsTarget } = options;
  const assembly = stepsFrom(file, step).at(-1) ?? step;
  const { field, lanes, node } = assembly;
  const name = helperFor(assembly, options);
  if (!field || name === undefined || isBigInt(file, node) || (asBigInt && field.scalar.size < 7)) return undefined;
  const { target } = field.place;
  const storage = storageOf(file, target);
  const isView = storage.kind === "dataview" || isByteArray(storage);
  if (!(isView && storage.isProven) && !(trustsTarget && (isView || storage.kind === "unknown"))) return undefined;

  const extent = extentOf(file, assembly);
  const first = lanes.find(({ source }) => source.place && bytesAfter(source.place, field.place) === 0);
  const offset = assembly.loop
    ? linearText(file, field.place.offset, assembly.loop.loop)
    : first && offsetText(file, first);
  if (!extent || offset === undefined || !lanes.every((lane) => isPlainRead(file, lane, extent.range)))
    return undefined;
  if (hasComments(file, ...extent.range)) return undefined;
  return (helper) => [
    replace(extent, `${extent.before}${helper(name)}(${textOf(file, target)}, ${offset})${extent.after}`),
  ];
}

interface Extent {
  range: [number, number];
  before: string;
  after: string;
}

/** The source that computes an assembly and nothing else. */
function extentOf(file: Analysis, { node, loop, lanes }: Assembly): Extent | undefined {
  const site = siteOf(node);
  const isSelfContained =
    !loop && node.type === "BinaryExpression" && lanes.every(({ source }) => contains(node, source.node));
  if (isSelfContained) return hasEffects(file, node, lanes) ? undefined : { range: node.range, before: "", after: "" };
  const name = site.type === "AssignmentExpression" && site.left.type === "Identifier" ? site.left.name : undefined;
  const last = statementOf(site);
  if (name === undefined || site.parent !== last || hasEffects(file, "right" in site ? site.right : site, lanes))
    return undefined;

  if (loop) {
    const { loop: statement, passes } = loop;
    const isOnlyStep =
      statement.body === last || (statement.body.type === "BlockStatement" && statement.body.body.length === 1);
    const hasOwnCounter =
      statement.type === "ForStatement" &&
      statement.init?.type === "VariableDeclaration" &&
      statement.init.kind === "let" &&
      statement.init.declarations.length === 1 &&
      statement.update?.type === "UpdateExpression" &&
      nameOf(statement.update.argument) === nameOf(statement.init.declarations[0]?.id ?? statement);
    return passes.isExact && isOnlyStep && hasOwnCounter
      ? { range: statement.range, before: `${name} = `, after: ";" }
      : undefined;
  }
  const start = firstStepValue(file, last, name, lanes);
  return start === undefined ? undefined : { range: [start, site.range[1]], before: "", after: "" };
}

/** Where the value starts in the first of the consecutive statements that build a variable. */
function firstStepValue(file: Analysis, last: Node, name: string, lanes: readonly Lane[]): number | undefined {
  const siblings: Node[] =
    last.parent?.type === "BlockStatement" || last.parent?.type === "Program" ? last.parent.body : [];
  const at = siblings.indexOf(last);
  for (const statement of siblings.slice(Math.max(0, at - 9), Math.max(0, at)).reverse()) {
    const [declarator, extra] = statement.type === "VariableDeclaration" ? statement.declarations : [];
    const assignment =
      statement.type === "ExpressionStatement" && statement.expression.type === "AssignmentExpression"
        ? statement.expression
        : undefined;
    const [target, value] = assignment ? [assignment.left, assignment.right] : [declarator?.id, declarator?.init];
    if (extra || target?.type !== "Identifier" || target.name !== name || !value || hasEffects(file, value, lanes))
      return undefined;
    const buildsOn =
      (assignment && assignment.operator !== "=") === true ||
      someNode(file, value, (node) => node.type === "Identifier" && node.name === name);
    if (!buildsOn) return file.sourceCode.getTokenAfter(file.sourceCode.getTokenAfter(target) ?? target)?.range[0];
  }
  return undefined;
}

function hasEffects(file: Analysis, root: Node, lanes: readonly Lane[]): boolean {
  const isRead = (node: Node): boolean =>
    lanes.some(({ source }) => source.node === node) || nameOf("callee" in node ? node.callee : node) === "pow";
  return someNode(
    file,
    root,
    (node) => /^(Call|New|Assignment|Update|Await|Yield|Chain)Expression$/.test(node.type) && !isRead(node),
  );
}

/** Whether an operand can be evaluated earlier, later or twice. */
export function isRepeatable(file: Analysis, node: Node): boolean {
  const access = scalarAccessOf(file, node);
  return (access ? [access.target, ...access.call.arguments] : [node]).every(isPure) && access?.offset !== node;
}

function isPlainRead(file: Analysis, { source: { node } }: Lane, [start, end]: readonly [number, number]): boolean {
  return (
    (scalarAccessOf(file, node) !== undefined || isElement(node)) &&
    isRepeatable(file, node) &&
    start <= node.range[0] &&
    node.range[1] <= end
  );
}

function offsetText(file: Analysis, { source: { node } }: Lane): string {
  const offset = isElement(node) ? node.property : scalarAccessOf(file, node)?.offset;
  return offset ? textOf(file, offset) : "0";
}

function linearText(file: Analysis, { constant, unknowns }: Linear, loop: Node): string | undefined {
  const isAvailable = unknowns.every(
    ({ node, factor }) => factor > 0 && isPure(node) && contains(loop, node) && node.type !== "BinaryExpression",
  );
  const terms = unknowns.map(
    ({ node, factor }) => textOf(file, node, precedenceOf("*")) + (factor === 1 ? "" : ` * ${String(factor)}`),
  );
  if (!isAvailable) return undefined;
  if (terms.length === 0) return String(constant);
  return terms.join(" + ") + (constant === 0 ? "" : ` ${constant < 0 ? "-" : "+"} ${String(Math.abs(constant))}`);
}

/** Makes a 32-bit result unsigned with `>>> 0`. */
export function asUnsigned(file: Analysis, node: Node): Rewrite | undefined {
  if (node.type !== "AssignmentExpression") return () => applyOperator(file, node, ">>> 0");
  return isPure(node.left) ? () => spelledOut(file, node, textOf(file, node.left), ["(", ") >>> 0"]) : undefined;
}

/** Turns `a |= b` into `a = left | b`, with text around the new right side. */
function spelledOut(
  file: Analysis,
  assignment: Node & { left: Node; right: Node; operator: string },
  left: string,
  [open, close] = ["", ""],
): Edit[] {
  const operator = assignment.operator.slice(0, -1);
  const { right } = assignment;
  const isGrouped =
    right.range[1] < assignment.range[1] || textOf(file, right, precedenceOf("**")) === textOf(file, right);
  return [
    withOperator(file, assignment.left, `= ${open}${left} ${operator}`),
    ...(isGrouped ? [] : surround(right, "(", ")")),
    insertAt(assignment.range[1], close),
  ];
}

function maskOf(width: number): string {
  return width === 32 ? ">>> 0" : `& 0x${(2 ** width - 1).toString(16)}`;
}

/** Masks the operands whose sign spills. */
export function withMasks(file: Analysis, lanes: readonly Lane[]): Rewrite | undefined {
  const leaves = [...new Map(lanes.map((lane) => [lane.leaf, lane.leafWidth]))];
  if (leaves.some(([leaf, width]) => width > 32 && !isBigInt(file, leaf))) return undefined;
  return () =>
    leaves.flatMap(([leaf, width]) => {
      const mask = isBigInt(file, leaf) ? `& 0x${((1n << BigInt(width)) - 1n).toString(16)}n` : maskOf(width);
      const holder = consumerOf(leaf);
      const isAccumulator = holder.type === "AssignmentExpression" && unwrap(holder.left) === leaf;
      return isAccumulator
        ? spelledOut(file, holder, `(${textOf(file, leaf)} ${mask})`)
        : applyOperator(file, leaf, mask);
    });
}

/** Swaps the operands of an assembly end for end, so that it reads the other order. */
export function reversed(file: Analysis, { node, lanes }: Assembly): Rewrite | undefined {
  const leaves = lanes.map(({ leaf }) => leaf);
  if (new Set(leaves).size < leaves.length || !leaves.every((leaf) => contains(node, leaf) && isRepeatable(file, leaf)))
    return undefined;
  return () =>
    leaves.map((leaf, index) => replace(leaf, textOf(file, leaves.at(-1 - index) ?? leaf, precedenceOf("**"))));
}

/** `x & 0xffffffff` as `x >>> 0`. A named mask is kept, since it might otherwise go unused. */
export function maskAsUnsigned(file: Analysis, { node, left, right, mask, bits }: NegativeMask): Rewrite | undefined {
  if (bits !== 2 ** 32 - 1 || mask !== right || mask.type !== "Literal") return asUnsigned(file, node);
  const operator = node.type === "AssignmentExpression" ? ">>>=" : ">>>";
  return () => [...bracketed(file, left, precedenceOf("**")), withOperator(file, left, operator), replace(mask, "0")];
}
