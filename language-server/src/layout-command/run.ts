import type { ByteSource, Given, LayoutRecord } from "../../../eslint-plugin/src/analysis/layout/index";
import { wantsColour } from "../../../eslint-plugin/src/cli/terminal";
import { recordOfDeclaration } from "../../../eslint-plugin/src/declarations/index";
import { version } from "../../../package.json";
import { markdownOf } from "../layout-tables/markdown";
import { readingsOf, requireStartWithin, type Sample } from "../layout-tables/readings";
import { sourceOf, withSampleFile } from "../layout-tables/samples";
import { tableOf } from "../layout-tables/table";
import { declarationAt, sourceTextOf } from "./declared";
import { HELP, type Options, parseOptions } from "./options";
import { recordsOf } from "./records";
import { jsonOf, textOf } from "./text";
import { fieldsShown, remarkOnGiven, withStartGiven } from "../layout-tables/choices";
import { expectationOf, expectationTable } from "../layout-tables/expectations";

const MAX_PASSES = 1000;

/** `absence` is set where there is no record. Throws a `UsageError` for bad input. */
export function run(args: string[]): { output: string; absence?: string; remark?: string | undefined } {
  const options = parseOptions(args);
  if (options === "help") return { output: HELP };
  if (options === "version") return { output: `${version}\n` };

  const { target, sample, at, given, isStartGiven, declared, format } = options;
  const declaration = declared && declarationAt(declared.file, declared.name, declared);
  const records = declaration ? [recordOfDeclaration(declaration)] : withStartGiven(recordsOf(target), isStartGiven);
  if (records.length > 0 && (format === "struct" || format === "c"))
    return { output: sourceTextOf(format, records, declaration) };
  const apply = (source: ByteSource) => render(records, options, { source, at, maxPasses: MAX_PASSES, given });
  const output =
    typeof sample === "string"
      ? withSampleFile(sample, apply)
      : sample
        ? apply(sourceOf(sample))
        : render(records, options);
  if (records.length > 0) return { output, remark: remarkOnGiven(records, given) };
  const place = [target.file, target.line, target.column].filter(Boolean).join(":");
  return { output, absence: `No record is read or written ${target.line ? "at" : "in"} ${place}.` };
}

function render(records: LayoutRecord[], { format, radix, given, expected }: Options, sample?: Sample): string {
  if (sample) requireStartWithin(sample);
  const expectations =
    sample && records.length > 0
      ? [...expected].map(([name, value]) => expectationOf(records, sample, name, value))
      : [];
  if (format === "json")
    return jsonOf({
      records: records.map((record) => dataOf(record, given, sample)),
      ...(expected.size > 0 && { expectations }),
    });
  const tables = [
    ...records.map((record) => tableOf(record, radix, sample, given)),
    ...expectations.map((each) => expectationTable(each, radix)),
  ];
  return format === "markdown" ? markdownOf(tables) : textOf(tables, wantsColour());
}

/** A field has the values of its first occurrence. One in a loop also lists them all. */
function dataOf(record: LayoutRecord, given: Given, sample: Sample | undefined): object {
  const { byField, isCutShort, doubts = [] } = (sample && readingsOf(record, sample)) ?? {};
  const shown = [...fieldsShown(record, given)].sort((a, b) => a - b);
  const fields = record.fields.flatMap((field, index) => {
    if (!shown.includes(index)) return [];
    const [all = [], other] = [byField?.[index], shown.indexOf(field.shares?.field ?? -1)];
    const shares = other < 0 ? undefined : { ...field.shares, field: other };
    const first = all.find(({ name }) => name !== null) ?? all[0];
    return { ...field, shares, ...first, ...((all.length > 1 || first?.passes) && { occurrences: all }) };
  });
  const ending = { ...(isCutShort && { isCutShort }), ...(doubts.length > 0 && { stops: doubts }) };
  return { ...record, steps: undefined, formulas: undefined, fields, ...ending };
}
