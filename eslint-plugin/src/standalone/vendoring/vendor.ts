import { lstatSync, mkdirSync, readFileSync, realpathSync, rmSync } from "node:fs";
import { dirname, extname, join, resolve } from "node:path";
import { COPY_EXTENSIONS, type CopyFormat, formatOfNeighbours, statedFormat } from "../../fixes/copy-format";
import { isEdited } from "../../fixes/copy-header";
import { findAbove, isLibrary, isPublished, type Package, packageOf, pathWithin } from "../../fixes/manifest";
import { type VendoredFile, vendoredFileAt } from "../../fixes/vendored-file";
import { replaceSource, writeAtomically } from "../write";
import { basicHelpers, namesOfKind } from "./catalogue";
import { copyText } from "./copy-text";
import { exportsOf, formatOf } from "./grow";
import { withRuntimeKey } from "./manifest-text";
import { EVERY_EXPORT } from "./uses-in-file";
import { usesInPackage } from "./uses-in-package";

/** Something that the user can put right. */
export class VendorError extends Error {}

interface Vendored {
  /** The package.json that now names the copy. */
  manifest: string;
  /** What the user should know, a sentence each. */
  notes: string[];
}

/** Undefined where nothing is there. Throws unless what is there may be overwritten. */
function copyAt(target: string): VendoredFile | undefined {
  const stats = lstatSync(target, { throwIfNoEntry: false });
  if (!stats) return undefined;
  const copy = stats.isFile() ? vendoredFileAt(target) : undefined;
  if (!copy?.helpers) throw new VendorError(`${target} exists, and endian-lint did not write it. Choose another name.`);
  if (isEdited(copy.text)) throw new VendorError(`${target} has been edited. Delete it first, or choose another name.`);
  if (copy.helpers.some((helper) => !namesOfKind("helper").includes(helper)))
    throw new VendorError(
      `A later version of endian-lint wrote ${target}. Update this one, or delete that file first.`,
    );
  return copy;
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

function writeCopy(target: string, text: string, old: VendoredFile | undefined): void {
  mkdirSync(dirname(target), { recursive: true });
  if (!old) writeAtomically(target, text);
  else if (old.text !== text) replaceSource(target, Buffer.from(old.text), Buffer.from(text));
}

function record(target: string, { folder, manifest }: Package): void {
  const named = manifest.endian?.runtime;
  if (typeof named === "string" && resolve(folder, named) === target) return;
  const file = realpathSync(join(folder, "package.json"));
  const before = readFileSync(file);
  replaceSource(file, before, withRuntimeKey(before, `./${pathWithin(folder, target)}`));
}

/**
 * Writes to `target`, an absolute path, the helpers that the package imports from there. It drops the
 * others, and names the copy in the nearest package.json.
 */
export function vendorRuntime(target: string, format?: CopyFormat): Vendored {
  if (!COPY_EXTENSIONS.includes(extname(target)) || /\.d\.[cm]?ts$/.test(target))
    throw new VendorError(`The name of the copy must end in one of ${COPY_EXTENSIONS.join(" ")}.`);
  const owner = ownerOf(target);
  const old = copyAt(target);
  const uses = usesInPackage({ path: target, owner });
  const whole = uses.has(EVERY_EXPORT) ? (old ? exportsOf(old) : basicHelpers()) : [];
  const kind = format ?? statedFormat(target, owner) ?? (old ? formatOf(old) : formatOfNeighbours(target, owner));
  writeCopy(target, copyText([...uses, ...whole], kind), old);
  try {
    record(target, owner);
  } catch (error) {
    if (!old) rmSync(target);
    throw error;
  }

  const path = `./${pathWithin(owner.folder, target)}`;
  const isLeftOut = isLibrary(owner) && !isPublished(owner, target);
  const note = `"files" in package.json leaves out ${path}, so files that are published as they are will not import it.`;
  return { manifest: join(owner.folder, "package.json"), notes: isLeftOut ? [note] : [] };
}

/** For a file that has no package.json. Fixes find such a copy by its name, in the file's own folder. */
export function vendorBeside(target: string, format: CopyFormat): void {
  const old = copyAt(target);
  writeCopy(target, copyText(old ? exportsOf(old) : [], format), old);
}
