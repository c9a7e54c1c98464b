import {
  type ByteSource,
  bitsOf,
  decodeNumber,
  withWordsSwapped,
  type LayoutField,
  type PlacedField,
} from "../../../eslint-plugin/src/analysis/layout/index";
import { hexBytes } from "../../../eslint-plugin/src/analysis/numerals";

const MAX_TEXT_BYTES = 64;
const MAX_BYTES = 8;
const MAX_ELEMENTS = 4;
const MAX_NUMBER_BYTES = 19;

/** A number where JSON can hold it exactly, and otherwise text. */
export type Value = number | string;

export interface Values {
  /** Absent where the bytes do not settle the order. */
  value?: Value;
  /** What it would be in the other byte order. */
  otherOrder?: Value;
  /** What it would be as signed if it is unsigned, and the other way round. */
  otherSign?: Value;
  /** What a 32-bit number would be with its two words the other way round. */
  wordsSwapped?: Value;
  /** Given in place of the others where the bytes do not settle the order. */
  byOrder?: { LE: Value; BE: Value };
}

type Scalar = NonNullable<LayoutField["scalar"]>;
type Located = Pick<PlacedField, "order"> & { offset: number; size: number };

/** The field must lie within the source. Only the start of a long one is read. */
export function valuesOf(field: LayoutField, { offset, size, order }: Located, source: ByteSource): Values {
  const head = (most: number) => source.read(offset, Math.min(size, most));
  const more = (most: number) => (size > most ? "…" : "");
  const { scalar, type, bits } = field;

  if (/leb128|zigzag/i.test(type) && size <= MAX_NUMBER_BYTES) return { value: varint(head(size), type.toLowerCase()) };
  if (isText(field)) return { value: textOf(head(MAX_TEXT_BYTES), field) + more(MAX_TEXT_BYTES) };
  if (bits && size <= MAX_NUMBER_BYTES) {
    const read = (kind: Scalar["kind"], isLE: boolean) =>
      exactly(bitsOf(decodeNumber(head(size), "uint", isLE), bits, kind === "int"));
    return readings({ kind: scalar?.kind ?? "uint", size }, order, read);
  }
  if (!scalar || size < scalar.size || size === 0) return { value: hexBytes([...head(MAX_BYTES)]) + more(MAX_BYTES) };
  if (field.count === undefined) return numberReadings(field, scalar, order, head(scalar.size));

  const most = MAX_ELEMENTS * scalar.size;
  const bytes = head(most);
  const elements = Array.from({ length: Math.floor(bytes.length / scalar.size) }, (_, index) =>
    bytes.subarray(index * scalar.size, (index + 1) * scalar.size),
  );
  const list = (kind: Scalar["kind"], isLE: boolean) => elements.map((element) => numberIn(element, kind, isLE));
  return readings(scalar, order, (kind, isLE) => [...list(kind, isLE), more(most) || []].flat().join(", "));
}

function numberReadings(
  { isWordSwapped }: LayoutField,
  scalar: Scalar,
  order: PlacedField["order"],
  bytes: Uint8Array,
): Values {
  const [own, other] = isWordSwapped ? [withWordsSwapped(bytes), bytes] : [bytes, withWordsSwapped(bytes)];
  const values = readings(scalar, order, (kind, isLE) => numberIn(own, kind, isLE));
  return scalar.size === 4 && order
    ? { ...values, wordsSwapped: numberIn(other, scalar.kind, order === "LE") }
    : values;
}

export function isText({ type }: LayoutField): boolean {
  return type === "text" || type === "cstring";
}

function readings(
  { kind, size }: Scalar,
  order: PlacedField["order"],
  read: (kind: Scalar["kind"], isLittleEndian: boolean) => Value,
): Values {
  if (size > 1 && !order) return { byOrder: { LE: read(kind, true), BE: read(kind, false) } };
  const isLittleEndian = order === "LE";
  return {
    value: read(kind, isLittleEndian),
    ...(size > 1 && { otherOrder: read(kind, !isLittleEndian) }),
    ...(kind !== "float" && { otherSign: read(kind === "int" ? "uint" : "int", isLittleEndian) }),
  };
}

function numberIn(bytes: ArrayLike<number>, kind: Scalar["kind"], isLittleEndian: boolean): Value {
  return exactly(decodeNumber(bytes, kind, isLittleEndian));
}

export function exactly(number: number | bigint): Value {
  if (typeof number === "bigint") return Number.isSafeInteger(Number(number)) ? Number(number) : String(number);
  if (Object.is(number, -0)) return "-0";
  return Number.isFinite(number) ? number : String(number);
}

function varint(bytes: Uint8Array, type: string): Value {
  const bits = bytes.reduceRight((sum, byte) => sum * 128n + BigInt(byte & 0x7f), 0n);
  if (type.includes("zigzag")) return exactly((bits >> 1n) ^ -(bits & 1n));
  return exactly(type.includes("sleb") ? BigInt.asIntN(7 * bytes.length, bits) : bits);
}

/** In the encoding that the code names, or else as UTF-8. What is not valid gets one character for each byte. */
function textOf(bytes: Uint8Array, { type, encoding = "utf-8" }: LayoutField): string {
  const content = type === "cstring" && bytes.at(-1) === 0 ? bytes.subarray(0, -1) : bytes;
  const label = encoding.toLowerCase();
  if (Buffer.isEncoding(label) && !/^utf-?8$/.test(label)) return Buffer.from(content).toString(label);
  try {
    const isCutShort = bytes.length === MAX_TEXT_BYTES;
    return new TextDecoder(label, { fatal: true, ignoreBOM: true }).decode(content, { stream: isCutShort });
  } catch {
    return String.fromCharCode(...content);
  }
}
