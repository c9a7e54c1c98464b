// TypeScript's module resolution, without loading TypeScript.
import { isBuiltin } from "node:module";
import path from "node:path";
import { DECLARATIONS, SOURCES_OF, STAND_INS, TYPESCRIPT } from "../../knowledge/file-extensions";
import type { Request } from "../definitions/meaning";
import { atPath, existing, firstOf, isPath, lookUp, manifestIn, type Rules, scopeOf } from "./lookup";
import { aliasesOf, type Project } from "./projects";
import type { Inputs } from "./stamps";

export const NODE_CONDITIONS = ["node", "node-addons", "module-sync"];

/** An extension, with the `.d` of declarations. */
const EXTENSION = /(?:\.d(?=\.[cm]?ts$))?\.\w+$/;

const extensionOf = (file: string): string => EXTENSION.exec(file)?.[0] ?? "";
const isTyped = (extension: string): boolean => TYPESCRIPT.includes(extension) || DECLARATIONS.test(extension);

type Mode = [module: string, resolution: "node10" | "node16" | "bundler"];

/** The file under each mode that the project may mean. For code, declarations give way to what they describe. */
export function asTypeScript(
  file: string,
  { specifier, by }: Request,
  project: Project,
  wantsCode: boolean,
  inputs: Inputs,
): (string | undefined)[] {
  const folder = path.dirname(file);
  const isLocal = isPath(specifier) || specifier.startsWith("#");
  // Under `rootDirs`, TypeScript may take a file for `.`, where all else takes the folder.
  if (project.rootDirs && /(?:^|\/)\.\.?$/.test(specifier)) return [];
  const aliases = aliasesOf(folder, specifier, project);
  // An extension that `paths` adds is meant as it stands.
  const exactly = (alias: string, rules: Rules) =>
    extensionOf(alias) === extensionOf(specifier) ? undefined : existing([alias], rules);
  const aliased = (rules: Rules) => firstOf(aliases, (alias) => exactly(alias, rules) ?? atPath(alias, rules));
  const direct = (rules: Rules) => (isBuiltin(specifier) ? undefined : lookUp(folder, specifier, rules));

  return modesOf(project).flatMap(([module, resolution]) => {
    const syntax = syntaxOf(file, by, module, inputs);
    const custom = project.customConditions ?? [];
    const conditions = ["types", syntax, ...(resolution === "bundler" ? [] : ["node"]), ...custom];
    const rulesFor = (accepts: (extension: string) => boolean): Rules => ({
      ...spellingsIn(project, accepts),
      inputs,
      isStrict: syntax === "import" && resolution === "node16",
      mainFields: ["typings", "types", "main"],
      conditions: hasMaps(project, resolution, specifier) ? conditions : undefined,
      triesEachTarget: true,
    });
    // Among packages, and under `node10` everywhere, types anywhere come before JavaScript.
    const typed = rulesFor(isTyped);
    const first = resolution === "node10" ? typed : { ...rulesFor(() => true), forPackages: typed };
    const found = aliased(first) ?? direct(isLocal ? first : typed);
    if (!wantsCode) return found ?? (isLocal ? undefined : lookUp(folder, typesPackageOf(specifier), typed));
    if (found && !DECLARATIONS.test(found)) return found;

    const code = { ...rulesFor((extension) => !isTyped(extension)), mainFields: ["main"] };
    const runBy = (host: string[]) => {
      const rules = { ...code, conditions: [syntax, ...host, ...custom] };
      return firstOf(aliases, (alias) => atPath(alias, rules)) ?? direct(rules);
    };
    if (found && isPath(specifier)) return existing(code.spellings(found), code);
    // Only `node16` says whether Node or a bundler runs the code.
    if (found) return resolution === "node16" ? runBy(NODE_CONDITIONS) : [runBy(NODE_CONDITIONS), runBy([])];
    const untyped = aliased(code) ?? direct(isLocal && first !== typed ? { ...first, forPackages: code } : code);
    // `node10` ignores `exports`, and Node does not.
    return untyped && resolution === "node10" ? [untyped, runBy(NODE_CONDITIONS)] : untyped;
  });
}

/** TypeScript 6 changed the defaults of `module` and `moduleResolution`, so a config that leaves them out may mean two modes. */
function modesOf(project: Project): Mode[] {
  const module = project.module?.toLowerCase();
  const resolution = project.moduleResolution?.toLowerCase();
  if (resolution === "classic") return [];
  if (/^node(?:16|18|20|next)$/.test(resolution ?? module ?? "")) return [["node16", "node16"]];
  const current: Mode = [module ?? "esnext", resolution?.startsWith("node") ? "node10" : "bundler"];
  return resolution || (module && module !== "commonjs") ? [current] : [current, ["commonjs", "node10"]];
}

function hasMaps(project: Project, resolution: string, specifier: string): boolean {
  const option = specifier.startsWith("#") ? project.resolvePackageJsonImports : project.resolvePackageJsonExports;
  return resolution === "bundler" ? option !== false : resolution === "node16";
}

/** What the request is compiled to. */
function syntaxOf(file: string, by: Request["by"], module: string, inputs: Inputs): "import" | "require" {
  if (by === "require") return by;
  if (by === "import()" && (module === "node16" || module === "preserve")) return "import";
  if (/\.[cm]ts$/.test(file)) return file.endsWith(".mts") ? "import" : "require";
  if (module !== "node16") return module === "commonjs" ? "require" : "import";
  return manifestIn(scopeOf(path.dirname(file), inputs), inputs).type === "module" ? "import" : "require";
}

function typesPackageOf(specifier: string): string {
  return `@types/${specifier.replace(/^@([^/]*)\//, "$1__")}`;
}

function spellingsIn(project: Project, accepts: (extension: string) => boolean) {
  const { moduleSuffixes, outDir, declarationDir, path: config = "", rootDir = path.dirname(config) } = project;
  const suffixes = moduleSuffixes?.length ? moduleSuffixes : [""];
  const endings = (extension: string) =>
    (STAND_INS[extension] ?? []).filter(accepts).flatMap((other) => suffixes.map((suffix) => suffix + other));
  const spellings = (written: string) =>
    endings(extensionOf(written)).map((ending) => written.replace(EXTENSION, "") + ending);
  const targets = (written: string) => {
    const output = [declarationDir, outDir].find((folder) => folder && written.startsWith(folder + path.sep));
    const isOwnOutput = output !== undefined && !written.includes(`${path.sep}node_modules${path.sep}`);
    const extension = extensionOf(written);
    const source = isOwnOutput ? rootDir + written.slice(output.length).replace(EXTENSION, "") : undefined;
    const sources = source ? (SOURCES_OF[extension] ?? []).map((other) => source + other) : [];
    if (isTyped(extension) && accepts(extension)) return [...sources, written];
    return [...sources, ...(TYPESCRIPT.includes(extension) ? [written] : []), ...spellings(written)];
  };
  return { spellings, targets, extensions: endings(".js") };
}
