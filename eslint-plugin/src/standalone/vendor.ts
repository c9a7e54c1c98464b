import { createHash } from "node:crypto";
import { existsSync, lstatSync, mkdirSync, readdirSync, readFileSync, realpathSync } from "node:fs";
import { dirname, extname, join } from "node:path";
import { findAbove, isLibrary, isPublished, type Package, packageOf, pathWithin } from "../fixes/manifest";
import { isTypeScript, VENDORED_MARK } from "../fixes/vendored-file";
import { replaceSource, writeAtomically } from "./write";

/** Something that the user can put right. */
export class VendorError extends Error {}

export interface Vendored {
  /** The package.json that now names the copy. */
  manifest: string;
  /** What the user should know, a sentence each. */
  notes: string[];
}

const EXTENSIONS = [".js", ".mjs", ".cjs", ".ts", ".mts"];
const CHECKSUM = /^\/\/ Checksum: (\w+)\n/m;
const MAX_SAMPLED_FILES = 200;

/** Blind to what git and formatters change. */
function checksumOf(text: string): string {
  const essence = text.replace(/[\s;,'"()]/g, "");
  return createHash("sha256").update(essence).digest("hex").slice(0, 16);
}

function withHeader(body: string): string {
  const opening = `${VENDORED_MARK}\n// Run that command again to update them.\n`;
  return `${opening}// Checksum: ${checksumOf(opening + body)}\n${body}`;
}

function refuseToOverwrite(target: string): void {
  const stats = lstatSync(target, { throwIfNoEntry: false });
  if (!stats) return;
  const text = stats.isFile() ? readFileSync(target, "utf8").replaceAll("\r\n", "\n") : "";
  if (!text.includes(VENDORED_MARK))
    throw new VendorError(`${target} exists, and endian-lint did not write it. Choose another name.`);
  if (CHECKSUM.exec(text)?.[1] !== checksumOf(text.replace(CHECKSUM, "")))
    throw new VendorError(`${target} has been edited. Delete it first, or choose another name.`);
}

function* scriptsBelow(folder: string): Generator<string> {
  for (const entry of readdirSync(folder, { withFileTypes: true })) {
    const path = join(folder, entry.name);
    if (entry.isFile() && /\.jsx?$/.test(entry.name)) yield path;
    else if (entry.isDirectory() && !/^(?:\.|node_modules$|dist$|build$)/.test(entry.name)) yield* scriptsBelow(path);
  }
}

/** A package without a `type` may still be written as modules, for a bundler. Both kinds of file can load CommonJS. */
function isWrittenAsModules(folder: string): boolean {
  let [sampled, balance] = [0, 0];
  for (const path of scriptsBelow(folder)) {
    const text = readFileSync(path, "utf8");
    if (text.includes(VENDORED_MARK)) continue;
    if (/^(?:import|export)\b(?!\s*\()/m.test(text)) balance++;
    else if (/\brequire\(|\bexports\b/.test(text)) balance--;
    if (++sampled === MAX_SAMPLED_FILES) break;
  }
  return balance > 0;
}

function templateFor(target: string, { folder, manifest }: Package): string {
  if (isTypeScript(target)) return "endian.ts";
  if (extname(target) !== ".js") return `endian${extname(target)}`;
  if (manifest.type !== undefined) return manifest.type === "module" ? "endian.mjs" : "endian.cjs";
  const neighbours = dirname(target);
  const hasNeighbours = existsSync(neighbours) && [...scriptsBelow(neighbours)].some((path) => path !== target);
  return isWrittenAsModules(hasNeighbours ? neighbours : folder) ? "endian.mjs" : "endian.cjs";
}

/** Keeps the file's indentation and line ends, as npm does. */
function withRuntime(text: string, { manifest }: Package, path: string): string {
  const indent = /^[ \t]+(?=")/m.exec(text)?.[0] ?? (text.trim().includes("\n") ? "  " : "");
  const json = JSON.stringify({ ...manifest, endian: { ...manifest.endian, runtime: path } }, undefined, indent);
  const [before = "", after = ""] = [/^\s*/.exec(text)?.[0], /\s*$/.exec(text)?.[0]];
  return before + (text.includes("\r\n") ? json.replaceAll("\n", "\r\n") : json) + after;
}

function ownerOf(target: string): Package {
  const owner = packageOf(target);
  const path = findAbove(target, "package.json");
  if (path === undefined) throw new VendorError(`There is no package.json above ${target} to record it in.`);
  if (!owner || Array.isArray(owner.manifest)) throw new VendorError(`${path} is not a valid package.json.`);
  const { endian } = owner.manifest;
  if (endian !== undefined && (typeof endian !== "object" || Array.isArray(endian)))
    throw new VendorError(`"endian" in ${path} must be an object.`);
  return owner;
}

/** Writes the helpers that fixes call to `target`, an absolute path, and names it in the nearest package.json. */
export function vendorRuntime(target: string, templates: string): Vendored {
  if (!EXTENSIONS.includes(extname(target)) || /\.d\.m?ts$/.test(target))
    throw new VendorError(`The name of the copy must end in one of ${EXTENSIONS.join(" ")}.`);
  const owner = ownerOf(target);
  refuseToOverwrite(target);
  const body = readFileSync(join(templates, templateFor(target, owner)), "utf8");
  mkdirSync(dirname(target), { recursive: true });
  writeAtomically(target, withHeader(body));

  const manifest = join(owner.folder, "package.json");
  const path = `./${pathWithin(owner.folder, target)}`;
  if (owner.manifest.endian?.runtime !== path) {
    const before = readFileSync(manifest);
    replaceSource(realpathSync(manifest), before, Buffer.from(withRuntime(before.toString(), owner, path)));
  }
  const isLeftOut = isLibrary(owner) && !isPublished(owner, target);
  const note = `"files" in package.json leaves out ${path}, so files that are published as they are will not import it.`;
  return { manifest, notes: isLeftOut ? [note] : [] };
}

/** Where the copy that a file needs would best go. */
export function suggestedVendorPath(sourceFile: string): string {
  const folder = packageOf(sourceFile)?.folder ?? dirname(sourceFile);
  const [first = "", ...rest] = pathWithin(folder, sourceFile).split("/");
  const extension = isTypeScript(sourceFile) ? ".ts" : extname(sourceFile);
  return join(folder, rest.length > 0 ? first : "", `endian${EXTENSIONS.includes(extension) ? extension : ".js"}`);
}
