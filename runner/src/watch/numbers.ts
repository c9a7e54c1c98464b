// Follows numbers through the program's arithmetic, which is how bytes come to be one field.
import type { Slot } from "./calls";
import { endOf, joined, type Lane, masked, shapeOf, shifted } from "./lanes";
import { Distance, log, Read, record, type Shape } from "./reads";
import { Tag } from "./tags";

const INT32 = 0xffff_ffffn;
const ALL = -1n;
const MAX_PARTS = 64;
const JOINS = new Set(["|", "+", "^"]);
const COMMUTATIVE = new Set([...JOINS, "&", "*"]);
const TESTS = new Set(["===", "==", "!==", "!=", ">"]);

type Numeric = number | bigint;

export function isNumeric(value: unknown): value is Numeric {
  return typeof value === "number" || typeof value === "bigint";
}

function further(a: Distance, b: Distance): Distance {
  return a > b ? a : b;
}

/** A value that still stands for the same bits. */
export function moved(tag: Tag, value: unknown, lanes: Lane[] | undefined, distance = Distance.Scaled): Tag {
  const next = new Tag(value, tag.read);
  next.lanes = lanes;
  next.distance = value === tag.value && distance !== Distance.Mixed ? tag.distance : further(tag.distance, distance);
  next.isPartial = tag.isPartial;
  next.parts = tag.parts;
  next.bitRead = tag.bitRead;
  return next;
}

/** A value that is made from the field, but whose bits can no longer be told apart. */
export function derived(tag: Tag, value: unknown, distance = Distance.Scaled): Tag | undefined {
  const read = fieldOf(tag);
  if (!read || typeof value === "object" || typeof value === "function" || value === undefined) return undefined;
  const next = new Tag(value, read);
  next.distance = further(tag.distance, distance);
  return next;
}

/** The row that a name given to this value belongs to. */
export function fieldOf(tag: Tag): Read | undefined {
  const { read, lanes } = tag;
  if (!tag.isPartial || !read) return read;
  const shape = tag.bitRead || !lanes ? undefined : shapeOf(lanes);
  if (shape) tag.bitRead = bitReadOf(within(read.shape, shape), read);
  return tag.bitRead;
}

/** Bits count in the number that was read, and not in the bytes of it that they touch. */
function within(outer: Shape, inner: Shape): Shape {
  const [before, after] = [inner.at - outer.at, outer.at + outer.size - inner.at - inner.size];
  const isAlike = !outer.packing && !inner.packing && (inner.size === 1 || inner.order === outer.order);
  if (before < 0 || after < 0 || !isAlike) return inner;
  const { from, width } = inner.bits ?? { from: 0, width: 8 * inner.size };
  const bits = { from: from + 8 * (outer.order === "BE" ? after : before), width };
  return { at: outer.at, size: outer.size, kind: "uint", order: outer.order, bits };
}

function bitReadOf(shape: Shape, owner: Read): Read {
  const key = [shape.at, shape.size, shape.bits?.from, shape.bits?.width].join();
  const known = log.bitReads.get(key);
  if (known) return known;
  const read = new Read(shape, owner.slot, owner.reader, owner.frame);
  read.owner = owner;
  if (log.bitReads.size < log.maxFields) log.bitReads.set(key, read);
  return read;
}

export function operate(
  slot: Slot,
  a: unknown,
  aTag: Tag | undefined,
  b: unknown,
  bTag: Tag | undefined,
  result: unknown,
) {
  const { operator = "", hasConstant = false } = slot.site;
  if (TESTS.has(operator)) {
    const tag = aTag ?? bTag;
    return tag && derived(tag, result, tag.isPartial ? Distance.Scaled : Distance.Mixed);
  }
  if (aTag && bTag && (COMMUTATIVE.has(operator) || operator === "-")) {
    const whole = JOINS.has(operator) ? join(slot, aTag, bTag, result) : undefined;
    return (
      whole ?? (operator === "&" ? withOperand(aTag, "&", b, false, result) : derived(bTag, result, Distance.Mixed))
    );
  }
  if (aTag) return withOperand(aTag, operator, b, hasConstant, result);
  if (!bTag) return undefined;
  if (COMMUTATIVE.has(operator)) return withOperand(bTag, operator, a, hasConstant, result);
  return derived(bTag, result, hasConstant ? Distance.Scaled : Distance.Mixed);
}

function withOperand(
  tag: Tag,
  operator: string,
  other: unknown,
  isConstant: boolean,
  result: unknown,
): Tag | undefined {
  const isOffset = JOINS.has(operator) || operator === "-";
  const distance = isOffset && !isConstant && other ? Distance.Mixed : Distance.Scaled;
  if (!tag.lanes || !isNumeric(other) || !isNumeric(result)) return derived(tag, result, distance);
  if (operator === "-" && tag.read && Number(other) === 2 ** (8 * tag.read.shape.size)) markSigned(tag);
  if (isOffset) return moved(tag, result, tag.lanes, distance);

  // Dividing a length by a size that happens to be 4 takes no bits from it.
  const movement = operator === "/" && !isConstant ? undefined : movementOf(operator, other);
  if (!movement) return derived(tag, result);
  if (operator === ">>") noteSignExtension(tag, result, movement.by);
  return keeping(tag, result, shifted(tag.lanes, movement.by), movement.keep);
}

/** How an operation with a known number moves bits, and which it then keeps. */
function movementOf(operator: string, other: Numeric): { by: number; keep?: bigint } | undefined {
  const isBig = typeof other === "bigint";
  const all = isBig ? ALL : INT32;
  const count = isBig ? Number(other) : other & 31;
  const power = Math.log2(Number(other));
  if (operator === "<<") return { by: count, keep: all };
  if (operator === ">>" || operator === ">>>") return { by: -count, keep: all };
  if (operator === "&") return { by: 0, keep: isBig ? other : BigInt(other >>> 0) };
  if (!Number.isInteger(power)) return undefined;
  if (operator === "%") return { by: 0, keep: (1n << BigInt(power)) - 1n };
  return operator === "*" ? { by: power } : { by: -power, keep: isBig ? all : undefined };
}

export function keeping(tag: Tag, result: unknown, lanes: Lane[], keep: bigint | undefined): Tag | undefined {
  const kept = keep === undefined ? lanes : masked(lanes, keep);
  if (kept.length === 0) return undefined;
  const next = moved(tag, result, kept);
  if (kept !== lanes) {
    next.isPartial = true;
    next.bitRead = undefined;
  }
  return next;
}

/** `(x << 16) >> 16` says that a field is signed, even where this sample's is positive. */
function noteSignExtension(tag: Tag, result: Numeric, by: number): void {
  const { lanes = [] } = tag;
  const fillsFromTop = typeof result === "number" && by < 0 && Math.max(...lanes.map(endOf)) === 32;
  const losesNothing =
    masked(shifted(lanes, by), INT32).length === lanes.length && lanes.every(({ shift }) => shift + by >= 0);
  if (fillsFromTop && losesNothing) markSigned(tag);
}

export function markSigned({ read, isPartial }: Tag): void {
  if (!isPartial && read?.shape.kind === "uint") read.shape.kind = "int";
}

function join(slot: Slot, a: Tag, b: Tag, result: unknown): Tag | undefined {
  const lanes = a.lanes && b.lanes && isNumeric(result) ? joined(a.lanes, b.lanes) : undefined;
  if (!lanes || !a.read || !b.read) return undefined;
  const parts = [...new Set([...(a.parts ?? [a.read]), ...(b.parts ?? [b.read])])];
  const shape = shapeOf(lanes);
  const read = shape && wholeOf(slot, shape, parts, [a, b]);

  const tag = new Tag(result, read ?? b.read);
  tag.lanes = lanes;
  tag.isPartial = !read;
  if (!read) tag.parts = parts.slice(-MAX_PARTS);
  return tag;
}

/** Nothing where the bits are only some of one read's, as in a bit reader's buffer. */
function wholeOf(slot: Slot, shape: Shape, parts: Read[], tags: Tag[]): Read | undefined {
  const end = shape.at + shape.size;
  const areWithin = parts.every((part) => part.shape.at >= shape.at && part.end <= end);
  const isSomeOfOne = shape.bits !== undefined && parts.every((part) => part.shape.size === shape.size);
  if (!areWithin || isSomeOfOne) return undefined;

  const first = parts.reduce((a, b) => (b.shape.at < a.shape.at ? b : a));
  const isSigned = parts.some(({ shape: part, end: partEnd }) => {
    const holdsTop = shape.order === "LE" ? partEnd === end : part.at === shape.at;
    return part.kind === "int" && holdsTop && tags.every(({ isPartial }) => !isPartial);
  });
  const whole = new Read(isSigned ? { ...shape, kind: "int" } : shape, slot, first.reader);
  whole.isFailed = parts.some(({ isFailed }) => isFailed);
  for (const part of parts) {
    if (part.reader) part.reader.joins = true;
    whole.absorb(part);
  }
  for (const { bitRead } of tags) if (bitRead) bitRead.whole = whole;
  return record(whole);
}
