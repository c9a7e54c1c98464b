import type { CopyFormat } from "../../fixes/copy-format";
import { inlineMark, withHeader } from "../../fixes/copy-header";
import type { InlineHelper } from "../../fixes/inline-remedies";
import { catalogue, type Declaration, declarationsFor } from "./catalogue";

/**
 * The user's own lint rules and compiler options are not ours to meet. Callers still get the types. ESLint warns of a
 * directive that hides nothing, and `eslint --fix` deletes it, which would count as an edit. So it is given one report to hide.
 */
const UNCHECKED = [
  "/* eslint-disable */",
  '/* eslint no-warning-comments: [2, { "terms": ["@ts-nocheck"] }] -- keeps the line above in use */',
  "// @ts-nocheck",
].join("\n");

/** A line of code that names something which the user's `lib` may not declare. */
const NEWER_LIBRARY =
  /^(?!\s*\/?[/*]).*\b(?:resizable|growable|WebAssembly|Float16Array|(?:get|set)?Big(?:Int|Uint)\w*)\b/;

/** A row of the table of array types, for an array that ES2018 lacks. */
const NEWER_ARRAY_TYPE = /^(?: *\/\*\* @ts-ignore \*\/\n)?[ *]*(Float16|BigUint64|BigInt64): Resolved<.*\n/gm;

/** Such a row would reach the declarations that a library publishes, and fail under its users' `lib`. */
function withoutUnusedArrayTypes(code: string): string {
  return code.replace(NEWER_ARRAY_TYPE, (row, name: string) => (code.includes(`"${name}"`) ? row : ""));
}

function withoutExport(code: string): string {
  return code.replace(/^export /gm, "");
}

function moduleBody(declarations: Declaration[], format: CopyFormat): string[] {
  const helpers = declarations.filter(({ kind }) => kind === "helper");
  if (format === "commonjs") {
    const names = helpers.map(({ name }) => `\n  ${name},`).join("");
    const exported = `module.exports = {${names && `${names}\n`}};`;
    return ['"use strict";', ...declarations.map(({ javascript }) => withoutExport(javascript)), exported];
  }
  const code = declarations.map((each) => (format === "typescript" ? each.typescript : each.javascript));
  return helpers.length > 0 ? code : [...code, "export {};"];
}

/** A whole copy that holds these helpers and types. */
export function copyText(names: Iterable<string>, format: CopyFormat): string {
  const licence = `/*\n${catalogue().licence.replace(/^/gm, " * ").replace(/ +$/gm, "")}\n */`;
  const code = withoutUnusedArrayTypes(moduleBody(declarationsFor(names), format).join("\n\n"));
  return withHeader(`${UNCHECKED}\n\n${licence}\n\n${code}\n`);
}

function typedLoader(name: string, helper: string): string[] {
  return [
    `  const holder = ${name} as unknown as { loaded?: ReturnType<typeof load> };`,
    `  const ${helper}Once = holder.loaded || (holder.loaded = load());`,
    `  return ${helper}Once(...(args as Parameters<ReturnType<typeof load>>));`,
  ];
}

/**
 * One helper for the end of a file that cannot import. It declares a single name, by a function: that is ready before any
 * of the file has run, and two scripts of one page may both declare it.
 */
export function inlineText({ helper, name }: InlineHelper, isTypeScript: boolean): string {
  const declarations = declarationsFor([helper]).filter(({ kind }) => isTypeScript || kind !== "type");
  const texts = declarations
    .map(({ checked, javascript }) => (isTypeScript ? checked : javascript.replace(/^\/\*\*[^]*?\*\/\n/gm, "")))
    .map(withoutExport);
  const code = withoutUnusedArrayTypes(texts.join("\n\n"))
    .split("\n")
    .flatMap((line) => (isTypeScript && NEWER_LIBRARY.test(line) ? ["// @ts-ignore", line] : line));
  const call = isTypeScript
    ? typedLoader(name, helper)
    : [`  if (!${name}.loaded) ${name}.loaded = load();`, `  return ${name}.loaded(...args);`];
  return [
    "/* eslint-disable */",
    inlineMark(helper),
    `// ${/^Copyright.*/m.exec(catalogue().licence)?.[0] ?? ""}. SPDX-License-Identifier: MIT`,
    `function ${name}(...args${isTypeScript ? ": unknown[]" : ""}) {`,
    ...call,
    "",
    "  function load() {",
    ...[...code, "", `return ${helper};`].map((line) => line && `    ${line}`),
    "  }",
    "}",
    "/* eslint-enable */",
    "",
  ].join("\n");
}
