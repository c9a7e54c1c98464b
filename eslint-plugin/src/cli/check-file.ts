import { readFileSync } from "node:fs";
import { findRuntimeSource } from "../fixes/runtime-source";
import { describeOversize } from "../standalone/limits";
import type { ResultCache } from "./cache";
import { causeOf, hasCode } from "./errors";
import { decode } from "./files/encoding";
import type { SourceFile } from "./files/find-files";
import { replaceSource } from "./files/write";
import type { LintOutcome } from "./lint";
import type { LintSettings } from "./options";
import { failure, type FileReport, isFailure, isFixable, isHazard, type Message, notice } from "./report";
import type { LintThread } from "./threads";

interface Tools {
  settings: LintSettings;
  thread: LintThread;
  cache: ResultCache | undefined;
}

interface Source {
  file: SourceFile;
  bytes: Buffer;
  text: string;
}

function unchecked(file: SourceFile, reason: Message): FileReport {
  return { path: file.path, messages: [reason], checked: false };
}

function unchanged(file: SourceFile, messages: Message[], ...explanations: Message[]): FileReport {
  return { path: file.path, messages: [...explanations, ...messages], checked: !messages.some(isFailure) };
}

async function lintOrRecall({ file, bytes, text }: Source, { settings, thread, cache }: Tools): Promise<LintOutcome> {
  const cached = cache?.get(file, bytes);
  if (cached && !(settings.fix && cached.some(isFixable))) return { messages: cached };
  const outcome = await thread.lint({ ...settings, file: file.realPath, text });
  // A failure may come from the machine, such as a stack that was too small.
  if (!outcome.messages.some(isFailure)) cache?.set(file, bytes, outcome.messages);
  return outcome;
}

function addedDevDependencyImport({ file, text }: Source, fixedText: string): string | undefined {
  const runtime = findRuntimeSource(file.realPath);
  if (!runtime?.isDevDependency) return undefined;
  const names = (code: string): boolean => ['"', "'"].some((quote) => code.includes(quote + runtime.specifier + quote));
  return names(fixedText) && !names(text) ? runtime.specifier : undefined;
}

function saveFixes(source: Source, encode: (text: string) => Buffer, outcome: LintOutcome, tools: Tools): FileReport {
  const { file, bytes } = source;
  const { messages, fixed } = outcome;
  if (!fixed) return unchanged(file, messages);
  if (fixed.messages.some(isFailure)) {
    return unchanged(file, messages, failure("Not fixed: the result would not parse. This is a bug in endian-lint."));
  }
  const fixedBytes = encode(fixed.text);
  try {
    replaceSource(file.realPath, bytes, fixedBytes);
  } catch (error) {
    return unchanged(file, messages, failure(`Not fixed: ${causeOf(error)}.`));
  }
  tools.cache?.set(file, fixedBytes, fixed.messages);
  const hazards = Math.max(0, messages.filter(isHazard).length - fixed.messages.filter(isHazard).length);
  const devDependencyImport = addedDevDependencyImport(source, fixed.text);
  return { path: file.path, messages: fixed.messages, checked: true, fixed: { hazards, devDependencyImport } };
}

async function checkContents(file: SourceFile, bytes: Buffer, tools: Tools): Promise<FileReport> {
  const decoded = decode(bytes);
  if (decoded.kind === "binary") return unchecked(file, notice("Not checked: the file is binary."));
  if (decoded.kind === "unsupported") {
    return unchecked(file, failure(`Not checked: ${decoded.reason}. Save it as UTF-8.`));
  }
  const source = { file, bytes, text: decoded.text };
  const outcome = await lintOrRecall(source, tools);
  if (decoded.kind === "exact") return saveFixes(source, decoded.encode, outcome, tools);

  const advice = `${decoded.reason}. Save the file as UTF-8.`;
  if (outcome.fixed) return unchanged(file, outcome.messages, failure(`Not fixed: ${advice}`));
  if (outcome.messages.some(isFailure)) return unchanged(file, outcome.messages, notice(`Possible cause: ${advice}`));
  return unchanged(file, outcome.messages);
}

/** Never throws: what goes wrong with one file goes in its report, and the other files are still checked. */
export async function checkFile(file: SourceFile, tools: Tools): Promise<FileReport> {
  const oversize = describeOversize(file.size);
  if (oversize) return unchecked(file, notice(oversize));
  try {
    return await checkContents(file, readFileSync(file.realPath), tools);
  } catch (error) {
    const cause = hasCode(error, "ERR_WORKER_OUT_OF_MEMORY")
      ? "out of memory. Raise the limit with NODE_OPTIONS=--max-old-space-size=<MiB>"
      : causeOf(error).replaceAll("\n", "; ");
    return unchecked(file, failure(`Not checked: ${cause}.`));
  }
}
