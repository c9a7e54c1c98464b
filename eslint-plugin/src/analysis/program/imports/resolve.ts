// A file's code may be read in several ways: under two configs, by two versions of TypeScript, by Node or a bundler.
// A specifier leads to a file only if no such reading finds another.
import { isBuiltin } from "node:module";
import path from "node:path";
import { isDefined, only } from "../../collections";
import { DECLARATIONS, JAVASCRIPT, SOURCES_OF, TYPESCRIPT } from "../../knowledge/file-extensions";
import type { Request } from "../definitions/meaning";
import { atPath, firstOf, isPath, lookUp, type Rules } from "./lookup";
import { aliasesOf, type Project, projectsOf } from "./projects";
import { Inputs, realPathOf } from "./stamps";
import { asTypeScript, NODE_CONDITIONS } from "./typescript";

export interface Resolution {
  /** Undefined where the specifier leads to no file, or to no certain one. */
  path: string | undefined;
  inputs: Inputs;
}

/** The code of a module, or the declarations that a package keeps beside it. */
export type Wanted = "code" | "types";

/** A file that no config includes may be run by a bundler or by Node. */
const WITHOUT_CONFIG: Project[] = [{ module: "preserve" }, { module: "node16" }];

export function resolve(importer: string, request: Request, wanted: Wanted): Resolution {
  const inputs = new Inputs();
  if (request.specifier === "") return { path: undefined, inputs };
  const real = realPathOf(importer);
  try {
    const found =
      wanted === "types" || TYPESCRIPT.includes(path.extname(importer))
        ? // TypeScript starts from a link, and what runs the code from the file behind it.
          [...new Set([importer, real])].flatMap((file) => inEachProject(file, request, wanted, inputs))
        : asJavaScript(real, request, inputs);
    return { path: only([...new Set(found.filter(isDefined).map(realPathOf))]), inputs };
  } catch {
    // A package.json or tsconfig.json holds something that makes no sense.
    return { path: undefined, inputs };
  }
}

function inEachProject(file: string, request: Request, wanted: Wanted, inputs: Inputs): (string | undefined)[] {
  const { owners, nearest } = projectsOf(file, inputs);
  const projects = owners.length > 0 ? owners : [...nearest, ...WITHOUT_CONFIG];
  const wantsCode = wanted === "code" && !DECLARATIONS.test(file);
  return projects.flatMap((project) => asTypeScript(file, request, project, wantsCode, inputs));
}

function asJavaScript(file: string, { specifier, by }: Request, inputs: Inputs): (string | undefined)[] {
  const isImport = by !== "require";
  // An import is a URL, and a bundler gives `./a.js?raw` a meaning of its own.
  if (isBuiltin(specifier) || (isImport && /[?%]|.#/.test(specifier))) return [];
  const folder = path.dirname(file);
  const node: Rules = {
    inputs,
    spellings: (written) => [written],
    extensions: [".js", ".json", ".node"],
    isStrict: isImport,
    mainFields: ["main"],
    conditions: [isImport ? "import" : "require", ...NODE_CONDITIONS],
  };
  const found = lookUp(folder, specifier, node);
  if (found && isPath(specifier)) return [found];

  // What Node cannot find is meant for a bundler. Those differ in the extension that they try first.
  const bundlers = [[...JAVASCRIPT, ...TYPESCRIPT], [...JAVASCRIPT, ...TYPESCRIPT].reverse()].map((extensions) => ({
    ...node,
    spellings: (written: string) => [written, ...sourcesFor(written)],
    extensions: [...extensions, ".json"],
    isStrict: false,
    mainFields: ["module", "main"],
  }));
  const { owners, nearest } = projectsOf(file, inputs);
  const aliases = (found ? owners : [...owners, ...nearest]).map((project) => aliasesOf(folder, specifier, project));
  const aliased = aliases.flatMap((paths) => bundlers.map((rules) => firstOf(paths, (alias) => atPath(alias, rules))));
  if (found || aliased.some(isDefined)) return [found, ...aliased];
  return bundlers.map((rules) => lookUp(folder, specifier, rules));
}

function sourcesFor(written: string): string[] {
  const extension = path.extname(written);
  return (SOURCES_OF[extension] ?? []).map((source) => written.slice(0, -extension.length) + source);
}
