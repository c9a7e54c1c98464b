// `<header>#<struct>`, and the formats that print a layout as source code.
import path from "node:path";
import type { LayoutRecord } from "../../../eslint-plugin/src/analysis/layout/index";
import { UsageError } from "../../../eslint-plugin/src/cli/errors";
import {
  type Declaration,
  DeclarationError,
  declarationInHeader,
  declarationInScript,
  type Printable,
  printAsC,
  printAsStruct,
  SCRIPT_FILE,
  type Settings,
  structOfRecord,
} from "../../../eslint-plugin/src/declarations/index";
import { name as packageName } from "../../../package.json";
import { parse } from "./records";

export function declarationAt(file: string, name: string, settings: Settings): Declaration {
  return asUsage(() =>
    SCRIPT_FILE.test(file)
      ? declarationInScript(parse(file), name, settings)
      : declarationInHeader(path.resolve(file), name, settings),
  );
}

export function sourceTextOf(
  format: "struct" | "c",
  records: LayoutRecord[],
  declaration: Declaration | undefined,
): string {
  const structs: Printable[] = declaration
    ? [{ ...declaration, leftOut: [] }]
    : records.flatMap((record) => structOfRecord(record) ?? []);
  if (structs.length === 0)
    throw new UsageError("No field there has a fixed offset and size, so there is no struct to print.");
  return asUsage(() => (format === "c" ? printAsC(structs) : printAsStruct(structs, `${packageName}/runtime`)));
}

function asUsage<Result>(work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    throw error instanceof DeclarationError ? new UsageError(error.message) : error;
  }
}
