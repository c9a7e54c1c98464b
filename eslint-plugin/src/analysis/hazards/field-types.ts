import { groupBy } from "../collections";
import { asConstant } from "../facts/linear";
import { placeOf } from "../facts/places";
import type { Analysis } from "../file";
import { lineOf } from "../graph/names";
import {
  confirmed,
  type NumberType,
  throwsOutOfRange,
  type TypedUse,
  typedUsesByRoutine,
  typedUsesIn,
} from "../intent/typed-uses";
import { saysMeasure, saysSignedField } from "../knowledge/hints/layouts";
import { typeName } from "../layout/fields";
import type { Node } from "../syntax/ast";
import { wordsOf } from "../words";
import { type Hazard, onePerNode } from "./hazard";
import { differInSignOnly, roundTripWitness, twoReadingsWitness } from "./type-witness";

export interface TypeHazard extends Hazard<"sign" | "width" | "twoReadings" | "name" | "sameWidth"> {
  /** The ways to mend it, likeliest first: the call to change, and the type that it should have. */
  changes: { call: Node; type: NumberType }[];
}

/** A name that is read or written more often than this is a common word, and no one field. */
const MAX_USES = 12;

/** Two readers alone are compared only where the name has this many words. */
const MIN_TELLING_WORDS = 3;

export function fieldTypeConflictsIn(file: Analysis): TypeHazard[] {
  const groups = [...groupBy(typedUsesIn(file), keyOf).values()];
  const disputed = groups.filter((uses) => uses.length <= MAX_USES && uses.some((use) => differ(use, uses[0] ?? use)));
  return onePerNode(disputed.flatMap((uses) => conflictsAmong(uses.map(confirmed))).reverse());
}

/** `_dataTypeIDs` and `dataTypeId` name the same field. */
function keyOf({ holder }: TypedUse): string | undefined {
  return holder?.name.replace(/[_#]|s$/g, "").toLowerCase();
}

function differ(a: TypedUse, b: TypedUse): boolean {
  if (!differInSignOnly(a.type, b.type)) return typeName(a.type) !== typeName(b.type);
  return !a.isSignless && !b.isSignless;
}

function conflictsAmong(all: readonly TypedUse[]): TypeHazard[] {
  // A function that gives the field several types picks one by some flag or version.
  const uses = all.filter((use) => all.every((other) => other.routine !== use.routine || !differ(use, other)));
  const [reads = [], writes = []] = ["read", "write"].map((wanted) =>
    uses.filter(({ direction }) => direction === wanted),
  );
  const others = all.some(({ direction }) => direction === "write") ? writes : reads;
  return reads.flatMap((read) =>
    others
      .filter((other) => differ(read, other))
      .flatMap((other) => (other.written ? roundTrip(read, other, all) : twoReadings(read, other)) ?? []),
  );
}

function roundTrip(read: TypedUse, write: TypedUse, uses: readonly TypedUse[]): TypeHazard | undefined {
  const hasPartner = (use: TypedUse): boolean =>
    uses.some((each) => each.direction !== use.direction && !differ(each, use));
  // Each version of a format has a reader and a writer of its own.
  if (hasPartner(write) && hasPartner(read)) return undefined;
  if (!differInSignOnly(read.type, write.type)) {
    if (hasPartner(read) || hasPartner(write) || isLowWordOnly(read, write) || !areOneField(read, write))
      return undefined;
    return conflict(read, write, write.type.size < read.type.size);
  }
  const isOneHolder = hasPartner(read) ? !!read.holder?.isField || isOneSlot(read, write) : isOneSlot(read, write);
  if (isOneHolder && throwsOutOfRange(write.access))
    return read.type.kind === "int" || mayReachTopBit(read) ? conflict(read, write, !hasPartner(write)) : undefined;
  return areOneField(read, write) && signLosesValues(read, write) ? conflict(read, write, hasPartner(read)) : undefined;
}

function isOneSlot({ holder: a }: TypedUse, { holder: b }: TypedUse): boolean {
  return a?.slot !== undefined && a.slot === b?.slot;
}

/** No length reaches the top bit of a word, though it may that of a byte or two. */
function mayReachTopBit({ type, holder }: TypedUse): boolean {
  return type.size < 4 || !saysMeasure(holder?.name);
}

/** The bytes are the same under either sign, so it matters only where the writer's values do not come back. */
function signLosesValues(read: TypedUse, write: TypedUse): boolean {
  const name = read.holder?.name;
  if (saysSignedField(name)) return write.type.kind === "int" || throwsOutOfRange(write.access);
  const isHabit = siblingsOf(read, write).some(
    ([a, b]) => a.type.kind === read.type.kind && b.type.kind === write.type.kind,
  );
  return !isHabit && (write.type.kind === "int" ? !saysMeasure(name) : mayReachTopBit(read));
}

/** Reading only the low half of a 64-bit size is a limit that is chosen, and no slip. */
function isLowWordOnly({ type: read, access }: TypedUse, { type: written }: TypedUse): boolean {
  const isOfHalves = Math.max(read.size, written.size) === 8 && read.kind !== "float" && written.kind !== "float";
  return isOfHalves && access?.order !== "BE";
}

function recordOf({ routine, direction, at }: TypedUse): TypedUse[] {
  return (
    typedUsesByRoutine(at.body.file)
      .get(routine)
      ?.filter((use) => use.direction === direction) ?? []
  );
}

/** The other fields that a reader and a writer have under the same name. */
function siblingsOf(read: TypedUse, write: TypedUse): [read: TypedUse, written: TypedUse][] {
  const written = groupBy(recordOf(write), keyOf);
  return recordOf(read).flatMap((use): [TypedUse, TypedUse][] => {
    const other = keyOf(use) === keyOf(read) ? undefined : written.get(keyOf(use) ?? "")?.[0];
    return other ? [[use, other]] : [];
  });
}

/** The two start at the same place, in records that have mostly the same names and agree up to there. */
function areOneField(read: TypedUse, write: TypedUse): boolean {
  const [reads, writes, siblings] = [recordOf(read), recordOf(write), siblingsOf(read, write)];
  const lieAlike = (a: TypedUse, b: TypedUse): boolean => {
    const [own, other] = [a, b].map(({ access }) => access && asConstant(placeOf(access).offset));
    if (own !== undefined && other !== undefined) return own === other;
    return bytesBefore(reads, a) === bytesBefore(writes, b);
  };
  const earlier = siblings.filter(([use]) => use.id < read.id);
  if (!lieAlike(read, write) || !earlier.every(([a, b]) => a.type.size === b.type.size && lieAlike(a, b))) return false;
  const agreeing = siblings.filter(([a, b]) => a.type.size === b.type.size).length;
  if (agreeing === 0) return reads.length === 1 && writes.length === 1 && write.holder?.isField === true;
  return 2 * (agreeing + 1) > Math.min(...[reads, writes].map((uses) => uses.filter(keyOf).length));
}

function bytesBefore(record: readonly TypedUse[], { id }: TypedUse): number {
  return record.reduce((sum, use) => sum + (use.id < id ? use.type.size : 0), 0);
}

export function conflict(read: TypedUse, write: TypedUse, blamesWriter: boolean, name?: string): TypeHazard {
  const [wrong, right] = blamesWriter ? [write, read] : [read, write];
  const verbOf = ({ direction }: TypedUse): string => (direction === "read" ? "read" : "written");
  const kind = differInSignOnly(read.type, write.type) ? "sign" : "width";
  const [type, other] = [typeName(wrong.type), typeName(right.type)];
  return {
    kind,
    node: wrong.node,
    label: `${kind} conflict`,
    related: [{ node: right.node, role: `It is ${verbOf(right)} as ${other} here.` }],
    witness: roundTripWitness(read, write, blamesWriter),
    data: {
      name: name ?? wrong.holder?.name ?? "",
      verb: verbOf(wrong),
      type,
      other,
      otherVerb: verbOf(right),
      line: lineOf(right),
    },
    changes: [
      { call: wrong.node, type: right.type },
      { call: right.node, type: wrong.type },
    ],
  };
}

/** Two readers that give one long name different signs. The signed one loses the upper half of the values. */
function twoReadings(signed: TypedUse, unsigned: TypedUse): TypeHazard | undefined {
  const name = signed.holder?.name ?? "";
  const isTelling =
    wordsOf(name).split(" ").length >= MIN_TELLING_WORDS && !saysMeasure(name) && !saysSignedField(name);
  if (!isTelling || signed.type.kind !== "int" || !differInSignOnly(signed.type, unsigned.type)) return undefined;
  // Many a reader says "int" for an unsigned number, unless it has another word for those.
  if (!signed.access && (!unsigned.call || signed.call?.args.length !== 0)) return undefined;
  return {
    ...conflict(signed, unsigned, false),
    kind: "twoReadings",
    witness: twoReadingsWitness(signed.type, unsigned.type),
  };
}
