import type { LayoutField } from "../../../eslint-plugin/src/analysis/layout/index";
import type { Radix } from "./model";
import type { Decoded, Reading } from "./readings";
import { isText, type Value } from "./values";

const DECODED_DIGITS = 15;
const MAX_DECODED_LENGTH = 64;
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

/** "int12 BE, bits 15-4". */
export function typeText(
  { type, scalar, bits, isWordSwapped }: Pick<LayoutField, "type" | "scalar" | "bits" | "isWordSwapped">,
  order: string | null,
): string {
  const number = [bits && scalar ? `${scalar.kind}${bits.width}` : type, order].filter(Boolean).join(" ");
  return [number, bits && bitRangeOf(bits), isWordSwapped && "words swapped"].filter(Boolean).join(", ");
}

export function bitRangeOf({ from, width }: NonNullable<LayoutField["bits"]>): string {
  return width === 1 ? `bit ${from}` : `bits ${from + width - 1}-${from}`;
}

/** The bits of a field's bytes, with a dot for each that it does not take. */
export function bitPicture(bytes: Uint8Array, masks: number[]): string {
  const digitOf = (byte: number, mask: number, bit: number) => (mask & (1 << bit) ? (byte >> bit) & 1 : ".");
  return masks
    .map((mask, index) => [7, 6, 5, 4, 3, 2, 1, 0].map((bit) => digitOf(bytes[index] ?? 0, mask, bit)).join(""))
    .join(" ");
}

/** Whether the code makes something else of a field than its value. */
export function isDecoded({ decoded, value }: Reading): boolean {
  return decoded !== undefined && decoded !== value;
}

/** The decoded value, and the three other readings as the code would decode them. */
export function decodedCells(field: LayoutField, reading: Reading): [decoded: string, ...others: string[]] {
  const { decoded, decodedAs, wordsSwapped, isDecodedUnknown } = reading;
  const shown = (value: Decoded | undefined) => (value === undefined ? "" : decodedText(value));
  if (isDecoded(reading))
    return [shown(decoded), ...[decodedAs?.otherOrder, decodedAs?.otherSign, decodedAs?.wordsSwapped].map(shown)];
  const [value = "", ...others] = valueCells(field, reading);
  const same = decoded !== undefined && field.scalar ? value : "";
  return [
    isDecodedUnknown ? "unknown" : same,
    ...others,
    wordsSwapped === undefined ? "" : valueText(field, wordsSwapped),
  ];
}

/** `0.1 * 3` is shown as 0.3, since its last digits only come from the scale. */
export function decodedText(value: Decoded): string {
  if (typeof value === "number")
    return String(Number.isInteger(value) ? value : Number(value.toPrecision(DECODED_DIGITS)));
  return typeof value === "string"
    ? JSON.stringify(value.length > MAX_DECODED_LENGTH ? `${value.slice(0, MAX_DECODED_LENGTH)}…` : value)
    : String(value);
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

export function typeOf(field: Parameters<typeof typeText>[0], order: LayoutField["order"]): string {
  return typeText(field, order === "variable" ? "LE or BE" : order);
}
