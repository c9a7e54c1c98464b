// get-tsconfig's own reader is not used: it does not say which files it read, and gives up on a base that is missing.
import path from "node:path";
import { createFilesMatcher, createPathsMatcher, type TsConfigJson } from "get-tsconfig";
import { JAVASCRIPT, TYPESCRIPT } from "../../knowledge/file-extensions";
import { isPath, joined, lookUp } from "./lookup";
import { foldersUpFrom, type Inputs, realPathOf } from "./stamps";

/** The options of a tsconfig.json or jsconfig.json, with its bases merged in and its paths made absolute. */
export interface Project extends TsConfigJson.CompilerOptions, Pick<TsConfigJson, "files" | "include" | "exclude"> {
  path?: string;
  /** The folder of the config that gave `paths`. */
  pathsFolder?: string;
}

const PATH_OPTIONS = ["baseUrl", "rootDir", "rootDirs", "outDir", "declarationDir", "files", "include", "exclude"];

/** The projects that include a file, found as an editor finds them. If there are none, `nearest` may yet import it. */
export function projectsOf(file: string, inputs: Inputs): { owners: Project[]; nearest: Project[] } {
  let nearest: Project[] | undefined;
  for (const folder of foldersUpFrom(path.dirname(file))) {
    const config = ["tsconfig.json", "jsconfig.json"]
      .map((name) => path.join(folder, name))
      .find((config) => inputs.kindOf(config));
    if (!config) continue;
    const projects = withReferences(config, inputs);
    const owners = projects.filter((project) => includes(project, file));
    if (owners.length > 0) return { owners, nearest: [] };
    nearest ??= projects;
  }
  return { owners: [], nearest: nearest ?? [] };
}

function includes({ path: config = "", files, include, exclude, ...compilerOptions }: Project, file: string): boolean {
  const isComponent = ![...JAVASCRIPT, ...TYPESCRIPT].includes(path.extname(file));
  // Left to find out whether case matters, the matcher would write a file.
  const match = createFilesMatcher({ path: config, config: { files, include, exclude, compilerOptions } }, true);
  return match((isComponent ? `${file}.ts` : file).replaceAll(path.sep, "/")) !== undefined;
}

function withReferences(first: string, inputs: Inputs): Project[] {
  const configs = new Set([first]);
  for (const config of configs) {
    for (const reference of (inputs.readJson(config) as TsConfigJson).references ?? []) {
      const target = path.resolve(path.dirname(config), reference.path);
      configs.add(target.endsWith(".json") ? target : path.join(target, "tsconfig.json"));
    }
  }
  return [...configs].map((config) => {
    const project = { allowJs: path.basename(config) === "jsconfig.json" || undefined, ...read(config, [], inputs) };
    return { ...project, allowJs: project.allowJs ?? project.checkJs, path: config };
  });
}

/** `extenders` are the configs that led here, starting with the project's own. */
function read(config: string, extenders: string[], inputs: Inputs): Project {
  if (extenders.includes(config)) throw new Error(`${config} extends itself.`);
  const folder = path.dirname(config);
  const json = inputs.readJson(config, path.dirname(extenders[0] ?? config)) as TsConfigJson;
  const { compilerOptions, files, include, exclude } = json;
  const own = Object.entries<unknown>({ ...compilerOptions, files, include, exclude })
    .filter(([, value]) => value !== undefined)
    // A null takes back what a base has set.
    .map(([name, value]) => [
      name,
      value && PATH_OPTIONS.includes(name) ? absolute(folder, value) : (value ?? undefined),
    ]);
  const bases = [json.extends ?? []].flat().flatMap((base) => baseAt(folder, base, inputs) ?? []);
  const inherited = bases.map((base) => read(base, [...extenders, config], inputs));
  return Object.assign(
    {},
    ...inherited,
    Object.fromEntries(own),
    compilerOptions?.paths && { pathsFolder: folder },
  ) as Project;
}

function absolute(folder: string, value: unknown): unknown {
  return Array.isArray(value) ? value.map((item) => absolute(folder, item)) : path.resolve(folder, String(value));
}

function baseAt(folder: string, specifier: string, inputs: Inputs): string | undefined {
  const rules = { inputs, spellings: (file: string) => [file], extensions: [".json"], index: "tsconfig" };
  const base = lookUp(folder, specifier, {
    ...rules,
    mainFields: ["tsconfig"],
    conditions: ["require", "types", "node"],
  });
  return base && !isPath(specifier) ? realPathOf(base) : base;
}

/** Where `paths` or `baseUrl` send a name, or `rootDirs` a path, best first. */
export function aliasesOf(folder: string, specifier: string, project: Project): string[] {
  if (isPath(specifier)) return inRootDirs(joined(folder, specifier), project.rootDirs ?? []);
  const { baseUrl, pathsFolder = folder, path: config = folder } = project;
  const paths = Object.fromEntries(
    Object.entries(project.paths ?? {}).map(([name, to]) => [
      name,
      to.map((one) => joined(baseUrl ?? pathsFolder, one)),
    ]),
  );
  const match = createPathsMatcher({ path: config, config: { compilerOptions: { paths, baseUrl } } });
  return match?.(specifier).map((alias) => path.normalize(alias)) ?? [];
}

function inRootDirs(written: string, roots: string[]): string[] {
  const [own] = roots.filter((root) => written.startsWith(root + path.sep)).sort((a, b) => b.length - a.length);
  return own === undefined ? [] : [own, ...roots].map((root) => root + written.slice(own.length));
}
