import { groupBy } from "../../collections";
import { type Analysis, cached } from "../../file";
import { valueOf } from "../../graph/bodies";
import { originOf } from "../../graph/origins";
import { declaredField, slotOf } from "../../program/fields";
import { callersOf } from "../../program/functions";
import { bodyOf, contains, isCall, isFunction, memberOf, nameOf, type Node, unwrap } from "../../syntax/ast";
import { givenName } from "../../syntax/names";
import { walk } from "../../syntax/walk";
import type { LayoutRecord, SourcePlace } from "../data/records";
import { shapeOf } from "../structs";
import { allocate } from "../trace/bytes";
import { isInline } from "../trace/calls";
import { traceOf } from "../trace/entries";
import { Run } from "../trace/run";
import { layOut } from "../trace/shapes";
import { ZERO } from "../trace/terms";
import type { Bytes, Value } from "../trace/values";
import { recordsThrough, type TracedRecord } from "./records";
import { chainOf } from "./sites";
import { accessesOf, baseViewOf, isWithin, lineageOf, viewBehind, withParents } from "./subjects";

/** A name that is used all over a file is followed into its functions until they have taken this many steps. */
const MAX_STEPS_ELSEWHERE = 10_000;
const MAX_CALLERS = 8;

/** The traces that cover some code. A callback is part of the function around it, unless that never gets to it. */
export function* tracesAround(file: Analysis, node: Node): Generator<Run> {
  const own = isFunction(node) || !node.parent ? node : bodyOf(node);
  let outer = own;
  while (isInline(outer) && isFunction(bodyOf(outer)) && isFunction(outer)) outer = bodyOf(outer);
  for (const body of new Set([outer, own])) {
    const run = traceOf(file, body);
    if (run?.top && (body === own || !run.isCutShort)) yield run;
  }
}

const recordsByView = cached<Run, Map<Bytes, Map<string | undefined, TracedRecord[]>>>(() => new Map());

function recordsOfView(run: Run, view: Bytes, subject: Node, name: string | undefined): TracedRecord[] {
  const known = recordsByView(run.file, run);
  const byName = known.get(view) ?? new Map<string | undefined, TracedRecord[]>();
  const records = byName.get(name) ?? recordsThrough(run, view, name, subject);
  known.set(view, byName.set(name, records));
  return records;
}

function labelOf(subject: Node, view: Bytes): string | undefined {
  return nameOf(subject) ?? (subject.type === "ThisExpression" ? "this" : view.label);
}

function recordsOfValue(run: Run, value: Value | undefined, subject: Node): TracedRecord[] {
  const view = value && viewBehind(run, value);
  return view ? recordsOfView(run, view, subject, labelOf(subject, view)) : [];
}

function recordsInOwnFunction(file: Analysis, mention: Node): TracedRecord[] {
  for (const run of tracesAround(file, mention)) {
    if (run.seen.has(mention)) return recordsOfValue(run, run.seen.get(mention), mention);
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
    for (const run of tracesAround(file, mention)) steps += run.steps;
  }
  return [...new Set(found)];
}

/** A helper such as `u16()` has its one field wherever its callers put it. */
function whereCalled(file: Analysis, own: TracedRecord, helper: Node): TracedRecord[] {
  if (own.record.fields.length > 1 || own.record.size !== undefined || !isFunction(helper)) return [own];
  const callers = [...new Set(callersOf(file, helper).calls.map(bodyOf))].slice(0, MAX_CALLERS);
  const usesHelper = ({ rows }: TracedRecord) =>
    rows.some(([{ site }]) => chainOf(site).some(({ frame }) => frame.body === helper));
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
  const keyOf = ({
    record: {
      fields: [field],
    },
  }: TracedRecord) => [field?.offset, field?.type, field?.order].join();
  const alike = [...groupBy(records, keyOf).values()].map((group) => ({ ...(group[0] as TracedRecord), group }));
  alike.sort((a, b) => Number(a.record.fields[0]?.start) - Number(b.record.fields[0]?.start));
  const fields = alike.flatMap(({ record, group }) => {
    const all = group.flatMap((each) => each.record.fields);
    const isBoth = new Set(all.map(({ direction }) => direction)).size > 1;
    const places = all.flatMap((field) => field.places);
    return record.fields.map((field) => ({
      ...field,
      places,
      direction: isBoth ? ("both" as const) : field.direction,
    }));
  });
  const steps = fields.map(({ offset, size, order }, field) => {
    const isLittleEndian = order === "variable" ? null : order !== "BE";
    return { kind: "field", field, when: true, offset, size, isLittleEndian } as const;
  });
  const [first] = records as [TracedRecord];
  const size = Math.max(...records.map(({ record }) => record.size ?? 0));
  return {
    ...first,
    rows: alike.flatMap(({ rows }) => rows),
    record: { ...first.record, within: undefined, fields, steps, size },
  };
}

/** For a call of the runtime's `struct`, or a name that holds one. */
export function recordsOfStruct(file: Analysis, node: Node): TracedRecord[] {
  const shape = shapeOf(file, node);
  if (!shape?.members) return [];
  const origin = originOf(valueOf(file, node)).node;
  const [run, view] = [new Run(file, file.sourceCode.ast), allocate(undefined)];
  run.top = Object.assign(run.frame, { isOwn: true });
  run.attempt(() => layOut(run, shape, { node: origin, view, direction: "read" }, ZERO));
  const found = recordsThrough(run, view, givenName(origin) ?? "struct", origin);
  return found.map(({ record, rows }) => ({ rows, record: { ...record, size: shape.size } }));
}

function holds({ range }: SourcePlace, offset: number): boolean {
  return range[0] <= offset && offset <= range[1];
}

export function isAccessedAt({ record }: TracedRecord, offset: number): boolean {
  return record.fields.some(({ places }) => places.some((place) => holds(place, offset)));
}

export function currentFirst(records: TracedRecord[], offset: number): LayoutRecord[] {
  const sorted = records.toSorted((a, b) => Number(isAccessedAt(b, offset)) - Number(isAccessedAt(a, offset)));
  return sorted.map(({ record }) => record);
}

export function recordsOfFunction(file: Analysis, node: Node): TracedRecord[] {
  for (const run of tracesAround(file, node)) {
    const records = recordsOfTrace(file, run);
    if (records.length > 0) return records;
  }
  return [];
}

/** The records of the functions, and the structs, that lie partly between two offsets in the source. */
export function recordsBetween(file: Analysis, [start, end]: readonly [number, number]): TracedRecord[] {
  const found = new Set<TracedRecord>();
  walk(file, file.sourceCode.ast, (node) => {
    if (node.parent && (node.range[1] < start || node.range[0] > end)) return false;
    const isDefinition = node.type === "CallExpression" && node.parent.type === "VariableDeclarator";
    const records =
      isFunction(node) || !node.parent
        ? recordsOfFunction(file, node)
        : isDefinition
          ? recordsOfStruct(file, node)
          : [];
    for (const record of records) found.add(record);
    return true;
  });
  return [...found];
}

/** One set of records for each buffer that a trace accesses, under the name that its own code uses most. */
export const recordsOfTrace = cached((_, run: Run): TracedRecord[] => {
  const { top } = run;
  if (!top) return [];
  const accesses = accessesOf(run).filter(({ made }) => !made);
  const mentions = new Map<Value, Node>();
  for (const [node, value] of run.seen) if (isSubject(node) && !mentions.has(value)) mentions.set(value, node);

  return [...groupBy(accesses, ({ view }) => lineageOf(view.memory)).values()].flatMap((group) => {
    const views = [...new Set(group.map(({ view }) => view))];
    const [first] = group as [(typeof group)[number]];
    const shared = [...withParents(first.view)].find((view) => views.every((each) => isWithin(each, baseViewOf(view))));
    const outermost = chainOf(first.site)[0]?.node ?? first.site.node;
    const named = [...mentions].filter(([value]) => {
      const view = value.kind === "bytes" || isUsedBy(outermost, value, run) ? viewBehind(run, value) : undefined;
      return view && shared && baseViewOf(view) === baseViewOf(shared);
    });
    const [value, subject] = named.find(([each]) => isUsedBy(outermost, each, run)) ?? named[0] ?? [];
    if (value && subject) return recordsOfValue(run, value, subject);
    // What only a helper has a name for is its scratch or its table, unless the helper is this function's own.
    const isOwn = first.site.frame.file === top.file && contains(top.body, first.site.node);
    const isShared = shared?.label !== undefined && !shared.memory.isFresh;
    return shared && (isOwn || isShared) ? recordsOfView(run, shared, outermost, shared.label) : [];
  });
});

function isSubject(node: Node): boolean {
  return node.type === "Identifier" || node.type === "ThisExpression" || memberOf(node) !== undefined;
}

/** Whether a value is the receiver or an argument of a call, or the object of an index. */
function isUsedBy(node: Node, value: Value, run: Run): boolean {
  const target = isCall(node) ? unwrap(node.callee) : node.type === "AssignmentExpression" ? node.left : node;
  const operands = [
    target.type === "MemberExpression" ? target.object : target,
    ...(isCall(node) ? node.arguments : []),
  ];
  return operands.some((operand) => run.seen.get(unwrap(operand)) === value);
}
