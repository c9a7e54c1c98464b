import { readingsOf } from "../../../language-server/src/layout-tables/readings";
import { sourceOf } from "../../../language-server/src/layout-tables/samples";

/** Each number in what a decoder returns, under the name of the nearest property. */
export function numbersIn(value, name = null) {
  if (typeof value === "number" || typeof value === "bigint") return [{ name, value: Number(value) }];
  if (typeof value !== "object" || value === null || ArrayBuffer.isView(value)) return [];
  return Object.entries(value).flatMap(([key, inner]) => numbersIn(inner, Array.isArray(value) ? name : key));
}

/** The rows of some records on some bytes. `shown` is the decoded value, or where there is none, the value. */
export function rowsOn(records, bytes, given = {}) {
  const sample = {
    source: sourceOf(Uint8Array.from(bytes)),
    at: 0,
    maxPasses: 1000,
    given: new Map(Object.entries(given)),
  };
  return records.flatMap((record) =>
    readingsOf(record, sample).byField.flatMap((readings, index) =>
      readings.map((reading) => {
        const row = { ...record.fields[index], ...reading };
        const name = row.name
          ?.replace(/\[\]$| \(.*\)$/, "")
          .split(".")
          .at(-1);
        return { ...row, name, shown: "decoded" in row ? row.decoded : row.isDecodedUnknown ? undefined : row.value };
      }),
    ),
  );
}

const isEqual = (shown, value) => Object.is(Number(shown) + 0, value + 0) && shown !== null;

/** The returned numbers that no row shows under their name, and the rows that give a name a number that the run did not. */
export function compared(returned, rows) {
  const numbers = numbersIn(returned);
  const isShown = ({ name, value }) =>
    rows.some((row) => (name === null || row.name === name) && isEqual(row.shown, value));
  const isContradicted = (row) => {
    const namesakes = numbers.filter(({ name }) => name !== null && name === row.name);
    const isSure = !row.isUncertain && typeof row.shown === "number";
    return isSure && namesakes.length > 0 && !namesakes.some(({ value }) => isEqual(row.shown, value));
  };
  return { numbers, missing: numbers.filter((number) => !isShown(number)), contradicted: rows.filter(isContradicted) };
}
