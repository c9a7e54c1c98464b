import {
  type ByteSource,
  type LayoutField,
  type LayoutRecord,
  type PlacedField,
  type Doubt,
  type Given,
  Placement,
} from "../../../eslint-plugin/src/analysis/layout/index";
import { withCommas } from "../../../eslint-plugin/src/analysis/numerals";
import { UsageError } from "../../../eslint-plugin/src/cli/errors";
import { exactly, type Value, type Values, valuesOf } from "./values";

/** A loop over a large file is followed no further than this. */
const MAX_PLACEMENTS = 50_000;

export interface Sample {
  source: ByteSource;
  /** Where each record starts. */
  at: number;
  /** How often one field of a loop is shown. */
  maxPasses: number;
  given?: Given;
}

export type Decoded = Value | boolean | null;

/** One occurrence of a field in a sample. What the bytes do not settle is absent. */
export interface Reading extends Values {
  /** From the start of the sample. */
  at?: number;
  length?: number;
  /** The order that it was read in. */
  readAs?: PlacedField["order"];
  /** The pass of each loop around it, outermost first. */
  passes?: number[];
  isPastEnd?: true;
  /** Set where it is in a branch that the bytes neither take nor rule out. */
  isUncertain?: true;
  /** Set where the code reads it, but on these bytes does not give it its name. */
  name?: null;
  /** What the code makes of it under its name. */
  decoded?: Decoded;
  /** What it would make of the other readings, where that is not just their value. */
  decodedAs?: Partial<Record<"otherOrder" | "otherSign" | "wordsSwapped", Decoded>>;
  /** Set where the code goes on to work it out from something that is not in the bytes, or in code that is not followed. */
  isDecodedUnknown?: true;
}

export interface Readings {
  /** In step with the record's fields. A field in a branch that the bytes rule out has none. */
  byField: Reading[][];
  placed: PlacedField[][];
  /** The indexes of the fields that the code may read, under their names or not. */
  reached: Set<number>;
  isCutShort: boolean;
  doubts: Doubt[];
  /** The values from the caller that would have settled more. */
  missing: string[];
}

export function requireStartWithin({ source: { size }, at }: Sample): void {
  if (at > size)
    throw new UsageError(`Offset ${withCommas(at)} is past the end: the sample's size is ${withCommas(size)}.`);
}

export function readingsOf(record: LayoutRecord, { source, at, maxPasses, given }: Sample): Readings {
  const placement = new Placement(record, source, at, given);
  const kept = record.fields.map(() => new Map<string, PlacedField>());
  let [isCutShort, count] = [false, 0];
  for (const placed of record.isStartUnknown ? [] : placement.fields()) {
    const [own = new Map<string, PlacedField>(), key] = [
      kept[placed.field],
      [placed.offset, placed.size, placed.order].join(),
    ];
    const known = own.get(key);
    if (!known && own.size === maxPasses) isCutShort = true;
    else if (!known || worthOf(placed) > worthOf(known)) own.set(key, placed);
    if (++count === MAX_PLACEMENTS) break;
  }
  const { missing } = placement;
  const placed = withoutSecondLooks(
    record,
    kept.map((own) => [...own.values()]),
  );
  const doubts = [...placement.doubts.values()];
  return {
    placed,
    reached: new Set(kept.flatMap((own, index) => (own.size > 0 ? index : []))),
    byField: placed.map((own, index) => own.map((each) => read(record.fields[index] as LayoutField, each, source))),
    isCutShort: isCutShort || count === MAX_PLACEMENTS,
    doubts,
    missing,
  };
}

function worthOf({ isNamed, isCertain, decode }: PlacedField): number {
  return 4 * Number(isNamed) + 2 * Number(isCertain) + Number(decode !== undefined);
}

/** Bytes that one branch or another gives a name have one row, under the name that they get. */
function withoutSecondLooks({ fields }: LayoutRecord, placed: PlacedField[][]): PlacedField[][] {
  const keyOf = ({ field, offset, size }: PlacedField) =>
    [offset, size, fields[field]?.bits?.from, fields[field]?.bits?.width].join();
  const shown = new Set(placed.flatMap((own) => own.filter(({ isNamed }) => isNamed).map(keyOf)));
  return placed.map((own) => own.filter((each) => each.isNamed || (!shown.has(keyOf(each)) && shown.add(keyOf(each)))));
}

function read(
  field: LayoutField,
  { offset, size, order, passes, isCertain, isNamed, decode }: PlacedField,
  source: ByteSource,
): Reading {
  const reading: Reading = {
    at: offset,
    length: size,
    ...(field.order !== null && { readAs: order }),
    ...(passes.length > 0 && { passes }),
    ...(!isCertain && { isUncertain: true }),
    ...(!isNamed && { name: null }),
  };
  if (offset === undefined) return reading;
  if (offset + (size ?? 1) > source.size) return { ...reading, isPastEnd: true };
  const values = size === undefined ? {} : valuesOf(field, { offset, size, order }, source);
  return { ...reading, ...values, ...(decode && decodedBy(decode, field, values)) };
}

function decodedBy(decode: NonNullable<PlacedField["decode"]>, { scalar }: LayoutField, values: Values): Reading {
  const decoded = forJson(decode());
  if (decoded === undefined) return scalar && values.value !== undefined ? { isDecodedUnknown: true } : {};
  if (decoded === values.value || !scalar) return { decoded };
  const others = (["otherOrder", "otherSign", "wordsSwapped"] as const).flatMap((key) => {
    const raw = values[key];
    const other = raw === undefined ? raw : forJson(decode(scalar.kind === "float" ? Number(raw) : BigInt(raw)));
    return other === undefined ? [] : [[key, other] as const];
  });
  return { decoded, decodedAs: Object.fromEntries(others) };
}

export function forJson(value: Decoded | bigint | undefined): Decoded | undefined {
  // A scale turns a zero negative as readily as any other number.
  return typeof value === "number" || typeof value === "bigint" ? exactly(value === 0 ? 0 : value) : value;
}
