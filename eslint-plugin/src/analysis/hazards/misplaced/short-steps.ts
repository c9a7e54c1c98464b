import { groupBy, only } from "../../collections";
import type { Analysis } from "../../file";
import { counted } from "../../numerals";
import { slotOf } from "../../program/fields";
import { isShared, writesByBody } from "../../program/reaching";
import type { Slot } from "../../program/slots";
import { bodyOf, consumerOf, contains, isElement, type Node, unwrap } from "../../syntax/ast";
import { unconditionalRegion } from "../../syntax/control-flow";
import { callsIn } from "../../syntax/node-index";
import { operationOf, operationOn } from "../../syntax/operations";
import { holderOf, keptReadsIn } from "../../uses/kept-reads";
import { wideAccessesIn } from "../../values/memory/accesses";
import { type Place, placeOfAccess } from "../../values/memory/places";
import { numberOf } from "../../values/numbers/constants";
import { distance, linearKey, linearWritten, type Unknown } from "../../values/numbers/linear";
import { carriedAt } from "../../values/numbers/loops/carried";
import { counterOf, strideOf } from "../../values/numbers/loops/counters";
import { jumpsOf, runsEveryPass } from "../../values/numbers/loops/repetitions";
import type { Correction, MisplacedByte } from "./misplaced-byte";

/** A read or write of a whole field. */
interface Step {
  node: Node;
  place: Place;
  verb: "reads" | "writes";
}

/** Only this many reads of a variable are looked at. */
const MAX_READS = 16;

/** The accesses after which a loop or a cursor moves on by less than they took. */
export function shortStepsIn(file: Analysis): MisplacedByte[] {
  const reads = keptReadsIn(file)
    .flat()
    .map(({ node, place }): Step => ({ node, place, verb: "reads" }));
  const writes = wideAccessesIn(file)
    .filter(({ direction, value }) => direction === "write" && numberOf(file, value) !== 0)
    .map((access): Step => ({ node: access.call, place: placeOfAccess(file, access), verb: "writes" }));
  const moving = [...reads, ...writes].filter(({ place }) => place.offset.unknowns.length > 0);
  const records = groupBy(
    moving,
    ({ place, verb }) => `${verb} ${place.targetKey} ${linearKey({ ...place.offset, constant: 0 })}`,
  );
  return [...records.values()].flatMap((record) => {
    const start = record.reduce((least, { place }) => Math.min(least, place.offset.constant), Infinity);
    return record.flatMap((step) =>
      step.place.size > 1 ? (acrossPasses(file, step, start) ?? acrossCalls(file, step) ?? []) : [],
    );
  });
}

/** Packed 24-bit samples are handled as 32 bits, whose spare byte belongs to the next. */
function isShort(moved: number, size: number): boolean {
  return moved > 0 && moved < size && !(size === 4 && moved === 3);
}

function acrossPasses(file: Analysis, step: Step, start: number): MisplacedByte | undefined {
  const { node, place } = step;
  const index = only(place.offset.unknowns.filter((unknown) => strideOf(file, unknown, node) !== undefined));
  const stride = index && Math.abs(strideOf(file, index, node) ?? 0);
  const before = place.offset.constant - start;
  if (!index || !stride || !isShort(stride - before, place.size) || !fillsOneView(file, step, index)) return undefined;
  const size = before + place.size;
  return describe("stride", step, stride, size, widerStride(file, index, stride, size));
}

/** A loop that may leave early is a search, and one that makes its own view starts afresh. */
function fillsOneView(file: Analysis, { node, place }: Step, index: Unknown): boolean {
  const loop = counterOf(file, index.node)?.loop;
  const made = slotOf(file, place.target)?.writes[0]?.site;
  if (!loop || isElement(unwrap(place.target)) || (made && contains(loop.node, made))) return false;
  return runsEveryPass(file, node, loop) && jumpsOf(file, loop).exits.length === 0 && !isOnlyTested(file, node);
}

/** A window that slides over the bytes is held in a variable, and looked up or compared. */
function isOnlyTested(file: Analysis, read: Node): boolean {
  const holder = holderOf(file, read);
  const name =
    holder?.type === "VariableDeclarator"
      ? holder.id
      : holder?.type === "AssignmentExpression" && holder.operator === "="
        ? holder.left
        : undefined;
  const slot = name?.type === "Identifier" ? slotOf(file, name) : undefined;
  return slot !== undefined && !slot.reads.slice(0, MAX_READS).some((each) => holderOf(file, each));
}

function widerStride(file: Analysis, { node, factor }: Unknown, stride: number, size: number): Correction | undefined {
  const scaling = operationOn(node);
  if (scaling?.operator === "*" && numberOf(file, scaling.other) === stride)
    return { change: "useConstant", nodes: [scaling.other], value: size };
  if (factor !== 1) return undefined;
  const slot = slotOf(file, node);
  const move = carriedAt(file, node)?.steps.at(-1);
  if (slot && move && !countsItems(slot)) return longerMove(file, move, size - stride);
  return stride === 1 ? { change: "widenStep", node, factor: size } : undefined;
}

/** A counter that also indexes a list must keep its step. */
function countsItems({ reads }: Slot): boolean {
  return reads.some((read) => {
    const user = consumerOf(read);
    return isElement(user) && unwrap(user.property) === read;
  });
}

function longerMove(file: Analysis, move: Node, extra: number): Correction | undefined {
  if (move.type === "UpdateExpression") return { change: "widenStep", node: move, factor: 1 + extra };
  const amount = operationOf(unwrap(move))?.right;
  const value = numberOf(file, amount);
  return amount && value !== undefined ? { change: "useConstant", nodes: [amount], value: value + extra } : undefined;
}

/** A function that leaves a shared cursor inside the field that it has just handled. */
function acrossCalls(file: Analysis, step: Step): MisplacedByte | undefined {
  const { node, place } = step;
  const cursor = only(place.offset.unknowns);
  const slot = cursor?.factor === 1 ? slotOf(file, cursor.node) : undefined;
  const body = bodyOf(node);
  const last = slot && isShared(file, slot, node) ? writesByBody(file, slot).get(body)?.at(-1) : undefined;
  if (!last || unconditionalRegion(file, last.site) !== unconditionalRegion(file, node)) return undefined;
  const end = linearWritten(file, last);
  const moved = end && distance(end, place.offset);
  if (moved === undefined || !isShort(moved, place.size)) return undefined;
  const mayMoveOn = (callsIn(file, body).at(-1)?.range[0] ?? 0) > Math.max(last.site.range[1], node.range[1]);
  if (mayMoveOn || isOnlyTested(file, node)) return undefined;
  return describe("cursor", step, moved, place.size, longerMove(file, last.value ?? last.site, place.size - moved));
}

function describe(
  kind: "stride" | "cursor",
  { node, verb }: Step,
  moved: number,
  size: number,
  correction?: Correction,
): MisplacedByte {
  return {
    kind,
    node,
    basis: "hint",
    label: verb === "reads" ? "read twice" : "overwrites",
    witness: `one ${kind === "stride" ? "pass" : "call"} ${verb} bytes 0 to ${size - 1}, and the next starts at byte ${moved}`,
    data: { verb, size, stride: counted(moved, "byte") },
    correction,
  };
}
