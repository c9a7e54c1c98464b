import { readdirSync, readFileSync, realpathSync } from "node:fs";
import path from "node:path";
import { isTypeScript, takesLanguageOf, vendoredFileAt } from "../fixes/vendored-file";
import plugin from "../index";
import { decode } from "../standalone/encoding";
import { uninterrupted } from "../standalone/interrupts";
import { MAX_FILE_BYTES } from "../standalone/limits";
import { type SuppressionFiles, suppressionsFor } from "../standalone/suppressions";
import { addToCopy } from "../standalone/vendoring/grow";
import { VendorError, vendorRuntime } from "../standalone/vendoring/vendor";
import { causeOf, UsageError } from "./errors";
import { findFiles, type SourceFile } from "./files/find-files";
import { componentParserName, isInstalledFor } from "./files/languages";
import { directoriesUpFrom, displayPath, isWithin } from "./files/paths";
import type { Options } from "./options";
import { isHazard } from "./report";
import { count, Progress, tell } from "./terminal";
import { mapOnThreads } from "./threads";

const LINTER_CONFIG = /^(?:eslint\.config\.|\.eslintrc|\.oxlintrc)/;

/** The copy also serves the project's own ESLint. Its config is only searched as text, and never run. */
function rulesNamedInConfig(folder: string): string[] {
  const configsIn = (directory: string): string[] =>
    readdirSync(directory, { withFileTypes: true })
      .filter((entry) => entry.isFile() && LINTER_CONFIG.test(entry.name))
      .map(({ name }) => readFileSync(path.join(directory, name), "utf8"));
  for (const directory of directoriesUpFrom(folder)) {
    const text = readable(() => configsIn(directory))?.join("\n");
    if (text) return Object.keys(plugin.rules).filter((rule) => text.includes(`/${rule}`) && !isInPreset(rule));
  }
  return [];
}

function isInPreset(rule: string): boolean {
  return plugin.configs.recommended.rules?.[`endian/${rule}`] !== undefined;
}

function readable<Contents>(read: () => Contents): Contents | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}

function canBeChecked({ realPath, size }: SourceFile): boolean {
  const parser = componentParserName(realPath);
  return size <= MAX_FILE_BYTES && (parser === undefined || isInstalledFor(realPath, parser));
}

interface Needs {
  helpers: string[];
  filesWithHazards: string[];
}

/** Fixes the package's files in memory, to see what they would import. A file that fails is for the check to report. */
async function needsOfFixes(copy: string, folder: string, options: Options): Promise<Needs> {
  const search = { ...options, paths: options.namesPaths ? options.paths : [folder], mayFindNothing: true };
  const [realCopy, realFolder] = [realpathSync(copy), realpathSync(folder)];
  const files = findFiles(search, () => undefined).filter(
    (file) => file.realPath !== realCopy && isWithin(realFolder, file.realPath) && canBeChecked(file),
  );
  const extraRules = [...options.settings.extraRules, ...rulesNamedInConfig(folder)];
  const settings = { ...options.settings, extraRules, fix: true };
  const suppressionFiles: SuppressionFiles = new Map();
  const progress = new Progress(files.length);
  const filesWithHazards: string[] = [];
  const wanted = await mapOnThreads(files, { ...options, settings }, async (file, thread) => {
    progress.start(displayPath(file.path));
    const decoded = readable(() => decode(readFileSync(file.realPath)));
    if (!decoded) return [];
    const suppressions = suppressionsFor(file.path, suppressionFiles);
    const job = { ...settings, file: file.realPath, text: decoded.text, suppressions };
    const outcome = await thread.lint(job).catch(() => undefined);
    if (outcome?.messages.some(isHazard)) filesWithHazards.push(file.realPath);
    return [...(outcome?.fixed?.additions ?? []), ...(outcome?.reserve ?? [])];
  });
  progress.clear();
  const helpers = wanted
    .flat()
    .flatMap((addition) => (realpathSync(addition.copy) === realCopy ? addition.helpers : []));
  return { helpers, filesWithHazards };
}

function tellAboutOtherLanguage(copy: string, files: string[]): void {
  const shutOut = files.filter((file) => !takesLanguageOf(copy, file)).length;
  if (shutOut === 0) return;
  tell(
    isTypeScript(copy)
      ? `${count(shutOut, "JavaScript file")} with hazards cannot import it. For JavaScript, name a .js copy.`
      : `${count(shutOut, "TypeScript file")} with hazards cannot import it. For TypeScript, name a .ts copy or set allowJs.`,
  );
}

export async function vendor(file: string, options: Options): Promise<void> {
  const target = path.resolve(file);
  const write = <Result>(work: () => Result): Promise<Result> =>
    uninterrupted(work).catch((error: unknown) => {
      throw new UsageError(
        error instanceof VendorError ? error.message : `Could not vendor to ${file}: ${causeOf(error)}.`,
      );
    });
  // Fixes import from the copy only once it is there.
  const { manifest, notes } = await write(() => vendorRuntime(target));
  const { helpers, filesWithHazards } = await needsOfFixes(target, path.dirname(manifest), options);
  await write(() => addToCopy({ copy: target, helpers }));
  const held = count(vendoredFileAt(target)?.helpers?.length ?? 0, "helper");
  tell(
    `Wrote ${displayPath(target)} with ${held}, and named it in ${displayPath(manifest)}. Fixes now import from it.`,
  );
  tellAboutOtherLanguage(target, filesWithHazards);
  notes.forEach(tell);
}
