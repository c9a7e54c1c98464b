import { createRequire } from "node:module";
import plugin from "../index";
import { uninterrupted } from "../standalone/interrupts";
import { type SuppressionFiles, SuppressionsError, suppressionsFor } from "../standalone/suppressions";
import { ResultCache } from "./cache";
import { checkFile } from "./check-file";
import { Copies } from "./copies";
import { formatDiffs } from "./diff";
import { causeOf, UsageError } from "./errors";
import { findFiles, type SourceFile } from "./files/find-files";
import { componentParserName, isInstalledFor } from "./files/languages";
import { displayPath } from "./files/paths";
import { formats } from "./formats";
import { summarise } from "./formats/summary";
import { type Command, HELP, type LintSettings, type Options, parseCommand } from "./options";
import { exitCodeFor, type FileReport, isFailure } from "./report";
import { pageOf } from "./rule-pages";
import { count, Progress, tell } from "./terminal";
import { mapOnThreads } from "./threads";
import { vendor } from "./vendor-command";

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

async function saveCache(cache: ResultCache): Promise<void> {
  try {
    await uninterrupted(() => {
      cache.save();
    });
  } catch (error) {
    tell(`Could not save the cache: ${causeOf(error)}.`);
  }
}

function tellAboutDevDependencies(reports: FileReport[]): void {
  for (const specifier of new Set(reports.flatMap(({ fixed }) => fixed?.devDependencyImport ?? []))) {
    tell(
      `Fixes now import "${specifier}", which is a dev dependency. If you ship this code unbundled, ` +
        `move ${specifier.replace(/\/.*/, "")} to "dependencies".`,
    );
  }
}

function tellAboutMissingRuntime(reports: FileReport[]): void {
  const all = reports.flatMap(({ messages }) => messages).flatMap(({ runtimeAdvice }) => runtimeAdvice ?? []);
  for (const advice of new Set(all)) {
    const waiting = all.filter((each) => each === advice).length;
    tell(`Remedies for ${count(waiting, "hazard")} need the runtime${advice}`);
  }
}

function printDiffs(reports: FileReport[], copyDiffs: string[]): void {
  process.stdout.write(formatDiffs([...copyDiffs, ...reports.flatMap(({ fixed }) => fixed?.diff ?? [])]));
  for (const { path: file, messages } of reports)
    for (const { message } of messages.filter(isFailure)) tell(`${displayPath(file)}: ${message}`);
  tell(summarise(reports));
}

function tellAboutRulesThatAreOff({ preset, extraRules, unsafeFixesFor }: LintSettings): void {
  if (unsafeFixesFor.length === Object.keys(plugin.rules).length) return;
  const isOn = (rule: string): boolean =>
    extraRules.includes(rule) || `endian/${rule}` in { ...plugin.configs[preset].rules };
  for (const rule of unsafeFixesFor.filter((each) => !isOn(each)))
    tell(`--unsafe-fixes-for ${rule} has no effect, as that rule is off. Add --rule ${rule}.`);
}

async function check(options: Options): Promise<number> {
  const { settings, cacheFile, isDryRun } = options;
  const eslintVersion = requireEslintVersion();
  const files = withoutUnreadableComponents(findFiles(options, tell));
  if (settings.types && files.length > 0) (await import("./tsconfig")).requireUsableTsconfigs(files);
  const cache = cacheFile === undefined ? undefined : new ResultCache(cacheFile, settings, eslintVersion);
  const suppressionFiles: SuppressionFiles = new Map();
  const suppressions = new Map(files.map((file) => [file, suppressionsFor(file.path, suppressionFiles)]));

  const copies = new Copies(isDryRun);
  const progress = new Progress(files.length);
  const reports = await mapOnThreads(files, options, (file, thread) => {
    progress.start(displayPath(file.path));
    return checkFile(file, { settings, isDryRun, suppressions: suppressions.get(file) ?? {}, thread, cache, copies });
  });
  progress.clear();

  if (cache) await saveCache(cache);
  const copyDiffs = isDryRun ? copies.diffs() : [];
  if (isDryRun) printDiffs(reports, copyDiffs);
  else process.stdout.write(formats[options.format](reports));
  copies.notes().forEach(tell);
  tellAboutRulesThatAreOff(settings);
  tellAboutMissingRuntime(reports);
  tellAboutDevDependencies(reports);
  return Math.max(exitCodeFor(reports), copyDiffs.length > 0 ? 1 : 0);
}

async function perform(command: Command): Promise<number> {
  if ("vendorTo" in command && command.vendorTo !== undefined) {
    requireEslintVersion();
    await vendor(command.vendorTo, command.options);
  }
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
