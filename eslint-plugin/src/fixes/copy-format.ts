import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, extname, join } from "node:path";
import { VENDORED_MARK } from "./copy-header";
import type { Package } from "./manifest";
import { isTypeScript } from "./vendored-file";

export type CopyFormat = "module" | "commonjs" | "typescript";

export const COPY_EXTENSIONS = [".js", ".mjs", ".cjs", ".ts", ".mts", ".cts"];

const MAX_SAMPLED_FILES = 200;

function* scriptsBelow(folder: string): Generator<string> {
  for (const entry of existsSync(folder) ? readdirSync(folder, { withFileTypes: true }) : []) {
    const path = join(folder, entry.name);
    if (entry.isFile() && /\.jsx?$/.test(entry.name)) yield path;
    else if (entry.isDirectory() && !/^(?:\.|node_modules$|dist$|build$)/.test(entry.name)) yield* scriptsBelow(path);
  }
}

/** Undefined where the folder has no scripts. */
function isWrittenAsModules(folder: string): boolean | undefined {
  let [sampled, balance] = [0, 0];
  for (const path of scriptsBelow(folder)) {
    const text = readFileSync(path, "utf8");
    if (text.includes(VENDORED_MARK)) continue;
    if (/^\uFEFF?(?:import|export)\b(?!\s*\()/m.test(text)) balance++;
    else if (/\brequire\(|\bexports\b/.test(text)) balance--;
    if (++sampled === MAX_SAMPLED_FILES) break;
  }
  return sampled === 0 ? undefined : balance > 0;
}

/** Undefined for a `.js` file in a package without a `type`. */
export function statedFormat(target: string, { manifest }: Package): CopyFormat | undefined {
  if (isTypeScript(target)) return "typescript";
  if (extname(target) !== ".js") return target.endsWith(".mjs") ? "module" : "commonjs";
  if (manifest.type === undefined) return undefined;
  return manifest.type === "module" ? "module" : "commonjs";
}

/** A package without a `type` may still be written as modules, for a bundler. Both kinds of file can load CommonJS. */
export function formatOfNeighbours(target: string, { folder }: Package): CopyFormat {
  return (isWrittenAsModules(dirname(target)) ?? isWrittenAsModules(folder)) ? "module" : "commonjs";
}
