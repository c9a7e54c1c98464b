import { existsSync } from "node:fs";
import path from "node:path";
import ts from "typescript";
import { UsageError } from "./errors";
import type { SourceFile } from "./files/find-files";
import { directoriesUpFrom, displayPath } from "./files/paths";

/** An `extends` that cannot be read, is not found, or is circular. Unknown options pass: they may be newer than ours. */
const BROKEN_EXTENDS = new Set([5083, 6053, 18000]);

function nearestConfig(directory: string): string | undefined {
  return directoriesUpFrom(directory)
    .flatMap((above) => [path.join(above, "tsconfig.json"), path.join(above, "jsconfig.json")])
    .find((candidate) => existsSync(candidate));
}

function firstProblemIn(configFile: string): ts.Diagnostic | undefined {
  const read = ts.readConfigFile(configFile.replaceAll(path.sep, "/"), (file) => ts.sys.readFile(file));
  if (read.error) return read.error;
  const withoutFileSearch = { ...ts.sys, readDirectory: () => [] };
  const { errors } = ts.parseJsonConfigFileContent(read.config, withoutFileSearch, path.dirname(configFile));
  return errors.find(({ code }) => BROKEN_EXTENDS.has(code));
}

/** TypeScript's project service carries on with default options after a broken config, and so would miss hazards. */
export function requireUsableTsconfigs(files: SourceFile[]): void {
  const directories = new Set(files.map((file) => path.dirname(file.realPath)));
  const configFiles = new Set([...directories].flatMap((directory) => nearestConfig(directory) ?? []));
  if (configFiles.size === 0) {
    throw new UsageError("--types needs a tsconfig.json or jsconfig.json, and there is none above the files to check.");
  }
  for (const configFile of configFiles) {
    const problem = firstProblemIn(configFile);
    if (!problem) continue;
    const line = problem.file ? `:${problem.file.getLineAndCharacterOfPosition(problem.start ?? 0).line + 1}` : "";
    const text = ts.flattenDiagnosticMessageText(problem.messageText, " ");
    throw new UsageError(`Could not use ${displayPath(configFile)}${line}: ${text}`);
  }
}
