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

/** `absence` is set where the program read nothing of the sample. Throws a `UsageError` for bad input. */
export async function layoutOfRun(
  execution: Execution,
  options: Options,
): Promise<{ output: string; absence?: string }> {
  const { sample } = execution;
  const record = await runProgram({ ...execution, home: import.meta.dirname });
  const apply = (source: ByteSource) => render(record, options, source);
  const output = typeof sample === "string" ? withSampleFile(sample, apply) : apply(sourceOf(sample));
  return record.fields.length > 0
    ? { output }
    : { output, absence: `${printable(record.name)} read nothing of the sample.` };
}

function render(record: RunRecord, { format, radix }: Options, source: ByteSource): string {
  if (format === "json") return jsonOf({ records: [runDataOf(record, source)] });
  const tables = [runTableOf(record, radix, source)];
  return format === "markdown" ? markdownOf(tables) : textOf(tables, wantsColour());
}
