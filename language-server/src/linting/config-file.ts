import { readFileSync } from "node:fs";
import path from "node:path";
import { isFile, stampOf } from "./disk-stamps";

/** In ESLint's order of precedence. */
const FLAT_NAMES = ["js", "mjs", "cjs", "ts", "mts", "cts"].map((suffix) => `eslint.config.${suffix}`);
const ESLINTRC_NAMES = [".js", ".cjs", ".yaml", ".yml", ".json", ""].map((suffix) => `.eslintrc${suffix}`);
const IGNORE_FILE = ".eslintignore";
export const MANIFEST = "package.json";

export const CONFIG_FILE_NAMES = [...FLAT_NAMES, ...ESLINTRC_NAMES, IGNORE_FILE, MANIFEST];

export interface ConfigFile {
  path: string;
  format: "flat" | "eslintrc";
  /** The folder that `eslint` would be run in. */
  home: string;
  /** Differs once the config has been written to. */
  stamp: string;
}

/** The nearest ESLint config in or above a directory. As in ESLint, a flat one wins over any eslintrc. */
export function findConfigFile(directory: string): ConfigFile | undefined {
  const flat = nearestFile(directory, FLAT_NAMES);
  if (flat) return { path: flat, format: "flat", home: path.dirname(flat), stamp: stampOf(flat) ?? "" };

  // Many packages are published with an eslintrc that only their own repository could load.
  if (directory.split(path.sep).includes("node_modules")) return undefined;
  const cascade = foldersUpFrom(directory).flatMap((folder) => eslintrcIn(folder) ?? []);
  const [nearest] = cascade;
  if (!nearest) return undefined;
  const ignoreFile = nearestFile(path.dirname(nearest), [IGNORE_FILE]);
  const home = path.dirname(ignoreFile ?? nearestFile(path.dirname(nearest), [MANIFEST]) ?? nearest);
  const stamp = [...cascade, ...(ignoreFile ? [ignoreFile] : [])].map(stampOf).join();
  return { path: nearest, format: "eslintrc", home, stamp };
}

export function nearestFile(directory: string, names: string[]): string | undefined {
  for (const folder of foldersUpFrom(directory)) {
    const file = fileIn(folder, names);
    if (file) return file;
  }
  return undefined;
}

export function foldersUpFrom(directory: string): string[] {
  const parent = path.dirname(directory);
  return parent === directory ? [directory] : [directory, ...foldersUpFrom(parent)];
}

function fileIn(folder: string, names: string[]): string | undefined {
  return names.map((name) => path.join(folder, name)).find(isFile);
}

function eslintrcIn(folder: string): string | undefined {
  const manifest = fileIn(folder, [MANIFEST]);
  return fileIn(folder, ESLINTRC_NAMES) ?? (manifest && holdsConfig(manifest) ? manifest : undefined);
}

function holdsConfig(manifest: string): boolean {
  try {
    return "eslintConfig" in (JSON.parse(readFileSync(manifest, "utf8")) as object);
  } catch {
    return false;
  }
}
