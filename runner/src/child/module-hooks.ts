// Instruments ES modules. Node runs these hooks on the program's thread where it can, and otherwise on one of their own.
import { readFileSync, statSync } from "node:fs";
import type { LoadFnOutput, ResolveFnOutput } from "node:module";
import { fileURLToPath, pathToFileURL } from "node:url";
import type { Instrumenter } from "../instrument/instrument";
import type { Source } from "../instrument/sites";
import { compile, needsCompiling, otherMeanings, typeOfImported } from "./typescript";

/** The file whose function is to be called. */
export type Target = { file: string; line?: number } | undefined;

export function withTarget(source: Source, target: Target): Source {
  return target && source.file === target.file ? { ...source, target: { line: target.line } } : source;
}

function fileOf(url: string | undefined): string | undefined {
  return url?.startsWith("file:") ? fileURLToPath(url) : undefined;
}

export function findInTypeScript(specifier: string, importer: string | undefined): string | undefined {
  if (importer === undefined || !needsCompiling(importer)) return undefined;
  return otherMeanings(specifier, importer).find((file) => statSync(file, { throwIfNoEntry: false })?.isFile());
}

/** For an import that Node has failed to find. */
export function resolveAgain(specifier: string, parentUrl: string | undefined, error: unknown): ResolveFnOutput {
  const file = findInTypeScript(specifier, fileOf(parentUrl));
  if (file === undefined) throw error;
  return { url: pathToFileURL(file).href, shortCircuit: true };
}

/** `needsSource` is for the hooks that also serve `require`. The others leave CommonJS to it, which is watched too. */
export function loadTypeScript(
  url: string,
  instrumenter: Instrumenter,
  target: Target,
  needsSource = false,
): LoadFnOutput | undefined {
  const file = fileOf(url);
  if (file === undefined || !needsCompiling(file)) return undefined;
  const text = new TextDecoder().decode(readFileSync(file));
  const format = typeOfImported(file, text);
  if (format === "commonjs" && !needsSource) return { format, shortCircuit: true };
  return { format, source: instrumenter.codeFor(withTarget(compile(file, text, format), target)), shortCircuit: true };
}

export function instrumented(
  url: string,
  loaded: LoadFnOutput,
  instrumenter: Instrumenter,
  target: Target,
): LoadFnOutput {
  const { format, source } = loaded;
  if (format !== "module" || source === undefined) return loaded;
  const text = typeof source === "string" ? source : new TextDecoder().decode(source);
  return { ...loaded, source: instrumenter.codeFor(withTarget({ file: fileOf(url), text, type: format }, target)) };
}
