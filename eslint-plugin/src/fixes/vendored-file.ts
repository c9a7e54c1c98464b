import { existsSync, readFileSync } from "node:fs";
import { dirname, extname, resolve } from "node:path";
import { getTsconfig } from "get-tsconfig";
import { VENDORED_MARK } from "./copy-header";
import { findAbove, isPublished, type Package, packageOf, pathWithin } from "./manifest";
import type { ModuleSystem } from "./module-system";

/** What a copy is called where the user does not choose. */
export const COPY_NAMES = ["endian", "endian-helpers"];

/** A copy of the runtime inside the user's package. */
export interface VendoredFile {
  path: string;
  text: string;
  isCommonJs: boolean;
  /** Absent for a file that the user wrote, which is trusted to have them all. */
  helpers?: string[];
}

type Loadable = Pick<VendoredFile, "path" | "isCommonJs">;

const TYPESCRIPT_TO_OUTPUT = new Map([
  [".ts", ".js"],
  [".tsx", ".js"],
  [".mts", ".mjs"],
  [".cts", ".cjs"],
]);

export function isTypeScript(path: string): boolean {
  return TYPESCRIPT_TO_OUTPUT.has(extname(path));
}

function helpersIn(text: string): string[] {
  const listed = /^module\.exports\s*=\s*\{([^}]*)\}/m.exec(text)?.[1];
  return [...new Set(listed?.match(/\w+/g) ?? text.match(/(?<=^export (?:function|const) )\w+/gm))];
}

export function vendoredFileAt(path: string): VendoredFile | undefined {
  try {
    const text = readFileSync(path, "utf8");
    const helpers = text.includes(VENDORED_MARK) ? helpersIn(text) : undefined;
    return { path, text, isCommonJs: path.endsWith(".cjs") || /^module\.exports\b/m.test(text), helpers };
  } catch {
    return undefined;
  }
}

/** The file that package.json names, if it exists. */
export function vendoredFileOf({ folder, manifest }: Package): VendoredFile | undefined {
  const named = manifest.endian?.runtime;
  return typeof named === "string" ? vendoredFileAt(resolve(folder, named)) : undefined;
}

interface OwnedCopy {
  copy: VendoredFile;
  owner: Package;
}

/** The copies that a file may import: its package's, or with no package.json those in its own folder. */
export function copiesFor(filename: string): OwnedCopy[] {
  const owner = packageOf(filename);
  const named = owner && vendoredFileOf(owner);
  if (named) return [{ copy: named, owner }];
  if (findAbove(filename, "package.json") !== undefined) return [];
  const folder = dirname(filename);
  const extensions = isTypeScript(filename) ? [".ts", ".mts", ".cts"] : [".js", ".mjs", ".cjs"];
  return COPY_NAMES.flatMap((name) => extensions.map((extension) => resolve(folder, name + extension)))
    .filter((path) => existsSync(path))
    .flatMap((path) => vendoredFileAt(path) ?? [])
    .filter(({ helpers }) => helpers !== undefined)
    .map((copy) => ({ copy, owner: { folder, manifest: {} } }));
}

export interface Importing {
  filename: string;
  system: ModuleSystem;
  /** The relative specifiers that the file already has. */
  specifiers: readonly string[];
}

/** How a file names the copy, or undefined where that import might not load or type-check. */
export function specifierOfCopy(copy: Loadable, owner: Package, from: Importing): string | undefined {
  if (copy.path === from.filename || !canLoad(copy, owner, from)) return undefined;
  if (isPublished(owner, from.filename) && !isPublished(owner, copy.path)) return undefined;
  const path = pathWithin(dirname(from.filename), copy.path);
  if (/['"\\\n\r]/.test(path)) return undefined;
  const extension = extname(path);
  const stem = (path.startsWith("../") ? "" : "./") + path.slice(0, path.length - extension.length);
  return stem + (isTypeScript(path) ? typeScriptExtension(extension, from) : extension);
}

export function takesLanguageOf(copy: string, filename: string): boolean {
  if (isTypeScript(copy)) return isTypeScript(filename) || /\.(vue|svelte)$/.test(filename);
  return !isTypeScript(filename) || compilesJavaScript(filename);
}

function canLoad(copy: Loadable, { manifest }: Package, { filename, system }: Importing): boolean {
  if (!takesLanguageOf(copy.path, filename)) return false;
  if (isTypeScript(copy.path) || copy.isCommonJs) return true;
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
