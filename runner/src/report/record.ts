// Turns what was watched into a layout.
import type { SourcePlace } from "../../../eslint-plugin/src/analysis/layout/index";
import type { Ending, RunField, RunRecord } from "../protocol";
import { allModules, type Frame, readers } from "../watch/calls";
import { Distance, log, type Shape } from "../watch/reads";
import { sample } from "../watch/sample";
import { KEPT_CHARACTERS } from "../watch/texts";
import { folded, withJoinedStretches, withoutScratchReads } from "./folds";
import { groupsOf } from "./groups";
import { parsersAmong, Rank } from "./names";
import { withoutContainers, withoutGlances, withoutIdleMasks, withoutRepeats } from "./overlaps";
import { Places } from "./places";
import { isNumber, type Row, rowOf } from "./rows";
import { withStretches } from "./stretches";

export interface Subject {
  name: string;
  file: string;
  place: SourcePlace;
}

export function recordOf({ name, file, place }: Subject, ending: Ending): RunRecord {
  const parsers = parsersAmong(log.reads);
  const rows = tidied(rowsOf(parsers, ending));
  const places = new Places(file, parsers);
  const { groups, groupOf } = groupsOf(rows, (frame) => places.lineOf(frame));
  const fields = rows.map((row, index) => {
    const own = places.of(row);
    return fieldOf(row, groupOf[index] ?? 0, own.length > 0 ? own : [place]);
  });
  const unwatched = allModules().flatMap((module) => (module.failure === undefined ? [] : (module.file ?? [])));
  const unread = unreadBy(fields);
  return { name, place, size: sample.size, fields, groups, unread, ending, ...(unwatched.length > 0 && { unwatched }) };
}

function rowsOf(parsers: Set<Frame>, ending: Ending): Row[] {
  // A loop that runs off the end fails again and again.
  const failing = new Set<unknown>();
  const reads = [...log.reads].filter(({ isFailed, reader }) => !isFailed || failing.size < failing.add(reader).size);
  const bitRows = [...log.bitReads.values()]
    .filter(({ whole, owner }) => !whole && !owner?.isFailed)
    .map((read) => rowOf(read, parsers))
    .filter(({ name }) => name.rank >= Rank.Vague || name.naming?.kind === "element");
  const rows = [...reads.map((read) => rowOf(read, parsers)), ...bitRows];
  return ending.kind === "finished" ? rows : withLastMarked(rows);
}

function withLastMarked(rows: Row[]): Row[] {
  const reader = log.lastReader;
  const latest = reader?.latest;
  if (!reader || !latest || latest.isFailed) return rows;
  if (reader.last < 0) return rows.map((row) => (row.read === latest.root ? { ...row, isLast: true } : row));
  const model = rows.find(({ read }) => read === reader.model?.root);
  const shape = { ...latest.shape, at: reader.last };
  if (!model || !isNumber({ ...model, shape })) return rows;
  return [
    ...rows,
    {
      ...model,
      shape,
      end: shape.at + shape.size,
      read: undefined,
      name: { text: model.name.text, rank: model.name.rank },
      isLast: true,
    },
  ];
}

function tidied(rows: Row[]): Row[] {
  const numbers = withoutScratchReads(folded(withoutIdleMasks(withStretches(rows, readers.values())), isNumber));
  const fields = withJoinedStretches(withoutContainers(withoutRepeats(numbers)));
  return withoutGlances(
    folded(fields, (row) => row.shape.kind === "bytes" || (row.shape.kind === "text" && row.shape.size === 1)),
  );
}

function fieldOf(row: Row, group: number, places: SourcePlace[]): RunField {
  const { shape, end, name, count, stride, reads } = row;
  const { at, kind, order, bits } = shape;
  const isArray = isNumber(row) && count !== undefined;
  const index = count === undefined && reads === undefined ? name.naming?.index : undefined;
  return {
    offset: at,
    size: end - at,
    type: isArray ? `${typeOf(shape)}[${count}]` : count === undefined ? typeOf(shape) : "bytes",
    order: order ?? null,
    name: name.text ?? null,
    direction: "read",
    ...(kind !== "text" && kind !== "bytes" && !shape.packing && { scalar: { kind, size: shape.size } }),
    ...(bits && { bits }),
    ...(kind === "text" && shape.encoding !== undefined && { encoding: shape.encoding }),
    ...(isArray && { count, ...(stride !== shape.size && { stride }) }),
    ...(index !== undefined && { index }),
    ...(reads !== undefined && { reads }),
    ...(row.read?.isFailed ? { isFailed: true } : count === undefined && valuesOf(row)),
    ...(row.isLast && { isLast: true }),
    group,
    start: at,
    places,
  };
}

function typeOf({ kind, size, bits, packing }: Shape): string {
  if (kind === "text" || kind === "bytes") return kind;
  if (bits) return `${bits.width} ${kind === "int" ? "signed " : ""}bit${bits.width === 1 ? "" : "s"}`;
  return packing ?? `${kind}${8 * size}`;
}

function valuesOf({ shape: { value, kind }, name: { naming }, reads }: Row): Pick<RunField, "value" | "decoded"> {
  const isDecoded = naming?.value !== undefined && naming.distance !== Distance.Mixed && reads === undefined;
  return {
    ...(value !== undefined && { value: plain(value) as number | string }),
    ...(isDecoded && (kind !== "text" || naming.value !== value) && { decoded: plain(naming.value) }),
  };
}

/** A number where JSON holds it exactly, and otherwise text. */
function plain(value: unknown): number | string | boolean {
  if (typeof value === "boolean") return value;
  const isExact = typeof value === "bigint" ? Number.isSafeInteger(Number(value)) : Number.isFinite(value);
  if (isExact) return Number(value);
  const text = String(value);
  return text.length < KEPT_CHARACTERS ? text : `${text.slice(0, KEPT_CHARACTERS - 1).toWellFormed()}…`;
}

function unreadBy(fields: RunField[]): RunRecord["unread"] {
  const unread: RunRecord["unread"] = [];
  let reached = 0;
  for (const { offset, size } of [...fields.filter(({ isFailed }) => !isFailed), { offset: sample.size, size: 0 }]) {
    if (offset > reached) unread.push({ at: reached, length: offset - reached });
    reached = Math.max(reached, offset + size);
  }
  return unread;
}
