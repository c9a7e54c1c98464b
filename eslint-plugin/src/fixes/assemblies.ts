import type { Assembly } from "../analysis/values/bits/assembly";
import type { Lane } from "../analysis/values/bits/lanes";
import { stepsFrom } from "../analysis/values/bits/steps";
import type { Analysis } from "../analysis/file";
import { scalarAccessOf } from "../analysis/graph/accessors";
import { isMadeInLoop } from "../analysis/uses/memory/hot";
import { wordSet } from "../analysis/collections";
import { expectsShortInput } from "../analysis/uses/flow-short-input";
import { bytesAfter } from "../analysis/values/memory/places";
import { scalar } from "../analysis/knowledge/elements";
import { isByteArray } from "../analysis/values/kinds/kinds";
import { storageOf } from "../analysis/values/kinds/storage";
import { contains, isElement, isPure, nameOf, type Node, siteOf, statementOf } from "../analysis/syntax/ast";
import { someNode } from "../analysis/syntax/walk";
import type { Linear } from "../analysis/values/numbers/linear";
import { isBigInt } from "../analysis/values/numbers/integer-of";
import { hasComments, replace, type Rewrite } from "./edits";
import { precedenceOf, textOf, unbracketed } from "./operands";

const EFFECTS = wordSet(`
  CallExpression NewExpression AssignmentExpression UpdateExpression AwaitExpression YieldExpression ChainExpression
`);

export interface HelperOptions {
  asBigInt?: boolean;
  /** Overrides the sign of the top part. */
  kind?: "int" | "uint";
  /** For suggestions: accept a target that is not known to be a view, or to be long enough. */
  trustsTarget?: boolean;
}

/** The name of the runtime function that reads what an assembly does. */
export function helperFor({ field }: Assembly, { asBigInt = false, kind }: HelperOptions = {}): string | undefined {
  if (!field || field.scalar.size > 8) return undefined;
  return `read${scalar(kind ?? field.scalar.kind, field.scalar.size, asBigInt).name}${field.place.order}`;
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
  const isSafe = isView && storage.basis === "proof" && !mayReadPastEnd(file, assembly);
  if (!isSafe && !(trustsTarget && (isView || storage.kind === "unknown"))) return undefined;

  const extent = extentOf(file, assembly);
  const first = lanes.find(({ source }) => source.place && bytesAfter(source.place, field.place) === 0);
  const offset = assembly.loop
    ? linearText(file, field.place.offset, assembly.loop.loop.node)
    : first && offsetText(file, first);
  if (!extent || offset === undefined || !lanes.every((lane) => isPlainRead(file, lane, extent.range)))
    return undefined;
  if (hasComments(file, ...extent.range)) return undefined;
  return (helper) => [
    ...(extent.range === node.range ? unbracketed(file, node) : []),
    replace(extent, `${extent.before}${helper(name)}(${textOf(file, target)}, ${offset})${extent.after}`),
  ];
}

/** A helper checks its arguments, which takes several times as long as joining the bytes does. */
export function asHelperOutsideLoops(file: Analysis, assembly: Assembly, options?: HelperOptions): Rewrite | undefined {
  return isMadeInLoop(file, assembly.loop?.loop.node ?? assembly.node) ? undefined : asHelper(file, assembly, options);
}

/** An element past the end counts as 0, where a helper throws. */
export function mayReadPastEnd(file: Analysis, { node, lanes, field }: Assembly): boolean {
  return (
    field !== undefined &&
    lanes.some(({ source }) => isElement(source.node)) &&
    expectsShortInput(file, node, field.place)
  );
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
    const statement = loop.loop.node;
    if (statement.type !== "ForStatement" || loop.passes.kind !== "known") return undefined;
    const isOnlyStep =
      statement.body === last || (statement.body.type === "BlockStatement" && statement.body.body.length === 1);
    const hasOwnCounter =
      statement.init?.type === "VariableDeclaration" &&
      statement.init.kind === "let" &&
      statement.init.declarations.length === 1 &&
      statement.update?.type === "UpdateExpression" &&
      nameOf(statement.update.argument) === nameOf(statement.init.declarations[0]?.id ?? statement);
    return isOnlyStep && hasOwnCounter ? extentOfLoop(file, statement, name) : undefined;
  }
  const start = firstStepValue(file, last, name, lanes);
  return start === undefined ? undefined : { range: [start, site.range[1]], before: "", after: "" };
}

/** It takes in a `let total = 0` just above the loop, so that the total is given its value once. */
function extentOfLoop(file: Analysis, loop: Node, name: string): Extent {
  const siblings = siblingsOf(loop);
  const above = siblings[siblings.indexOf(loop) - 1];
  const declarator = above?.type === "VariableDeclaration" ? above.declarations.at(-1) : undefined;
  const start = declarator && nameOf(declarator.id) === name ? declarator.init : undefined;
  const isBareZero = start?.type === "Literal" && start.range[1] === declarator?.range[1];
  return isBareZero && !hasComments(file, start.range[0], loop.range[0])
    ? { range: [start.range[0], loop.range[1]], before: "", after: ";" }
    : { range: loop.range, before: `${name} = `, after: ";" };
}

function siblingsOf({ parent }: Node): Node[] {
  return parent?.type === "BlockStatement" || parent?.type === "Program" ? parent.body : [];
}

/** Where the value starts in the first of the consecutive statements that build a variable. */
function firstStepValue(file: Analysis, last: Node, name: string, lanes: readonly Lane[]): number | undefined {
  const siblings = siblingsOf(last);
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
  return someNode(file, root, (node) => EFFECTS.has(node.type) && !isRead(node));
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
