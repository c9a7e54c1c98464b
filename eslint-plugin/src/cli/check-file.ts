import { readFileSync } from "node:fs";
import { mayHandleBytes } from "../rules/signs-of-bytes";
import { decode } from "../standalone/encoding";
import { uninterrupted } from "../standalone/interrupts";
import { describeOversize } from "../standalone/limits";
import { isListed, type SuppressedCounts, suppressedRules } from "../standalone/suppressions";
import { additionsFor } from "../standalone/vendoring/grow";
import { replaceSource } from "../standalone/write";
import type { ResultCache } from "./cache";
import type { Copies } from "./copies";
import { diffOf } from "./diff";
import { causeOf, hasCode } from "./errors";
import type { SourceFile } from "./files/find-files";
import type { LintOutcome, LintResult } from "./lint";
import { appliesSuggestionsOf, type LintSettings } from "./options";
import {
  failure,
  type FileReport,
  hasSuggestion,
  isFailure,
  isFixable,
  isHazard,
  type Message,
  notice,
} from "./report";
import type { LintThread } from "./threads";

interface Tools {
  settings: LintSettings;
  /** Whether fixes are shown, and not saved. */
  isDryRun: boolean;
  suppressions: SuppressedCounts;
  thread: LintThread;
  copies: Copies;
  cache: ResultCache | undefined;
}

interface Source {
  file: SourceFile;
  bytes: Buffer;
  text: string;
}

/** ESLint's own record of why a message is not shown. */
const BY_SUPPRESSIONS_FILE = { suppressions: [{ kind: "file", justification: "" }] };

const NOTHING_FOUND: LintOutcome = { messages: [], disabled: [], dependencies: [] };

const HAS_ZEROS = failure(
  "Not checked: it has zero bytes, like UTF-32, or UTF-16 without a byte-order mark. Save it as UTF-8.",
);

function unchecked(file: SourceFile, reason: Message): FileReport {
  return { path: file.path, messages: [reason], suppressed: [], checked: false };
}

function withoutOfferIfListed(message: Message, suppressions: SuppressedCounts): Message {
  const isKept = isHazard(message) && isListed(message.ruleId, suppressions);
  return isKept ? { ...message, fixable: false, hasSuggestion: false } : message;
}

function reportOf(
  file: SourceFile,
  { messages, disabled }: LintResult,
  tools: Tools,
  ...explanations: Message[]
): FileReport {
  const rules = suppressedRules(messages, tools.suppressions);
  const isSuppressed = (message: Message): boolean =>
    isHazard(message) && message.severity === 2 && rules.has(message.ruleId);
  const shown = messages.filter((message) => !isSuppressed(message));
  return {
    path: file.path,
    messages: [...explanations, ...shown.map((message) => withoutOfferIfListed(message, tools.suppressions))],
    suppressed: [...disabled, ...messages.filter(isSuppressed).map((each) => ({ ...each, ...BY_SUPPRESSIONS_FILE }))],
    checked: !messages.some(isFailure),
  };
}

async function lintOrRecall({ file, bytes, text }: Source, tools: Tools): Promise<LintOutcome> {
  const { settings, suppressions, thread, cache } = tools;
  const wouldChange = (message: Message): boolean =>
    isFixable(message) || (appliesSuggestionsOf(settings, message.ruleId) && hasSuggestion(message));
  const cached = cache?.get(file, bytes);
  if (cached && !(settings.fix && cached.messages.some(wouldChange))) return cached;
  const outcome = await thread.lint({ ...settings, file: file.realPath, text, suppressions, isCached: !!cache });
  // A failure may come from the machine, such as a stack that was too small.
  if (!outcome.messages.some(isFailure)) cache?.set(file, bytes, outcome);
  return outcome;
}

async function saveFixes(
  source: Source,
  encode: (text: string) => Buffer,
  outcome: LintOutcome,
  tools: Tools,
): Promise<FileReport> {
  const { file, bytes } = source;
  const { messages, fixed } = outcome;
  if (fixed?.messages.some(isFailure)) {
    return reportOf(
      file,
      outcome,
      tools,
      failure("Not fixed: the result would not parse. This is a bug in endian-lint."),
    );
  }
  const imported = tools.settings.fix ? additionsFor(file.realPath, source.text) : [];
  const additions = [...imported, ...(fixed?.additions ?? [])];
  const fixedBytes = fixed && !tools.isDryRun ? encode(fixed.text) : undefined;
  const write = (): void => {
    for (const addition of additions) tools.copies.add(addition);
    if (fixedBytes) replaceSource(file.realPath, bytes, fixedBytes);
  };
  try {
    if (additions.length > 0 || fixedBytes) await uninterrupted(write);
  } catch (error) {
    return reportOf(file, outcome, tools, failure(`Not fixed: ${causeOf(error)}.`));
  }
  if (!fixed) return reportOf(file, outcome, tools);
  if (fixedBytes) tools.cache?.set(file, fixedBytes, fixed);
  const hazards = Math.max(0, messages.filter(isHazard).length - fixed.messages.filter(isHazard).length);
  const devDependency = messages.find((message) => message.devDependency && fixed.text.includes(message.devDependency));
  return {
    ...reportOf(file, fixed, tools),
    fixed: {
      hazards,
      unsafe: Math.min(fixed.unsafe, hazards),
      devDependencyImport: devDependency?.devDependency,
      diff: tools.isDryRun ? diffOf(file.path, source.text, fixed.text) : undefined,
    },
  };
}

/** The first line that was not read as it was written. */
function firstUnreadLine(text: string): number {
  return text.slice(0, text.indexOf("\uFFFD")).split(/\r\n?|\n/).length;
}

async function checkContents(file: SourceFile, bytes: Buffer, tools: Tools): Promise<FileReport> {
  const { text, encode } = decode(bytes);
  const hasZeros = text.includes("\0");
  // MPEG transport streams share the extension .ts.
  if (hasZeros && !encode)
    return unchecked(file, file.path.endsWith(".ts") ? notice("Not checked: the file is binary.") : HAS_ZEROS);
  const source = { file, bytes, text };
  // Zeros between the characters would hide every sign.
  const outcome = hasZeros || mayHandleBytes(text) ? await lintOrRecall(source, tools) : NOTHING_FOUND;
  const hasFailed = outcome.messages.some(isFailure);
  if (hasZeros && hasFailed) return unchecked(file, HAS_ZEROS);
  if (encode) return saveFixes(source, encode, outcome, tools);

  const advice = `line ${firstUnreadLine(text)} is not UTF-8, but Latin-1, another encoding or damaged. Save the file as UTF-8.`;
  if (outcome.fixed) return reportOf(file, outcome, tools, failure(`Not fixed: ${advice}`));
  return hasFailed
    ? reportOf(file, outcome, tools, notice(`Possible cause: ${advice}`))
    : reportOf(file, outcome, tools);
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
    return { ...unchecked(file, failure(`Not checked: ${cause}.`)), isRunFailure: true };
  }
}
