// What would let a file import a helper that it cannot import now. Each answer is checked against the rules for imports.
import { existsSync } from "node:fs";
import { dirname, extname, join } from "node:path";
import { COPY_EXTENSIONS, type CopyFormat, formatOfNeighbours, statedFormat } from "./copy-format";
import { isEdited } from "./copy-header";
import { findAbove, type Package, packageOf, pathWithin } from "./manifest";
import type { RuntimeSource } from "./runtime-source";
import { COPY_NAMES, type Importing, isTypeScript, specifierOfCopy, vendoredFileOf } from "./vendored-file";

export interface NewCopy {
  path: string;
  format: CopyFormat;
}

export interface WayToRuntime {
  /** The end of a sentence that starts "The fix needs the runtime". */
  advice: string;
  /** Set where writing this copy is all that it takes. */
  copy?: NewCopy;
}

interface Situation {
  from: Importing;
  source: RuntimeSource | undefined;
  usesNodeModules: boolean;
  /** Where the user runs commands. */
  cwd: string;
}

const NOT_SHIPPED = /^(?:tests?|specs?|__tests__|scripts|bench(?:marks?)?|examples?)$/;

/** Every report's advice would otherwise read the same folders again. */
const formatsByPath = new Map<string, CopyFormat>();

function extensionsFor({ filename, system }: Importing): string[] {
  const own = extname(filename);
  const usual = isTypeScript(filename) ? ".ts" : ".js";
  return [COPY_EXTENSIONS.includes(own) ? own : usual, system === "import" ? ".mjs" : ".cjs"];
}

function freePathsIn(folder: string, from: Importing): string[] {
  const [own = ""] = extensionsFor(from);
  // Beside `endian.ts`, an `endian.js` would be taken for its output.
  const isFree = (name: string): boolean =>
    !COPY_EXTENSIONS.some((extension) => existsSync(join(folder, name + extension)));
  const extensions = isTypeScript(own) ? [own] : extensionsFor(from);
  return COPY_NAMES.filter(isFree).flatMap((name) => extensions.map((extension) => join(folder, name + extension)));
}

function formatAt(path: string, owner: Package): CopyFormat {
  const known = statedFormat(path, owner) ?? formatsByPath.get(path);
  if (known) return known;
  try {
    formatsByPath.set(path, formatOfNeighbours(path, owner));
  } catch {
    // A folder that cannot be read must not end the lint run.
  }
  return formatsByPath.get(path) ?? "commonjs";
}

function newCopyIn(owner: Package, from: Importing): NewCopy | undefined {
  const [first = "", ...rest] = pathWithin(owner.folder, from.filename).split("/");
  const top = rest.length > 0 ? first : "";
  const shared = NOT_SHIPPED.test(top) && existsSync(join(owner.folder, "src")) ? "src" : top;
  const folders = [join(owner.folder, shared), dirname(from.filename)];
  for (const path of folders.flatMap((folder) => freePathsIn(folder, from))) {
    const format = formatAt(path, owner);
    if (specifierOfCopy({ path, isCommonJs: format === "commonjs" }, owner, from)) return { path, format };
  }
  return undefined;
}

function newCopyBeside(from: Importing): NewCopy | undefined {
  const [path] = freePathsIn(dirname(from.filename), from);
  if (path === undefined) return undefined;
  if (isTypeScript(path)) return { path, format: "typescript" };
  return { path, format: from.system === "import" ? "module" : "commonjs" };
}

/** A copy that the file could import, for a package that has none. */
export function newCopyFor(from: Importing): NewCopy | undefined {
  if (findAbove(from.filename, "package.json") === undefined) return newCopyBeside(from);
  const owner = packageOf(from.filename);
  return owner && newCopyIn(owner, from);
}

function vendorCommand(path: string, cwd: string): string {
  const name = pathWithin(cwd, path);
  return `run \`endian-lint --vendor ${/^[\w@./][\w@./-]*$/.test(name) ? name : `'./${name}'`}\``;
}

export function wayToRuntime({ from, source, usesNodeModules, cwd }: Situation): WayToRuntime {
  const owner = packageOf(from.filename);
  if (source?.copy) {
    const { path, text } = source.copy;
    if (isEdited(text)) return { advice: `, and ${pathWithin(cwd, path)} cannot be added to, as it has been edited.` };
    const isOwn = owner !== undefined && vendoredFileOf(owner)?.path === path;
    if (isOwn) return { advice: `: ${vendorCommand(path, cwd)}.` };
    return { advice: `, and ${pathWithin(cwd, path)} lacks the helper.` };
  }
  if (findAbove(from.filename, "package.json") === undefined)
    return { advice: ", and there is no package.json to get it from.", copy: newCopyBeside(from) };
  if (!owner) return { advice: ", and the nearest package.json does not parse." };

  // A second copy would take the place of the first in package.json.
  const hasCopy = vendoredFileOf(owner) !== undefined;
  const copy = hasCopy ? undefined : newCopyIn(owner, from);
  if (copy) return { advice: `: ${vendorCommand(copy.path, cwd)}.`, copy };
  const unlisted = hasCopy
    ? undefined
    : newCopyIn({ ...owner, manifest: { ...owner.manifest, files: undefined } }, from);
  if (unlisted) {
    const entry = JSON.stringify(pathWithin(owner.folder, unlisted.path));
    return { advice: `: add ${entry} to "files" in package.json, and ${vendorCommand(unlisted.path, cwd)}.` };
  }
  if (usesNodeModules) return { advice: ': add endian-runtime to "dependencies" in package.json.' };
  return { advice: ", which cannot be imported there." };
}
