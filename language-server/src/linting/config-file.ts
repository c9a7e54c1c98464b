import { statSync } from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { pathToFileURL } from "node:url";
import type { Linter } from "eslint";

/** In ESLint's order of precedence. */
export const CONFIG_FILE_NAMES = ["js", "mjs", "cjs", "ts", "mts", "cts"].map((suffix) => `eslint.config.${suffix}`);

export interface ConfigFile {
  path: string;
  /** Differs once the file has been written to. */
  stamp: string;
}

interface Jiti {
  createJiti(parent: string, options: { moduleCache: boolean }): { import(file: string): Promise<unknown> };
}

/** The nearest ESLint config in or above a directory. */
export function findConfigFile(directory: string): ConfigFile | undefined {
  for (const name of CONFIG_FILE_NAMES) {
    const file = path.join(directory, name);
    const stamp = stampOf(file);
    if (stamp !== undefined) return { path: file, stamp };
  }
  const parent = path.dirname(directory);
  return parent === directory ? undefined : findConfigFile(parent);
}

function stampOf(file: string): string | undefined {
  try {
    const stats = statSync(file, { throwIfNoEntry: false });
    return stats?.isFile() ? [stats.mtimeMs, stats.ctimeMs, stats.size].join() : undefined;
  } catch {
    return undefined;
  }
}

let importCount = 0;

/** Runs the config file afresh. ESLint's own loader would not tell which plugins the config as a whole loads. */
export async function importConfig(file: string): Promise<Linter.Config[]> {
  const module = file.endsWith("ts") ? await importTypeScript(file) : await importJavaScript(file);
  const exported: unknown = await (isModuleWithDefault(module) ? module.default : module);
  return [exported].flat() as Linter.Config[];
}

async function importJavaScript(file: string): Promise<unknown> {
  const require = createRequire(file);
  Reflect.deleteProperty(require.cache, require.resolve(file));
  const module = (await import(`${pathToFileURL(file).href}?load=${++importCount}`)) as { default?: unknown };
  return { default: module.default ?? [] };
}

function importTypeScript(file: string): Promise<unknown> {
  const jiti = createRequire(file)("jiti") as Jiti;
  return jiti.createJiti(file, { moduleCache: false }).import(file);
}

function isModuleWithDefault(module: unknown): module is { default: unknown } {
  return typeof module === "object" && module !== null && "default" in module;
}
