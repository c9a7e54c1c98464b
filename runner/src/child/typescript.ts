// TypeScript is compiled a file at a time, by the copy that the package carries.
import path from "node:path";
import { createPathsMatcher, getTsconfig } from "get-tsconfig";
import type * as TypeScript from "typescript";
import type { Source, SourceType } from "../instrument/sites";

export const TYPESCRIPT_EXTENSIONS = [".ts", ".mts", ".cts", ".tsx", ".jsx"];

/** The options of a tsconfig.json that change what the code does. */
const MEANINGFUL_OPTIONS = [
  "experimentalDecorators",
  "useDefineForClassFields",
  "verbatimModuleSyntax",
  "jsxFactory",
  "jsxFragmentFactory",
  "jsxImportSource",
];

const configs = new Map<string, unknown>();

export function needsCompiling(file: string): boolean {
  return TYPESCRIPT_EXTENSIONS.includes(path.extname(file));
}

function compiler(): typeof TypeScript {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- it takes longer to load than most runs do
  return require("typescript") as typeof TypeScript;
}

/** A file that is imported is a module if it is written as one. */
export function typeOfImported(file: string, text: string): SourceType {
  if (/\.[cm]ts$/.test(file)) return file.endsWith(".mts") ? "module" : "commonjs";
  const ts = compiler();
  const source = ts.createSourceFile(file, text, ts.ScriptTarget.Latest);
  const isAssigned = source.statements.some((each) => ts.isExportAssignment(each) && each.isExportEquals);
  const usesRequire = /\brequire\s*\(|\bmodule\.exports\b|\b__dirname\b/.test(text) && !/\bimport\.meta\b/.test(text);
  return !isAssigned && !usesRequire && ts.isExternalModule(source) ? "module" : "commonjs";
}

export function compile(file: string, text: string, type: SourceType): Source {
  const ts = compiler();
  const stated = Object.entries(getTsconfig(file, "tsconfig.json", configs)?.config.compilerOptions ?? {});
  const { outputText, sourceMapText, diagnostics } = ts.transpileModule(text, {
    // The extension would otherwise overrule the type.
    fileName: file.replace(/\.[cm]ts$/, ".ts"),
    reportDiagnostics: true,
    compilerOptions: {
      ...Object.fromEntries(stated.filter(([name]) => MEANINGFUL_OPTIONS.includes(name))),
      module: type === "module" ? ts.ModuleKind.ESNext : ts.ModuleKind.CommonJS,
      target: ts.ScriptTarget.ES2022,
      jsx: ts.JsxEmit.ReactJSX,
      esModuleInterop: true,
      sourceMap: true,
    },
  });
  const fault = diagnostics?.find((each) => each.file && each.category === ts.DiagnosticCategory.Error);
  if (fault?.file) {
    const { line, character } = fault.file.getLineAndCharacterOfPosition(fault.start ?? 0);
    throw new SyntaxError(
      `${file}:${line + 1}:${character + 1}: ${ts.flattenDiagnosticMessageText(fault.messageText, " ")}`,
    );
  }
  return { file, type, text: outputText.replace(/\/\/# sourceMappingURL=.*$/, ""), map: sourceMapText, written: text };
}

/** What an import in TypeScript may mean besides what Node takes it for, as paths. */
export function otherMeanings(specifier: string, importer: string): string[] {
  const isRelative = /^\.\.?(?:\/|$)/.test(specifier);
  const config = isRelative ? undefined : getTsconfig(importer, "tsconfig.json", configs);
  const aliased = config ? (createPathsMatcher(config)?.(specifier) ?? []) : [];
  return (isRelative ? [path.resolve(path.dirname(importer), specifier)] : aliased).flatMap((base) => [
    base.replace(/\.([cm]?)js(x?)$/, ".$1ts$2"),
    base,
    ...[".ts", ".tsx", ".js"].flatMap((extension) => [base + extension, path.join(base, `index${extension}`)]),
  ]);
}
