import { groupBy, only } from "../collections";
import { type Analysis, cached } from "../file";
import { runtimeHelperOf } from "../values/memory/accesses";
import { type Scalar, scalar } from "../knowledge/elements";
import { bodyOf, callOf, consumerOf, isCall, memberOf, memberOn, methodOf, type Node, unwrap } from "../syntax/ast";
import { annotationOn } from "../syntax/declarations";
import { constantOf } from "../values/numbers/constants";
import { slotOf } from "../program/fields";
import { slotHolding } from "../program/functions";
import { fixed, type Linear, linearOf, plus, substitute } from "../values/numbers/linear";
import type { Slot } from "../program/slots";
import { constantIn, type Direction, type FieldOrder, type RecordField, scalarType } from "./fields";
import { namedAt } from "./naming";
import { fieldsOfShape, lengthOfList, offsetOf, sizeOfText } from "./runtime-fields";
import { countOf, scalarNamed, shapeOf } from "./structs";
import { type Move, Timeline } from "./timeline";

// The order is followed like a position, as a number.
const ORDERS = ["BE", "LE"] as const;

/** "ByteReader" or "ByteWriter", for a `new` of one. */
export function cursorClassOf(file: Analysis, node: Node): string | undefined {
  return node.type === "NewExpression" ? cursorClassNamed(file, node.callee) : undefined;
}

function cursorClassNamed(file: Analysis, name: Node): string | undefined {
  return /^Byte(Reader|Writer)$/.exec(runtimeHelperOf(file, name) ?? "")?.[0];
}

/** Whether a variable or field is given, or is declared to hold, one of the runtime's cursors. */
export function holdsByteCursor(file: Analysis, slot: Slot): boolean {
  if (slot.writes.some(({ value }) => value && cursorClassOf(file, unwrap(value)))) return true;
  const type = annotationOn(slot.declaration);
  return type?.type === "TSTypeReference" && cursorClassNamed(file, type.typeName) !== undefined;
}

/** The fields of the cursor that a `new ByteReader(...)` makes, where their offsets in its source are known. */
export function fieldsOfNewCursor(file: Analysis, creation: Node): RecordField[] {
  const slot = slotHolding(file, creation);
  const fields = slot?.writes.length === 1 ? fieldsOfByteCursor(file, slot) : [];
  return fields.filter(({ node }) => bodyOf(node) === bodyOf(creation));
}

/** The field that a call such as `reader.readUint16()` reads or writes. */
export function fieldOfCursorCall(file: Analysis, call: Node): RecordField | undefined {
  const receiver = transferOf(call) && methodOf(call)?.object;
  const slot = receiver && slotOf(file, receiver);
  return slot && holdsByteCursor(file, slot)
    ? only(fieldsOfByteCursor(file, slot).filter(({ node }) => node === call))
    : undefined;
}

export const fieldsOfByteCursor = cached((file, slot: Slot): RecordField[] => {
  const fields: RecordField[] = [];
  for (const [body, mentions] of groupBy(slot.reads, bodyOf)) {
    const creations = slot.writes.filter(({ site, parameter }) => !parameter && bodyOf(site) === body);
    const positionMoves: Move[] = [];
    const orderMoves: Move[] = [];
    for (const { site, value } of creations) {
      const creation = value && unwrap(value);
      const name = creation && cursorClassOf(file, creation);
      const order = name && isCall(creation) ? creation.arguments[name === "ByteReader" ? 1 : 0] : undefined;
      positionMoves.push({ node: site, to: () => (name ? fixed(0) : undefined) });
      orderMoves.push({ node: site, to: () => orderIndex(file, order) });
    }
    const calls = mentions.flatMap((mention) => callOn(mention) ?? []);
    const isHandedOver = (mention: Node) => isCall(consumerOf(mention));
    const handOvers = mentions
      .filter(isHandedOver)
      .map((mention) => ({ node: consumerOf(mention), to: () => undefined }));
    positionMoves.push(...handOvers, ...calls.flatMap((call) => moveOf(file, slot, call) ?? []));
    orderMoves.push(...mentions.flatMap((mention) => orderMoveOf(file, mention) ?? []));

    const positions = new Timeline(file, `${slot.name}.offset`, body, positionMoves);
    const orders = new Timeline(file, `${slot.name}.order`, body, orderMoves, standingOrder(file, slot));
    for (const call of calls) {
      const order = ORDERS[constantIn(orders.during(call)) ?? -1] ?? "variable";
      fields.push(...fieldsOfCall(file, call, positions.during(call), order));
    }
  }
  return fields;
});

/** The order in every function, for a cursor that is made in one place and never switched. */
function standingOrder(file: Analysis, slot: Slot): Linear | undefined {
  const [write, ...others] = slot.writes;
  const creation = write?.value && unwrap(write.value);
  if (!creation || !isCall(creation) || others.length > 0 || slot.reads.some((read) => orderMoveOf(file, read)))
    return undefined;
  return orderIndex(file, creation.arguments[cursorClassOf(file, creation) === "ByteReader" ? 1 : 0]);
}

function callOn(mention: Node): Node | undefined {
  const member = memberOn(mention);
  return member && callOf(member);
}

function orderIndex(file: Analysis, node: Node | undefined): Linear | undefined {
  const value = node && constantOf(file, node)?.value;
  return value === "BE" || value === "LE" ? fixed(ORDERS.indexOf(value)) : undefined;
}

function orderMoveOf(file: Analysis, mention: Node): Move | undefined {
  const member = memberOn(mention);
  const site = member && memberOf(member)?.name === "order" ? consumerOf(member) : undefined;
  if (site?.type !== "AssignmentExpression" || unwrap(site.left) !== member) return undefined;
  return { node: site, to: () => orderIndex(file, site.right) };
}

function moveOf(file: Analysis, cursor: Slot, call: Node): Move | undefined {
  const { name, args: [first] = [] } = methodOf(call) ?? {};
  const traced = (timeline: Timeline) =>
    substitute(offsetOf(file, first), ({ node }) => {
      const member = memberOf(node);
      const isOwnOffset = member?.name === "offset" && slotOf(file, member.object) === cursor;
      return isOwnOffset && bodyOf(node) === timeline.body ? timeline.before(node) : undefined;
    });
  if (name === "toBytes") return undefined;
  if (name === "seek") return { node: call, to: (_, timeline) => traced(timeline) };
  if (name === "skip") return { node: call, to: (before, timeline) => plus(before, traced(timeline)) };
  if (name === "align") return { node: call, to: (before) => aligned(constantIn(before), countOf(file, first)) };
  const size = sizeOfCall(file, call);
  return { node: call, to: (before) => size && plus(before, size) };
}

function aligned(offset: number | undefined, boundary: number | undefined): Linear | undefined {
  return offset === undefined || !boundary ? undefined : fixed(Math.ceil(offset / boundary) * boundary);
}

interface Transfer {
  direction: Direction;
  /** "Uint16", "Int", "Bytes" or "Text". Empty for a field type. */
  what: string;
  value?: Node;
  /** The argument that says how much: a byte length, or a field type. */
  extent?: Node;
}

function transferOf(call: Node): Transfer | undefined {
  const { name = "", args: [first, second] = [] } = methodOf(call) ?? {};
  const [, verb, what = ""] = /^(read|write)(\w*)$/.exec(name) ?? [];
  if (verb === undefined) return undefined;
  if (verb === "read") return { direction: "read", what, extent: first };
  return what === ""
    ? { direction: "write", what, extent: first, value: second }
    : { direction: "write", what, value: first, extent: second };
}

function scalarOf(file: Analysis, { what, extent }: Transfer): Scalar | undefined {
  const [, big, family] = /^(Big)?(Uint|Int)$/.exec(what) ?? [];
  const size = family === undefined ? undefined : countOf(file, extent);
  return size ? scalar(family === "Int" ? "int" : "uint", size, big !== undefined) : scalarNamed(what);
}

function sizeOfCall(file: Analysis, call: Node): Linear | undefined {
  const transfer = transferOf(call);
  if (!transfer) return undefined;
  const { direction, what, value, extent } = transfer;
  const size = what === "" ? extent && shapeOf(file, extent)?.size : scalarOf(file, transfer)?.size;
  if (size !== undefined) return fixed(size);
  if (direction === "write" && what === "Text") return extent ? undefined : sizeOfText(file, value);
  if (direction === "write" && what === "Bytes")
    return lengthOfList(value && isCall(value) ? value.arguments[0] : value);
  return what !== "" && extent ? linearOf(file, extent) : undefined;
}

function fieldsOfCall(file: Analysis, call: Node, offset: Linear, order: FieldOrder): RecordField[] {
  const transfer = transferOf(call);
  if (!transfer) return [];
  const { direction, what, value, extent } = transfer;
  const use = namedAt(file, call, direction, value);
  if (what === "") return fieldsOfShape((extent && shapeOf(file, extent)) ?? { type: "?" }, offset, use);
  const type = scalarOf(file, transfer);
  if (type) return [{ ...use, offset, ...scalarType(type, order) }];
  const isInteger = /int$/i.test(what);
  return [
    { ...use, offset, size: sizeOfCall(file, call), type: what.toLowerCase(), order: isInteger ? order : undefined },
  ];
}
