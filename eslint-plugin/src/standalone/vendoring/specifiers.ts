import { isBuiltin } from "node:module";
import path from "node:path";
import { RUNTIME_SPECIFIERS } from "../../fixes/runtime-source";
import { type Package, pathWithin } from "../../fixes/manifest";

/** "perhaps" is for an alias that only the package's own tools can resolve. */
export type Verdict = "yes" | "perhaps" | "no";

/** A copy that may not have been written yet. */
export interface CopyPlace {
  path: string;
  owner: Package;
}

/** Source and output, as `a.ts` and `a.js`, are one module. A bundler's query is no part of its name. */
function withoutExtension(specifier: string): string {
  return specifier.replace(/\?.*$/, "").replace(/(?:\.d)?\.[cm]?[jt]sx?$/, "");
}

/** What every path to the copy ends in. */
export function stemOf(copy: string): string {
  const name = path.basename(withoutExtension(copy));
  return name === "index" ? path.basename(path.dirname(copy)) : name;
}

function endsInStem(specifier: string, copy: string): boolean {
  const last = withoutExtension(specifier)
    .replace(/\/(?:index)?$/, "")
    .split(/[/\\#@~$]/)
    .at(-1);
  return last === stemOf(copy);
}

function stringsIn(value: unknown): string[] {
  if (typeof value === "string") return [value];
  return typeof value === "object" && value !== null ? Object.values(value).flatMap(stringsIn) : [];
}

function isDependency(specifier: string, { manifest }: Package): boolean {
  const name = /^(?:@[^/]+\/)?[^/]+/.exec(specifier)?.[0] ?? "";
  const lists = [manifest.dependencies, manifest.devDependencies, manifest.peerDependencies];
  return (
    isBuiltin(specifier) || RUNTIME_SPECIFIERS.includes(specifier) || lists.some((list) => list?.[name] !== undefined)
  );
}

/** A test may import what the copy compiles to. What is there itself is only a trace of older source. */
function isOutput(file: string, { folder }: Package): boolean {
  return /^(?:dist|build|out|lib|esm|cjs)\//.test(pathWithin(folder, file));
}

export function namesCopy(specifier: string, importer: string, { path: copy, owner }: CopyPlace): Verdict {
  if (/^\.\.?(?:\/|$)/.test(specifier)) {
    const target = path.resolve(path.dirname(importer), withoutExtension(specifier));
    if ([target, path.join(target, "index")].includes(withoutExtension(copy))) return "yes";
    const reachesIntoOutput = isOutput(target, owner) && !isOutput(importer, owner);
    return reachesIntoOutput && endsInStem(specifier, copy) ? "yes" : "no";
  }
  if (isDependency(specifier, owner)) return "no";
  const mapped = stringsIn(owner.manifest.imports?.[specifier]);
  return [specifier, ...mapped].some((each) => endsInStem(each, copy)) ? "yes" : "perhaps";
}

/** Whether package.json offers the copy, or what it compiles to, to the package's users. */
export function isEntryPoint({ path: copy, owner: { manifest } }: CopyPlace): boolean {
  return stringsIn([manifest.exports, manifest.main, manifest.module]).some((entry) => endsInStem(entry, copy));
}
