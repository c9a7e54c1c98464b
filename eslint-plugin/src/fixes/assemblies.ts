import { wordSet } from "../analysis/collections";
import { type Assembly, operationsOf } from "../analysis/facts/assemblies";
import type { Lane } from "../analysis/facts/lanes";
import type { Term } from "../analysis/facts/linear";
import { isHot } from "../analysis/facts/memory/touches";
import { placeOf } from "../analysis/facts/places";
import type { Analysis } from "../analysis/file";
import { scalarAccessOf } from "../analysis/graph/accessors";
import { pointOf } from "../analysis/graph/bodies";
import { isBigInt } from "../analysis/graph/kinds/storage";
import type { Access } from "../analysis/graph/values";
import { expectsShortInput } from "../analysis/intent/short-input";
import { scalar } from "../analysis/knowledge/elements";
import { isByteArray } from "../analysis/program/types/storage";
import { contains, isElement, isPure, nameOf, type Node, siteOf, statementOf } from "../analysis/syntax/ast";
import { someNode } from "../analysis/syntax/walk";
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
  if (!field?.scalar || !field.order || field.size > 8) return undefined;
  return `read${scalar(kind ?? field.scalar.kind, field.size, asBigInt).name}${field.order}`;
}

/** Replaces a whole assembly, with its earlier steps or its loop, by one call. */
export function asHelper(file: Analysis, assembly: Assembly, options: HelperOptions = {}): Rewrite | undefined {
  const { field, lanes, node, join, loop } = assembly;
  const name = helperFor(assembly, options);
  if (!field || name === undefined || isBigInt(join) || (options.asBigInt && field.size < 7)) return undefined;

  const { target, storage } = field;
  const isView = storage.kind === "dataview" || isByteArray(storage);
  const isSafe = isView && storage.basis === "proof" && !mayReadPastEnd(assembly);
  if (!isSafe && !(options.trustsTarget && (isView || storage.kind === "unknown"))) return undefined;

  const extent = loop
    ? extentOfLoop(file, assembly)
    : (extentOfExpression(file, assembly) ?? extentOfSteps(file, assembly));
  const offset = loop
    ? offsetInLoop(file, field, loop.total.loop.node)
    : field.offset
      ? textOf(file, field.offset)
      : "0";
  if (!extent || offset === undefined || hasComments(file, ...extent.range)) return undefined;
  if (!lanes.every((lane) => isPlainRead(file, lane, extent.range))) return undefined;

  const { before = "", after = "" } = extent;
  return (helper) => [
    ...(extent.range === node.range ? unbracketed(file, node) : []),
    replace(extent, `${before}${helper(name)}(${textOf(file, target)}, ${offset})${after}`),
  ];
}

/** A helper checks its arguments, which takes several times as long as joining the bytes does. */
export function asHelperOutsideLoops(file: Analysis, assembly: Assembly, options?: HelperOptions): Rewrite | undefined {
  return isHot(pointOf(file, assembly.loop?.total.loop.node ?? assembly.node))
    ? undefined
    : asHelper(file, assembly, options);
}

/** An element past the end counts as 0, where a helper throws. */
export function mayReadPastEnd({ join, field }: Assembly): boolean {
  return field?.parts?.some(({ api }) => api === "element") === true && expectsShortInput(join, field);
}

/** The source that computes an assembly and nothing else. */
interface Extent {
  range: [number, number];
  before?: string;
  after?: string;
}

function extentOfExpression(file: Analysis, { node, lanes }: Assembly): Extent | undefined {
  const isSelfContained = node.type === "BinaryExpression" && lanes.every(({ source }) => contains(node, source.node));
  return isSelfContained && !hasEffects(file, node, lanes) ? { range: node.range } : undefined;
}

function extentOfLoop(file: Analysis, { node, loop, lanes }: Assembly): Extent | undefined {
  const statement = loop?.passes.kind === "known" ? loop.total.loop.node : undefined;
  if (statement?.type !== "ForStatement") return undefined;
  const { init, update, body } = statement;
  const [counter, extra] = init?.type === "VariableDeclaration" && init.kind === "let" ? init.declarations : [];
  const hasOwnCounter =
    counter && !extra && update?.type === "UpdateExpression" && nameOf(update.argument) === nameOf(counter.id);
  const [step, other] = body.type === "BlockStatement" ? body.body : [body];
  const write = step === statementOf(node) && !other ? plainWrite(file, step, lanes) : undefined;
  if (!hasOwnCounter || !write) return undefined;
  const zero = zeroAbove(statement, write.name);
  return zero && !hasComments(file, zero.range[0], statement.range[0])
    ? { range: [zero.range[0], statement.range[1]], after: ";" }
    : { range: statement.range, before: `${write.name} = `, after: ";" };
}

/** That of a `let total = 0` just above a loop. Taking it in gives the total its value once. */
function zeroAbove(loop: Node, name: string): Node | undefined {
  const siblings = siblingsOf(loop);
  const above = siblings[siblings.indexOf(loop) - 1];
  const declarator = above?.type === "VariableDeclaration" ? above.declarations.at(-1) : undefined;
  const start = declarator && nameOf(declarator.id) === name ? declarator.init : undefined;
  return start?.type === "Literal" && start.range[1] === declarator?.range[1] ? start : undefined;
}

function siblingsOf({ parent }: Node): Node[] {
  return parent?.type === "BlockStatement" || parent?.type === "Program" ? parent.body : [];
}

/** Consecutive statements that build one variable, from the value of the first on. */
function extentOfSteps(file: Analysis, assembly: Assembly): Extent | undefined {
  const { node, lanes } = assembly;
  const pieces = [...lanes.map(({ source }) => source), ...operationsOf(assembly)];
  const statements = [...new Set(pieces.map((piece) => statementOf(piece.node)))].sort(
    (a, b) => a.range[0] - b.range[0],
  );
  const siblings = siblingsOf(statementOf(node));
  const start = siblings.findIndex((sibling) => sibling === statements[0]);
  const writes = statements.map((each, index) =>
    siblings[start + index] === each ? plainWrite(file, each, lanes) : undefined,
  );
  const [first] = writes;
  if (!first?.replaces || !writes.every((write) => write?.name === first.name)) return undefined;
  const operator = file.sourceCode.getTokenAfter(first.target);
  const from = operator && file.sourceCode.getTokenAfter(operator);
  return from ? { range: [from.range[0], siteOf(node).range[1]] } : undefined;
}

/** A statement that does nothing but give a variable a value that is made of some lanes. */
function plainWrite(
  file: Analysis,
  statement: Node,
  lanes: readonly Lane[],
): { name: string; target: Node; replaces: boolean } | undefined {
  const [declarator, extra] = statement.type === "VariableDeclaration" ? statement.declarations : [];
  const expression = statement.type === "ExpressionStatement" ? statement.expression : undefined;
  const assignment = expression?.type === "AssignmentExpression" ? expression : undefined;
  const [target, value] = assignment ? [assignment.left, assignment.right] : [declarator?.id, declarator?.init];
  if (extra || target?.type !== "Identifier" || !value || hasEffects(file, value, lanes)) return undefined;
  return { name: target.name, target, replaces: (assignment?.operator ?? "=") === "=" };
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
  const isRead = scalarAccessOf(file, node) !== undefined || isElement(node);
  return isRead && isRepeatable(file, node) && start <= node.range[0] && node.range[1] <= end;
}

/** The offset of the first byte, in terms of the names that the loop itself uses. */
function offsetInLoop(file: Analysis, field: Access, loop: Node): string | undefined {
  const { constant, terms } = placeOf(field).offset;
  const textOfTerm = ({ value, factor }: Term): string | undefined => {
    const name = value.uses.find(({ node }) => contains(loop, node) && nameOf(node) === nameOf(value.node))?.node;
    if (!name || factor < 0 || value.kind !== "input" || !isPure(name)) return undefined;
    return textOf(file, name, precedenceOf("*")) + (factor === 1 ? "" : ` * ${String(factor)}`);
  };
  const texts = terms.map(textOfTerm);
  if (texts.includes(undefined)) return undefined;
  if (texts.length === 0) return String(constant);
  return texts.join(" + ") + (constant === 0 ? "" : ` ${constant < 0 ? "-" : "+"} ${String(Math.abs(constant))}`);
}
