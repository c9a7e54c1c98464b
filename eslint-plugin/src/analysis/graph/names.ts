import { isDefined } from "../collections";
import { nameOf, type Node } from "../syntax/ast";
import { functionNameAround } from "../syntax/names";
import { quoted } from "../syntax/quoted";
import type { Point, Value } from "./values";

/** What the code calls a value: where it comes from, and each variable, field and parameter that it is put in. */
export function namesOf(value: Value): string[] {
  const own = value.kind === "input" || value.kind === "carried" ? value.name : undefined;
  const given = value.uses.map(({ role, holder }) => (role === "object" ? undefined : holder?.name));
  return [own, ...given].filter(isDefined).filter((name) => name !== "");
}

/** The last name in an operand as it is spelt: the `b` of `a.b`. */
export function speltName(node: Node | undefined): string | undefined {
  return node && nameOf(node);
}

/** The nearest named function whose text holds a value, and that whose graph does, where that is another. */
export function functionNamesOf({ node, at }: { node: Node; at: Point }): string[] {
  const host = "body" in at.body.node && !Array.isArray(at.body.node.body) ? (at.body.node.body as Node) : node;
  return [...new Set([functionNameAround(node), functionNameAround(host)])].filter(isDefined);
}

/** The text of a value, or of one spelling of it, short enough for a message. */
export function textOf({ node, at }: { node: Node; at: Point }, spelling = node): string {
  return quoted(at.body.file, spelling);
}

export function lineOf({ node }: { node: Node }): number {
  return node.loc.start.line;
}
