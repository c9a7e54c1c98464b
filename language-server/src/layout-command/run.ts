import type { ByteSource, LayoutRecord } from "../../../eslint-plugin/src/analysis/layout/index";
import { wantsColour } from "../../../eslint-plugin/src/cli/terminal";
import { version } from "../../../package.json";
import { markdownOf } from "../layout-tables/markdown";
import { readingsOf, requireStartWithin, type Sample } from "../layout-tables/readings";
import { sourceOf, withSampleFile } from "../layout-tables/samples";
import { tableOf } from "../layout-tables/table";
import { HELP, type Options, parseOptions } from "./options";
import { recordsOf } from "./records";
import { jsonOf, textOf } from "./text";

const MAX_PASSES = 1000;

/** `absence` is set where there is no record. Throws a `UsageError` for bad input. */
export function run(args: string[]): { output: string; absence?: string } {
  const options = parseOptions(args);
  if (options === "help") return { output: HELP };
  if (options === "version") return { output: `${version}\n` };

  const { target, sample, at } = options;
  const records = recordsOf(target);
  const apply = (source: ByteSource) => render(records, options, { source, at, maxPasses: MAX_PASSES });
  const output =
    typeof sample === "string"
      ? withSampleFile(sample, apply)
      : sample
        ? apply(sourceOf(sample))
        : render(records, options);
  if (records.length > 0) return { output };
  const place = [target.file, target.line, target.column].filter(Boolean).join(":");
  return { output, absence: `No record is read or written ${target.line ? "at" : "in"} ${place}.` };
}

function render(records: LayoutRecord[], { format, radix }: Options, sample?: Sample): string {
  if (sample) requireStartWithin(sample);
  if (format === "json") return jsonOf({ records: records.map((record) => dataOf(record, sample)) });
  const tables = records.map((record) => tableOf(record, radix, sample));
  return format === "markdown" ? markdownOf(tables) : textOf(tables, wantsColour());
}

/** A field has the values of its first occurrence. One in a loop also lists them all. */
function dataOf(record: LayoutRecord, sample: Sample | undefined): object {
  const readings = sample && readingsOf(record, sample);
  const fields = record.fields.map((field, index) => {
    const all = readings?.byField[index] ?? [];
    return { ...field, ...all[0], ...((all.length > 1 || all[0]?.passes) && { occurrences: all }) };
  });
  return { ...record, steps: undefined, fields, ...(readings?.isCutShort && { isCutShort: true }) };
}
