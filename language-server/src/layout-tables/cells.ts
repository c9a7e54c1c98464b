import type { LayoutField } from "../../../eslint-plugin/src/analysis/layout/index";
import type { Radix } from "./model";
import type { Reading } from "./readings";
import { isText, type Value } from "./values";

const FLOAT32_DIGITS = [1, 2, 3, 4, 5, 6, 7, 8, 9];

/** An offset that is not constant ends in its constant part. */
export function offsetText(offset: number | string, radix: Radix): string {
  const text = String(offset);
  if (radix === 10) return text;
  return text.replace(
    /(?<=^|[+-] )\d+$/,
    (digits) => `0x${BigInt(digits).toString(16).toUpperCase().padStart(2, "0")}`,
  );
}

/** The value, then what it would be in the other order and with the other sign. */
export function valueCells(
  field: LayoutField,
  { value, otherOrder, otherSign, byOrder, isPastEnd }: Reading,
): string[] {
  const shown = (reading: Value | undefined) => (reading === undefined ? "" : valueText(field, reading));
  if (isPastEnd) return ["past the end", "", ""];
  if (byOrder) return [`${shown(byOrder.LE)} LE`, `${shown(byOrder.BE)} BE`, ""];
  return value === undefined ? ["unknown", "", ""] : [value, otherOrder, otherSign].map(shown);
}

function valueText(field: LayoutField, value: Value): string {
  if (isText(field)) return `"${String(value).replace(/["\\]/g, "\\$&").replaceAll("\0", "\\0")}"`;
  const isSingle = typeof value === "number" && field.scalar?.kind === "float" && field.scalar.size === 4;
  if (!isSingle) return String(value);
  const shortest = FLOAT32_DIGITS.map((digits) => Number(value.toPrecision(digits)));
  return String(shortest.find((candidate) => Math.fround(candidate) === value) ?? value);
}
