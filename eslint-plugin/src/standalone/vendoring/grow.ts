import { realpathSync } from "node:fs";
import type { CopyFormat } from "../../fixes/copy-format";
import { copiesFor, isTypeScript, type VendoredFile, vendoredFileAt } from "../../fixes/vendored-file";
import { replaceSource } from "../write";
import { namesOfKind, whyFrozen } from "./catalogue";
import { copyText } from "./copy-text";
import { stemOf } from "./specifiers";
import { likelyExports, usesInFile, wordsIn } from "./uses-in-file";

/** Helpers that a copy is to gain. */
export interface Addition {
  copy: string;
  helpers: string[];
}

export function formatOf({ path, isCommonJs }: VendoredFile): CopyFormat {
  if (isTypeScript(path)) return "typescript";
  return isCommonJs ? "commonjs" : "module";
}

/** Its helpers and its types. */
export function exportsOf({ text, helpers = [] }: VendoredFile): string[] {
  const words = new Set(wordsIn(text));
  return [...helpers, ...namesOfKind("type").filter((name) => words.has(name))];
}

/** Undefined where it has them already. It loses nothing that it had. */
export function grownText(copy: VendoredFile, helpers: readonly string[]): string | undefined {
  const known = namesOfKind("helper");
  const added = helpers.filter((helper) => known.includes(helper) && copy.helpers?.includes(helper) === false);
  if (added.length === 0) return undefined;
  const reason = whyFrozen(copy);
  if (reason !== undefined) throw new Error(reason);
  const text = copyText([...exportsOf(copy), ...added], formatOf(copy));
  return copy.text.includes("\r\n") ? text.replaceAll("\n", "\r\n") : text;
}

/** Gives whether the file changed. */
export function addToCopy({ copy: path, helpers }: Addition): boolean {
  const copy = vendoredFileAt(path);
  if (!copy) throw new Error("it cannot be read");
  const text = grownText(copy, helpers);
  if (text !== undefined) replaceSource(realpathSync(path), Buffer.from(copy.text), Buffer.from(text));
  return text !== undefined;
}

/** What a file imports from a copy that lacks it and can be added to. */
export function additionsFor(file: string, text: string): Addition[] {
  return copiesFor(file).flatMap(({ copy, owner }) => {
    if (!copy.helpers || copy.path === file) return [];
    const mentioned = namesOfKind("helper").filter(
      (helper) => !copy.helpers?.includes(helper) && text.includes(helper),
    );
    const mayImport = text.includes(stemOf(copy.path)) ? mentioned : likelyExports(mentioned);
    if (mayImport.length === 0 || whyFrozen(copy) !== undefined) return [];
    const used = usesInFile(text, file, { path: copy.path, owner });
    const helpers = mentioned.filter((helper) => used.includes(helper));
    return helpers.length > 0 ? [{ copy: copy.path, helpers }] : [];
  });
}
