// A read or write that disagrees with the member that a declaration has there, or has under that name. Taking a part
// of a member, or several whole ones, is no mistake unless the result bears the name of one. Scale and units are not seen.
import { masksOf } from "../layout/data/calculate";
import type { BitRange } from "../layout/data/records";
import type { Order, Scalar } from "../knowledge/elements";

/** Some bytes of a record, or some bits of the number that they make. */
export interface Extent {
  offset: number;
  size: number;
  bits?: BitRange | undefined;
  order: Order | undefined;
  /** The number that it is, or for an array that each element is. */
  scalar: Pick<Scalar, "kind" | "size"> | undefined;
  isArray: boolean;
  /** Set where either sign will do. */
  isSignless: boolean;
}

export interface Member extends Extent {
  scalar: Pick<Scalar, "kind" | "size">;
  isBitField: boolean;
}

/** What the code does. */
export interface Actual<Declared extends Member> extends Extent {
  /** The members whose name it bears. */
  namesakes: Declared[];
  isWritten: boolean;
  isWordSwapped: boolean;
}

export interface Mismatch<Declared extends Member> {
  kind: "sign" | "width" | "order" | "offset" | "bits" | "name" | "gap";
  member: Declared;
}

/** `fields` are all that the code accesses in the record. */
export function mismatchOf<Declared extends Member>(
  field: Actual<Declared>,
  fields: readonly Actual<Declared>[],
  members: readonly Declared[],
): Mismatch<Declared> | undefined {
  const under = membersUnder(field, members);
  const own = field.namesakes.filter((member) => overlap(field, member));
  if (own.length === 0 && hasForeignName(field, fields)) {
    const member = nearest(field, field.namesakes);
    if (field.bits && member.isBitField) return { kind: "bits", member };
    return { kind: under.some((other) => coincide(field, elementOf(other, field))) ? "name" : "offset", member };
  }
  if (own.length === 0 && under.length === 0)
    return isNumber(field) ? { kind: "gap", member: nearest(field, members) } : undefined;
  if (own.length === 0 && takesWholeMembers(field, under)) return undefined;
  // Any one member of a union will do.
  const candidates = own.length > 0 ? own : under;
  const holders = candidates.filter((member) => covers(member, field));
  const verdicts = (holders.length > 0 ? holders : [nearest(field, candidates)]).map((member) => {
    const isAll = own.length > 0 && !fields.some((other) => takesRestOf(member, field, other));
    const kind = isNumber(field) ? numberAgainst(field, member, isAll) : stretchAgainst(field, member, isAll);
    return kind && { kind, member };
  });
  return verdicts.includes(undefined) ? undefined : verdicts[0];
}

/** The bytes of a union stand back for its numbers. */
export function membersUnder<Declared extends Member>(field: Extent, members: readonly Declared[]): Declared[] {
  const all = members.filter((member) => overlap(field, member));
  const hidesNumbers = (member: Member) =>
    isBytes(member) && all.some((other) => !isBytes(other) && covers(member, other));
  return all.filter((member) => !hidesNumbers(member));
}

/** A flag may be named for the member that it is about, and so may a scale that is applied to it. */
function hasForeignName<Declared extends Member>(
  field: Actual<Declared>,
  fields: readonly Actual<Declared>[],
): boolean {
  const isTaken = (member: Declared) =>
    fields.some((other) => other.namesakes.includes(member) && overlap(other, member));
  const mayBeMeant = (member: Declared) => member.isBitField || !field.bits;
  return field.namesakes.some(mayBeMeant) && !field.namesakes.some(isTaken);
}

function takesRestOf<Declared extends Member>(member: Declared, field: Extent, other: Actual<Declared>): boolean {
  return other.namesakes.includes(member) && covers(member, other) && !overlap(other, field);
}

/** As a byte of bit fields is taken, or a high and a low byte that are declared apart. */
function takesWholeMembers(field: Actual<Member>, under: readonly Member[]): boolean {
  if (under.some(({ isBitField }) => isBitField))
    return !field.bits || under.every((member) => covers(field, member) && !coincide(field, member));
  const bytes = under.reduce((sum, { size }) => sum + size, 0);
  return under.length > 1 && bytes === field.size && under.every((member) => covers(field, member));
}

type Verdict = Mismatch<Member>["kind"] | undefined;

/** `isAll` is set where the field's name says that it is all of the member. */
function numberAgainst(field: Actual<Member>, member: Member, isAll: boolean): Verdict {
  if (isBytes(member) && covers(member, field) && !(isAll && field.size === 1)) return undefined;
  const element = elementOf(member, field);
  if (coincide(field, element)) return typeAgainst(field, element);
  if (member.isBitField) return fitsBits(field, element, isAll) ? undefined : "bits";
  if (!covers(element, field)) return field.offset === element.offset ? "width" : "offset";
  if (field.scalar?.kind === "float" || (isAll && !field.bits)) return "width";
  return field.size > 1 && ordersDiffer(field, element) ? "order" : undefined;
}

/** A value that is shifted into place may have no mask, or go on in the next byte. */
function fitsBits(field: Actual<Member>, member: Member, isAll: boolean): boolean {
  if (!field.isWritten || !field.bits) return covers(member, field) && !isAll;
  const reachesTop = field.bits.from + field.bits.width === 8 * field.size;
  return lowestBitOf(field) === lowestBitOf(member) && (covers(field, member) || reachesTop);
}

/** For an array, text or bytes. With no name it may be a copy, or be summed for a check. */
function stretchAgainst(field: Actual<Member>, member: Member, isAll: boolean): Verdict {
  if (isAll && !covers(member, field)) return field.offset === member.offset ? "width" : "offset";
  const { scalar } = field;
  if (!scalar || !member.isArray || !covers(member, field)) return undefined;
  const first = { ...field, size: scalar.size, isArray: false };
  return scalar.size > 1 || (isAll && member.scalar.size === 1) ? numberAgainst(first, member, isAll) : undefined;
}

function typeAgainst(field: Actual<Member>, member: Member): Verdict {
  const [actual, declared] = [field.scalar?.kind, member.scalar.kind];
  if (actual !== declared && (actual === "float" || declared === "float")) return "width";
  if (field.isWordSwapped || ordersDiffer(field, member)) return "order";
  return actual === declared || field.isSignless || member.isSignless ? undefined : "sign";
}

function ordersDiffer(a: Extent, b: Extent): boolean {
  return a.order !== undefined && b.order !== undefined && a.order !== b.order && bytesOf(a).length > 1;
}

export function isNumber({ scalar, isArray }: Extent): boolean {
  return scalar !== undefined && !isArray;
}

/** What such an array holds is not declared. */
export function isBytes({ isArray, scalar }: Member): boolean {
  return isArray && scalar.size === 1;
}

/** The member itself, or the element of it that a field starts nearest to. */
export function elementOf<Declared extends Extent>(member: Declared, field: Extent): Declared {
  if (!member.isArray || !member.scalar) return member;
  const { size } = member.scalar;
  const index = Math.max(0, Math.min(Math.floor((field.offset - member.offset) / size), member.size / size - 1));
  return { ...member, offset: member.offset + index * size, size, isArray: false };
}

export function nearest<Declared extends Member>(field: Extent, members: readonly Declared[]): Declared {
  const distance = (member: Member) => Math.abs(lowestBitOf(elementOf(member, field)) - lowestBitOf(field));
  const score = (member: Member) =>
    member.isBitField
      ? distance(member)
      : 8 * Math.abs(elementOf(member, field).offset - field.offset) + Number(member.size !== field.size);
  return members.reduce((best, member) => (score(member) < score(best) ? member : best));
}

function lowestBitOf({ offset, size, bits, order }: Extent): number {
  const from = bits?.from ?? 0;
  return 8 * (offset + (order === "BE" ? size - 1 - (from >> 3) : from >> 3)) + (from & 7);
}

function maskAt({ offset, size, bits, order }: Extent, at: number): number {
  if (at < offset || at >= offset + size) return 0;
  return bits ? (masksOf(size, bits, order !== "BE")[at - offset] ?? 0) : 0xff;
}

/** The offsets that it has bits at. Of a long stretch only the two ends, which is enough to compare it. */
function bytesOf(extent: Extent): number[] {
  const { offset, size, bits } = extent;
  if (!bits) return size > 1 ? [offset, offset + Math.min(size, Number.MAX_SAFE_INTEGER) - 1] : [offset];
  return Array.from({ length: size }, (_, index) => offset + index).filter((at) => maskAt(extent, at) !== 0);
}

export function overlap(a: Extent, b: Extent): boolean {
  if (a.offset >= b.offset + b.size || b.offset >= a.offset + a.size) return false;
  return [...bytesOf(a), ...bytesOf(b)].some((at) => (maskAt(a, at) & maskAt(b, at)) !== 0);
}

function covers(outer: Extent, inner: Extent): boolean {
  return bytesOf(inner).every((at) => (maskAt(inner, at) & ~maskAt(outer, at)) === 0);
}

export function coincide(a: Extent, b: Extent): boolean {
  return covers(a, b) && covers(b, a);
}
