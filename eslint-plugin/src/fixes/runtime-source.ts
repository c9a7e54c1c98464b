import { createRequire } from "node:module";
import { isLibrary, packageOf } from "./manifest";
import { copiesFor, type Importing, specifierOfCopy, type VendoredFile, vendoredFileAt } from "./vendored-file";

export interface RuntimeSource {
  specifier: string;
  isDevDependency?: boolean;
  /** Set where it is a vendored copy, which holds only some of the helpers. */
  copy?: VendoredFile;
}

const PACKAGES = [
  { name: "endian-runtime", specifier: "endian-runtime" },
  { name: "eslint-plugin-endian", specifier: "eslint-plugin-endian/runtime" },
];

export const RUNTIME_SPECIFIERS: readonly string[] = PACKAGES.map(({ specifier }) => specifier);

/** Where a file is sure to find the runtime, going by the nearest package.json. */
export function findRuntimeSource(from: Importing, usesNodeModules: boolean): RuntimeSource | undefined {
  for (const { copy, owner } of copiesFor(from.filename)) {
    const specifier = specifierOfCopy(copy, owner, from);
    if (specifier !== undefined) return { specifier, copy: copy.helpers && copy };
  }
  const owner = packageOf(from.filename);
  if (!owner || !usesNodeModules) return undefined;

  // An optional dependency may be missing at run time.
  const { dependencies, peerDependencies, devDependencies } = owner.manifest;
  for (const { name, specifier } of PACKAGES) {
    if ((dependencies?.[name] ?? peerDependencies?.[name]) !== undefined) return { specifier };
    if (devDependencies?.[name] !== undefined && !isLibrary(owner)) return { specifier, isDevDependency: true };
  }
  return undefined;
}

function loadedByNode(specifier: string, filename: string): VendoredFile | undefined {
  try {
    return vendoredFileAt(createRequire(filename).resolve(specifier));
  } catch {
    return undefined;
  }
}

/** An alias that only a bundler can resolve is taken for the package's copy, so that no fix imports what that lacks. */
export function runtimeSourceNamed(specifier: string, filename: string): RuntimeSource {
  if (RUNTIME_SPECIFIERS.includes(specifier)) return { specifier };
  const copy = loadedByNode(specifier, filename) ?? copiesFor(filename)[0]?.copy;
  return { specifier, copy: copy?.helpers && copy };
}
