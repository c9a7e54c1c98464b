import { readFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";

interface Manifest {
  type?: string;
  dependencies?: Record<string, string>;
  devDependencies?: Record<string, string>;
  peerDependencies?: Record<string, string>;
  optionalDependencies?: Record<string, string>;
}

export interface RuntimeSource {
  specifier: string;
  isDevDependency: boolean;
}

const PACKAGES = [
  { name: "endian-runtime", specifier: "endian-runtime" },
  { name: "eslint-plugin-endian", specifier: "eslint-plugin-endian/runtime" },
];

export const RUNTIME_SPECIFIERS: readonly string[] = PACKAGES.map(({ specifier }) => specifier);

/** Nearest first. They are read afresh, since an editor outlives an `npm install`. */
function manifestsAbove(filename: string): Manifest[] {
  const manifests: Manifest[] = [];
  for (let path = resolve(filename); dirname(path) !== path; path = dirname(path)) {
    try {
      const text = readFileSync(join(dirname(path), "package.json"), "utf8");
      manifests.push((JSON.parse(text.replace(/^\uFEFF/, "")) as Manifest | null) ?? {});
    } catch {
      // A folder without a readable package.json lists nothing.
    }
  }
  return manifests;
}

/** The package that a file can import the runtime from, going by the package.json files above it. */
export function findRuntimeSource(filename: string): RuntimeSource | undefined {
  const manifests = manifestsAbove(filename);
  for (const { name, specifier } of PACKAGES) {
    const lists = (dependencies: Record<string, string> | undefined): boolean => dependencies?.[name] !== undefined;
    const isShipped = manifests.some((each) =>
      [each.dependencies, each.peerDependencies, each.optionalDependencies].some(lists),
    );
    if (isShipped || manifests.some(({ devDependencies }) => lists(devDependencies)))
      return { specifier, isDevDependency: !isShipped };
  }
  return undefined;
}

export function isInModulePackage(filename: string): boolean {
  return manifestsAbove(filename)[0]?.type === "module";
}
