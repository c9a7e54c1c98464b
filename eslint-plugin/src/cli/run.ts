import { createRequire } from "node:module";
import plugin from "../index";
import { ResultCache } from "./cache";
import { checkFile } from "./check-file";
import { causeOf, UsageError } from "./errors";
import { findFiles, type SourceFile } from "./files/find-files";
import { componentParserName, isInstalledFor } from "./files/languages";
import { displayPath } from "./files/paths";
import { formats } from "./formats";
import { HELP, type Options, parseOptions } from "./options";
import { exitCodeFor, type FileReport } from "./report";
import { count, Progress, tell } from "./terminal";
import { mapOnThreads } from "./threads";

function requireEslintVersion(): string {
  const advice = "Install version 9 or 10 beside it: npm install --save-dev eslint";
  if (!isInstalledFor(import.meta.filename, "eslint")) throw new UsageError(`ESLint is not installed. ${advice}`);
  const { version } = createRequire(import.meta.filename)("eslint/package.json") as { version: string };
  if (Number.parseInt(version) < 9) throw new UsageError(`ESLint ${version} is too old. ${advice}`);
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
        `add endian-runtime to "dependencies" and import from there.`,
    );
  }
}

async function check(options: Options): Promise<number> {
  const { settings, cacheFile } = options;
  const eslintVersion = requireEslintVersion();
  const files = withoutUnreadableComponents(findFiles(options, tell));
  if (settings.types && files.length > 0) (await import("./tsconfig")).requireUsableTsconfigs(files);
  const cache = cacheFile === undefined ? undefined : new ResultCache(cacheFile, settings, eslintVersion);

  const progress = new Progress(files.length);
  const reports = await mapOnThreads(files, options, (file, thread) => {
    progress.start(displayPath(file.path));
    return checkFile(file, { settings, thread, cache });
  });
  progress.clear();

  if (cache) saveCache(cache);
  process.stdout.write(formats[options.format](reports));
  tellAboutDevDependencies(reports);
  return exitCodeFor(reports);
}

/** Gives the exit code. */
export async function run(args: string[]): Promise<number> {
  try {
    const options = parseOptions(args);
    if (typeof options !== "string") return await check(options);
    process.stdout.write(options === "help" ? HELP : `${plugin.meta.version}\n`);
    return 0;
  } catch (error) {
    if (error instanceof UsageError) tell(error.message);
    else console.error("endian-lint: Unexpected error.", error);
    return 2;
  }
}
