import {
  type ByteSource,
  type LayoutField,
  type LayoutRecord,
  type PlacedField,
  Placement,
} from "../../../eslint-plugin/src/analysis/layout/index";
import { withCommas } from "../../../eslint-plugin/src/analysis/numerals";
import { UsageError } from "../../../eslint-plugin/src/cli/errors";
import { type Values, valuesOf } from "./values";

/** A loop over a large file is followed no further than this. */
const MAX_PLACEMENTS = 50_000;

export interface Sample {
  source: ByteSource;
  /** Where each record starts. */
  at: number;
  /** How often one field of a loop is shown. */
  maxPasses: number;
}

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
}

export interface Readings {
  /** In step with the record's fields. A field in a branch that the bytes rule out has none. */
  byField: Reading[][];
  isCutShort: boolean;
}

export function requireStartWithin({ source: { size }, at }: Sample): void {
  if (at > size)
    throw new UsageError(`Offset ${withCommas(at)} is past the end: the sample's size is ${withCommas(size)}.`);
}

export function readingsOf(record: LayoutRecord, { source, at, maxPasses }: Sample): Readings {
  const byField = record.fields.map(() => new Map<string, Reading>());
  let isCutShort = false;
  let count = 0;
  for (const placed of new Placement(record, source, at).fields()) {
    const [field, readings] = [record.fields[placed.field], byField[placed.field]];
    const key = [placed.offset, placed.size, placed.order].join();
    const known = readings?.get(key);
    if (known && placed.isCertain) delete known.isUncertain;
    if (field && readings && !known) {
      if (readings.size < maxPasses) readings.set(key, read(field, placed, source));
      else isCutShort = true;
    }
    if (++count === MAX_PLACEMENTS) break;
  }
  return {
    byField: byField.map((readings) => [...readings.values()]),
    isCutShort: isCutShort || count === MAX_PLACEMENTS,
  };
}

function read(
  field: LayoutField,
  { offset, size, order, passes, isCertain }: PlacedField,
  source: ByteSource,
): Reading {
  const reading: Reading = {
    at: offset,
    length: size,
    ...(field.order !== null && { readAs: order }),
    ...(passes.length > 0 && { passes }),
    ...(!isCertain && { isUncertain: true }),
  };
  if (offset === undefined) return reading;
  if (offset + (size ?? 1) > source.size) return { ...reading, isPastEnd: true };
  return size === undefined ? reading : { ...reading, ...valuesOf(field, { offset, size, order }, source) };
}
