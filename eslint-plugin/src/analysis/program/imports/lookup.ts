// The walk from a specifier to a file. Node, TypeScript and bundlers share it, and differ only in their `Rules`.
import nodeModule from "node:module";
import path from "node:path";
import { type PathConditionsMap, resolveExports, resolveImports } from "resolve-pkg-maps";
import { foldersUpFrom, type Inputs } from "./stamps";

export interface Rules {
  inputs: Inputs;
  /** The files that a path may stand for as it is written, best first. */
  spellings: (written: string) => string[];
  /** What may be added to a path, best first. */
  extensions: string[];
  /** As in an ES module under Node, a path is given no extension and names no folder. */
  isStrict?: boolean;
  mainFields: string[];
  /** The file that stands for a folder, if it is not `index`. */
  index?: string;
  /** For `exports` and `imports`, which are ignored without it. */
  conditions?: string[];
  /** Where the file for a condition is missing, TypeScript goes on to the next. Node does not. */
  triesEachTarget?: boolean;
  /** For a package that `imports` leads to, if they are others. */
  forPackages?: Rules;
  /** Takes the place of `spellings` for a path in a package.json. */
  targets?: (written: string) => string[];
}

export function isPath(specifier: string): boolean {
  return /^\.\.?(?:\/|$)/.test(specifier) || path.isAbsolute(specifier);
}

export function firstOf<Item>(items: readonly Item[], find: (item: Item) => string | undefined): string | undefined {
  return items.reduce<string | undefined>((found, item) => found ?? find(item), undefined);
}

/** Like `path.resolve`, but what can only name a folder ends in a separator. */
export function joined(folder: string, written: string): string {
  return path.join(path.resolve(folder, written), /(?:^|\/)\.{0,2}$/.test(written) ? "/" : "");
}

/** The folder of the nearest package.json. */
export function scopeOf(folder: string, inputs: Inputs): string | undefined {
  return foldersUpFrom(folder).find((above) => inputs.kindOf(path.join(above, "package.json")));
}

export function manifestIn(folder: string | undefined, inputs: Inputs): Record<string, unknown> {
  return folder === undefined ? {} : inputs.readJson(path.join(folder, "package.json"));
}

export function lookUp(folder: string, specifier: string, rules: Rules): string | undefined {
  if (isPath(specifier)) return atPath(joined(folder, specifier), rules);
  const [, name = "", subpath = ""] = /^((?:@[^/]*\/)?[^/]*)(.*)/.exec(specifier) ?? [];
  const hasMaps = rules.conditions !== undefined;
  const scope = scopeOf(folder, rules.inputs);
  const own = manifestIn(scope, rules.inputs);
  if (scope && hasMaps && name.startsWith("#")) return inMap(scope, specifier, rules);
  if (scope && hasMaps && own.exports && own.name === name) return inMap(scope, `.${subpath}`, rules);

  const root = installed(folder, name, rules);
  if (root === undefined) return undefined;
  const { exports, typesVersions } = manifestIn(root, rules.inputs);
  if (exports && hasMaps) return inMap(root, `.${subpath}`, rules);
  // Which files these name depends on the version of TypeScript.
  if (typesVersions && rules.mainFields.includes("types")) return undefined;
  return subpath ? atPath(joined(root, `.${subpath}`), rules) : (asFile(root, rules) ?? inFolder(root, rules));
}

function installed(folder: string, name: string, rules: Rules): string | undefined {
  const yarn = nodeModule as { findPnpApi?: (from: string) => PlugAndPlay | null };
  const plugAndPlay = yarn.findPnpApi?.(`${folder}/`);
  if (plugAndPlay) return plugAndPlay.resolveToUnqualified(name, `${folder}/`) ?? undefined;
  return foldersUpFrom(folder, { leavesPackage: true })
    .map((above) => path.join(above, "node_modules", name))
    .find((root) => rules.inputs.kindOf(path.dirname(root)) && (rules.inputs.kindOf(root) ?? asFile(root, rules)));
}

interface PlugAndPlay {
  resolveToUnqualified: (name: string, from: string) => string | null;
}

function inMap(root: string, request: string, rules: Rules): string | undefined {
  const isImport = request.startsWith("#");
  const map = withConditionsApplied(manifestIn(root, rules.inputs)[isImport ? "imports" : "exports"], rules);
  let targets: string[];
  try {
    targets = isImport ? resolveImports(map, request, []) : resolveExports(map, request.slice(2), []);
  } catch {
    return undefined;
  }
  return firstOf(rules.triesEachTarget ? targets : targets.slice(0, 1), (target) => {
    if (/^#|(?:^|\/)\.\.\//.test(target)) return undefined;
    if (!isPath(target)) return lookUp(root, target, rules.forPackages ?? rules);
    return existing((rules.targets ?? rules.spellings)(path.join(root, target)), rules);
  });
}

/** Gives each subpath a list of all the targets that apply. The library would stop at the first condition that does. */
function withConditionsApplied(field: unknown, { conditions = [] }: Rules): PathConditionsMap {
  const targetsIn = (value: unknown): unknown[] => {
    if (typeof value !== "object" || value === null) return [value];
    const applies = (key: string) => Array.isArray(value) || key === "default" || conditions.includes(key);
    return Object.entries(value).flatMap(([key, inner]) => (applies(key) ? targetsIn(inner) : []));
  };
  const upToNull = (targets: unknown[]) => (targets.includes(null) ? targets.slice(0, targets.indexOf(null)) : targets);
  const subpaths = Object.entries(field ?? {}).filter(([key]) => /^[.#]/.test(key));
  const entries = subpaths.length > 0 ? subpaths : [[".", field]];
  return Object.fromEntries(entries.map(([key, value]) => [key, upToNull(targetsIn(value))])) as PathConditionsMap;
}

export function atPath(written: string, rules: Rules): string | undefined {
  return asFile(written, rules) ?? (rules.isStrict ? undefined : inFolder(written, rules));
}

function asFile(written: string, rules: Rules): string | undefined {
  if (written.endsWith(path.sep)) return undefined;
  const extended = rules.isStrict ? [] : rules.extensions.map((extension) => written + extension);
  return existing([...rules.spellings(written), ...extended], rules);
}

function inFolder(folder: string, given: Rules): string | undefined {
  const rules = { ...given, isStrict: false };
  const manifest = manifestIn(folder, rules.inputs);
  const main = rules.mainFields.map((field) => manifest[field]).find((value) => value && typeof value === "string");
  const indexOf = (parent: string) => asFile(path.join(parent, rules.index ?? "index"), rules);
  if (typeof main !== "string") return indexOf(folder);
  const target = joined(folder, main);
  return existing(rules.targets?.(target) ?? [], rules) ?? asFile(target, rules) ?? indexOf(target) ?? indexOf(folder);
}

export function existing(files: string[], { inputs }: Rules): string | undefined {
  return files.find((file) => inputs.kindOf(file) === "file");
}
