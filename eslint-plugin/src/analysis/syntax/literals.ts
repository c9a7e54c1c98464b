import type { TSESTree } from "@typescript-eslint/utils";
import { type Node, unwrap } from "./ast";

/** A literal that the source only implies. It stands where `at` does, and is no child of its parent. */
function impliedLiteral(value: number, at: Node): Node {
  const literal: object = {
    type: "Literal",
    value,
    raw: String(value),
    range: at.range,
    loc: at.loc,
    parent: at.parent,
  };
  return literal as Node;
}

const ENUM_VALUES = Symbol("enum values");

/** A member with no initialiser is one more than the member before it. */
export function enumValueOf(member: TSESTree.TSEnumMember): Node | undefined {
  if (member.initializer) return member.initializer;
  const body: Node & { members: TSESTree.TSEnumMember[]; [ENUM_VALUES]?: Map<Node, Node> } = member.parent;
  if (!body[ENUM_VALUES]) Object.defineProperty(body, ENUM_VALUES, { value: impliedValues(body.members) });
  return body[ENUM_VALUES]?.get(member);
}

function impliedValues(members: readonly TSESTree.TSEnumMember[]): Map<Node, Node> {
  const values = new Map<Node, Node>();
  let next = 0;
  for (const member of members) {
    const { initializer } = member;
    if (initializer) next = initializer.type === "Literal" ? Number(initializer.value) : NaN;
    else if (!Number.isNaN(next)) values.set(member, impliedLiteral(next, member.id));
    next++;
  }
  return values;
}

/** `null`, `undefined` or `void 0`, also at the end of a chain of assignments. */
export function isNullish(wrapped: Node): boolean {
  let node = unwrap(wrapped);
  while (node.type === "AssignmentExpression" && node.operator === "=") node = unwrap(node.right);
  if (node.type === "Literal") return node.raw === "null";
  if (node.type === "Identifier") return node.name === "undefined";
  return node.type === "UnaryExpression" && node.operator === "void";
}

export function stringIn(node: Node | undefined): string | undefined {
  return node?.type === "Literal" && typeof node.value === "string" ? node.value : undefined;
}
