// All that the language server and the command line need of declared layouts, as plain data.
import type { SourceCode } from "@typescript-eslint/utils/ts-eslint";
import { type Analysis, analysisOf } from "../analysis/file";
import type { LayoutRecord } from "../analysis/layout";
import { comparisonsIn } from "./comparison";
import { type Declaration, resolve } from "./declaration";
import { declaringAt, type Insertion } from "./declaring";
import { type ComparedRecord, withDeclaration } from "./records";
import type { Settings } from "./tags";

export { ABI_NAMES, type AbiName, DeclarationError, isAbiName } from "../c-reader";
export { type Declaration, declarationInHeader, SCRIPT_FILE } from "./declaration";
export { type Printable, structOfRecord } from "./inferred";
export { printAsC } from "./print-c";
export { printAsStruct } from "./print-struct";
export { type ComparedField, type ComparedRecord, type DeclaredField, recordOfDeclaration } from "./records";
export type { Settings };

function fileOf(sourceCode: object): Analysis {
  return analysisOf(sourceCode as SourceCode);
}

/** Adds to each record what the tag of its function declares. */
export function withDeclarations(sourceCode: object, records: readonly LayoutRecord[]): ComparedRecord[] {
  return records.map((record) => withDeclaration(fileOf(sourceCode), record));
}

/** The records that the tag at an offset is compared with. */
export function recordsOfTagAt(
  sourceCode: object,
  offset: number,
): { range: [number, number]; records: ComparedRecord[] } | undefined {
  for (const { tags, records } of comparisonsIn(fileOf(sourceCode))) {
    const tag = tags.find(({ range }) => range[0] <= offset && offset <= range[1]);
    if (tag && records.length > 0)
      return {
        range: tag.range,
        records: withDeclarations(
          sourceCode,
          records.map(({ record }) => record),
        ),
      };
  }
  return undefined;
}

/** A record of the runtime that a file defines. Throws a `DeclarationError`. */
export function declarationInScript(sourceCode: object, name: string, settings: Settings): Declaration {
  return resolve(fileOf(sourceCode), { file: "", name, ...settings }, 1);
}

export function tagToDeclare(sourceCode: object, offset: number): Insertion | undefined {
  return declaringAt(fileOf(sourceCode), offset);
}
