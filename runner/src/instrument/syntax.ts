import type { TSESTree } from "@typescript-eslint/utils";
import { VisitorKeys } from "espree";

export type Node = TSESTree.Node;
export type FunctionNode =
  TSESTree.FunctionDeclaration | TSESTree.FunctionExpression | TSESTree.ArrowFunctionExpression;
export type ClassNode = TSESTree.ClassDeclaration | TSESTree.ClassExpression;

export function childrenOf(node: Node): Node[] {
  const children: Node[] = [];
  for (const key of VisitorKeys[node.type] ?? []) {
    const held = (node as unknown as Record<string, Node | (Node | null)[] | null>)[key];
    for (const child of Array.isArray(held) ? held : [held]) if (child) children.push(child);
  }
  return children;
}

export function isFunction(node: Node): node is FunctionNode {
  return (
    node.type === "FunctionDeclaration" || node.type === "FunctionExpression" || node.type === "ArrowFunctionExpression"
  );
}

/** It takes its `name` from what it is assigned to, so it must not be assigned to a variable of ours. */
export function isDefinition(node: Node): boolean {
  return isFunction(node) || node.type === "ClassExpression";
}

/** Evaluating it runs no code. */
export function isInert(node: Node): boolean {
  return node.type === "Identifier" || node.type === "Literal" || node.type === "ThisExpression" || isDefinition(node);
}

/** A name, or a chain of named properties. */
export function isPath(node: Node): boolean {
  if (node.type !== "MemberExpression") return isInert(node) || node.type === "Super";
  return isPath(node.object) && (!node.computed || isInert(node.property));
}

/** Brackets around it would end the short circuit of a `?.` in it. */
export function isInOpenChain(node: Node): boolean {
  if (node.type === "MemberExpression") return node.optional || isInOpenChain(node.object);
  return node.type === "CallExpression" && (node.optional || isInOpenChain(node.callee));
}

/** A literal, arithmetic on literals, or a name in capitals. */
export function isConstant(node: Node): boolean {
  if (node.type === "UnaryExpression") return isConstant(node.argument);
  if (node.type === "BinaryExpression") return isConstant(node.left) && isConstant(node.right);
  return node.type === "Literal" || (node.type === "Identifier" && /^[A-Z][A-Z\d_]+$/.test(node.name));
}

export function keyOf(key: Node, isComputed: boolean): string | undefined {
  if (key.type === "Literal") return typeof key.value === "string" || !isComputed ? String(key.value) : undefined;
  if (key.type === "PrivateIdentifier") return `#${key.name}`;
  return key.type === "Identifier" && !isComputed ? key.name : undefined;
}

/** The last name in it: `palette` for `this.palette[i]`. */
export function nameOf(node: Node): string | undefined {
  if (node.type === "Identifier") return node.name;
  if (node.type === "SequenceExpression") return nameOf(node.expressions.at(-1) as Node);
  if (node.type === "CallExpression") return nameOf(node.callee);
  return node.type === "MemberExpression" ? (keyOf(node.property, node.computed) ?? nameOf(node.object)) : undefined;
}

export function namesBoundBy(pattern: Node): string[] {
  if (pattern.type === "Identifier") return [pattern.name];
  if (pattern.type === "AssignmentPattern") return namesBoundBy(pattern.left);
  if (pattern.type === "Property") return namesBoundBy(pattern.value);
  return pattern.type === "MemberExpression" ? [] : childrenOf(pattern).flatMap(namesBoundBy);
}

/** The variables of a function's body, in any of its blocks. */
export function namesDeclaredIn(node: Node, names: Set<string>): Set<string> {
  if (node.type === "VariableDeclaration") {
    for (const { id } of node.declarations) for (const name of namesBoundBy(id)) names.add(name);
  } else if (/^(?:Program|SwitchCase|CatchClause|StaticBlock|ExportNamed|(?!Expression).*Statement)/.test(node.type)) {
    for (const child of childrenOf(node)) namesDeclaredIn(child, names);
  }
  return names;
}
