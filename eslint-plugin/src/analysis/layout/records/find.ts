import { groupBy } from "../../collections";
import { linearKey } from "../../facts/linear";
import { type Analysis, cached } from "../../file";
import { functionAround } from "../../graph/hosts";
import { UINT8 } from "../../knowledge/elements";
import { declaredField, slotOf } from "../../program/fields";
import { callersOf } from "../../program/functions";
import { bodyOf, consumerOf, contains, isCall, isFunction, nameOf, type Node } from "../../syntax/ast";
import { givenName } from "../../syntax/names";
import { walk as visit } from "../../syntax/walk";
import type { LayoutRecord, SourcePlace } from "../data/records";
import type { Shape } from "../struct-shapes";
import { fieldTypeAt, walkOf } from "../walk/entries";
import { framesOf } from "../walk/events";
import { definitionAt, isFieldCall } from "../walk/field-types";
import { layOut } from "../walk/shapes";
import type { View } from "../walk/things";
import { allocate, viewOf } from "../walk/views";
import type { Walk } from "../walk/walk";
import { sizeOf } from "./pieces";
import { planOf } from "./plan";
import { recordsThrough, type TracedRecord } from "./records";
import { subjectsOf, viewBehind } from "./subjects";
import { tableOf } from "./table";

/** A name that is used all over a file is followed into its functions until they have taken this many steps. */
const MAX_STEPS_ELSEWHERE = 10_000;
const MAX_CALLERS = 8;

/** The walks that cover some code. A callback is part of the function around it, unless that never gets to it. */
function* walksAround(file: Analysis, node: Node): Generator<Walk> {
  const own = node.parent ? functionAround(isFunction(node) ? node.body : node) : node;
  let outer = own;
  while (isFunction(outer) && isCall(consumerOf(outer)) && isFunction(functionAround(outer)))
    outer = functionAround(outer);
  const around = outer === own ? undefined : walkOf(file, outer);
  if (around && [...around.seen.keys()].some((mention) => contains(own, mention))) yield around;
  yield walkOf(file, own);
}

const recordsByName = cached<View, Map<string | undefined, TracedRecord[]>>(() => new Map());

function recordsOfView(walk: Walk, view: View, subject: Node): TracedRecord[] {
  const name =
    (walk.seen.has(subject) ? nameOf(subject) : undefined) ??
    (subject.type === "ThisExpression" ? "this" : walk.labels.get(view.memory)?.text);
  const known = recordsByName(walk.file, view);
  const records = known.get(name) ?? recordsThrough(walk, view, name, subject);
  known.set(name, records);
  return records;
}

function recordsInOwnFunction(file: Analysis, mention: Node): TracedRecord[] {
  for (const walk of walksAround(file, mention)) {
    const value = walk.seen.get(mention);
    const view = value && viewBehind(walk, value);
    if (value) return view ? recordsOfView(walk, view, mention) : [];
  }
  return [];
}

/** The records behind a variable, a member or `this`. If its own function has none, those of the functions that use it. */
export function recordsOfMention(file: Analysis, mention: Node): TracedRecord[] {
  const own = recordsInOwnFunction(file, mention);
  const slot = slotOf(file, mention) ?? declaredField(file, mention);
  if (!slot) return own;
  const body = bodyOf(mention);
  const isOneValue = slot.writes.length <= 1;
  const isInGetter = isOneValue && isOneStatement(body) && own.length === 1 && own.every(isOneFixedField);
  if (own.length > 0 && !isInGetter) return own;

  const byBody = groupBy(slot.reads, bodyOf);
  // A parameter that is converted on entry is followed as what it becomes.
  const later = slot.kind === "parameter" && mention === slot.declaration ? byBody.get(body)?.at(-1) : undefined;
  const converted = later ? recordsInOwnFunction(file, later) : [];
  if (converted.length > 0) return converted;
  const reads = [...byBody].flatMap(([other, [first]]) =>
    other === body || (isInGetter && !isOneStatement(other)) ? [] : (first ?? []),
  );
  const found = [...own, ...recordsWhileCheap(file, reads)];
  const getters = isOneValue ? found.filter(isOneFixedField) : [];
  if (getters.length < 2) return isInGetter ? own : found;
  return [combined(getters), ...(isInGetter ? [] : found.filter((each) => !getters.includes(each)))];
}

function recordsWhileCheap(file: Analysis, mentions: Node[]): TracedRecord[] {
  const found: TracedRecord[] = [];
  let steps = 0;
  for (const mention of mentions) {
    if (steps > MAX_STEPS_ELSEWHERE) break;
    found.push(...recordsInOwnFunction(file, mention).flatMap((each) => whereCalled(file, each, bodyOf(mention))));
    for (const walk of walksAround(file, mention)) steps += walk.steps;
  }
  return [...new Set(found)];
}

/** A helper such as `u16()` has its one field wherever its callers put it. */
function whereCalled(file: Analysis, own: TracedRecord, helper: Node): TracedRecord[] {
  if (own.record.fields.length > 1 || own.record.size !== undefined || !isFunction(helper)) return [own];
  const callers = [...new Set(callersOf(file, helper).calls.map(bodyOf))].slice(0, MAX_CALLERS);
  const usesHelper = ({ rows }: TracedRecord) =>
    rows.some(([piece]) => framesOf(piece).some(({ body }) => body.node === helper));
  const found = callers.flatMap((caller) => recordsOfFunction(file, caller)).filter(usesHelper);
  return found.length > 0 ? found : [own];
}

function isOneStatement(fn: Node): boolean {
  return isFunction(fn) && (fn.body.type !== "BlockStatement" || fn.body.body.length === 1);
}

function isOneFixedField({ record }: TracedRecord): boolean {
  return record.fields.length === 1 && record.size !== undefined;
}

/** Functions that each get or set one field of the same bytes describe one record. */
function combined(records: TracedRecord[]): TracedRecord {
  const [[{ record, walk }], all] = [records as [TracedRecord], records.flatMap(({ rows }) => rows.flat())];
  const byPlace = groupBy(all, (piece) => [piece.offset.constant, sizeOf(piece), piece.bits?.from].join());
  const alone = { at: walk.start, use: undefined, isOutput: false };
  const pieces = [...byPlace.values()].flatMap((alike) =>
    alike.map((piece) => ({ ...piece, ...alone, place: piece.offset, name: alike[0]?.name })),
  );
  const { rows, ...table } = tableOf(walk, pieces, true);
  const size = Math.max(...records.map((each) => each.record.size ?? 0));
  return {
    walk,
    rows,
    record: { ...record, ...table, ...planOf(walk, rows, [], () => false), within: undefined, size },
  };
}

/** For a call of the runtime's `struct`, or a name that holds one. */
export function recordsOfStruct(file: Analysis, node: Node): (TracedRecord & { shape: Shape })[] {
  const origin = definitionAt(file, node);
  const found = isFieldCall(file, origin) ? fieldTypeAt(file, origin) : undefined;
  if (!found?.shape.members && !found?.shape.inner) return [];
  const { walk, type, shape } = found;
  const view = viewOf(walk, allocate(walk, undefined, UINT8)) as View;
  layOut(walk, type, { view, direction: "read" }, walk.constant(0));
  const records = recordsThrough(walk, view, givenName(origin) ?? "struct", origin);
  return records.map((each) => ({ ...each, shape, record: { ...each.record, size: shape.size } }));
}

export function isAccessedAt({ record }: TracedRecord, offset: number): boolean {
  const holds = ({ range, file }: SourcePlace) => file === undefined && range[0] <= offset && offset <= range[1];
  return record.fields.some(({ places }) => places.some(holds));
}

export function currentFirst(records: TracedRecord[], offset: number): LayoutRecord[] {
  const sorted = records.toSorted((a, b) => Number(isAccessedAt(b, offset)) - Number(isAccessedAt(a, offset)));
  return sorted.map(({ record }) => record);
}

const recordsOfWalk = cached((_, walk: Walk): TracedRecord[] =>
  subjectsOf(walk).flatMap(({ view, node }) => recordsOfView(walk, view, node)),
);

export function recordsOfFunction(file: Analysis, node: Node): TracedRecord[] {
  for (const walk of walksAround(file, node)) {
    const records = recordsOfWalk(file, walk);
    if (records.length > 0) return records;
  }
  return [];
}

/** The records of the functions, and the structs, that lie partly between two offsets in the source. */
export function recordsBetween(file: Analysis, [start, end]: readonly [number, number]): TracedRecord[] {
  const found = new Set<TracedRecord>();
  visit(file, file.sourceCode.ast, (node) => {
    if (node.parent && (node.range[1] < start || node.range[0] > end)) return false;
    const isDefinition = node.type === "CallExpression" && node.parent.type === "VariableDeclarator";
    const records = isFunction(node) || !node.parent ? recordsOfFunction(file, node) : [];
    for (const record of isDefinition ? recordsOfStruct(file, node) : records) found.add(record);
    return true;
  });
  return [...found];
}

/** Among some records, that of a helper starts wherever its callers put it. */
export function withStartsOfHelpers(records: TracedRecord[]): LayoutRecord[] {
  const pieces = records.flatMap(({ rows }) => rows.flat());
  const helpers = new Set(pieces.flatMap(framesOf).flatMap(({ site, body }) => (site ? body.node : [])));
  const byCode = groupBy(pieces, ({ code }) => code);
  return records.map(({ record, rows, walk }) => {
    const first = rows[0]?.[0];
    const alike = (first && helpers.has(walk.subject) && byCode.get(first.code)) || [];
    const own = new Set(rows.flat().map(({ place }) => linearKey(place)));
    return alike.some(({ place }) => !own.has(linearKey(place))) ? { ...record, isStartUnknown: true } : record;
  });
}
