// Code looks at the same bytes more than once: it peeks, scans, and cuts a slice before it reads from it.
import type { Reader } from "../watch/readers";
import { byteAt, sample } from "../watch/sample";
import { Rank } from "./names";
import { byPlace, grouped, isMarked, isNumber, isPrintable, type Row, typeKey, wholeNumberIn } from "./rows";

/** Longer text that is cut into pieces is a document, and its pieces are the fields. */
const MAX_KEPT_TEXT = 256;
const MAX_PADDING = 4096;

/** Of the rows for the same bits, the one with the best name. Another stays only if it is a field of another type. */
export function withoutRepeats(rows: Row[]): Row[] {
  const keyOf = ({ shape: { at, bits, kind }, end, stride, read }: Row) =>
    [at, end, bits?.from, bits?.width, stride, kind === "bytes", read?.isFailed].join();
  return [...grouped(rows, keyOf).values()].flatMap((group) => {
    if (group.length === 1) return group;
    const weight = ({ name, shape }: Row) => 2 * name.rank + Number(shape.kind !== "uint");
    const best = group.reduce((a, b) => (weight(b) > weight(a) ? b : a));
    best.isLast = group.some(({ isLast }) => isLast);
    if (best.read && group.some(({ read }) => read?.isConsumed)) best.read.isConsumed = true;
    const others = group.filter(
      ({ name, shape }) => name.rank >= Rank.Variable && typeKey(shape) !== typeKey(best.shape),
    );
    return [best, ...new Map(others.map((row) => [typeKey(row.shape), row])).values()];
  });
}

function* rowsInside(rows: Row[], index: number): Generator<Row> {
  const outer = rows[index] as Row;
  for (let next = index + 1; next < rows.length; next++) {
    const row = rows[next] as Row;
    if (row.shape.at >= outer.end) return;
    if (row.end <= outer.end || row.read?.isFailed) yield row;
  }
}

/** A slice that was read from is no field itself. Where it holds only padded text, it is the text's field. */
export function withoutContainers(rows: Row[]): Row[] {
  const looseness = (row: Row) => (isNumber(row) || row.reads ? 0 : row.shape.kind === "text" ? 1 : 2);
  const sorted = rows.toSorted((a, b) => a.shape.at - b.shape.at || b.end - a.end || looseness(b) - looseness(a));
  const containers = new Set<Row>();
  const cutters = new Set<Reader | undefined>();
  // From the inside out, so that text is padded out to the widest slice.
  for (let index = sorted.length - 1; index >= 0; index--) {
    const outer = sorted[index] as Row;
    if (isNumber(outer) || !outer.read || outer.read.isConsumed) continue;
    const inner = firstOf(rowsInside(sorted, index), (row) => !containers.has(row));
    if (!inner) continue;
    const isFilled = fills(inner, outer);
    if (!(isFilled && inner.shape.kind === "text") && isTextOfItsOwn(sorted, index)) continue;
    if (isFilled) adopt(inner, outer);
    else cutters.add(outer.reader);
    containers.add(outer);
    inner.isLast ||= outer.isLast;
  }
  return sorted.filter((row) => !containers.has(row) && !(row.isSlice && cutters.has(row.reader)));
}

function firstOf(rows: Iterable<Row>, isWanted: (row: Row) => boolean): Row | undefined {
  for (const row of rows) if (isWanted(row)) return row;
  return undefined;
}

function fills(inner: Row, outer: Row): boolean {
  if (inner.shape.at !== outer.shape.at || inner.reads !== undefined) return false;
  if (inner.end === outer.end) return true;
  if (inner.shape.kind !== "text" || outer.end - inner.end > MAX_PADDING) return false;
  for (let at = inner.end; at < outer.end; at++) if (byteAt(at) !== 0) return false;
  return true;
}

function adopt(inner: Row, outer: Row): void {
  if (inner.end < outer.end) inner.shape = { ...inner.shape, size: outer.shape.size };
  inner.end = outer.end;
  const isBetter = inner.name.rank <= Rank.HelpersLocal && outer.name.rank > inner.name.rank;
  if (isBetter && (outer.name.rank >= Rank.Variable || inner.name.text === undefined))
    inner.name = { text: outer.name.text, rank: outer.name.rank };
}

function isTextOfItsOwn(rows: Row[], index: number): boolean {
  const text = rows[index] as Row;
  const isLong = text.shape.size > MAX_KEPT_TEXT;
  const isPart = (row: Row) =>
    !(isGlanceAt(row, text) || row.shape.kind === "bytes") || (isLong && row.shape.kind === "text");
  return isPrintable(text) && text.shape.size < sample.size && !firstOf(rowsInside(rows, index), isPart);
}

function isGlanceAt({ shape, name, read }: Row, outer: Row): boolean {
  const isPiece = (shape.size === 1 && !shape.bits) || shape.kind === "text" || shape.kind === "bytes";
  const mostRank = Math.max(Math.min(outer.name.rank, Rank.Element), Rank.Modest);
  return isPiece && !read?.isFailed && name.rank <= mostRank;
}

/** A loop over bytes that all have fields of their own. */
function isChecksumPass(rows: Row[], index: number): boolean {
  const loop = rows[index] as Row;
  if (loop.stride !== 1 || !isNumber(loop) || loop.name.rank > Rank.Vague) return false;
  let reached = loop.shape.at;
  for (const { shape, end } of rowsInside(rows, index)) if (shape.at <= reached) reached = Math.max(reached, end);
  return reached >= loop.end;
}

/** Leaves out the bytes and pieces of text that were looked at on the way to a wider field. */
export function withoutGlances(rows: Row[]): Row[] {
  const sorted = rows.toSorted(byPlace);
  const glances = new Set<Row>();
  for (const [index, outer] of sorted.entries()) {
    if (isChecksumPass(sorted, index)) glances.add(outer);
    const isWider = outer.read !== undefined && outer.shape.kind !== "bytes" && !outer.shape.bits;
    if (!isWider || outer.shape.size === 1) continue;
    for (const inner of rowsInside(sorted, index)) {
      if (!isGlanceAt(inner, outer)) continue;
      glances.add(inner);
      outer.isLast ||= inner.isLast;
    }
  }
  return sorted.filter((row) => !glances.has(row));
}

/** A mask that takes nothing away, as on a varint of one byte, makes no field of its own. */
export function withoutIdleMasks(rows: Row[]): Row[] {
  const byRead = new Map(rows.map((row) => [row.read, row]));
  const idle = new Set<Row>();
  for (const [owner, [part, ...others]] of grouped(rows, ({ read }) => read?.owner)) {
    const whole = owner && byRead.get(owner);
    const { from, width } = part?.shape.bits ?? {};
    if (!whole || !part || others.length > 0 || from !== 0 || width !== 7 || !whole.reader?.joins) continue;
    if (wholeNumberIn(whole.shape) >= 0x80n || isMarked(part)) continue;
    if (part.name.rank > whole.name.rank) whole.name = part.name;
    idle.add(part);
  }
  return rows.filter((row) => !idle.has(row));
}
