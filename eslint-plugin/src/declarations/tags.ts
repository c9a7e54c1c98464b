import type { TSESTree } from "@typescript-eslint/utils";
import { type Analysis, perFile } from "../analysis/file";
import type { Order } from "../analysis/knowledge/elements";
import { isFunction, type Node, unwrap } from "../analysis/syntax/ast";
import { ABI_NAMES, type AbiName, DeclarationError, isAbiName } from "../c-reader";
import { nodeHolding } from "./positions";

/** One `@layout` in a comment. */
export interface Tag {
  /** What follows the word, with the stars of the comment's margin blanked out. */
  text: string;
  range: [number, number];
  loc: TSESTree.SourceLocation;
  /** The function that it documents, or the call that may make a record of the runtime. */
  subject: Node | undefined;
}

export interface Settings {
  order: Order | undefined;
  abi: AbiName | undefined;
}

/** A struct in a file, where "" is the file of the tag, or one that the tag spells out. */
export type Reference = Settings & ({ file: string; name: string } | { source: string });

const TAG = /(?<=^|\s|^\*)@layout(?![\w-])((?:(?!\n\s*@\w|\s@(?:param|returns?|layout)\b)[^])*)/g;

export const tagsIn = perFile((file): Tag[] => {
  const { sourceCode } = file;
  if (!sourceCode.text.includes("@layout")) return [];
  return sourceCode.getAllComments().flatMap((comment) => {
    const body = comment.value.replace(/^[ \t]*\*+/gm, (margin) => " ".repeat(margin.length));
    // In the middle of a sentence the word is prose.
    const matches = [...body.matchAll(TAG)].filter(
      ({ index, 1: text = "" }) => /(?:^|\n)\s*$/.test(body.slice(0, index)) || namesLayout(text),
    );
    return matches.map(({ index, 0: whole, 1: text = "" }): Tag => {
      const start = comment.range[0] + 2 + index;
      const end = start + (whole.split(/\r?\n/)[0] ?? "").trimEnd().length;
      const loc = { start: sourceCode.getLocFromIndex(start), end: sourceCode.getLocFromIndex(end) };
      return { text, range: [start, end], loc, subject: subjectAt(file, sourceCode.getTokenAfter(comment)?.range[0]) };
    });
  });
});

/** False for the tag of that name which other tools have, as in `@layout fullscreen`. */
export function namesLayout(text: string): boolean {
  return /^[^\n]*(?:\S#\w|\.h(?:pp)?\b)|^\s*#\w|^\s*(?:(?:LE|BE|ilp32|lp64|wasm32|avr)\s+)*(?:typedef\s+)?(?:struct|union)\b/.test(
    text,
  );
}

/** What a doc comment just before a position speaks for. */
export function subjectAt(file: Analysis, start: number | undefined): Node | undefined {
  let node = start === undefined ? undefined : nodeHolding(file, start);
  while (node?.parent?.parent && node.parent.range[0] === start && !isFunction(node)) node = node.parent;
  return node && subjectIn(node);
}

function subjectIn(wrapped: Node | null | undefined): Node | undefined {
  const node = wrapped && unwrap(wrapped);
  if (!node || isFunction(node)) return node ?? undefined;
  switch (node.type) {
    case "ExportNamedDeclaration":
    case "ExportDefaultDeclaration":
      return subjectIn(node.declaration);
    case "VariableDeclaration":
      return subjectIn(node.declarations[0].init);
    case "VariableDeclarator":
      return subjectIn(node.init);
    case "ExpressionStatement":
      return subjectIn(node.expression);
    case "AssignmentExpression":
      return subjectIn(node.right);
    case "Property":
    case "PropertyDefinition":
    case "MethodDefinition":
      return subjectIn(node.value);
    case "CallExpression":
      return [node.callee, ...node.arguments].map(unwrap).find(isFunction) ?? node;
    default:
      return undefined;
  }
}

const FORMS = "Write `@layout <file>#<name> [LE|BE] [abi]`, or `@layout [LE|BE] [abi] struct { ... }`.";

/** Throws a `DeclarationError` for a tag that has neither form. */
export function referenceOf(text: string): Reference {
  const [, before, rest = ""] =
    /^([\w\s]*?)(?=\b(?:struct|union|typedef)\b[^#]*\{|#\s*(?:pragma|define|include)\b)([^]*)/.exec(text) ?? [];
  if (before !== undefined) return inlineReference(before, rest);
  const [, file, name, after = ""] =
    /^\s*["'`]?([^\n#]*?)["'`]?\s*#(?:struct )?([\w$]+)["'`]?([^\r\n]*)/.exec(text) ?? [];
  if (file === undefined || name === undefined) throw new DeclarationError(`it names no struct. ${FORMS}`);
  return { file: file.replaceAll("\\", "/"), name, ...settingsIn(after.replace(/\s[-–—]\s.*/, "")) };
}

/** The struct ends with the line of its last brace. Its source keeps the line breaks before it, for the lines of its members. */
function inlineReference(before: string, rest: string): Reference {
  const [, body = rest, tail = ""] = /^([^]*\})([^\r\n]*)/.exec(rest) ?? [];
  const [late = ""] = /(?:\s+(?:LE|BE|ilp32|lp64|wasm32|avr)\b)*\s*$/.exec(tail) ?? [];
  const source = `${before.replace(/[^\n]/g, "")}${body}${tail.slice(0, tail.length - late.length)}\n;`;
  return { source, ...settingsIn(before + late) };
}

function settingsIn(text: string): Settings {
  const settings: Settings = { order: undefined, abi: undefined };
  for (const word of text.match(/[^\s,]+/g) ?? []) {
    const [upper, lower] = [word.toUpperCase(), word.toLowerCase()];
    const own =
      upper === "LE" || upper === "BE" ? ({ order: upper } as const) : isAbiName(lower) ? { abi: lower } : undefined;
    if (!own) throw new DeclarationError(`\`${word}\` is neither a byte order (LE, BE) nor an ABI (${ABI_NAMES}).`);
    if (own.order ? settings.order : settings.abi)
      throw new DeclarationError(`it has a second ${own.order ? "byte order" : "ABI"}, \`${word}\`.`);
    Object.assign(settings, own);
  }
  return settings;
}
