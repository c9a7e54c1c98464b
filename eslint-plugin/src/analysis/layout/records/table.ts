import { groupBy } from "../../collections";
import { asConstant, distance, type Linear, linearKey, times } from "../../facts/linear";
import { loopsAround } from "../../facts/loops";
import { commonGuard } from "../../graph/guards";
import { isInside } from "../../graph/make";
import type { Guard, Loop } from "../../graph/values";
import { counted } from "../../numerals";
import type { FieldGroup, LayoutField, LayoutRecord } from "../data/records";
import { typeName } from "../fields";
import { areExclusive, branchesOf } from "../walk/conditions";
import { countOf, onFirstPass, settled } from "../walk/loops";
import type { Walk } from "../walk/walk";
import { stepOf } from "./arrays";
import { branchesAmong } from "./branches";
import { bytesBetween, maskOf, type NamedPiece, orderOf, sizeOf, startsIn } from "./pieces";
import { placesOf } from "./sites";
import { type Base, baseKey, signed, Wording } from "./wording";

const MAX_NAMES = 2;

/** The pieces that access the same bytes in the same way. */
export type Row = [NamedPiece, ...NamedPiece[]];

/** It has a row for each field. */
type Table = Pick<LayoutRecord, "fields" | "groups"> & { rows: Row[] };

export function tableOf(walk: Walk, pieces: NamedPiece[], isPartial: boolean): Table {
  const names = new Map(
    pieces.map(({ raw, load, name }) => [raw?.value ?? load, name?.includes(" ") ? undefined : name]),
  );
  const wording = new Wording((value) => walk.labels.get(value)?.text ?? names.get(value));
  const table: Table = { rows: [], fields: [], groups: [] };
  const branches = [...groupBy(pieces, ({ offset }) => baseKey(offset)).values()].flatMap(branchesAmong);
  for (const { members, when: guards } of branches.sort((a, b) => (a.members[0]?.id ?? 0) - (b.members[0]?.id ?? 0))) {
    const [rows, first, own] = [rowsOf(members), members[0] as NamedPiece, new Set(members)];
    const { origin, ...base } = wording.baseOf(first.offset);
    const [lowest] = rows[0] as Row;
    const others = pieces.filter((piece) => !own.has(piece));
    const condition = guards ?? conditionOfLoop(lowest, others);
    const when = condition && (wording.condition(condition) ?? "?");
    const fields = rows.map((row) => fieldOf(walk, row, { ...base, origin }, table.groups.length, wording));
    relate(rows, fields, table.fields.length, others, isPartial);
    table.rows.push(...rows);
    table.fields.push(...fields);
    table.groups.push({ ...base, when, line: first.node.loc.start.line, repeats: repetitionOf(lowest, wording) });
  }
  return table;
}

function shapeKey({ offset, length, form, scalar, bits, isWordSwapped }: NamedPiece): string {
  const type = [form, scalar?.kind, bits?.from, bits?.width, isWordSwapped === true];
  return [offset.constant, length && linearKey(settled(length)), ...type].join();
}

function rowsOf(pieces: NamedPiece[]): Row[] {
  const rows = [...groupBy(pieces, shapeKey).values()].flatMap((alike) => {
    const own: Row[] = [];
    for (const piece of alike.toSorted((a, b) => Number(b.isOutput === true) - Number(a.isOutput === true)))
      if (!own.find(([first]) => fitsRowOf(first, piece))?.push(piece)) own.push([piece]);
    return own;
  });
  return rows.sort(([a], [b]) => a.offset.constant - b.offset.constant || topBitOf(b) - topBitOf(a) || a.id - b.id);
}

/** Each name that the caller sees has a row, and a second look at the same bytes has none. */
function fitsRowOf(first: NamedPiece, piece: NamedPiece): boolean {
  const isSameOrder = orderOf(first) === orderOf(piece);
  if (first.name === piece.name) return isSameOrder || areExclusive(first.at, piece.at);
  return isSameOrder && !piece.isOutput && !(first.isOutput && areExclusive(first.at, piece.at));
}

/** Bit fields that start in one byte are listed from its top bit down, after the whole that they are part of. */
function topBitOf(piece: NamedPiece): number {
  return piece.bits ? Number(maskOf(piece, 0) & 0xffn) : 256;
}

/** The innermost loop that moves a piece. */
function loopMoving({ at, offset }: NamedPiece): Loop | undefined {
  return loopsAround(at).find((loop) => movesWith(offset, loop));
}

function movesWith({ terms }: Linear, loop: Loop): boolean {
  return terms.some(({ value }) => isInside(value, loop));
}

/** What chooses a piece's loop, where another branch loops over the same bytes. */
function conditionOfLoop(piece: NamedPiece, others: NamedPiece[]): Guard[] | undefined {
  const startOf = (each: NamedPiece, loop = loopMoving(each)) => loop && linearKey(onFirstPass(each.offset, loop));
  const [loop, start] = [loopMoving(piece), startOf(piece)];
  const isRival = (other: NamedPiece) =>
    loopMoving(other) !== loop && startOf(other) === start && areExclusive(piece.at, other.at);
  const rival = start === undefined ? undefined : others.find(isRival);
  return rival && branchesOf(piece.at, commonGuard(piece.at.guard, rival.at.guard)).slice(0, 1);
}

function repetitionOf(lowest: NamedPiece, wording: Wording): FieldGroup["repeats"] {
  const loop = loopMoving(lowest);
  if (!loop) return undefined;
  const [first, count] = [onFirstPass(lowest.offset, loop), countOf(loop)];
  const from = movesWith(first, loop) ? "?" : wording.of(first);
  return { from, stride: stepOf(lowest, loop), count: count && wording.of(count) };
}

function fieldOf(walk: Walk, row: Row, { base, origin }: Base, group: number, wording: Wording): LayoutField {
  const [first] = row;
  const { scalar, bits, encoding, form, length } = first;
  const start = first.offset.constant - origin;
  const count = form === "array" && scalar ? wording.of(length && times(length, 1 / scalar.size)) : undefined;
  const named = first.isOutput ? [first] : row;
  const [names, constants] = [named.flatMap(({ name }) => name ?? []), named.flatMap(({ constant }) => constant ?? [])];
  const listed = (texts: string[]) =>
    texts.length > 0 ? [...new Set(texts)].slice(0, MAX_NAMES).join(", ") : undefined;
  return {
    offset: base === undefined ? start : `${base} ${signed(start)}`,
    size: wording.of(length),
    type: typeOf(first, count),
    order: row.every((piece) => orderOf(piece) === orderOf(first)) ? orderOf(first) : "variable",
    name: listed(names) ?? null,
    direction: row.every(({ direction }) => direction === first.direction) ? first.direction : "both",
    scalar: scalar && { kind: scalar.kind, size: scalar.size },
    bits,
    isWordSwapped: first.isWordSwapped ? true : undefined,
    encoding,
    count,
    isOrderOmitted: row.every(({ isOrderOmitted }) => isOrderOmitted) || undefined,
    constant: listed(constants),
    group,
    start,
    places: placesOf(walk, row),
  };
}

function typeOf({ form, scalar, bits, typeName: stated }: NamedPiece, count: number | string | undefined): string {
  if (bits) return counted(bits.width, "bit") + (scalar?.kind === "int" ? ", signed" : "");
  if (!scalar) return stated ?? form;
  return count === undefined ? typeName(scalar) : `${typeName(scalar)}[${typeof count === "number" ? count : ""}]`;
}

/** Notes the gap before each field of a group, and the earlier field that it shares bytes with. */
function relate(rows: Row[], fields: LayoutField[], before: number, others: NamedPiece[], isPartial: boolean): void {
  let [end, furthest]: [number | undefined, number | undefined] = [undefined, undefined];
  let isOpenEnded = false;
  fields.forEach((field, index) => {
    const [[piece], other] = [rows[index] as Row, rows[furthest ?? -1]?.[0]];
    if (end !== undefined && field.start > end && !isOpenEnded) {
      const user = gapUser(others, piece.offset, field.start - end);
      if (user !== "group")
        Object.assign(field, { gap: field.start - end, isGapUnknown: user !== undefined || isPartial || undefined });
    }
    const isOtherName = other && shapeKey(other) === shapeKey(piece) && other.touches[0] === piece.touches[0];
    if (other && !piece.bits && !isOtherName && startsIn(piece, other))
      field.shares = { field: before + (furthest ?? 0), isInOtherBranch: areExclusive(piece.at, other.at) };
    isOpenEnded = typeof field.size !== "number";
    const size = sizeOf(piece) ?? 1;
    if (!piece.bits && (!other || (bytesBetween(other, piece) ?? 0) + size > (sizeOf(other) ?? 1))) furthest = index;
    end = Math.max(end ?? -Infinity, field.start + size);
  });
}

/** What else may use the bytes just before an offset: another group, such as a branch or a loop, or a field at a variable offset. */
function gapUser(pieces: NamedPiece[], after: Linear, size: number): "group" | "variable" | undefined {
  let user: "variable" | undefined;
  for (const piece of pieces) {
    const before = distance(after, piece.offset);
    if (before !== undefined && before > 0 && before <= size) return "group";
    if (before !== undefined) continue;
    const [loop, first] = [loopMoving(piece), loopsAround(piece.at).reduce(onFirstPass, piece.offset)];
    const [start, count] = [distance(first, after), loop && countOf(loop)];
    const isFromSameBase = after.terms.every(({ key }) => first.terms.some((term) => term.key === key));
    if (loop && start !== undefined) {
      const last = start + (stepOf(piece, loop) ?? Infinity) * (((count && asConstant(count)) ?? Infinity) - 1);
      if (Math.min(start, last) < 0 && Math.max(start, last) >= -size) return "group";
    } else if (first.constant < after.constant && isFromSameBase) user = "variable";
  }
  return user;
}
