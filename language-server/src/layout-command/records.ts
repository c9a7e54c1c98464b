import { readFileSync, statSync } from "node:fs";
import path from "node:path";
import type { SourceCode } from "eslint";
import {
  type LayoutRecord,
  recordsAround,
  recordsAt,
  recordsIn,
} from "../../../eslint-plugin/src/analysis/layout/index";
import { counted } from "../../../eslint-plugin/src/analysis/numerals";
import { causeOf, UsageError } from "../../../eslint-plugin/src/cli/errors";
import { withDeclarations } from "../../../eslint-plugin/src/declarations/index";
import { describeOversize } from "../../../eslint-plugin/src/standalone/limits";
import { lintWithDefaults } from "../linting/bundled";
import { scriptPathOf } from "../linting/defaults";
import type { Target } from "./options";

export function recordsOf(target: Target): LayoutRecord[] {
  const sourceCode = parse(target.file);
  return withDeclarations(sourceCode, recordsAtTarget(sourceCode, target));
}

function recordsAtTarget(sourceCode: SourceCode, { file, line, column }: Target): LayoutRecord[] {
  if (line === undefined) return recordsIn(sourceCode);

  const text = sourceCode.lines[line - 1];
  if (text === undefined)
    throw new UsageError(`${file} has no line ${line}: it has ${counted(sourceCode.lines.length, "line")}.`);
  if (column === undefined) return recordsOnLine(sourceCode, line);
  if (column < 1 || column > text.length + 1) throw new UsageError(`Line ${line} of ${file} has no column ${column}.`);
  return recordsAround(sourceCode, sourceCode.getIndexFromLoc({ line, column: column - 1 }));
}

export function parse(file: string): SourceCode {
  const filePath = path.resolve(file);
  const { sourceCode, syntaxError } = lintWithDefaults(
    readSource(file),
    scriptPathOf("javascript", filePath) ?? filePath,
  );
  if (sourceCode) return sourceCode;
  const place = syntaxError?.line ? `:${syntaxError.line}:${syntaxError.column}` : "";
  throw new UsageError(`${file}${place} is not JavaScript or TypeScript. ${syntaxError?.message ?? ""}`);
}

function readSource(file: string): string {
  try {
    const stats = statSync(file);
    if (!stats.isFile()) throw new Error("it is not a regular file");
    const oversize = describeOversize(stats.size);
    if (oversize) throw new UsageError(`${file}: ${oversize}`);
    return readFileSync(file, "utf8");
  } catch (error) {
    throw error instanceof UsageError ? error : new UsageError(`Cannot read ${file}: ${causeOf(error)}.`);
  }
}

/** Those of anything on the line, or else those of the function that the line ends in. */
function recordsOnLine(sourceCode: SourceCode, line: number): LayoutRecord[] {
  const starts = sourceCode.ast.tokens.filter(({ loc }) => loc.start.line === line).map(({ range }) => range[0]);
  const found = starts.flatMap((start) => recordsAt(sourceCode, start));
  // A buffer and its view give one record under two names.
  const keys = found.map(({ fields }) => JSON.stringify(fields));
  if (found.length > 0) return found.filter((_, index) => keys.indexOf(keys[index] ?? "") === index);
  return recordsAround(sourceCode, starts.at(-1) ?? sourceCode.getIndexFromLoc({ line, column: 0 }));
}
