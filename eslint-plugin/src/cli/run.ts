import { createRequire } from "node:module";
import path from "node:path";
import plugin from "../index";
import { type SuppressionFiles, SuppressionsError, suppressionsFor } from "../standalone/suppressions";
import { VendorError, vendorRuntime } from "../standalone/vendor";
import { ResultCache } from "./cache";
import { checkFile } from "./check-file";
import { formatDiffs } from "./diff";
import { causeOf, UsageError } from "./errors";
import { findFiles, type SourceFile } from "./files/find-files";
import { componentParserName, isInstalledFor } from "./files/languages";
import { displayPath } from "./files/paths";
import { formats } from "./formats";
import { summarise } from "./formats/summary";
import { type Command, HELP, type Options, parseCommand } from "./options";
import { exitCodeFor, type FileReport, isFailure } from "./report";
import { pageOf } from "./rule-pages";
import { count, Progress, tell } from "./terminal";
import { mapOnThreads } from "./threads";

function requireEslintVersion(): string {
  const advice = "Install version 8.57, 9 or 10 beside it: npm install --save-dev eslint";
  if (!isInstalledFor(import.meta.filename, "eslint")) throw new UsageError(`ESLint is not installed. ${advice}`);
  const { version } = createRequire(import.meta.filename)("eslint/package.json") as { version: string };
  const [major = 0, minor = 0] = version.split(".").map(Number);
  if (major < 8 || (major === 8 && minor < 57)) throw new UsageError(`ESLint ${version} is too old. ${advice}`);
  return version;
}

function withoutUnreadableComponents(files: SourceFile[]): SourceFile[] {
  const skippedByParser = new Map<string, number>();
  const readable = files.filter(({ realPath }) => {
    const parser = componentParserName(realPath);
    if (parser === undefined || isInstalledFor(realPath, parser)) return true;
    skippedByParser.set(parser, (skippedByParser.get(parser) ?? 0) + 1);
    return false;
  });
  for (const [parser, skipped] of skippedByParser) {
    tell(`Skipped ${count(skipped, "component")}. To check components, install ${parser}.`);
  }
  if (files.length > 0 && readable.length === 0) throw new UsageError("No other files to check.");
  return readable;
}

function saveCache(cache: ResultCache): void {
  try {
    cache.save();
  } catch (error) {
    tell(`Could not save the cache: ${causeOf(error)}.`);
  }
}

function tellAboutDevDependencies(reports: FileReport[]): void {
  for (const specifier of new Set(reports.flatMap(({ fixed }) => fixed?.devDependencyImport ?? []))) {
    tell(
      `Fixes now import "${specifier}", which is a dev dependency. If you ship this code unbundled, ` +
        `add endian-runtime to "dependencies", or run endian-lint --vendor src/endian.js.`,
    );
  }
}

function tellAboutMissingRuntime(reports: FileReport[]): void {
  const waiting = reports.flatMap(({ messages }) => messages).filter(({ lacksRuntime }) => lacksRuntime).length;
  if (waiting === 0) return;
  tell(
    `Remedies for ${count(waiting, "hazard")} need the runtime, which cannot be imported there. ` +
      `To copy it into your package, run endian-lint --vendor src/endian.js (or .ts).`,
  );
}

function printDiffs(reports: FileReport[]): void {
  process.stdout.write(formatDiffs(reports));
  for (const { path: file, messages } of reports)
    for (const { message } of messages.filter(isFailure)) tell(`${displayPath(file)}: ${message}`);
  tell(summarise(reports));
}

function vendor(file: string): void {
  const target = path.resolve(file);
  try {
    const { manifest, notes } = vendorRuntime(target, path.join(path.dirname(import.meta.filename), "vendored"));
    tell(`Wrote ${displayPath(target)}, and named it in ${displayPath(manifest)}. Fixes now import from it.`);
    notes.forEach(tell);
  } catch (error) {
    throw new UsageError(
      error instanceof VendorError ? error.message : `Could not vendor to ${file}: ${causeOf(error)}.`,
    );
  }
}

async function check(options: Options): Promise<number> {
  const { settings, cacheFile, isDryRun } = options;
  const eslintVersion = requireEslintVersion();
  const files = withoutUnreadableComponents(findFiles(options, tell));
  if (settings.types && files.length > 0) (await import("./tsconfig")).requireUsableTsconfigs(files);
  const cache = cacheFile === undefined ? undefined : new ResultCache(cacheFile, settings, eslintVersion);
  const suppressionFiles: SuppressionFiles = new Map();
  const suppressions = new Map(files.map((file) => [file, suppressionsFor(file.path, suppressionFiles)]));

  const progress = new Progress(files.length);
  const reports = await mapOnThreads(files, options, (file, thread) => {
    progress.start(displayPath(file.path));
    return checkFile(file, { settings, isDryRun, suppressions: suppressions.get(file) ?? {}, thread, cache });
  });
  progress.clear();

  if (cache) saveCache(cache);
  if (isDryRun) printDiffs(reports);
  else process.stdout.write(formats[options.format](reports));
  tellAboutMissingRuntime(reports);
  tellAboutDevDependencies(reports);
  return exitCodeFor(reports);
}

async function perform(command: Command): Promise<number> {
  if ("vendorTo" in command && command.vendorTo !== undefined) vendor(command.vendorTo);
  if (command.name === "check") return check(command.options);
  if (command.name === "help") process.stdout.write(HELP);
  if (command.name === "version") process.stdout.write(`${plugin.meta.version}\n`);
  if (command.name === "explain") process.stdout.write(pageOf(command.rule));
  return 0;
}

/** Gives the exit code. */
export async function run(args: string[]): Promise<number> {
  try {
    return await perform(parseCommand(args));
  } catch (error) {
    if (error instanceof UsageError || error instanceof SuppressionsError) tell(error.message);
    else console.error("endian-lint: Unexpected error.", error);
    return 2;
  }
}
