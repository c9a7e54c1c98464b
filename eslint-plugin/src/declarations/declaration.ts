import path from "node:path";
import { type Analysis, cached } from "../analysis/file";
import { importerOf, withTree } from "../analysis/program/imports/modules";
import { Inputs, lookAgain } from "../analysis/program/imports/stamps";
import { DeclarationError, type Place, readHeader, recordNamed, type RecordType, targetOf } from "../c-reader";
import { attempt, headerAt, readerOf, shownPath } from "./headers";
import { type Leaf, leavesOf } from "./leaves";
import { runtimeStructNamed } from "./runtime-structs";
import { type Reference, referenceOf, type Settings, type Tag } from "./tags";

/** A struct that has been read, whatever it is written in. */
export interface Declaration extends Place {
  name: string;
  type: RecordType;
  leaves: Leaf[];
}

export const SCRIPT_FILE = /\.[cm]?[jt]sx?$/i;

export const declarationOf = cached((file, tag: Tag): Declaration | DeclarationError =>
  attempt(() => resolve(file, referenceOf(tag.text), tag.loc.start.line)),
);

/** For a caller that lints no file. Throws a `DeclarationError`. */
export function declarationInHeader(file: string, name: string, settings: Settings): Declaration {
  lookAgain();
  return declared(
    name,
    recordNamed(
      headerAt(file, settings, () => undefined),
      name,
      file,
    ),
  );
}

/** `line` is where the reference stands. Throws a `DeclarationError`. */
export function resolve(file: Analysis, reference: Reference, line: number): Declaration {
  const { importer, path: own = path.resolve("input.js") } = importerOf(file);
  const dependOn = (inputs: Inputs) => importer?.otherInputs.add(inputs);
  const inputs = new Inputs();
  dependOn(inputs);
  if ("source" in reference) {
    const place = { file: own, line };
    const type = readHeader(
      reference.source,
      place,
      targetOf(reference.abi, reference.order),
      readerOf(inputs),
    ).typeOfLast();
    if (type?.form !== "struct" && type?.form !== "union") throw new DeclarationError("it spells out no struct.");
    return declared(type.spelling, { ...place, type });
  }
  const { name, order, abi } = reference;
  const target = reference.file ? path.resolve(path.dirname(own), reference.file) : own;
  if (target !== own && !SCRIPT_FILE.test(target))
    return declared(name, recordNamed(headerAt(target, reference, dependOn), name, target));
  if (abi) throw new DeclarationError("a record of the runtime takes no ABI.");
  if (target === own) return declared(name, runtimeStructNamed(file, own, name, order));
  const module = importer?.import({ specifier: `./${path.relative(path.dirname(own), target)}` });
  if (!module && !inputs.kindOf(target)) throw new DeclarationError(`there is no file ${shownPath(target)}.`);
  const found =
    module && withTree(module, (there) => attempt(() => runtimeStructNamed(there, module.path, name, order)));
  if (!found) throw new DeclarationError(`${path.basename(target)} cannot be parsed, or is larger than 1 MiB.`);
  if (found instanceof DeclarationError) throw found;
  return declared(name, found);
}

function declared(name: string, found: Place & { type: RecordType }): Declaration {
  const leaves = leavesOf(found.type);
  if (leaves.length === 0) throw new DeclarationError(`\`${name}\` has no members.`);
  return { ...found, name, leaves };
}
