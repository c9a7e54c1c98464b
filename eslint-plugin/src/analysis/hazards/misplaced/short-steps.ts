// A loop, a function or a branch moves its cursor on by less than the field that it has just handled. A step that is no
// constant is missed, and so is a loop that may leave early, which is a search.
import { groupBy, only } from "../../collections";
import { accessesOf, bodiesWithFields, isWide, numberMovedBy } from "../../facts/accesses";
import { distance, type Linear, linearKey, linearOf, termFor } from "../../facts/linear";
import { counterOf, isOnEveryPass, strideOf } from "../../facts/loops";
import { placeOf } from "../../facts/places";
import { type Analysis, cached } from "../../file";
import { isInside } from "../../graph/make";
import { realUsesOf, sidesOf, stepOf } from "../../graph/match";
import { namesOf } from "../../graph/names";
import { exponentOf } from "../../graph/operators";
import { numberOf, plain } from "../../graph/plain";
import { namesAround } from "../../graph/sites";
import { valueLeftIn } from "../../graph/summaries";
import type { Access, Body, Loop, Point, Use, Value } from "../../graph/values";
import { isKeptAsRead, isPlacedHere, isWholeField } from "../../intent/whole-fields";
import { saysWindow } from "../../knowledge/hints/placement";
import { counted } from "../../numerals";
import type { Correction, MisplacedByte } from "./misplaced-byte";

export function shortStepsIn(file: Analysis): MisplacedByte[] {
  return bodiesWithFields(file).flatMap((body) => {
    const fields = accessesOf(body).filter((access) => isWide(access) && isPlacedHere(access));
    const records = groupBy(fields, (access) => {
      const { memory, offset } = placeOf(access);
      return `${access.direction} ${memory} ${linearKey({ ...offset, constant: 0 })}`;
    });
    return [...records.values()].flatMap((record) => {
      const start = record.reduce((least, access) => Math.min(least, placeOf(access).offset.constant), Infinity);
      return record.flatMap((access) => {
        const found = acrossPasses(access, start) ?? atReturn(access) ?? atEndOfBranch(access);
        return found && handlesWholeField(access) ? found : [];
      });
    });
  });
}

function handlesWholeField(access: Access): boolean {
  return access.written ? numberOf(access.written) !== 0 : isWholeField(access) && isKeptAsRead(access);
}

/** Packed 24-bit samples are handled as 32 bits, whose spare byte belongs to the next. */
function isShort(moved: number | undefined, size: number): moved is number {
  return moved !== undefined && Number.isInteger(moved) && moved > 0 && moved < size && !(size === 4 && moved === 3);
}

function acrossPasses(access: Access, start: number): MisplacedByte | undefined {
  const { loop } = access.at;
  const { offset } = placeOf(access);
  const stride = loop ? Math.abs(strideOf(offset, loop)) : 0;
  const before = offset.constant - start;
  if (!loop || stride === 0 || !isShort(stride - before, access.size) || !fillsOneView(access, loop)) return undefined;
  const size = before + access.size;
  return describe("stride", access, stride, size, widerStride(offset, loop, stride, size));
}

/** A hash slides its window, and a loop that takes another view on each pass starts afresh. */
function fillsOneView(access: Access, loop: Loop): boolean {
  const memory = plain(access.memory);
  if (memory.kind !== "input" && isInside(memory, loop)) return false;
  if (!isOnEveryPass(loop, access.at) || loop.exits.some(({ how }) => how === "jump")) return false;
  const value = numberMovedBy(access);
  const lists = realUsesOf(value).flatMap(
    (use) => use.access?.memory ?? (use.by?.kind === "call" && use.by.receiver ? use.by.receiver : []),
  );
  return ![...namesAround(access), ...[value, ...lists].flatMap(namesOf)].some(saysWindow);
}

function widerStride({ terms }: Linear, loop: Loop, stride: number, size: number): Correction | undefined {
  const term = only(terms.filter(({ value }) => counterOf(value)?.value.loop === loop));
  const counter = term && counterOf(term.value)?.value;
  if (!term || !counter) return undefined;
  const inOffsets = counter.uses.filter(leadsToOffset);
  // A counter that also indexes another list must keep its step.
  const countsItems = counter.uses.some((use) => use.role === "index" && !inOffsets.includes(use));
  const moved = term.factor === 1 && !countsItems ? longerMove(counter.next, size - stride) : undefined;
  if (moved ?? term.factor !== stride) return moved;
  if (stride === 1) return { change: "widenStep", nodes: inOffsets.map(({ node }) => node), factor: size };
  const scalings = inOffsets.flatMap(({ by }) => stepOf(by, "*", "<<") ?? []);
  const operator = only([...new Set(scalings.map((scaling) => scaling.operator))]);
  const value = operator === "*" ? size : operator && exponentOf(size);
  return value ? { change: "useConstant", nodes: scalings.map(({ otherNode }) => otherNode), value } : undefined;
}

/** Whether a use of a counter goes into the position of a field, or of one of its bytes. */
function leadsToOffset({ role, by, node, at }: Use): boolean {
  if (role === "operand" && by?.kind === "operation")
    return !by.uses.some((use) => use.role === "arm") && by.uses.some(leadsToOffset);
  const fields = accessesOf(at.body).filter(isWide);
  return fields.some((field) => (field.parts ?? [field]).some(({ offset }) => offset === node));
}

/** A function leaves a field or a shared variable inside the number that it has handled. */
function atReturn(access: Access): MisplacedByte | undefined {
  const value = cursorOf(access);
  const left = value?.kind === "input" && value.at.body === access.at.body ? valueLeftIn(value) : undefined;
  // Some cursors rest on the last byte that was taken, and move once before a read.
  return value && left && distance(linearOf(left), termFor(value)) !== access.size
    ? leftShort(access, left)
    : undefined;
}

/** `if (flags & 1) { energy = view.getUint16(at); at += 1; }`, where the fields after the branch go on from the cursor. */
function atEndOfBranch(access: Access): MisplacedByte | undefined {
  const { guard, loop, body } = access.at;
  // In a loop the cursor may be a search, which moves on by less than it looks at.
  const left = guard && !loop ? cursorsLeftIn(body.file, body).get(guard)?.[0] : undefined;
  return left && leftShort(access, left.value);
}

/** What each branch leaves in a cursor that a later access goes on from. */
const cursorsLeftIn = cached((_, body: Body) => {
  const cursors = new Set(accessesOf(body).flatMap((access) => placeOf(access).offset.terms.map(({ value }) => value)));
  const arms = [...cursors].flatMap((cursor) => (cursor.kind === "choice" ? branchEndsOf(cursor, cursor.at) : []));
  return groupBy(arms, ({ at }) => at.guard);
});

function leftShort(access: Access, cursor: Value): MisplacedByte | undefined {
  const moved = movedPast(access, cursor);
  if (!isShort(moved, access.size)) return undefined;
  return describe("cursor", access, moved, access.size, longerMove(cursor, access.size - moved));
}

/** Makes the step that gave a cursor its value, such as `at += 2`, `at++` or `skip(2)`, go some bytes further. */
export function longerMove(cursor: Value, extra: number): Correction | undefined {
  const step = plain(cursor);
  const sides = step.kind === "operation" && ["+", "-"].includes(step.operator) ? sidesOf(step) : [];
  const side = sides.find(({ isLeft, other }) => isLeft && numberOf(other) !== undefined);
  if (!side || side.other.copied) return undefined;
  const { operation, other, otherNode } = side;
  if (operation.isWritten && otherNode === operation.node)
    return { change: "widenStep", nodes: [otherNode], factor: 1 + extra };
  if (!operation.isWritten && !operation.copied) return undefined;
  return {
    change: "useConstant",
    nodes: [operation.isWritten ? otherNode : other.node],
    value: (numberOf(other) ?? 0) + extra,
  };
}

function describe(
  kind: "stride" | "cursor",
  { node, direction }: Access,
  moved: number,
  size: number,
  correction?: Correction,
): MisplacedByte {
  const verb = `${direction}s`;
  return {
    kind,
    node,
    witness: `${kind === "stride" ? "one pass" : "it"} ${verb} bytes 0 to ${size - 1}, and the next starts at byte ${moved}`,
    data: { verb, size, stride: counted(moved, "byte") },
    correction,
  };
}

export function cursorOf(access: Access): Value | undefined {
  const term = only(placeOf(access).offset.terms);
  return term?.factor === 1 ? plain(term.value) : undefined;
}

export function movedPast(access: Access, cursor: Value): number | undefined {
  return distance(linearOf(cursor), placeOf(access).offset);
}

const MAX_ARMS = 64;

/** What a value is at the end of each branch that leads to it, through nested choices. */
export function branchEndsOf(last: Value, at: Point): { value: Value; at: Point }[] {
  const arms = [{ value: plain(last), at }];
  for (const { value } of arms) {
    if (arms.length > MAX_ARMS) return [];
    if (value.kind === "choice")
      arms.push({ value: plain(value.yes), at: value.yesAt }, { value: plain(value.no), at: value.noAt });
  }
  return arms.filter(({ value }) => value.kind !== "choice");
}
