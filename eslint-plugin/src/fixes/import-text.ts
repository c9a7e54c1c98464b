import { type Analysis, cached, perFile } from "../analysis/file";
import type { Node } from "../analysis/syntax/ast";
import { type Edit, hasComments, insertAt } from "./edits";
import { styleOf } from "./file-style";
import type { ModuleSystem } from "./module-system";

/** What `import endian = require(...)` calls the runtime. */
const NAMESPACE = "endian";

const namesInUse = perFile((file): Set<string> => {
  const scopes = file.sourceCode.scopeManager?.scopes ?? [];
  const declared = scopes.flatMap(({ variables }) => variables.map(({ name }) => name));
  return new Set([...declared, ...(scopes[0]?.through.map(({ identifier }) => identifier.name) ?? [])]);
});

export const freeName = cached((file, helper: string): string => {
  if (!file.sourceCode.text.includes(helper)) return helper;
  let name = helper;
  while (namesInUse(file).has(name)) name = `_${name}`;
  return name;
});

/** What a helper is called once it has been imported. */
export function newName(file: Analysis, helper: string, system: ModuleSystem): string {
  return system === "import-equals" ? `${freeName(file, NAMESPACE)}.${helper}` : freeName(file, helper);
}

function bindings(file: Analysis, helpers: readonly string[], system: ModuleSystem): string[] {
  return helpers.toSorted().map((helper) => {
    const local = freeName(file, helper);
    return local === helper ? helper : `${helper}${system === "import" ? " as" : ":"} ${local}`;
  });
}

/** On one line if that fits beside `restOfLine` other characters, and else a name a line. */
function inBraces(file: Analysis, names: readonly string[], restOfLine: number, margin = ""): string {
  const { braceSpace, indent, lineWidth, newline } = styleOf(file);
  const flat = `{${braceSpace}${names.join(", ")}${braceSpace}}`;
  if (names.length === 1 || flat.length + restOfLine <= lineWidth) return flat;
  return ["{", ...names.map((name) => `${indent}${name},`), "}"].join(newline + margin);
}

/** The statements that import some helpers, without their semicolons. */
export function importStatements(
  file: Analysis,
  helpers: readonly string[],
  specifier: string,
  system: ModuleSystem,
): string[] {
  const { quote, semicolon, isES5 } = styleOf(file);
  const source = `${quote}${specifier}${quote}`;
  if (system === "import-equals") return [`import ${freeName(file, NAMESPACE)} = require(${source})`];
  if (system === "require" && isES5)
    return helpers.toSorted().map((helper) => `var ${freeName(file, helper)} = require(${source}).${helper}`);
  const [before, after] = system === "import" ? ["import ", ` from ${source}`] : ["const ", ` = require(${source})`];
  return [before + inBraces(file, bindings(file, helpers, system), (before + after + semicolon).length) + after];
}

/** Adds helpers to the braces that end in `lastName`. */
export function extendList(file: Analysis, lastName: Node, helpers: readonly string[], system: ModuleSystem): Edit {
  const { sourceCode } = file;
  const names = bindings(file, helpers, system);
  const open = sourceCode.getTokenBefore(lastName, ({ value }) => value === "{");
  const close = sourceCode.getTokenAfter(lastName, ({ value }) => value === "}");
  const line = sourceCode.lines[lastName.loc.start.line - 1] ?? "";
  const margin = /^\s*/.exec(line)?.[0] ?? "";
  const { newline, lineWidth } = styleOf(file);
  const appended = (separator: string): Edit => insertAt(lastName.range[1], ["", ...names].join(separator));

  if (!open || !close || open.loc.start.line < lastName.loc.start.line) return appended(`,${newline}${margin}`);
  const fits = line.length + appended(", ").text.length <= lineWidth;
  const isAloneOnItsLine = /^(?:import|const|let|var)\s*$/.test(line.slice(margin.length, open.loc.start.column));
  if (fits || !isAloneOnItsLine || hasComments(file, open.range[0], close.range[1])) return appended(", ");
  const existing = sourceCode.text
    .slice(open.range[1], lastName.range[1])
    .split(",")
    .map((name) => name.trim());
  return { range: [open.range[0], close.range[1]], text: inBraces(file, [...existing, ...names], Infinity, margin) };
}
