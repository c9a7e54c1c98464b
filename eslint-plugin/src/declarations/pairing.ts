import {
  type Actual,
  coincide,
  elementOf,
  isBytes,
  membersUnder,
  type Mismatch,
  mismatchOf,
  nearest,
  overlap,
} from "../analysis/hazards/declared-layout";
import type { LayoutField } from "../analysis/layout";
import type { Frame, Framed } from "./frames";
import type { Leaf } from "./leaves";
import { saysUnused } from "./names";
import type { Site } from "./sites";

/** One access of the code beside what is declared for it. */
export interface Pairing extends Pick<Site, "nodes" | "name"> {
  field: LayoutField;
  actual: Actual<Leaf>;
  member: Leaf | undefined;
  mismatch: Mismatch<Leaf>["kind"] | undefined;
  /** Set where its loop steps by another size than the declared one. */
  stride?: { actual: number; declared: number } | undefined;
}

export interface Struct {
  members: Leaf[];
  size: number;
  namesakesOf: (name: string | null) => Leaf[];
}

type Access = Framed & Site & { actual: Actual<Leaf> };

export function pairFrame(
  { fields, pass }: Frame,
  sitesOf: Map<LayoutField, Site[] | undefined>,
  struct: Struct,
): Pairing[] {
  const all = withoutBorrowedNames(
    fields.flatMap((framed) => (sitesOf.get(framed.field) ?? []).flatMap((site) => accessesAt(framed, site, struct))),
    struct,
  );
  const actuals = all.map(({ actual }) => actual);
  const pairings = all.map((access) => pair(access, actuals, struct));
  // A loop that takes several members on each pass steps over whole structs, and must not step short.
  const fitting = pairings.filter(({ member, mismatch }) => member && !mismatch);
  const [first] = fitting;
  const step = Math.abs(pass?.stride ?? Infinity);
  if (first && new Set(fitting.map(({ member }) => member)).size > 1 && step < struct.size)
    first.stride = { actual: step, declared: struct.size };
  return pairings;
}

/** A value that is made of its own member and of others, such as a scale, lends its name to all those reads. */
function withoutBorrowedNames(all: Access[], { namesakesOf }: Struct): Access[] {
  // A part that has a name of its own is called `whole (part)`.
  const wholeOf = ({ name }: Access): string => name?.split(" (")[0] ?? "";
  const keyOf = (access: Access): string => `${access.field.group} ${wholeOf(access)}`;
  const isOnNamesake = (access: Access): boolean =>
    namesakesOf(wholeOf(access)).some((member) => overlap(access.actual, member));
  const placed = new Set(all.filter((access) => !access.isWritten && isOnNamesake(access)).map(keyOf));
  return all.map((access) =>
    !access.isWritten && placed.has(keyOf(access)) && !isOnNamesake(access)
      ? { ...access, actual: { ...access.actual, namesakes: [] } }
      : access,
  );
}

function pair(access: Access, actuals: Actual<Leaf>[], struct: Struct): Pairing {
  const { field, nodes, name, actual, repeats, leaves } = access;
  const own = actual.namesakes.filter((member) => overlap(actual, member));
  const under = own.length > 0 ? own : membersUnder(actual, struct.members);
  const isFree = actual.namesakes.length === 0 && isBesideTheStruct(access, under, struct);
  const found = isFree ? undefined : mismatchOf(actual, actuals, struct.members);
  const member = found?.member ?? (under.length > 0 ? nearest(actual, under) : undefined);
  const isLeftToCall =
    leaves === "type" && found?.kind !== "order" && member && coincide(actual, elementOf(member, actual));
  const mismatch = isLeftToCall ? undefined : found?.kind;
  const stride = member && !mismatch && !isFree ? strideAgainst(actual, member, repeats?.stride) : undefined;
  return { field, actual, nodes, name, member, mismatch, stride };
}

/** What follows the struct, a signature or zeros, and a loop that goes over all of it, as a checksum does. */
function isBesideTheStruct(
  { field: { constant }, name, actual, repeats }: Access,
  under: Leaf[],
  { size }: Struct,
): boolean {
  if (repeats && !under.some(({ stride }) => stride !== undefined)) return true;
  if (under.length === 0 && (actual.offset >= size || actual.offset < 0)) return true;
  const isSignature = constant !== undefined && name === null && (!actual.isWritten || constant.startsWith("0"));
  return isSignature || saysUnused(name);
}

function strideAgainst(actual: Actual<Leaf>, member: Leaf, step: number | undefined): Pairing["stride"] {
  const declared = member.stride;
  if (!step || !declared || isBytes(member) || step % declared === 0) return undefined;
  return coincide(actual, elementOf(member, actual)) ? { actual: Math.abs(step), declared } : undefined;
}

/** A write over bit fields stands for the values that are packed into it. */
function accessesAt(framed: Framed, site: Site, struct: Struct): Access[] {
  const whole = { ...framed, ...site, actual: actualOf(framed, site, struct) };
  const { actual } = whole;
  const isOverBits =
    site.isWritten && !actual.bits && struct.members.some((member) => member.isBitField && overlap(actual, member));
  if (!isOverBits) return [whole];
  const parts = (site.packed ?? []).flatMap(({ name, node, bits: { from, width } }): Access[] => {
    const [namesakes, bits] = [struct.namesakesOf(name), { from, width: Math.min(width, 8 * actual.size - from) }];
    const isNamed = namesakes.some(({ isBitField }) => isBitField) && bits.width > 0;
    return isNamed ? [{ ...whole, name, nodes: [node], actual: { ...actual, bits, namesakes, isSignless: true } }] : [];
  });
  return [
    { ...whole, actual: { ...actual, namesakes: actual.namesakes.filter(({ isBitField }) => !isBitField) } },
    ...parts,
  ];
}

function actualOf(
  { field, offset }: Framed,
  { name, isWritten, isSignless, leaves }: Site,
  { namesakesOf }: Struct,
): Actual<Leaf> {
  const { size, scalar, bits, order, count } = field;
  const stated = order === "host" ? "LE" : order === "LE" || order === "BE" ? order : undefined;
  return {
    ...{ offset, scalar, bits, isWritten, isSignless },
    size: typeof size === "number" ? Math.max(size, 1) : (scalar?.size ?? 1),
    order: leaves === "order" ? undefined : stated,
    isArray: count !== undefined,
    isWordSwapped: field.isWordSwapped === true,
    namesakes: namesakesOf(name),
  };
}
