import { extname } from "node:path";
import type { Analysis } from "../analysis/file";
import { consumerOf, isFunction, memberOn, type Node } from "../analysis/syntax/ast";
import { isTypeScript } from "./vendored-file";

/** "import-equals" is TypeScript's `import name = require(...)`. */
export type ModuleSystem = "import" | "require" | "import-equals";

const ALWAYS_MODULES = new Set([".mjs", ".mts", ".vue", ".svelte"]);
/** Code in any other kind of file, such as a page or a README, is a fragment. */
const WHOLE_FILES = new Set(["", ".js", ".jsx", ".cjs", ".ts", ".tsx", ".cts", ...ALWAYS_MODULES]);
const COMMONJS_GLOBALS = ["require", "module", "exports"];
const BRANCHES = new Set([
  "IfStatement",
  "TryStatement",
  "SwitchStatement",
  "ConditionalExpression",
  "LogicalExpression",
]);

/** Whether the file is code from its first line to its last, as a component is not. */
export function isWholeScript(filename: string): boolean {
  return WHOLE_FILES.has(extname(filename)) && !/\.(?:vue|svelte)$/.test(filename);
}

/** How a file is proven to load other files. Undefined where it may run as a classic script. */
export function moduleSystemOf(file: Analysis, filename: string, sourceType: unknown): ModuleSystem | undefined {
  const extension = extname(filename);
  const { body } = file.sourceCode.ast;
  if (!WHOLE_FILES.has(extension)) return undefined;
  if (ALWAYS_MODULES.has(extension) || body.some(importsOrExportsValue)) return "import";
  if (body.some(isTypeScriptCommonJs)) return "import-equals";
  if (extension === ".cjs") return "require";
  if (extension === ".cts") return needsCommonJs(file) ? "require" : "import-equals";
  if (body.some(isModuleDeclaration)) return needsCommonJs(file) ? "require" : "import";
  // To the compiler, such a file is a script whose names are global, and two of them cannot declare one helper.
  if (isTypeScript(filename) || looksForLoader(file)) return undefined;
  return sourceType === "commonjs" || needsCommonJs(file) ? "require" : undefined;
}

/** The specifiers of the file's `import` and `export ... from` statements. */
export function specifiersIn(file: Analysis): string[] {
  return file.sourceCode.ast.body.flatMap((node) => ("source" in node && node.source ? [node.source.value] : []));
}

/** Deno, and a page that imports by URL, may have no node_modules to look in. */
export function usesNodeModules(file: Analysis): boolean {
  const isUrl = (specifier: string): boolean => /^(?:https?|jsr|npm):/.test(specifier);
  const deno = usesOfGlobal(file, "Deno");
  return !specifiersIn(file).some(isUrl) && (deno.length === 0 || deno.some(isTypeTested));
}

function isModuleDeclaration({ type }: Node): boolean {
  return type.startsWith("Import") || type.startsWith("Export");
}

function importsOrExportsValue(node: Node): boolean {
  if (!isModuleDeclaration(node) || ("importKind" in node && node.importKind === "type")) return false;
  const isEmpty = node.type === "ExportNamedDeclaration" && !node.declaration && node.specifiers.length === 0;
  return !isEmpty && !("exportKind" in node && node.exportKind === "type");
}

function isTypeScriptCommonJs(node: Node): boolean {
  if (node.type === "TSImportEqualsDeclaration") return node.moduleReference.type === "TSExternalModuleReference";
  return node.type === "TSExportAssignment";
}

function usesOfGlobal(file: Analysis, name: string): Node[] {
  const globals = file.sourceCode.scopeManager?.globalScope;
  const variable = globals?.set.get(name);
  const declared = variable?.defs.length === 0 ? variable.references : [];
  const undeclared = globals?.through.filter(({ identifier }) => identifier.name === name) ?? [];
  return [...declared, ...undeclared].map(({ identifier }) => identifier);
}

function isTypeTested(use: Node): boolean {
  const user = consumerOf(use);
  return user.type === "UnaryExpression" && user.operator === "typeof";
}

/** A UMD wrapper or a dual script tests what it runs under, and an AMD module calls `define`. */
function looksForLoader(file: Analysis): boolean {
  const isTested = (name: string): boolean => usesOfGlobal(file, name).some(isTypeTested);
  return COMMONJS_GLOBALS.some(isTested) || usesOfGlobal(file, "define").length > 0;
}

/** Whether the file would throw while loading anywhere but under CommonJS. */
function needsCommonJs(file: Analysis): boolean {
  const requires = usesOfGlobal(file, "require").filter(isCalledWithOneArgument);
  const exports = [...usesOfGlobal(file, "module"), ...usesOfGlobal(file, "exports")].filter(isUsedAsObject);
  return [...requires, ...exports].some(alwaysRuns);
}

/** AMD's `require` takes a list. */
function isCalledWithOneArgument(use: Node): boolean {
  const call = consumerOf(use);
  return call.type === "CallExpression" && call.arguments.length === 1 && call.arguments[0]?.type !== "ArrayExpression";
}

function isUsedAsObject(use: Node): boolean {
  return memberOn(use) !== undefined || consumerOf(use).type === "CallExpression";
}

function alwaysRuns({ parent }: Node): boolean {
  return !parent || (!isFunction(parent) && !BRANCHES.has(parent.type) && alwaysRuns(parent));
}
