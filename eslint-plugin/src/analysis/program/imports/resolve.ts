import { isBuiltin } from "node:module";
import path from "node:path";
import { resolveWithConfig } from "./package-resolver";
import { DECLARATIONS_OF, JAVASCRIPT, SOURCES_OF, TYPESCRIPT } from "../../knowledge/file-extensions";
import { Recent } from "./recent";
import { Inputs } from "./stamps";

export interface Resolution {
  /** Undefined where the specifier leads to no file. */
  path: string | undefined;
  inputs: Inputs;
}

/** The code of a module, or the declarations that a package keeps beside it. */
export type Wanted = "code" | "types";

export function isDeclarations(file: string): boolean {
  return Object.values(DECLARATIONS_OF).some(([extension = ""]) => file.endsWith(extension));
}

const resolutions = new Recent<string, Resolution>(2000);

export function resolve(importer: string, specifier: string, wanted: Wanted): Resolution {
  const folder = path.dirname(importer);
  const isTypeScript = TYPESCRIPT.includes(path.extname(importer));
  const key = [folder, specifier, wanted, isTypeScript].join("\0");
  const known = resolutions.get(key);
  if (known?.inputs.areUnchanged) return known;

  const inputs = new Inputs();
  const isRelative = specifier.startsWith("./") || specifier.startsWith("../");
  // Most imports name a file nearby, and finding that here spares loading the resolver.
  const nearby = isRelative && wanted === "code" ? spellingsOf(path.resolve(folder, specifier), isTypeScript) : [];
  const found =
    nearby.find((candidate) => inputs.kindOf(candidate) === "file") ??
    (isBuiltin(specifier) ? undefined : resolveWithConfig(folder, specifier, wanted, inputs));
  const resolution = { path: found, inputs };
  resolutions.set(key, resolution);
  return resolution;
}

/** TypeScript prefers a source to the JavaScript that may have been compiled from it. Node knows only the JavaScript. */
function spellingsOf(written: string, isTypeScript: boolean): string[] {
  const extension = path.extname(written);
  const sources = SOURCES_OF[extension]?.map((source) => written.slice(0, -extension.length) + source);
  if (sources) return isTypeScript ? [...sources, written] : [written, ...sources];
  const extensions = isTypeScript ? [...TYPESCRIPT, ...JAVASCRIPT] : [...JAVASCRIPT, ...TYPESCRIPT];
  return [written, ...extensions.map((added) => written + added)];
}
