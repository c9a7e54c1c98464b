import { isDefined } from "../collections";
import { cached } from "../file";
import { GENERIC_READERS } from "../knowledge/hints/signs";
import { callersOf } from "../program/functions";
import { closest, isFunction, nameOf, type Node } from "../syntax/ast";
import { referencedName } from "../syntax/declarations";
import { functionNameAround, givenName, namedFunctionAround, ownerName } from "../syntax/names";
import { quoted } from "../syntax/quoted";
import { commentsAbout } from "../syntax/text";
import type { Point, Value } from "./values";

/** What the code calls a value: where it comes from, and each variable, field and parameter that it is put in. */
export function namesOf(value: Value): readonly string[] {
  return namesOfValue(value.at.body.file, value);
}

const namesOfValue = cached((_, value: Value): string[] => {
  const own = value.kind === "input" || value.kind === "carried" ? value.name : undefined;
  const given = value.uses.map(({ role, holder }) => (role === "object" ? undefined : holder?.name));
  return [own, ...given].filter(isDefined).filter((name) => name !== "");
});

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

const MAX_ALIASES = 16;

/** The names of the function around a value, of its return type, and of the object or class whose `get` or `read` it is. */
export function declaredNamesAround({ node, at: { body } }: Value): string[] {
  const functions = [node, isFunction(body.node) ? body.node.body : node].map(namedFunctionAround);
  return [...new Set(functions)].filter(isDefined).flatMap((fn) => {
    const typeName = referencedName(fn.returnType?.typeAnnotation);
    const aliases = callersOf(body.file, fn).references.slice(0, MAX_ALIASES).map(givenName);
    const codec = GENERIC_READERS.has(givenName(fn) ?? "") ? ownerName(fn) : undefined;
    return [givenName(fn), typeName, codec, ...aliases].filter(isDefined);
  });
}

/** The comments on the lines of a value, and those above its statement and its function. */
export function commentsOn({ node, at: { body } }: Value): string {
  const subjects = new Set([node, closest(node, isFunction) ?? node, isFunction(body.node) ? body.node : node]);
  return [...subjects].map((subject) => commentsAbout(body.file, subject)).join("\n");
}

/** A number that is written in hexadecimal is meant as bits. */
export function isSpeltInHex(node: Node): boolean {
  return node.type === "Literal" && /^0x/i.test(node.raw);
}
