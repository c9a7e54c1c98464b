import type { TSESTree } from "@typescript-eslint/utils";
import { unpacking } from "./assignments";
import { track } from "./expressions";
import { NO_TAG } from "./operands";
import { Scope } from "./scope";
import { markOf, WATCHER } from "./sites";
import { visit } from "./statements";
import {
  childrenOf,
  type ClassNode,
  type FunctionNode,
  isDefinition,
  isPath,
  keyOf,
  nameOf,
  namesBoundBy,
  namesDeclaredIn,
  type Node,
} from "./syntax";

const ARROW = /\/\*.*?\*\/|\/\/[^\n]*|=>/gs;
const STATIC = /^static\b\s*(?!\()/;

export function instrumentFunction(outer: Scope, node: FunctionNode, parent: Node | undefined, name?: string): void {
  const { body, params } = node;
  const { rewrite } = outer;
  // The engine compiles asm.js only as it was written.
  if (body.type === "BlockStatement" && body.body.some((each) => directiveOf(each) === "use asm")) return;

  const unit = rewrite.addUnit(node, name ?? node.id?.name ?? nameGivenBy(parent));
  if (parent && isMethod(parent)) unit.start = methodStart(rewrite.text, parent);
  const names = namesDeclaredIn(body, new Set(params.flatMap(namesBoundBy)));
  const scope = new Scope(rewrite, unit, outer, names, node.async || node.generator);
  // A default cannot see the variables of the body.
  for (const parameter of params) defaultsOf(outer, parameter);
  receiveArguments(scope, node);

  if (body.type === "BlockStatement") instrumentBlock(scope, body);
  else instrumentArrowBody(scope, node);
  rewrite.defined?.(node, parent, outer);
}

function directiveOf(node: Node): string | undefined {
  return node.type === "ExpressionStatement" ? node.directive : undefined;
}

function isMethod(node: Node): boolean {
  return node.type === "MethodDefinition" || (node.type === "Property" && (node.method || node.kind !== "init"));
}

function methodStart(text: string, node: Node): number {
  const isStatic = node.type === "MethodDefinition" && node.static;
  return node.range[0] + ((isStatic ? STATIC.exec(text.slice(...node.range))?.[0].length : 0) ?? 0);
}

function nameGivenBy(parent: Node | undefined): string | undefined {
  switch (parent?.type) {
    case "VariableDeclarator":
      return nameOf(parent.id);
    case "AssignmentExpression":
      return nameOf(parent.left)?.replace(/^(?:exports|default)$/, "") || undefined;
    case "Property":
    case "PropertyDefinition":
    case "MethodDefinition":
      return keyOf(parent.key, parent.computed);
    default:
      return undefined;
  }
}

function defaultsOf(scope: Scope, pattern: Node): void {
  if (pattern.type === "AssignmentPattern") {
    defaultsOf(scope, pattern.left);
    island(scope, pattern.right, pattern);
  } else if (pattern.type === "Property") {
    defaultsOf(scope, pattern.value);
  } else {
    for (const child of childrenOf(pattern)) defaultsOf(scope, child);
  }
}

/** An expression where no variable of ours can be declared gets a function of its own. */
function island(outer: Scope, node: Node, parent: Node, property?: string): void {
  if (isDefinition(node)) {
    visit(outer, node, parent);
    return;
  }
  if (isPath(node) && !(node.type === "MemberExpression" && node.computed)) return;
  const scope = new Scope(outer.rewrite, outer.rewrite.addUnit(node, undefined), outer, new Set());
  const { tag = NO_TAG } = track(scope, node, true);
  const value = scope.temp();
  const store = property && `${WATCHER}.store(${scope.site(node)},this,${JSON.stringify(property)},${value},${tag});`;
  scope.wrap(node, `(()=>{${scope.prologue}${value}=(`, `);${store ?? ""}return ${scope.leaving(value, NO_TAG)}})()`);
}

function receiveArguments(scope: Scope, node: FunctionNode): void {
  const tagged: string[] = [];
  for (const [index, parameter] of node.params.entries()) {
    const pattern = parameter.type === "AssignmentPattern" ? parameter.left : parameter;
    if (pattern.type === "Identifier") {
      const { name } = pattern;
      tagged.push(
        `${scope.shadow(name) ?? ""}=${WATCHER}.parameter(${scope.site(pattern, { name })},${index},${name})`,
      );
    } else {
      receivePattern(scope, node, pattern, index);
    }
  }
  if (tagged.length > 0) scope.opening.unshift(`if(${WATCHER}.args)${tagged.join()};`);
}

function receivePattern(scope: Scope, node: FunctionNode, pattern: Node, index: number): void {
  let source = `arguments[${index}]`;
  if (node.type === "ArrowFunctionExpression") {
    // An arrow has no `arguments`, so its pattern moves into the body.
    const text = scope.rewrite.text.slice(...pattern.range);
    const canMove = /^\[[\w$, .]+\]$/.test(text) && node.params.every((each) => each === pattern || isPath(each));
    if (!canMove) return;
    source = `${WATCHER}p`;
    scope.rewrite.edits.update(...pattern.range, source);
    scope.opening.push(`var ${text}=${source};`);
  }
  const unpacked = unpacking(scope, pattern, { value: source });
  if (unpacked) scope.opening.push(`${unpacked};`);
}

/** For the body of a function or a static block, or a whole module. */
export function instrumentBlock(
  scope: Scope,
  block: TSESTree.BlockStatement | TSESTree.StaticBlock | TSESTree.Program,
) {
  const { edits, text } = scope.rewrite;
  const statements: Node[] = block.body;
  for (const statement of statements) visit(scope, statement, block);

  const first = statements.find((statement) => directiveOf(statement) === undefined);
  const leaving = `;${scope.leaving("void 0", NO_TAG)};`;
  if (first) edits.prependRight(first.range[0], scope.prologue);
  if (block.type === "Program") {
    if (first) edits.appendLeft(statements.at(-1)?.range[1] ?? text.length, leaving);
    return;
  }
  edits.prependRight(block.range[1] - 1, `${first ? "" : scope.prologue}${leaving}${markOf(scope.unit.id)}`);
}

function instrumentArrowBody(scope: Scope, node: FunctionNode): void {
  const { edits, text } = scope.rewrite;
  const { tag = NO_TAG } = track(scope, node.body, true);
  // The body's own range leaves out its brackets.
  const from = node.params.at(-1)?.range[1] ?? node.range[0];
  const arrow = [...text.slice(from, node.body.range[0]).matchAll(ARROW)].find(([token]) => token === "=>");
  edits.prependLeft(from + (arrow?.index ?? 0) + 2, `{${scope.prologue}return ${scope.leavingStart}(`);
  edits.appendLeft(node.range[1], `),${tag})${markOf(scope.unit.id)}}`);
}

export function instrumentClass(scope: Scope, node: ClassNode, parent: Node | undefined): void {
  const { rewrite } = scope;
  const unit = rewrite.addUnit(node, node.id?.name ?? nameGivenBy(parent));
  if (node.superClass) visit(scope, node.superClass);
  for (const member of node.body.body) instrumentMember(scope, member, unit.name);
  rewrite.edits.prependRight(node.range[1] - 1, markOf(unit.id));
  rewrite.defined?.(node, parent, scope);
}

function instrumentMember(scope: Scope, member: TSESTree.ClassElement, className: string | undefined): void {
  if (member.type === "StaticBlock") {
    const unit = scope.rewrite.addUnit(member, className);
    instrumentBlock(new Scope(scope.rewrite, unit, scope, namesDeclaredIn(member, new Set())), member);
    return;
  }
  if (member.type !== "MethodDefinition" && member.type !== "PropertyDefinition") return;
  if (member.computed) visit(scope, member.key);
  if (member.type === "MethodDefinition") {
    const name = member.kind === "constructor" ? className : undefined;
    instrumentFunction(scope, member.value as FunctionNode, member, name);
  } else if (member.value) {
    island(scope, member.value, member, keyOf(member.key, member.computed));
  }
}
