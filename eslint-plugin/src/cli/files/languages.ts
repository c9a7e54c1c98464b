import { closeSync, openSync, readSync } from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";

const SCRIPT_EXTENSIONS = [".js", ".mjs", ".cjs", ".jsx", ".ts", ".mts", ".cts", ".tsx"];
const COMPONENT_PARSERS = new Map([
  [".vue", "vue-eslint-parser"],
  [".svelte", "svelte-eslint-parser"],
]);

export const SOURCE_EXTENSIONS = [...SCRIPT_EXTENSIONS, ...COMPONENT_PARSERS.keys()];

export function hasSourceExtension(file: string): boolean {
  return SOURCE_EXTENSIONS.includes(path.extname(file).toLowerCase());
}

export function hasNodeShebang(file: string): boolean {
  const start = Buffer.alloc(128);
  const descriptor = openSync(file, "r");
  try {
    readSync(descriptor, start);
  } finally {
    closeSync(descriptor);
  }
  return /^#!.*\b(?:node|deno|bun|tsx)\b/.test(start.toString());
}

/** The package that the project must provide for this file to be read, if any. */
export function componentParserName(file: string): string | undefined {
  return COMPONENT_PARSERS.get(path.extname(file).toLowerCase());
}

export function isInstalledFor(file: string, packageName: string): boolean {
  try {
    createRequire(file).resolve(packageName);
    return true;
  } catch {
    return false;
  }
}
