// Where gcc puts the members of a struct. test/large/c-compilers.test.js holds this to the compilers themselves.
import type { Order } from "../analysis/knowledge/elements";
import type { Target } from "./abis";
import { arrayOf, type DeclaredMember, type DeclaredType, type RecordType } from "./model";
import { needsAbi } from "./numbers";
import { fail, type Token } from "./tokens";

const MAX_SIZE = 2 ** 32;

/** What attributes ask of a struct or of one member. */
export interface Wishes {
  isPacked: boolean;
  aligned: number | undefined;
}

export interface MemberDeclaration extends Wishes {
  token: Token;
  name: string | undefined;
  type: DeclaredType;
  /** Set for a bit field. */
  width: number | undefined;
}

interface RecordDeclaration extends Wishes {
  token: Token;
  form: RecordType["form"];
  spelling: string;
  members: MemberDeclaration[];
  /** From `#pragma pack`. */
  limit: number | undefined;
  /** From `scalar_storage_order`. */
  order: Order | undefined;
}

export function placeMembers(record: RecordDeclaration, target: Target): RecordType {
  const { form, spelling } = record;
  const members: DeclaredMember[] = [];
  let [end, alignment] = [0, record.aligned ?? 1];
  let unnamed: { token: Token; alignment: number } | undefined;
  for (const member of record.members) {
    const { token, name, type, width } = member;
    const free = form === "union" ? 0 : end;
    const own = width === undefined ? placeWhole(member, free, record) : placeBits(member, width, free, record, target);
    end = Math.max(end, own.start + (width ?? 8 * type.size));
    if (end > 8 * MAX_SIZE) fail(token, `\`${spelling}\` is larger than 4 GiB.`);
    if (width !== undefined && name === undefined) {
      if (own.alignment > (unnamed?.alignment ?? 1)) unnamed = { token, alignment: own.alignment };
      continue;
    }
    alignment = Math.max(alignment, own.alignment);
    const place = { name, file: token.file, line: token.line, offset: Math.floor(own.start / 8) };
    if (width === undefined) members.push({ ...place, type: inOrder(type, record.order) });
    else members.push({ ...place, ...bitField(member, own.start % 8, width, record.order ?? target.order) });
  }
  if (unnamed && unnamed.alignment > alignment) {
    const counts = target.abi.alignsToUnnamedBits ?? needsAbi(unnamed.token, "the padding for this unnamed bit field");
    if (counts) alignment = unnamed.alignment;
  }
  return { form, spelling, members, alignment, size: roundUp(Math.ceil(end / 8), alignment) };
}

/** `start` counts bits. `alignment` is what the member asks of its struct. */
interface Placed {
  start: number;
  alignment: number;
}

function placeWhole(
  member: MemberDeclaration,
  free: number,
  { isPacked, limit = Infinity }: RecordDeclaration,
): Placed {
  const natural = isPacked || member.isPacked ? 1 : member.type.alignment;
  const alignment = Math.min(limit, Math.max(natural, member.aligned ?? 1));
  return { start: roundUp(free, 8 * alignment), alignment };
}

function placeBits(
  member: MemberDeclaration,
  width: number,
  free: number,
  record: RecordDeclaration,
  { abi }: Target,
): Placed {
  const { type, aligned } = member;
  // Packing does not reach a field of no bits, which only moves the next one.
  if (width === 0) return { start: roundUp(free, 8 * type.alignment), alignment: type.alignment };
  const [isPacked, { limit }] = [record.isPacked || member.isPacked, record];
  const asked = aligned && Math.min(aligned, limit ?? Infinity);
  const [start, unit] = [asked ? roundUp(free, 8 * asked) : free, 8 * type.alignment];
  const staysInUnit = abi.keepsBitFieldsInUnits && !isPacked && limit === undefined;
  const straddles = roundUp((start % unit) + width, unit) > 8 * type.size;
  const alignment = Math.min(type.alignment, limit ?? (isPacked ? 1 : Infinity));
  return { start: staysInUnit && straddles ? roundUp(start, unit) : start, alignment: Math.max(alignment, asked ?? 1) };
}

/** A big-endian compiler fills each byte from its top bit. */
function bitField(
  { token, type }: MemberDeclaration,
  skipped: number,
  width: number,
  order: Order | undefined,
): Pick<DeclaredMember, "type" | "bits"> {
  if (!order) fail(token, `the bits of \`${token.text}\` rest on the byte order. Name one: LE or BE.`);
  const size = Math.ceil((skipped + width) / 8);
  const from = order === "LE" ? skipped : 8 * size - skipped - width;
  const cut = { ...type, size, alignment: 1, order: size > 1 ? order : undefined, isCharacter: false };
  return width === 8 * size ? { type: cut } : { type: cut, bits: { from, width } };
}

/** The order of a struct reaches its numbers and its arrays of them, and not the structs in it. */
function inOrder(type: DeclaredType, order: Order | undefined): DeclaredType {
  if (order && type.form === "array") return arrayOf(inOrder(type.element, order), type.count);
  return order && type.form === "number" && type.size > 1 && !type.hasOwnOrder ? { ...type, order } : type;
}

function roundUp(value: number, step: number): number {
  return Math.ceil(value / step) * step;
}
