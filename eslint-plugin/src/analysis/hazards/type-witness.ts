import { decodeNumber } from "../layout/data/calculate";
import { type NumberType, throwsOutOfRange, type TypedUse } from "../intent/typed-uses";

export function differInSignOnly(a: NumberType, b: NumberType): boolean {
  return a.size === b.size && a.kind !== b.kind && a.kind !== "float" && b.kind !== "float";
}

function valueIn(bytes: number[], { kind, size }: NumberType, isLittleEndian = false): string {
  return String(
    decodeNumber(
      Array.from({ length: size }, (_, index) => bytes[index] ?? 0),
      kind,
      isLittleEndian,
    ),
  );
}

/** Only the top bit is set, which is where the two signs part. */
const TOP_BIT = [0x80];

export function twoReadingsWitness(actual: NumberType, meant: NumberType): string {
  const bytes = actual.size === meant.size && meant.kind !== "float" ? TOP_BIT : [0x3f, 0xc0, 1, 2, 3, 4, 5, 6];
  return `${valueIn(bytes, meant)} is read as ${valueIn(bytes, actual)}`;
}

/** What becomes of a value on its way from one to the other. With `startsAtReader`, it is read first and then written. */
export function roundTripWitness(reader: TypedUse, writer: TypedUse, startsAtReader: boolean): string {
  const [read, written] = [reader.type, writer.type];
  const isOfIntegers = read.kind !== "float" && written.kind !== "float";
  if (isOfIntegers && read.size === written.size) {
    if (startsAtReader && throwsOutOfRange(writer.access))
      return `${valueIn(TOP_BIT, read)} is read, and writing it throws`;
    return `${valueIn(TOP_BIT, written)} comes back as ${valueIn(TOP_BIT, read)}`;
  }
  const isLittleEndian = (writer.access?.order ?? reader.access?.order) !== "BE";
  // A reader that is wider takes in the byte after the field too.
  const own = written.kind === "float" ? [0x3f, 0xc0, 0, 0, 0, 0, 0, 0] : [1, 2, 3, 4, 5, 6, 7, 8];
  const stored = isLittleEndian ? own.slice(0, written.size).reverse() : own.slice(0, written.size);
  const next = read.size > written.size ? ", if a 1 follows it" : "";
  return `${valueIn(stored, written, isLittleEndian)} comes back as ${valueIn([...stored, 1], read, isLittleEndian)}${next}`;
}

export function writtenWitness(actual: NumberType, meant: NumberType, throws: boolean): string {
  if (actual.kind === "float" || meant.kind === "float" || actual.size > meant.size) {
    return `1 is not stored as the ${meant.size} bytes of that type`;
  }
  const value = BigInt(valueIn(actual.size === meant.size ? TOP_BIT : [1], meant));
  return throws ? `${value} throws a RangeError` : `${value} is stored as ${BigInt.asUintN(8 * actual.size, value)}`;
}
