import { createRequire } from "node:module";
import { pathToFileURL } from "node:url";
import { ESLint, type Linter } from "eslint";
import type { ConfigFile } from "./config-file";

interface EslintModule {
  ESLint: typeof ESLint;
  /** From 8.57 on. */
  loadESLint?: (options: { useFlatConfig: boolean }) => Promise<typeof ESLint>;
}

interface Jiti {
  createJiti(parent: string): { import(file: string): Promise<unknown> };
}

/**
 * The class that reads a config. The project's parsers and plugins were chosen to suit its ESLint, and may fail under
 * another major version. Undefined for an eslintrc that the project's ESLint cannot read.
 */
export async function eslintFor({ path: file, format }: ConfigFile): Promise<typeof ESLint | undefined> {
  const location = resolveFrom(file, "eslint");
  const installed = location ? (createRequire(file)(location) as EslintModule) : undefined;
  const useFlatConfig = format === "flat";
  const loaded = await installed?.loadESLint?.({ useFlatConfig });
  if (useFlatConfig) return loaded ?? (installed && majorOf(installed.ESLint) >= 9 ? installed.ESLint : ESLint);
  return loaded && majorOf(loaded) < 10 ? loaded : undefined;
}

export function majorOf(eslint: typeof ESLint): number {
  return parseInt(eslint.version);
}

/** Runs a flat config. ESLint's own loader would not tell which plugins the config as a whole loads. */
export async function importConfig(file: string): Promise<Linter.Config[]> {
  const module = file.endsWith("ts") ? await importTypeScript(file) : await importJavaScript(file);
  const exported: unknown = await (isModuleWithDefault(module) ? module.default : module);
  return [exported].flat() as Linter.Config[];
}

async function importJavaScript(file: string): Promise<unknown> {
  const module = (await import(pathToFileURL(file).href)) as { default?: unknown };
  return { default: module.default ?? [] };
}

/** jiti is a peer of ESLint, so under pnpm and Yarn it may be within reach of ESLint alone. */
function importTypeScript(file: string): Promise<unknown> {
  const location = resolveFrom(resolveFrom(file, "eslint") ?? file, "jiti") ?? resolveFrom(file, "jiti");
  if (location) return (createRequire(file)(location) as Jiti).createJiti(file).import(file);
  if ("typescript" in process.features && process.features.typescript) return importJavaScript(file);
  throw new Error("A TypeScript config needs the package jiti, which is not installed.");
}

function resolveFrom(file: string, name: string): string | undefined {
  try {
    return createRequire(file).resolve(name);
  } catch {
    return undefined;
  }
}

function isModuleWithDefault(module: unknown): module is { default: unknown } {
  return typeof module === "object" && module !== null && "default" in module;
}
