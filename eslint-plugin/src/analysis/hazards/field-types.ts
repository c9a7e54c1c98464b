import { groupBy } from "../collections";
import type { Analysis } from "../file";
import { saysMeasure, saysSignedField } from "../knowledge/hints/layouts";
import type { LayoutField } from "../layout/data/records";
import { typeName } from "../layout/fields";
import {
  type NumberType,
  placed,
  type PlacedUse,
  type TypedUse,
  typedUsesByBody,
  typedUsesIn,
} from "../layout/typed-uses";
import { slotOf } from "../program/fields";
import { isCall, nameOf, type Node, writerOf } from "../syntax/ast";
import { wordsOf } from "../syntax/names";
import { nodeIndex } from "../syntax/node-index";
import { scalarAccessOf } from "../graph/accessors";
import { helperAccessOf } from "../values/summaries/accesses";
import type { Hazard } from "./hazard";
import { roundTripWitness, twoReadingsWitness } from "./type-witness";

/** A name that more functions than this read or write is a common word, and no one field. */
const MAX_USES = 12;

export interface TypeHazard extends Hazard<"sign" | "width" | "twoReadings" | "name" | "sameWidth"> {
  /** The ways to mend it, likeliest first: the call to change, and the type that it should have. */
  changes: { call: Node; type: NumberType }[];
}

/** `_dataTypeIDs` and `dataTypeId` name the same field. */
function keyOf(name: string | null | undefined): string | undefined {
  const key = name?.replaceAll("_", "").replaceAll("#", "").toLowerCase();
  return key?.endsWith("s") ? key.slice(0, -1) : key;
}

function nameIn({ holder }: TypedUse): string | undefined {
  return holder && nameOf(holder);
}

function differ(a: TypedUse, b: TypedUse): boolean {
  if (a.type.size !== b.type.size) return true;
  const isSignOpen = a.isSignless === true || b.isSignless === true;
  return isSignOpen ? (a.type.kind === "float") !== (b.type.kind === "float") : a.type.kind !== b.type.kind;
}

function differInSignOnly(a: TypedUse, b: TypedUse): boolean {
  return a.type.size === b.type.size && a.type.kind !== "float" && b.type.kind !== "float";
}

/** Fields that two functions give different types. Layouts are built only for names whose uses already disagree. */
export function fieldTypeConflictsIn(file: Analysis): TypeHazard[] {
  const hazards = new Map<Node, TypeHazard>();
  for (const uses of groupBy(typedUsesIn(file), (use) => keyOf(nameIn(use))).values()) {
    if (uses.length < 2 || uses.length > MAX_USES || uses.every((use) => !differ(use, uses[0] ?? use))) continue;
    for (const read of uses.filter(({ direction }) => direction === "read")) {
      for (const other of uses.filter((use) => use.body !== read.body && differ(read, use))) {
        const hazard =
          other.direction === "write" ? roundTrip(file, read, other, uses) : twoReadings(file, read, other, uses);
        if (hazard && !hazards.has(hazard.node)) hazards.set(hazard.node, hazard);
      }
    }
  }
  return [...hazards.values()];
}

function roundTrip(file: Analysis, read: TypedUse, write: TypedUse, uses: TypedUse[]): TypeHazard | undefined {
  const partnersOf = (use: TypedUse) => uses.filter((each) => each.direction !== use.direction && !differ(each, use));
  const [readPartners, writePartners] = [partnersOf(read), partnersOf(write)];
  // Each version of a format has a reader and a writer of its own.
  if (readPartners.length > 0 && writePartners.length > 0) return undefined;
  const isOfSign = differInSignOnly(read, write);
  if (!isOfSign && readPartners.length + writePartners.length > 0) return undefined;
  const hasOneType = (use: TypedUse) => uses.every((each) => each.body !== use.body || !differ(each, use));
  const isOneHolder = isSameSlot(file, read, write) || (readPartners.length > 0 && areMembers(read, write));
  if (!hasOneType(read) || !hasOneType(write) || !((isOfSign && isOneHolder) || mayBeOneLayout(file, read, write)))
    return undefined;
  const [reader, writer] = [placed(file, read), placed(file, write)];
  if (!reader || !writer || !differ(reader, writer)) return undefined;

  if (differInSignOnly(reader, writer)) {
    const isFault =
      writer.throws && isOneHolder ? isWorthASign(reader, writer) : signLosesValues(reader, writer, isOneHolder);
    const blamesWriter = writePartners.length === 0 && (readPartners.length > 0 || (writer.throws && isOneHolder));
    return isFault ? conflict("sign", reader, writer, blamesWriter) : undefined;
  }
  const isOneField = reader.field.start === writer.field.start && areOneLayout(reader, writer, isOneHolder);
  if (!isOneField || isLowWordOnly(reader, writer)) return undefined;
  return conflict("width", reader, writer, writer.type.size < reader.type.size);
}

/** A quick look at the order of the code: the two functions mostly have the same names, and agree up to this one. */
function mayBeOneLayout(file: Analysis, read: TypedUse, write: TypedUse): boolean {
  const namedBeside = ({ body, direction }: TypedUse) =>
    (typedUsesByBody(file).get(body) ?? []).filter((use) => use.direction === direction && use.holder);
  const [reads, writes] = [namedBeside(read), namedBeside(write)];
  const written = groupBy(writes, (use) => keyOf(nameIn(use)));
  const pairs = reads.flatMap((use) =>
    (written.get(keyOf(nameIn(use)) ?? "") ?? []).slice(0, 1).map((other) => ({ use, other })),
  );
  const agreeing = pairs.filter(({ use, other }) => use !== read && use.type.size === other.type.size);
  if (agreeing.length === 0) return reads.length === 1 && writes.length === 1 && areMembers(write);
  const partsEarlier = pairs.some((pair) => pair.use.node.range[0] < read.node.range[0] && !agreeing.includes(pair));
  return !partsEarlier && 2 * (agreeing.length + 1) > Math.min(reads.length, writes.length);
}

function isSameSlot(file: Analysis, { holder: a }: TypedUse, { holder: b }: TypedUse): boolean {
  const slot = a && slotOf(file, a);
  return slot !== undefined && b !== undefined && slot === slotOf(file, b);
}

function areMembers(...uses: TypedUse[]): boolean {
  return uses.every(({ holder }) => holder?.type === "MemberExpression");
}

/** No length reaches the top bit of a word, though it may that of a byte or two. */
function isWorthASign(reader: PlacedUse, writer: PlacedUse): boolean {
  const agreesElsewhere = siblingsOf(reader, writer).some(([a, b]) => a.type === b.type);
  return reader.type.size < 4 || !saysMeasure(nameIn(reader)) || agreesElsewhere || reader.type.kind === "int";
}

/** The bytes are the same under either sign, so it matters only where the writer's values do not come back. */
function signLosesValues(reader: PlacedUse, writer: PlacedUse, isOneHolder: boolean): boolean {
  if (!areOneLayout(reader, writer, isOneHolder)) return false;
  const [name, siblings] = [nameIn(reader), siblingsOf(reader, writer)];
  const isHabit = siblings.some(([a, b]) => a.scalar?.kind === reader.type.kind && b.scalar?.kind === writer.type.kind);
  if (writer.type.kind === "int") return saysSignedField(name) || (!isHabit && !saysMeasure(name));
  if (saysSignedField(name)) return writer.throws;
  return !isHabit && (reader.type.size < 4 || !saysMeasure(name));
}

/** Reading only the low half of a 64-bit size is a limit that is chosen, and no slip. */
function isLowWordOnly({ type: read, field }: PlacedUse, { type: written }: PlacedUse): boolean {
  const isOfHalves = Math.max(read.size, written.size) === 8 && read.kind !== "float" && written.kind !== "float";
  return isOfHalves && field.order === "LE";
}

/** "header.width" and "header (width)" are both the field `width`. */
function fieldKey({ name }: LayoutField): string | undefined {
  return keyOf(name?.replace(")", "").replace("(", ".").split(".").at(-1));
}

/** The other fields that a reader and a writer have under the same name. */
function siblingsOf(reader: PlacedUse, writer: PlacedUse): [read: LayoutField, written: LayoutField][] {
  const written = groupBy(writer.traced.record.fields, fieldKey);
  return reader.traced.record.fields.flatMap((field): [LayoutField, LayoutField][] => {
    const other = field === reader.field ? undefined : written.get(fieldKey(field) ?? "")?.[0];
    return other && other !== writer.field ? [[field, other]] : [];
  });
}

/** Most of their fields have the same names, and those before this one lie in the same places. */
function areOneLayout(reader: PlacedUse, writer: PlacedUse, isOneHolder: boolean): boolean {
  const siblings = siblingsOf(reader, writer);
  const [readFields, writtenFields] = [reader.traced.record.fields, writer.traced.record.fields];
  const namedCount = Math.min(...[readFields, writtenFields].map((fields) => fields.filter(({ name }) => name).length));
  const earlier = siblings.filter(([field]) => readFields.indexOf(field) < readFields.indexOf(reader.field));
  if (earlier.some(([a, b]) => a.size !== b.size || (a.group === 0 && b.group === 0 && a.start !== b.start)))
    return false;
  const agreeing = siblings.filter(([a, b]) => a.size === b.size).length;
  const isAlone = readFields.length === 1 && writtenFields.length === 1;
  if (agreeing === 0)
    return isAlone && (isOneHolder || areMembers(writer)) && reader.field.start === writer.field.start;
  return 2 * (agreeing + 1) > namedCount;
}

function conflict(kind: "sign" | "width", reader: PlacedUse, writer: PlacedUse, blamesWriter: boolean): TypeHazard {
  const [wrong, right] = blamesWriter ? [writer, reader] : [reader, writer];
  const verbOf = ({ direction }: TypedUse) => (direction === "read" ? "read" : "written");
  const typeOf = (use: PlacedUse, other: PlacedUse) =>
    use.isSignless ? ({ ...use.type, kind: other.type.kind === "int" ? "int" : "uint" } as const) : use.type;
  const [own, other] = [typeOf(wrong, right), typeOf(right, wrong)];
  return {
    kind,
    node: wrong.node,
    basis: "hint",
    label: kind === "sign" ? "sign conflict" : "width conflict",
    related: [{ node: right.node, role: `It is ${verbOf(right)} as ${typeName(other)} here.` }],
    witness: roundTripWitness(
      { ...reader, type: typeOf(reader, writer) },
      { ...writer, type: typeOf(writer, reader) },
      blamesWriter,
    ),
    data: {
      name: nameIn(wrong) ?? "",
      verb: verbOf(wrong),
      type: typeName(own),
      other: typeName(other),
      otherVerb: verbOf(right),
      line: right.node.loc.start.line,
    },
    changes: [
      { call: wrong.node, type: other },
      { call: right.node, type: own },
    ],
  };
}

/** Whether a call can be shown to read the type in its name, which is far cheaper to find out than its layout. */
function isAsNamed(file: Analysis, { node, type }: TypedUse): boolean {
  if (!isCall(node)) return true;
  const access = helperAccessOf(file, node) ?? scalarAccessOf(file, node);
  if (access) return access.scalar.kind === type.kind;
  // The layout may still reach a method that this file declares.
  const mentions = nodeIndex(file).properties.get(nameOf(node.callee) ?? "") ?? [];
  return mentions.some((mention) => mention.type !== "MemberExpression" || writerOf(mention));
}

/** Two readers that give one long name different signs. The signed one loses the upper half of the values. */
function twoReadings(file: Analysis, read: TypedUse, other: TypedUse, uses: TypedUse[]): TypeHazard | undefined {
  const name = nameIn(read) ?? "";
  const isTelling = wordsOf(name).split(" ").length >= 3 && !saysMeasure(name) && !saysSignedField(name);
  if (read.type.kind !== "int" || !differInSignOnly(read, other) || !isTelling) return undefined;
  if (uses.some(({ direction }) => direction === "write")) return undefined;
  if (!isAsNamed(file, read) || !isAsNamed(file, other)) return undefined;
  const [signed, unsigned] = [placed(file, read), placed(file, other)];
  if (signed?.type.kind !== "int" || !unsigned || !differ(signed, unsigned) || !differInSignOnly(signed, unsigned))
    return undefined;
  return {
    kind: "twoReadings",
    node: read.node,
    basis: "hint",
    label: "sign conflict",
    related: [{ node: other.node, role: `It is read as ${typeName(unsigned.type)} here.` }],
    witness: twoReadingsWitness(signed.type, unsigned.type),
    data: { name, type: typeName(signed.type), other: typeName(unsigned.type), line: other.node.loc.start.line },
    changes: [
      { call: read.node, type: unsigned.type },
      { call: other.node, type: signed.type },
    ],
  };
}
