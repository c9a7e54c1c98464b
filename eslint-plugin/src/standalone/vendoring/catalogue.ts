import { accessSync, constants, readFileSync } from "node:fs";
import path from "node:path";
import { isEdited } from "../../fixes/copy-header";
import type { VendoredFile } from "../../fixes/vendored-file";
import { VENDORING_SETTING, type VendoringHost } from "../../fixes/vendoring-host";

/** One top-level name of the runtime. Its texts are as in a module, which exports the helpers and the types. */
export interface Declaration {
  name: string;
  kind: "helper" | "type" | "internal";
  /** Set for the fields, `readStream` and what only they need. */
  isForRecords?: true;
  /** The other declarations that it names. */
  needs: string[];
  /** TypeScript in the newer syntax, without which it does not pass the type checker. */
  checked: string;
  typescript: string;
  javascript: string;
}

interface Catalogue {
  licence: string;
  declarations: Declaration[];
}

let loaded: Catalogue | undefined;

/** The build puts it beside the bins. */
export function catalogue(): Catalogue {
  const file = path.join(path.dirname(import.meta.filename), "vendored/catalogue.json");
  return (loaded ??= JSON.parse(readFileSync(file, "utf8")) as Catalogue);
}

export function namesOfKind(...kinds: Declaration["kind"][]): string[] {
  return catalogue().declarations.flatMap(({ name, kind }) => (kinds.includes(kind) ? name : []));
}

/** What a new copy holds where the package may use anything. A field is copied only where it is named. */
export function basicHelpers(): string[] {
  return catalogue().declarations.flatMap(({ name, kind, isForRecords }) =>
    kind === "helper" && !isForRecords ? name : [],
  );
}

/** With all that they need, in the order of the runtime's source. */
export function declarationsFor(names: Iterable<string>): Declaration[] {
  const { declarations } = catalogue();
  const wanted = new Set(names);
  for (const name of wanted) declarations.find((each) => each.name === name)?.needs.forEach((need) => wanted.add(need));
  return declarations.filter(({ name }) => wanted.has(name));
}

/** Why rewriting a copy would lose something or override its protection, if it would. */
export function whyFrozen({ path: file, text, helpers }: VendoredFile): string | undefined {
  if (!helpers) return "endian-lint did not write it";
  if (isEdited(text)) return "it has been edited";
  const known = namesOfKind("helper");
  if (helpers.some((helper) => !known.includes(helper))) return "a later version of endian-lint wrote it";
  try {
    accessSync(file, constants.W_OK);
    return undefined;
  } catch {
    return "it is read-only";
  }
}

export function vendoringSettings(cwd?: string): { [VENDORING_SETTING]: VendoringHost } {
  const addable = (copy: VendoredFile): string[] => (whyFrozen(copy) === undefined ? namesOfKind("helper") : []);
  return { [VENDORING_SETTING]: { addable, cwd } };
}

/** ESLint settings that let fixes import helpers which the copy does not have yet. */
export const GROWS_COPIES = vendoringSettings();
