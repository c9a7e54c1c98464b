import type { TSESTree } from "@typescript-eslint/utils";
import { wordSet } from "../collections";

export type Node = TSESTree.Node;
export type FunctionNode =
  TSESTree.FunctionDeclaration | TSESTree.FunctionExpression | TSESTree.ArrowFunctionExpression;
export type ClassNode = TSESTree.ClassDeclaration | TSESTree.ClassExpression;
export type Call = TSESTree.CallExpression | TSESTree.NewExpression;
export type Loop =
  | TSESTree.ForStatement
  | TSESTree.ForInStatement
  | TSESTree.ForOfStatement
  | TSESTree.WhileStatement
  | TSESTree.DoWhileStatement;

type Wrapper =
  | TSESTree.TSAsExpression
  | TSESTree.TSNonNullExpression
  | TSESTree.TSSatisfiesExpression
  | TSESTree.TSTypeAssertion
  | TSESTree.ChainExpression;

const LEAVES = wordSet("Identifier PrivateIdentifier Literal ThisExpression");

export function isWrapper(node: Node): node is Wrapper {
  const { type } = node;
  return (
    type === "ChainExpression" ||
    type === "TSAsExpression" ||
    type === "TSNonNullExpression" ||
    type === "TSSatisfiesExpression" ||
    type === "TSTypeAssertion"
  );
}

/** The expression inside any syntax that has no effect on its value. */
export function unwrap(node: Node): Node {
  while (isWrapper(node)) node = node.expression;
  return node;
}

/** The reverse of `unwrap`. */
export function withWrappers(node: Node): Node {
  while (node.parent && isWrapper(node.parent)) node = node.parent;
  return node;
}

/** The node that consumes an expression's value. A program is its own consumer. */
export function consumerOf(node: Node): Node {
  return withWrappers(node).parent ?? node;
}

export function isFunction(node: Node): node is FunctionNode {
  const { type } = node;
  return type === "FunctionDeclaration" || type === "FunctionExpression" || type === "ArrowFunctionExpression";
}

export function isClass(node: Node): node is ClassNode {
  return node.type === "ClassDeclaration" || node.type === "ClassExpression";
}

export function isCall(node: Node): node is Call {
  return node.type === "CallExpression" || node.type === "NewExpression";
}

export function isLoop(node: Node): node is Loop {
  const { type } = node;
  return (
    type === "ForStatement" ||
    type === "WhileStatement" ||
    type === "ForOfStatement" ||
    type === "DoWhileStatement" ||
    type === "ForInStatement"
  );
}

export function contains(outer: Node, inner: Node): boolean {
  return outer.range[0] <= inner.range[0] && inner.range[1] <= outer.range[1];
}

export function closest<Found extends Node>(node: Node, matches: (node: Node) => node is Found): Found | undefined {
  for (let above = node.parent; above; above = above.parent) {
    if (matches(above)) return above;
  }
  return undefined;
}

/** The function, field initialiser or program whose run evaluates the node. */
export function bodyOf(node: Node): Node {
  let above = node;
  while (above.parent) {
    above = above.parent;
    if (isFunction(above) || above.type === "PropertyDefinition") break;
  }
  return above;
}

export function isStatement({ type }: Node): boolean {
  return type.endsWith("Statement") || type.endsWith("Declaration");
}

/** The statement, declaration or member of a class that holds a node. */
export function statementOf(node: Node): Node {
  while (node.parent && !isStatement(node) && !node.type.endsWith("Definition")) node = node.parent;
  return node;
}

export function keyName(key: Node, computed: boolean): string | undefined {
  if (key.type === "PrivateIdentifier") return `#${key.name}`;
  if (key.type === "Identifier") return computed ? undefined : key.name;
  if (key.type === "Literal") return typeof key.value === "string" ? key.value : undefined;
  if (key.type === "TemplateLiteral" && key.expressions.length === 0) return key.quasis[0]?.value.cooked ?? undefined;
  return undefined;
}

export interface Member {
  object: Node;
  name: string;
}

/** `a.b`, `a["b"]`, or the `b` of `const { b } = a`. A destructured parameter has its pattern as the object. */
export function memberOf(wrapped: Node): Member | undefined {
  const node = unwrap(wrapped);
  if (node.type === "MemberExpression") {
    const name = keyName(node.property, node.computed);
    return name === undefined ? undefined : { object: node.object, name };
  }
  if (node.type !== "Property" || node.parent.type !== "ObjectPattern") return undefined;
  const name = keyName(node.key, node.computed);
  return name === undefined ? undefined : { object: destructured(node.parent), name };
}

/** The value that a pattern takes apart, or the pattern itself where that is not written out. */
export function destructured(pattern: Node): Node {
  const holder = pattern.parent;
  if (holder?.type === "VariableDeclarator") return holder.init ?? pattern;
  if (holder?.type === "AssignmentExpression") return holder.right;
  return holder?.type === "Property" ? holder : pattern;
}

/** The receiver and name of `a.b(...)`. */
export function methodOf(node: Node): (Member & { args: Node[] }) | undefined {
  if (node.type !== "CallExpression") return undefined;
  const member = memberOf(node.callee);
  return member && { object: member.object, name: member.name, args: node.arguments };
}

/** The last name in `a` or `a.b`. */
export function nameOf(wrapped: Node): string | undefined {
  const node = unwrap(wrapped);
  if (node.type === "Identifier") return node.name;
  return node.type === "MemberExpression" ? keyName(node.property, node.computed) : memberOf(node)?.name;
}

/** The assignment or declarator that stores a value: the node itself, for `a |= b`. */
export function siteOf(value: Node): Node {
  return value.type === "AssignmentExpression" ? value : consumerOf(value);
}

/** The call of which a node is the callee. */
export function callOf(callee: Node): Call | undefined {
  const outer = withWrappers(callee);
  return outer.parent && isCall(outer.parent) && outer.parent.callee === outer ? outer.parent : undefined;
}

/** The member expression of which a node is the object. */
export function memberOn(object: Node): TSESTree.MemberExpression | undefined {
  const outer = withWrappers(object);
  return outer.parent?.type === "MemberExpression" && outer.parent.object === outer ? outer.parent : undefined;
}

/** The assignment, update or pattern that writes to a name or member. */
export function writerOf(target: Node): Node | undefined {
  const outer = withWrappers(target);
  const above = outer.parent;
  switch (above?.type) {
    case "AssignmentExpression":
    case "AssignmentPattern":
    case "ForOfStatement":
    case "ForInStatement":
      return above.left === outer ? above : undefined;
    case "UpdateExpression":
    case "ArrayPattern":
    case "RestElement":
      return above;
    case "Property":
      return above.parent.type === "ObjectPattern" && above.value === outer ? above : undefined;
    default:
      return undefined;
  }
}

/** Whether only the truthiness of a value matters where it stands. */
export function isCondition(node: Node): boolean {
  const outer = withWrappers(node);
  const above = outer.parent;
  if (above?.type === "UnaryExpression") return above.operator === "!";
  if (above?.type === "LogicalExpression")
    return (above.operator === "&&" && above.left === outer) || isCondition(above);
  return !!above && "test" in above && above.test === outer && above.type !== "SwitchCase";
}

/** Whether evaluating the node twice, or not at all, makes no difference. Getters are taken to have no effects. */
export function isPure(root: Node): boolean {
  const pending = [root];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const node = unwrap(next);
    if (node.type === "MemberExpression") pending.push(node.object, node.property);
    else if (node.type === "BinaryExpression" || node.type === "LogicalExpression") pending.push(node.left, node.right);
    else if (node.type === "ConditionalExpression") pending.push(node.test, node.consequent, node.alternate);
    else if (node.type === "UnaryExpression" && node.operator !== "delete") pending.push(node.argument);
    else if (!LEAVES.has(node.type)) return false;
  }
  return true;
}

export function isElement(node: Node): node is TSESTree.MemberExpression {
  return node.type === "MemberExpression" && node.computed && !memberOf(node);
}
