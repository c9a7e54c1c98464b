import { groupBy } from "../../collections";
import { isFunction } from "../../syntax/ast";
import type { FieldGroup, FieldOrder, LayoutField } from "../data/records";
import { typeName } from "../fields";
import { sharedStart } from "../trace/branches";
import { dependsOn, onFirstPass, stepOf } from "../trace/counts";
import { loopsAroundEvent } from "../trace/events";
import { operate, truthOf } from "../trace/operators";
import { baseKey, constant, constantPart, distance, numberIn, partsOf } from "../trace/terms";
import type { Term } from "../trace/values";
import type { Namer } from "./names";
import { alternativesIn } from "./alternatives";
import { areExclusive, conditionBetween, conditionsOf, type Piece, startsIn } from "./pieces";
import { outermostNode, placeOf } from "./sites";
import { type Base, signed, Wording } from "./wording";

const MAX_NAMES = 2;

/** The pieces that access the same bytes in the same way. */
export type Row = [Piece, ...Piece[]];

export interface Table {
  rows: Row[];
  /** One for each row. */
  fields: LayoutField[];
  groups: FieldGroup[];
}

export function orderOf({ order }: Piece): FieldOrder | null {
  if (order === undefined || order === "host") return order ?? null;
  const isLittleEndian = truthOf(order);
  return isLittleEndian === undefined ? "variable" : isLittleEndian ? "LE" : "BE";
}

export function tableOf(pieces: Piece[], namer: Namer, isPartial: boolean): Table {
  const byAccess = new Map(pieces.map((piece) => [piece.anchor, piece]));
  const wording = new Wording((term) => {
    const piece = term.kind === "read" ? byAccess.get(term.access) : undefined;
    const name = piece && namer.of(piece).name;
    return name?.includes(" ") ? undefined : name;
  });
  const table: Table = { rows: [], fields: [], groups: [] };
  const sets = [...groupBy(pieces, ({ offset }) => baseKey(offset)).values()].flatMap((members) =>
    alternativesIn(members, namer),
  );
  for (const { members, isBranch } of sets.sort((a, b) => (a.members[0]?.index ?? 0) - (b.members[0]?.index ?? 0))) {
    const rows = rowsOf(members, namer);
    const { origin, ...base } = wording.baseOf((members[0] as Piece).offset);
    const [lowest] = rows[0] as Row;
    const others = pieces.filter((piece) => !members.includes(piece));
    const condition = isBranch ? sharedStart(members.map(conditionsOf)).at(-1) : conditionOfLoop(lowest, others);
    const when = (condition && wording.condition(condition)) ?? (isBranch || condition ? "?" : undefined);
    const group = { ...base, when, ...placeOfGroup(lowest, members, wording) };
    const fields = rows.map((row) => fieldOf(row, { ...base, origin }, table.groups.length, wording, namer));
    relate(rows, fields, table.fields.length, others, isPartial);
    table.rows.push(...rows);
    table.fields.push(...fields);
    table.groups.push(group);
  }
  return table;
}

function rowsOf(pieces: Piece[], namer: Namer): Row[] {
  const keyOf = ({ offset, size, form, scalar, bits }: Piece) =>
    [offset.key, size?.key, form, scalar?.kind, bits?.shift].join();
  const rows: Row[] = [];
  for (const alike of groupBy(pieces, keyOf).values()) {
    const own: Row[] = [];
    for (const piece of alike) {
      const isOtherOrder = (first: Piece) =>
        areExclusive(first, piece) && namer.of(first).name === namer.of(piece).name;
      const row = own.find(([first]) => orderOf(first) === orderOf(piece) || isOtherOrder(first));
      if (row) row.push(piece);
      else own.push([piece]);
    }
    rows.push(...own);
  }
  return rows.sort(([a], [b]) => constantPart(a.offset) - constantPart(b.offset) || a.index - b.index);
}

/** The innermost loop that moves a piece. A callback may run only once. */
function loopMoving(piece: Piece) {
  return loopsAroundEvent(piece).findLast((loop) => !isFunction(loop.site.node) && dependsOn(piece.offset, loop));
}

/** What chooses a piece's loop, where another branch loops over the same bytes. */
function conditionOfLoop(piece: Piece, others: Piece[]): Term | undefined {
  const startOf = (each: Piece) => {
    const loop = loopMoving(each);
    return loop && onFirstPass(each.offset, loop).key;
  };
  const start = startOf(piece);
  const rival =
    start === undefined ? undefined : others.find((other) => areExclusive(piece, other) && startOf(other) === start);
  return rival && conditionBetween(piece, rival);
}

function placeOfGroup(lowest: Piece, members: Piece[], wording: Wording): FieldGroup {
  const group = { line: outermostNode((members[0] as Piece).site).loc.start.line };
  const loop = loopMoving(lowest);
  if (!loop) return group;
  const first = onFirstPass(lowest.offset, loop);
  const from = dependsOn(first, loop) ? "?" : wording.of(first);
  return {
    ...group,
    repeats: { from, stride: stepOf(lowest.offset, loop), count: loop.count && wording.of(loop.count) },
  };
}

function fieldOf(row: Row, { base, origin }: Base, group: number, wording: Wording, namer: Namer): LayoutField {
  const [first] = row;
  const { scalar, bits, encoding, form } = first;
  const start = constantPart(first.offset) - origin;
  const count =
    form === "array" && scalar ? wording.of(first.size && operate("/", first.size, constant(scalar.size))) : undefined;
  const namings = row.map((piece) => namer.of(piece));
  const names = [...new Set(namings.flatMap(({ name }) => name ?? []))];
  const constants = [...new Set(namings.flatMap((naming) => naming.constant ?? []))];
  const nodes = row.flatMap(({ site, partSites }) => (first.direction === "write" ? partSites : [site]));
  return {
    offset: base === undefined ? start : `${base} ${signed(start)}`,
    size: wording.of(first.size),
    type: typeOf(first, count),
    order: row.every((piece) => orderOf(piece) === orderOf(first)) ? orderOf(first) : "variable",
    name: names.length > 0 ? names.slice(0, MAX_NAMES).join(", ") : null,
    direction: row.every(({ direction }) => direction === first.direction) ? first.direction : "both",
    scalar: scalar
      ? { kind: scalar.kind, size: scalar.size }
      : bits && { kind: "uint", size: numberIn(first.size) ?? 0 },
    bits: bits && { from: bits.shift, width: bits.width },
    encoding,
    count,
    isOrderOmitted: row.every(({ isOrderOmitted }) => isOrderOmitted) || undefined,
    constant: constants.length > 0 ? constants.slice(0, MAX_NAMES).join(", ") : undefined,
    group,
    start,
    places: [...new Set(nodes.map((site) => outermostNode(site)))].map(placeOf),
  };
}

function typeOf({ form, scalar, bits, typeName: stated }: Piece, count: number | string | undefined): string {
  if (bits) return `${bits.width} bits`;
  if (!scalar) return stated ?? form;
  return count === undefined ? typeName(scalar) : `${typeName(scalar)}[${typeof count === "number" ? count : ""}]`;
}

/** Notes the gap before each field of a group, and the earlier field that it shares bytes with. */
function relate(rows: Row[], fields: LayoutField[], firstIndex: number, others: Piece[], isPartial: boolean): void {
  let [end, furthest]: [number | undefined, number] = [undefined, 0];
  let isOpenEnded = false;
  fields.forEach((field, index) => {
    const [[piece], [other]] = [rows[index] as Row, rows[furthest] as Row];
    if (end !== undefined && field.start > end && !isOpenEnded) {
      const user = gapUser(others, piece.offset, field.start - end);
      if (user !== "group")
        Object.assign(field, { gap: field.start - end, isGapUnknown: user !== undefined || isPartial || undefined });
    }
    if (index > 0 && startsIn(piece, other)) {
      field.shares = { field: firstIndex + furthest, isInOtherBranch: areExclusive(piece, other) };
    }
    isOpenEnded = typeof field.size !== "number";
    const own = field.start + (typeof field.size === "number" ? field.size : 1);
    if (end === undefined || own > end) [end, furthest] = [own, index];
  });
}

/** What else may use the bytes just before an offset: another group, such as a branch or a loop, or a field at a variable offset. */
function gapUser(pieces: Piece[], after: Term, size: number): "group" | "variable" | undefined {
  const atoms = partsOf(after).map(([atom]) => atom.key);
  let user: "variable" | undefined;
  for (const piece of pieces) {
    const before = distance(piece.offset, after);
    if (before !== undefined && before > 0 && before <= size) return "group";
    if (before !== undefined) continue;
    const loop = loopMoving(piece);
    const first = loopsAroundEvent(piece).reduceRight(onFirstPass, piece.offset);
    const start = distance(after, first);
    if (loop && start !== undefined) {
      const step = stepOf(piece.offset, loop);
      const last = start + (step ?? Infinity) * ((numberIn(loop.count) ?? Infinity) - 1);
      if (Math.min(start, last) < 0 && Math.max(start, last) >= -size) return "group";
    } else if (
      constantPart(first) < constantPart(after) &&
      atoms.every((key) => partsOf(first).some(([atom]) => atom.key === key))
    ) {
      user = "variable";
    }
  }
  return user;
}

/** A field that is accessed again where it surely has been already needs placing only once. */
export function distinctPieces(row: Row): Piece[] {
  const covers = (earlier: Piece, piece: Piece) =>
    earlier.loop === piece.loop && sharedStart([earlier.path, piece.path]).length === earlier.path.length;
  return row.filter((piece, index) => !row.slice(0, index).some((earlier) => covers(earlier, piece)));
}
