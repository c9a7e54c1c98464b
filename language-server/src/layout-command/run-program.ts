import type { ByteSource } from "../../../eslint-plugin/src/analysis/layout/index";
import { printable, wantsColour } from "../../../eslint-plugin/src/cli/terminal";
import { runProgram } from "../../../runner/src/launch";
import type { RunRecord } from "../../../runner/src/protocol";
import { markdownOf } from "../layout-tables/markdown";
import { runDataOf, runTableOf } from "../layout-tables/run-table";
import { sourceOf, withSampleFile } from "../layout-tables/samples";
import type { Execution } from "./execution";
import type { Options } from "./options";
import { jsonOf, textOf } from "./text";

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

/** `absence` is set where the program read nothing of the sample. Throws a `UsageError` for bad input. */
export async function layoutOfRun(
  execution: Execution,
  options: Options,
): Promise<{ output: string; absence?: string }> {
  const { sample } = execution;
  const record = await untilInterrupted((signal) => runProgram({ ...execution, home: import.meta.dirname, signal }));
  const apply = (source: ByteSource) => render(record, options, source);
  const output = typeof sample === "string" ? withSampleFile(sample, apply) : apply(sourceOf(sample));
  return record.fields.length > 0
    ? { output }
    : { output, absence: `${printable(record.name)} read nothing of the sample.` };
}

/** A signal ends the program, and then us, once its temporary sample has been removed. */
async function untilInterrupted<Result>(work: (signal: AbortSignal) => Promise<Result>): Promise<Result> {
  const abort = new AbortController();
  const interrupt = (name: NodeJS.Signals) => {
    abort.abort(name);
  };
  for (const name of SIGNALS) process.on(name, interrupt);
  try {
    return await work(abort.signal);
  } finally {
    for (const name of SIGNALS) process.off(name, interrupt);
    if (abort.signal.aborted) process.kill(process.pid, abort.signal.reason as NodeJS.Signals);
  }
}

function render(record: RunRecord, { format, radix }: Options, source: ByteSource): string {
  if (format === "json") return jsonOf({ records: [runDataOf(record, source)] });
  const tables = [runTableOf(record, radix, source)];
  return format === "markdown" ? markdownOf(tables) : textOf(tables, wantsColour());
}
