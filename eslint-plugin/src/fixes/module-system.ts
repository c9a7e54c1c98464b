import type { Analysis } from "../analysis/file";
import { isInModulePackage } from "./runtime-source";

export type ModuleSystem = "import" | "require";

/** How a file loads other files, or undefined for a classic script. `isDeclaredModule` settles a file that gives no sign. */
export function moduleSystemOf(
  file: Analysis,
  filename: string,
  sourceType: string | undefined,
  isDeclaredModule: boolean,
): ModuleSystem | undefined {
  const { ast, scopeManager } = file.sourceCode;
  if (
    /\.(m[jt]s|cts|vue|svelte)$/.test(filename) ||
    ast.body.some(({ type }) => /^(Import|Export|TSImportEquals|TSExportAssignment)/.test(type))
  )
    return "import";
  const globals = scopeManager?.globalScope;
  const usesGlobal = (name: string): boolean =>
    (globals?.set.get(name)?.defs.length === 0 && (globals.set.get(name)?.references.length ?? 0) > 0) ||
    (globals?.through.some(({ identifier }) => identifier.name === name) ?? false);
  // A UMD wrapper tests for `module` because it also runs as a classic script.
  if (/typeof (module|exports|require|define)\b/.test(file.sourceCode.text) && !filename.endsWith(".cjs"))
    return undefined;
  if (filename.endsWith(".cjs") || ["require", "module", "exports"].some(usesGlobal) || sourceType === "commonjs")
    return "require";
  // ESLint takes any file for a module unless told otherwise, so that alone shows nothing.
  return sourceType !== "script" && (isDeclaredModule || isInModulePackage(filename)) ? "import" : undefined;
}
