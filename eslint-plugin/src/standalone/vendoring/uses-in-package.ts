import { accessSync, constants, existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import path from "node:path";
import { VENDORED_MARK } from "../../fixes/copy-header";
import { type Package, packageOf } from "../../fixes/manifest";
import { decode } from "../encoding";
import { MAX_FILE_BYTES } from "../limits";
import { namesOfKind } from "./catalogue";
import { type CopyPlace, isEntryPoint, stemOf } from "./specifiers";
import { EVERY_EXPORT, likelyExports, usesInFile, wordsIn } from "./uses-in-file";

/** A script with a shebang has no extension. */
const MAY_IMPORT = /\.(?:[cm]?[jt]sx?|vue|svelte|astro|html?|mdx)$|^[^.]+$/i;

/** What the user cannot read, as a database's folder or a dead link, is not the user's source. */
function isReadable(file: string): boolean {
  try {
    accessSync(file, constants.R_OK);
    return true;
  } catch {
    return false;
  }
}

/** A file that is hidden from git or from the linter can import a helper all the same. */
function* filesBelow(folder: string): Generator<string> {
  for (const entry of readdirSync(folder, { withFileTypes: true })) {
    const file = path.join(folder, entry.name);
    if (!entry.isDirectory() && !MAY_IMPORT.test(entry.name)) continue;
    if (!isReadable(file)) continue;
    if (entry.isDirectory() && entry.name !== "node_modules" && entry.name !== ".git") yield* filesBelow(file);
    else if (statSync(file).isFile()) yield file;
  }
}

/** The packages of a workspace may reach into one another. */
function workspaceAround(owner: Package): string {
  for (let around: Package | undefined = owner; around; around = packageOf(around.folder)) {
    const { folder, manifest } = around;
    if (manifest.workspaces !== undefined || existsSync(path.join(folder, "pnpm-workspace.yaml"))) return folder;
  }
  return owner.folder;
}

function textOf(file: string): string {
  const isScript = path.extname(file) !== "" || statSync(file).size <= MAX_FILE_BYTES;
  return isScript ? decode(readFileSync(file)).text : "";
}

/** The helpers and types that the package takes from its copy. It has `EVERY_EXPORT` where that cannot be narrowed. */
export function usesInPackage(place: CopyPlace): Set<string> {
  const exported = new Set([...namesOfKind("helper", "type"), EVERY_EXPORT]);
  const signs = [stemOf(place.path), ...Object.keys(place.owner.manifest.imports ?? {})];
  const uses = new Set(isEntryPoint(place) ? [EVERY_EXPORT] : []);
  for (const file of filesBelow(workspaceAround(place.owner))) {
    const text = textOf(file);
    if (text.startsWith(VENDORED_MARK)) continue;
    if (!signs.some((sign) => text.includes(sign)) && !likelyExports(wordsIn(text)).some((word) => exported.has(word)))
      continue;
    for (const name of usesInFile(text, file, place)) if (exported.has(name)) uses.add(name);
  }
  return uses;
}
