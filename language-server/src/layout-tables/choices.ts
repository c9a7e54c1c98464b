// What the user says about a layout, beside its bytes: values from the caller, and where it starts.
import {
  fieldsLeftBy,
  type Given,
  isNameOf,
  type LayoutRecord,
} from "../../../eslint-plugin/src/analysis/layout/index";

/** The indexes of the fields that are shown. Those that a given value rules out are not. */
export function fieldsShown(record: LayoutRecord, given: Given): Set<number> {
  return given.size === 0 ? new Set(record.fields.keys()) : fieldsLeftBy(record, given);
}

/** A record that is shown alone starts where the user says that it does. */
export function withStartGiven(records: LayoutRecord[], isStartGiven: boolean): LayoutRecord[] {
  return isStartGiven && records.length === 1
    ? records.map((record) => ({ ...record, isStartUnknown: undefined }))
    : records;
}

/** Says so where a given name is none that the records rest on, as when it is misspelt. */
export function remarkOnGiven(records: LayoutRecord[], given: Given): string | undefined {
  const paths = records.flatMap(({ formulas = [] }) =>
    formulas.flatMap((each) => (each.kind === "given" ? each.name : [])),
  );
  const unused = [...given.keys()].filter((name) => !paths.some((path) => isNameOf(name, path)));
  if (unused.length === 0 || records.length === 0) return undefined;
  const known = paths.length === 0 ? "" : ` It rests on ${[...new Set(paths)].join(", ")}.`;
  return `The layout does not rest on ${unused.join(" or ")}.${known}`;
}
