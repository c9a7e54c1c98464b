// Reads the name of a class out of a JSDoc type.
import { type Analysis, perFile } from "../../file";
import type { Node } from "../../syntax/ast";
import { variableNamed } from "../scopes";
import { variableSlot } from "../slots";
import type { Imported, Meaning } from "./meaning";
import { follow } from "./objects";

/** `Reader`, `?io.Reader` or `import("./io.js").Reader | null`. */
const NAMED_TYPE =
  /^\s*[?!]?(?:import\(["']([^"']+)["']\)|([\w$]+))((?:\.[\w$]+)*)=?(?:\s*\|\s*(?:null|undefined))*\s*$/;
const TYPEDEF_OF_IMPORT = /@typedef\s+\{import\(["']([^"']+)["']\)\.([\w$]+)\}\s+([\w$]+)/g;
const IMPORT_TAG = /@import\s+\{([^{}]*)\}\s+from\s+["']([^"']+)["']/g;
const IMPORTED_NAME = /([\w$]+)(?:\s+as\s+([\w$]+))?/g;

/** The instances of the class or interface that a JSDoc type names. */
export function documentedInstances(
  file: Analysis,
  type: string | undefined,
  at: Node | undefined,
): Meaning | undefined {
  const [, specifier, name, members = ""] = NAMED_TYPE.exec(type ?? "") ?? [];
  let meaning = specifier === undefined ? at && meaningOfName(file, name, at) : { specifier, steps: [] };
  for (const member of members.split(".").slice(1)) meaning &&= follow(file, meaning, `.${member}`);
  return meaning && follow(file, meaning, "new");
}

function meaningOfName(file: Analysis, name: string | undefined, at: Node): Meaning | undefined {
  if (name === undefined) return undefined;
  const declared = variableNamed(file, name, at)?.identifiers[0];
  return declared ? variableSlot(file, declared) : importedInComments(file).get(name);
}

const importedInComments = perFile(({ sourceCode: { text } }): Map<string | undefined, Imported> => {
  const names = new Map<string | undefined, Imported>();
  for (const [, specifier = "", exported, local] of text.matchAll(TYPEDEF_OF_IMPORT))
    names.set(local, { specifier, steps: [`.${exported}`] });
  for (const [, list = "", specifier = ""] of text.matchAll(IMPORT_TAG)) {
    for (const [, exported, local] of list.matchAll(IMPORTED_NAME))
      names.set(local ?? exported, { specifier, steps: [`.${exported}`] });
  }
  return names;
});
