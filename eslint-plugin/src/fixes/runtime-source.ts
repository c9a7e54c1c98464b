import { isLibrary, packageOf } from "./manifest";
import { type Importing, specifierOfCopy, vendoredFileOf } from "./vendored-file";

export interface RuntimeSource {
  specifier: string;
  isDevDependency?: boolean;
  /** Absent where it has them all. */
  helpers?: readonly string[];
}

const PACKAGES = [
  { name: "endian-runtime", specifier: "endian-runtime" },
  { name: "eslint-plugin-endian", specifier: "eslint-plugin-endian/runtime" },
];

export const RUNTIME_SPECIFIERS: readonly string[] = PACKAGES.map(({ specifier }) => specifier);

/** Where a file is sure to find the runtime, going by the nearest package.json. */
export function findRuntimeSource(from: Importing, usesNodeModules: boolean): RuntimeSource | undefined {
  const owner = packageOf(from.filename);
  if (!owner) return undefined;
  const copy = vendoredFileOf(owner);
  const relative = copy && specifierOfCopy(copy, owner, from);
  if (relative !== undefined) return { specifier: relative, helpers: copy?.helpers };
  if (!usesNodeModules) return undefined;

  // An optional dependency may be missing at run time.
  const { dependencies, peerDependencies, devDependencies } = owner.manifest;
  for (const { name, specifier } of PACKAGES) {
    if ((dependencies?.[name] ?? peerDependencies?.[name]) !== undefined) return { specifier };
    if (devDependencies?.[name] !== undefined && !isLibrary(owner)) return { specifier, isDevDependency: true };
  }
  return undefined;
}
