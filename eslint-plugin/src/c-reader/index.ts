// Reads the layout of a C struct from its source. Nothing is compiled or run.
import path from "node:path";
import type { Target } from "./abis";
import { Header } from "./header";
import { DeclarationError, type Place, type RecordType } from "./model";
import { Preprocessor, type ReadFile } from "./preprocessor";
import { fail, linesOf } from "./tokens";

export { ABI_NAMES, type AbiName, isAbiName, type Target, targetOf } from "./abis";
export type { Header } from "./header";
export * from "./model";
export type { ReadFile };

const MAX_NAMES_LISTED = 5;

/** `start` is where the text starts, and includes are looked for beside its file. */
export function readHeader(text: string, start: Place, target: Target, readFile: ReadFile): Header {
  const preprocessor = new Preprocessor(target, readFile);
  preprocessor.read(start.file, linesOf(start, text));
  return new Header(preprocessor.tokens, target, [...preprocessor.missing]);
}

/** The struct or union with that typedef or tag, and where it is declared. */
export function recordNamed(header: Header, name: string, file: string): Place & { type: RecordType } {
  const found = header.typeNamed(name);
  if (!found) {
    const likeFirst = (other: string) => Number(other.toLowerCase().includes(name.toLowerCase().slice(0, 4)));
    const names = header.recordNames.sort((a, b) => likeFirst(b) - likeFirst(a));
    const more = names.length > MAX_NAMES_LISTED ? " and others" : "";
    const others = names.length > 0 ? ` It has \`${names.slice(0, MAX_NAMES_LISTED).join("`, `")}\`${more}.` : "";
    throw new DeclarationError(`${path.basename(file)} has no struct \`${name}\`.${others}${header.note}`);
  }
  const { type, token } = found;
  if (type.form !== "struct" && type.form !== "union") fail(token, `\`${name}\` is not a struct or a union.`);
  return { type, file: token.file, line: token.line };
}
