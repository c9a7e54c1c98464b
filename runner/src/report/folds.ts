// Long runs of like fields become arrays.
import { Rank } from "./names";
import { byPlace, commonFrame, grouped, isMarked, type Row, typeKey } from "./rows";

const MAX_ADJACENT_ROWS = 32;
/** Those that a checksum goes over. */
const MAX_NAMELESS_BYTES = 8;
/** Those with other fields between them are the columns of a table, which is worth seeing for longer. */
const MAX_SPACED_ROWS = 256;

const countOf = (row: Row) => row.count ?? 1;
const lastOffsetOf = (row: Row) => row.end - row.shape.size;

export function folded(rows: Row[], canFold: (row: Row) => boolean): Row[] {
  const slots = new Map<unknown, number>();
  const keyOf = (row: Row) => {
    if (!canFold(row) || isMarked(row) || row.reads !== undefined || row.shape.packing) return undefined;
    if (!slots.has(row.reader)) slots.set(row.reader, slots.size);
    const source =
      row.name.text === undefined
        ? slots.get(row.reader)
        : `${row.name.text} ${row.name.naming?.slot.context?.id ?? ""}`;
    return `${source ?? ""} ${typeKey({ ...row.shape, kind: row.shape.kind === "int" ? "uint" : row.shape.kind })}`;
  };
  return [...grouped(rows, keyOf)].flatMap(([key, group]) =>
    key === undefined || group.length === 1 ? group : foldedGroup(interleaved(group.sort(byPlace))),
  );
}

/** Arrays that fill each other's gaps, as those of a pixel's colours do, are one. */
function interleaved(rows: Row[]): Row[] {
  const result: Row[] = [];
  for (let index = 0; index < rows.length; index++) {
    const first = rows[index] as Row;
    const { at, size } = first.shape;
    const set = rows.slice(index, index + Math.min((first.stride ?? size) / size, MAX_ADJACENT_ROWS));
    const tiles = set.every(
      (row, place) => row.shape.at === at + place * size && row.stride === first.stride && row.count === first.count,
    );
    if (set.length > 1 && set.length * size === first.stride && tiles) {
      result.push(arrayOf(set, size));
      index += set.length - 1;
    } else {
      result.push(first);
    }
  }
  return result;
}

function foldedGroup(rows: Row[]): Row[] {
  const result: Row[] = [];
  for (let start = 0; start < rows.length;) {
    const { run, stride, next } = runFrom(rows, start);
    const count = run.reduce((sum, row) => sum + countOf(row), 0);
    if (run.length > 1 && count > rowLimit(run[0] as Row, stride)) {
      result.push(arrayOf(run, stride));
      start = next;
    } else {
      // Its last row may be the first of a better run.
      const end = Math.max(next - 1, start + 1);
      for (; start < end; start++) result.push(rows[start] as Row);
    }
  }
  return result;
}

function rowLimit({ shape, name }: Row, stride: number): number {
  if (stride !== shape.size) return MAX_SPACED_ROWS;
  return name.rank <= Rank.Mixed && shape.size === 1 ? MAX_NAMELESS_BYTES : MAX_ADJACENT_ROWS;
}

/** The rows that follow at even steps. One that was read again is left out. */
function runFrom(rows: Row[], start: number): { run: Row[]; stride: number; next: number } {
  let last = rows[start] as Row;
  let stride = last.stride;
  const run = [last];
  let next = start + 1;
  for (; next < rows.length; next++) {
    const row = rows[next] as Row;
    const step = row.shape.at - lastOffsetOf(last);
    if (step <= 0 && row.end <= last.end) continue;
    if (step < row.shape.size || step !== (stride ?? step) || step !== (row.stride ?? step)) break;
    stride = step;
    run.push((last = row));
  }
  return { run, stride: stride ?? 0, next };
}

function arrayOf(run: Row[], stride: number): Row {
  const [first] = run as [Row];
  const end = run.reduce((most, row) => Math.max(most, row.end), 0);
  const kind = run.some(({ shape }) => shape.kind === "int") ? "int" : first.shape.kind;
  const second = run.findLast((row) => row.read) ?? first;
  const frame = commonFrame(first.frame, second.frame);
  const count = (end - first.shape.size - first.shape.at) / stride + 1;
  return { ...first, shape: { ...first.shape, kind }, end, frame, read: undefined, count, stride };
}

/** The bytes that a decompressor or a search takes one by one are no fields. */
export function withoutScratchReads(rows: Row[]): Row[] {
  const suspects = [...grouped(rows, (row) => (isByteWise(row) ? row.reader : undefined))].flatMap(
    ([reader, group]) => {
      const named = group.filter(({ name }) => name.rank >= Rank.Element).length;
      return reader && group.length > MAX_SPACED_ROWS && named < group.length / 10 ? group : [];
    },
  );
  const crowded = crowdsAmong([...suspects, ...rows.filter(({ reads }) => reads !== undefined)]).flatMap((crowd) =>
    crowd.reduce((sum, { reads = 1 }) => sum + reads, 0) > MAX_ADJACENT_ROWS ? crowd : [],
  );
  const scratch = new Set(crowded.filter(({ read }) => read !== undefined));
  return rows.map((row) => (scratch.has(row) ? piecemeal(row) : row));
}

/** The sets of rows that touch. */
function crowdsAmong(rows: Row[]): Row[][] {
  const crowds: Row[][] = [];
  let end = -1;
  for (const row of rows.toSorted(byPlace)) {
    if (row.shape.at > end) crowds.push([]);
    crowds.at(-1)?.push(row);
    end = Math.max(end, row.end);
  }
  return crowds;
}

function isByteWise(row: Row): boolean {
  const { read, reader, shape } = row;
  return read !== undefined && reader?.model?.shape.size === 1 && shape.kind !== "text" && !isMarked(row);
}

function piecemeal(row: Row): Row {
  const { at, size } = row.shape;
  return { ...row, shape: { at, size, kind: "bytes" }, read: undefined, reads: 1 };
}

/** Stretches that were read piecemeal become one where they touch. */
export function withJoinedStretches(rows: Row[]): Row[] {
  const joined = crowdsAmong(rows.filter(({ reads }) => reads !== undefined)).map((crowd) =>
    crowd.reduce(bothStretches),
  );
  return [...rows.filter(({ reads }) => reads === undefined), ...joined];
}

function bothStretches(a: Row, b: Row): Row {
  const end = Math.max(a.end, b.end);
  return {
    ...a,
    shape: { ...a.shape, size: end - a.shape.at },
    end,
    reads: (a.reads ?? 0) + (b.reads ?? 0),
    frame: commonFrame(a.frame, b.frame),
    name: a.name.text === b.name.text ? a.name : { text: undefined, rank: Rank.None },
  };
}
