import type { TSESTree } from "@typescript-eslint/utils";
import * as espree from "espree";

type JsonObject = TSESTree.ObjectExpression;

interface Style {
  /** Empty where the file is one line. */
  newline: string;
  indent: string;
  colon: string;
}

function membersOf({ properties }: JsonObject): TSESTree.Property[] {
  return properties as TSESTree.Property[];
}

/** As in `JSON.parse`, the last of two equal keys counts. */
function valueOf(object: JsonObject, name: string): TSESTree.Node | undefined {
  return membersOf(object).findLast(({ key }) => key.type === "Literal" && key.value === name)?.value;
}

function spaceBefore(text: string, position: number): string {
  return text.slice(text.slice(0, position).trimEnd().length, position);
}

function styleOf(text: string, root: JsonObject): Style {
  const [first] = membersOf(root);
  if (!first) return { newline: /\r?\n/.exec(text)?.[0] ?? "", indent: "  ", colon: text.includes("\n") ? ": " : ":" };
  const [, newline = "", indent = ""] = /(\r?\n)([ \t]*)$/.exec(spaceBefore(text, first.range[0])) ?? [];
  return { newline, indent, colon: text.slice(first.key.range[1], first.value.range[0]) };
}

function onLine({ newline, indent }: Style, depth: number): string {
  return newline && newline + indent.repeat(depth);
}

function splice(text: string, [start, end]: readonly [number, number], inserted: string): string {
  return text.slice(0, start) + inserted + text.slice(end);
}

/** `depth` is that of the object's members. */
function withMember(text: string, object: JsonObject, member: string, style: Style, depth: number): string {
  const last = membersOf(object).at(-1);
  if (last) return splice(text, [last.range[1], last.range[1]], `,${spaceBefore(text, last.range[0])}${member}`);
  const inside = object.range[0] + 1;
  const closing = text.slice(...object.range).includes("\n") ? "" : onLine(style, depth - 1);
  return splice(text, [inside, inside], onLine(style, depth) + member + closing);
}

/** Sets `endian.runtime` in a package.json that holds an object, and keeps every other byte. */
export function withRuntimeKey(manifest: Buffer, path: string): Buffer {
  // One character for each byte, so that nothing is lost to decoding.
  const text = manifest.toString("latin1");
  const start = text.indexOf("{");
  // JSON is an expression of JavaScript. Positions count from the bracket that makes it one.
  const { body } = espree.parse(`(${text.slice(start)})`, { range: true, ecmaVersion: "latest" });
  const [{ expression }] = body as unknown as [{ expression: JsonObject }];
  const edited = withRuntime(`(${text.slice(start)}`, expression, Buffer.from(JSON.stringify(path)).toString("latin1"));
  return Buffer.from(text.slice(0, start) + edited.slice(1), "latin1");
}

function withRuntime(text: string, root: JsonObject, value: string): string {
  const style = styleOf(text, root);
  const runtime = `"runtime"${style.colon}${value}`;
  const section = `{${onLine(style, 2)}${runtime}${onLine(style, 1)}}`;
  const endian = valueOf(root, "endian");
  if (!endian) return withMember(text, root, `"endian"${style.colon}${section}`, style, 1);
  if (endian.type !== "ObjectExpression") return splice(text, endian.range, section);
  const old = valueOf(endian, "runtime");
  return old ? splice(text, old.range, value) : withMember(text, endian, runtime, style, 2);
}
