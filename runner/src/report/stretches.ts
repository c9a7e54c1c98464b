// Rows for the reads that were only counted. They are taken to be what the reads before them were made into.
import type { Reader, Stretch } from "../watch/readers";
import { log, type Read } from "../watch/reads";
import { grouped, isNumber, type Row, typeKey } from "./rows";

/** Where a loop reads each byte of a field at one place, that place has far more reads than fields. */
const LOOPED_READS_PER_FIELD = 1.5;

interface Pattern {
  model: Row;
  /** Whether all of its fields were alike. */
  isUniform: boolean;
  isLooped: boolean;
}

/** Gives the rows without those that going cold left half made, and with those for the stretches. */
export function withStretches(rows: Row[], readers: Iterable<Reader>): Row[] {
  const cold = [...readers].filter((reader) => reader.stretches.length > 0);
  if (cold.length === 0) return rows;
  const whole = rows.filter(({ read }) => !read?.owner && !read?.isFailed);
  const byReader = grouped(whole, ({ reader }) => reader);
  const byRead = new Map(whole.map((row) => [row.read, row]));
  const unfinished = new Set<Read | undefined>();

  const added = cold.flatMap((reader) => {
    const model = byRead.get(reader.model?.root);
    const pattern = model && patternOf(model, byReader.get(model.reader) ?? []);
    if (!pattern || (pattern.isUniform && pattern.model.reader !== reader)) return [];
    const latest = reader.latest?.root;
    const isCut = pattern.isLooped && latest !== undefined && latest.shape.size < model.shape.size;
    if (isCut) unfinished.add(latest);
    return reader.stretches.map((stretch, index) =>
      stretchRow(isCut && index === 0 ? reachingBack(stretch, latest) : stretch, pattern),
    );
  });
  return [...rows.filter((row) => !unfinished.has(row.read) && !isWidowed(row, added)), ...added];
}

function patternOf(model: Row, siblings: Row[]): Pattern {
  const finished = siblings.filter(({ read }) => read !== model.reader?.latest?.root);
  const key = typeKey({ ...model.shape, kind: "uint" });
  const areAlike = finished.every(({ shape }) => typeKey({ ...shape, kind: "uint" }) === key);
  const kind = finished.some(({ shape }) => shape.kind === "int") && isNumber(model) ? "int" : model.shape.kind;
  return {
    model: { ...model, shape: { ...model.shape, kind } },
    isUniform: areAlike && !model.shape.packing && model.shape.kind !== "text",
    isLooped: (model.reader?.passes ?? 0) > LOOPED_READS_PER_FIELD * siblings.length,
  };
}

function reachingBack(stretch: Stretch, { shape }: Read): Stretch {
  return stretch.low === shape.at + shape.size ? { ...stretch, low: shape.at } : stretch;
}

function stretchRow({ low, high, end, count, stride }: Stretch, { model, isUniform, isLooped }: Pattern): Row {
  const { size } = model.shape;
  const row = {
    ...model,
    read: undefined,
    isLast: false,
    frame: model.frame?.parent,
    shape: { ...model.shape, at: low },
  };
  if (isUniform && isNumber(model) && isLooped && stride === 1 && (end - low) % size === 0)
    return { ...row, end, count: (end - low) / size, stride: size };
  if (isUniform && isNumber(model) && !isLooped && (stride ?? 0) >= size)
    return { ...row, end: high + size, count, stride };
  const last = isUniform && !isLooped ? Math.max(end, high + size) : end;
  return {
    ...row,
    shape: { at: low, size: last - low, kind: "bytes" },
    end: last,
    reads: count,
    isSlice: model.shape.kind === "bytes",
  };
}

/** A byte whose place is still followed, while that of the bytes that it is joined with is not. */
function isWidowed({ read, reader, shape }: Row, stretches: Row[]): boolean {
  if (!read || !reader?.joins || read.isFailed || !log.reads.has(read) || shape.kind === "bytes") return false;
  return stretches.some((row) => row.reads !== undefined && row.shape.at < shape.at && shape.at < row.end);
}
