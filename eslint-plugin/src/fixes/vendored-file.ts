import { readFileSync } from "node:fs";
import { dirname, extname, resolve } from "node:path";
import { getTsconfig } from "get-tsconfig";
import { isPublished, type Package, pathWithin } from "./manifest";
import type { ModuleSystem } from "./module-system";

/** Opens each file that `endian-lint --vendor` writes. */
export const VENDORED_MARK = "// Byte-order helpers, written by `endian-lint --vendor`.";

/** A copy of the runtime inside the user's package. */
export interface VendoredFile {
  path: string;
  isCommonJs: boolean;
  /** Absent for a file that the user wrote, which is trusted to have them all. */
  helpers?: string[];
}

const TYPESCRIPT_TO_OUTPUT = new Map([
  [".ts", ".js"],
  [".tsx", ".js"],
  [".mts", ".mjs"],
  [".cts", ".cjs"],
]);

export function isTypeScript(path: string): boolean {
  return TYPESCRIPT_TO_OUTPUT.has(extname(path));
}

/** The file that package.json names, if it exists. */
export function vendoredFileOf({ folder, manifest }: Package): VendoredFile | undefined {
  const named = manifest.endian?.runtime;
  if (typeof named !== "string") return undefined;
  const path = resolve(folder, named);
  try {
    const text = readFileSync(path, "utf8");
    const helpers = text.includes(VENDORED_MARK) ? (text.match(/(?<=function |const )\w+/g) ?? []) : undefined;
    return { path, isCommonJs: path.endsWith(".cjs") || /^module\.exports\b/m.test(text), helpers };
  } catch {
    return undefined;
  }
}

export interface Importing {
  filename: string;
  system: ModuleSystem;
  /** The relative specifiers that the file already has. */
  specifiers: readonly string[];
}

/** How a file names the copy, or undefined where that import might not load or type-check. */
export function specifierOfCopy(copy: VendoredFile, owner: Package, from: Importing): string | undefined {
  if (copy.path === from.filename || !canLoad(copy, owner, from)) return undefined;
  if (isPublished(owner, from.filename) && !isPublished(owner, copy.path)) return undefined;
  const path = pathWithin(dirname(from.filename), copy.path);
  if (/['"\\\n\r]/.test(path)) return undefined;
  const extension = extname(path);
  const stem = (path.startsWith("../") ? "" : "./") + path.slice(0, path.length - extension.length);
  return stem + (isTypeScript(path) ? typeScriptExtension(extension, from) : extension);
}

function canLoad(copy: VendoredFile, { manifest }: Package, { filename, system }: Importing): boolean {
  if (isTypeScript(copy.path)) return isTypeScript(filename) || /\.(vue|svelte)$/.test(filename);
  if (isTypeScript(filename) && !compilesJavaScript(filename)) return false;
  if (copy.isCommonJs) return true;
  const isModuleToNode = copy.path.endsWith(".mjs") || manifest.type === "module";
  return system === "import" && (isModuleToNode || !filename.endsWith(".mjs"));
}

/** The file's own imports show what its tools resolve. Failing those, the compiler's options do. */
function typeScriptExtension(extension: string, { filename, specifiers }: Importing): string {
  const output = TYPESCRIPT_TO_OUTPUT.get(extension) ?? extension;
  if (specifiers.some(isTypeScript)) return extension;
  if (specifiers.some((specifier) => extname(specifier) === "") && extension === ".ts") return "";
  if (specifiers.some((specifier) => specifier.endsWith(".js"))) return output;
  const options = compilerOptionsOf(filename);
  if (options.allowImportingTsExtensions === true || options.rewriteRelativeImportExtensions === true) return extension;
  const isBundled = options.moduleResolution === "bundler" && options.noEmit === true;
  return isBundled && extension === ".ts" ? "" : output;
}

function compilesJavaScript(filename: string): boolean {
  return compilerOptionsOf(filename).allowJs === true;
}

function compilerOptionsOf(filename: string): Record<string, unknown> {
  try {
    return { ...getTsconfig(dirname(filename))?.config.compilerOptions };
  } catch {
    return {};
  }
}
