import { groupBy, only } from "../../collections";
import type { Analysis } from "../../file";
import { saysWindow } from "../../knowledge/hints/placement";
import { counted } from "../../numerals";
import { slotOf } from "../../program/fields";
import { consumerOf, contains, isElement, nameOf, type Node, statementOf, unwrap, writerOf } from "../../syntax/ast";
import { functionNameAround } from "../../syntax/names";
import { operationOn } from "../../syntax/operations";
import { spellingOf } from "../../syntax/text";
import { someNode } from "../../syntax/walk";
import { amountIn, type CursorMove, cursorMoveAfter, moveEndingBranch } from "../../uses/cursor-moves";
import { keptReadsIn } from "../../uses/kept-reads";
import { orderedAccesses } from "../../uses/order/ordered";
import { scalarAccessOf, wideAccessesIn } from "../../graph/accessors";
import { type Place, placeOfAccess } from "../../values/memory/places";
import { exponentOf, numberOf } from "../../values/numbers/constants";
import { linearKey, type Unknown } from "../../values/numbers/linear";
import { carriedAt } from "../../values/numbers/loops/carried";
import { counterOf, strideOf } from "../../values/numbers/loops/counters";
import { jumpsOf, runsEveryPass } from "../../values/numbers/loops/repetitions";
import { helperAccessOf } from "../../values/summaries/accesses";
import { type Correction, longerMove, type MisplacedByte } from "./misplaced-byte";

/** A read or write of a whole field. */
interface Step {
  node: Node;
  place: Place;
  verb: "reads" | "writes";
}

/** Only this many reads of a counter are looked at. */
const MAX_READS = 64;

/** The accesses after which a loop or a cursor moves on by less than they took. */
export function shortStepsIn(file: Analysis): MisplacedByte[] {
  const reads = keptReadsIn(file)
    .flat()
    .filter(({ isAsRead }) => isAsRead)
    .map(({ node, place }): Step => ({ node, place, verb: "reads" }));
  const writes = wideAccessesIn(file)
    .filter(({ direction, value }) => direction === "write" && numberOf(file, value) !== 0)
    .map((access): Step => ({ node: access.call, place: placeOfAccess(file, access), verb: "writes" }));
  const splits = orderedAccesses(file)
    .filter(({ split }) => split)
    .map(({ node, place }): Step => ({ node, place, verb: "writes" }));
  const steps = [...reads, ...writes, ...splits];
  const moving = steps.filter(({ place }) => place.offset.unknowns.length > 0);
  const records = groupBy(
    moving,
    ({ place, verb }) => `${verb} ${place.targetKey} ${linearKey({ ...place.offset, constant: 0 })}`,
  );
  const inBranches = steps.flatMap(
    (step) => leftShort(file, step, moveEndingBranch(file, step.node, step.place)) ?? [],
  );
  const inRecords = [...records.values()].flatMap((record) => {
    const start = record.reduce((least, { place }) => Math.min(least, place.offset.constant), Infinity);
    return record.flatMap((step) =>
      step.place.size > 1
        ? (acrossPasses(file, step, start) ?? leftShort(file, step, cursorMoveAfter(file, step.node, step.place)) ?? [])
        : [],
    );
  });
  return [...inRecords, ...inBranches];
}

/** Packed 24-bit samples are handled as 32 bits, whose spare byte belongs to the next. */
function isShort(moved: number, size: number): boolean {
  return Number.isInteger(moved) && moved > 0 && moved < size && !(size === 4 && moved === 3);
}

function acrossPasses(file: Analysis, step: Step, start: number): MisplacedByte | undefined {
  const { node, place } = step;
  const index = only(place.offset.unknowns.filter((unknown) => strideOf(file, unknown, node) !== undefined));
  const stride = index && Math.abs(strideOf(file, index, node) ?? 0);
  const before = place.offset.constant - start;
  if (!index || !stride || !isShort(stride - before, place.size) || !fillsOneView(file, step, index)) return undefined;
  const size = before + place.size;
  return describe("stride", step, stride, size, widerStride(file, step, index, stride, size));
}

/** A loop that may leave early is a search, a hash slides its window, and one that makes its own view starts afresh. */
function fillsOneView(file: Analysis, { node, place }: Step, index: Unknown): boolean {
  const loop = counterOf(file, index.node)?.loop;
  const made = slotOf(file, place.target)?.writes[0]?.site;
  if (!loop || isElement(unwrap(place.target)) || (made && contains(loop.node, made))) return false;
  if (!runsEveryPass(file, node, loop) || jumpsOf(file, loop).exits.length > 0) return false;
  return (
    !saysWindow(functionNameAround(node)) && !someNode(file, statementOf(node), (part) => saysWindow(nameOf(part)))
  );
}

function widerStride(
  file: Analysis,
  { place }: Step,
  { node, factor }: Unknown,
  stride: number,
  size: number,
): Correction | undefined {
  const slot = slotOf(file, node);
  const loop = counterOf(file, node)?.loop;
  const reads =
    slot?.reads.slice(0, MAX_READS).filter((read) => loop && contains(loop.body, read) && !writerOf(read)) ?? [];
  const inOffsets = reads.filter((read) => isOffsetInto(file, read, place.target));
  const move = carriedAt(file, node)?.steps.at(-1);
  // A counter that also indexes another list must keep its step.
  const countsItems = reads.some((read) => !inOffsets.includes(read) && isElement(consumerOf(read)));
  if (factor === 1 && move && !countsItems) return longerMove(file, amountIn(unwrap(move)), size - stride);
  if (inOffsets.length === 0 || factor !== stride) return undefined;
  if (factor === 1) return { change: "widenStep", nodes: inOffsets, factor: size };

  const scalings = inOffsets.flatMap((read) => operationOn(read) ?? []);
  const operator = only([...new Set(scalings.map((scaling) => scaling.operator))]);
  const value = operator === "*" ? size : operator === "<<" ? exponentOf(size) : undefined;
  return value === undefined ? undefined : { change: "useConstant", nodes: scalings.map(({ other }) => other), value };
}

function isOffsetInto(file: Analysis, part: Node, target: Node): boolean {
  const operation = operationOn(part);
  if (operation) return isOffsetInto(file, operation.node, target);
  const user = consumerOf(part);
  const accessed = isElement(user) ? user.object : (scalarAccessOf(file, user) ?? helperAccessOf(file, user))?.target;
  return (
    accessed !== undefined &&
    scalarAccessOf(file, user)?.value !== part &&
    spellingOf(file, accessed) === spellingOf(file, target)
  );
}

/** A function or a branch that leaves a cursor inside the field that it has just handled. */
function leftShort(file: Analysis, step: Step, move: CursorMove | undefined): MisplacedByte | undefined {
  const { size } = step.place;
  // Some cursors rest on the last byte that was taken, and move once before a read.
  if (!move || !isShort(move.bytes, size) || move.total === size) return undefined;
  return describe("cursor", step, move.bytes, size, longerMove(file, move.amount, size - move.bytes));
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
    witness: `${kind === "stride" ? "one pass" : "it"} ${verb} bytes 0 to ${size - 1}, and the next starts at byte ${moved}`,
    data: { verb, size, stride: counted(moved, "byte") },
    correction,
  };
}
