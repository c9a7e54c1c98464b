import { only } from "../../collections";
import { type Analysis, cached, query } from "../../file";
import { slotOf } from "../../program/fields";
import { localHistory } from "../../program/reaching";
import type { Slot } from "../../program/slots";
import { contains, type Node, siteOf, statementOf, unwrap } from "../../syntax/ast";
import { between } from "../../syntax/node-index";
import { comparisonOf, isJoin, operationOf } from "../../syntax/operations";
import { type Numeric, numericOf } from "../numbers/constants";
import { applied } from "../numbers/evaluation/expressions";
import { fixed, type Linear, linearOf, plus, times } from "../numbers/linear";
import { type Carried, carriedAt, carriedBy, carriedOutOf } from "../numbers/loops/carried";
import { onPass } from "../numbers/loops/counters";
import { isLength, lengthOf } from "../numbers/loops/lengths";
import { type Passes, passesOf } from "../numbers/loops/passes";
import { type Repetition, repetitionsAround, runsEveryPass } from "../numbers/loops/repetitions";
import { itemTerm } from "./items";
import { packingOfTerm } from "./packing";
import { isLeftToCallers } from "./caller-widths";
import { isChangedElsewhere } from "./steps";
import { operand, termOf } from "./term-of";
import type { Term } from "./terms";

/** Enough for sixteen bytes. A loop that is known to be longer is a checksum or a sliding window. */
const MAX_PASSES = 16;

/** A loop that takes one bit a pass is written out for a word and a byte, which shows the bits that fall off. */
const MAX_BIT_PASSES = 40;

/** A loop over any number of parts is written out for as many as there are bytes in a word. */
const OPEN_PARTS = 4;

/** One pass of a loop that is being written out. */
export interface Pass {
  loop: Repetition;
  index: number;
  /** How many passes are written out. */
  count: number;
  /** The variable that is being built, and what it holds so far. */
  total?: { slot: Slot; term: Term };
  built: Map<Node, Term>;
}

/** A loop that builds one value, such as `v = v << 8 | b[i]`. */
export interface Unrolled {
  /** The value when the loop ends. */
  term: Term;
  loop: Repetition;
  carried: Carried;
  passes: Passes & { isExact: boolean };
  /** How many passes are written out. */
  count: number;
}

/** For the step that stands for its whole loop. */
export function unrolled(file: Analysis, step: Node): Unrolled | undefined {
  const carried = operationOf(step) && (carriedBy(file, step) ?? carriedField(file, step));
  return carried && mainStepOf(carried) === step ? unrolledCarried(file, carried) : undefined;
}

function mainStepOf(carried: Carried): Node | undefined {
  const steps = carried.steps.map(unwrap);
  return steps.findLast((step) => isJoin(operationOf(step)?.operator)) ?? steps.findLast(operationOf);
}

/** For a call of `reduce`, or a read after a loop. */
export function termAfterLoop(file: Analysis, node: Node): Term | undefined {
  const carried = carriedOutOf(file, node);
  const result = carried && unrolledCarried(file, carried);
  return result?.passes.kind === "open" ? undefined : result?.term;
}

/** A field is carried as a variable is, where the function sets it before the loop. One that others move on is a register. */
const carriedField = cached((file, step: Node): Carried | undefined => {
  const site = siteOf(step);
  if (site.type !== "AssignmentExpression" || site.left.type !== "MemberExpression") return undefined;
  const [loop] = repetitionsAround(file, step);
  const slot = loop && slotOf(file, site.left);
  if (!slot || slot.writes.length > MAX_PASSES || isChangedElsewhere(file, slot, step)) return undefined;
  const inside = slot.writes.filter((write) => contains(loop.node, write.site));
  const { writes, isComplete } = localHistory(file, slot, loop.node);
  const entry = isComplete ? only(writes) : undefined;
  const isEveryPass = inside.every((write) => runsEveryPass(file, write.site, loop));
  return { loop, slot, entry, start: entry?.value, steps: inside.map(({ site, value }) => value ?? site), isEveryPass };
});

const unrolledCarried = query(undefined, (file, carried: Carried): Unrolled | undefined => {
  const { loop } = carried;
  const main = mainStepOf(carried);
  const takesFirstItem = loop.callback?.accumulates === true && carried.slot.kind === "parameter" && !carried.start;
  if (!main || !(carried.start ?? takesFirstItem) || !isOnlyStepped(carried)) return undefined;
  const found = passesOf(file, loop, main);
  if (!found.isByTest || found.count < 1) return undefined;
  const writtenOut = (count: number, kind: Passes["kind"]): Unrolled | undefined => {
    const start = carried.start ? termOf(file, carried.start) : firstItem(file, carried, count);
    const term = start && afterPasses(file, carried, start, count, count);
    return term && { term, loop, carried, count, passes: { ...found, kind, isExact: kind === "known" } };
  };
  if (found.count <= MAX_PASSES) return writtenOut(found.count, found.kind);

  const isOpen = hasAnyLength(file, found);
  const sample =
    isOpen || found.count <= MAX_BIT_PASSES ? writtenOut(OPEN_PARTS - Number(takesFirstItem), "open") : undefined;
  const packing = sample && packingOfTerm(file, sample.term);
  if (!packing?.isTiled) return undefined;
  const takesOneBit = packing.width === OPEN_PARTS && found.count <= MAX_BIT_PASSES;
  if (takesOneBit) return writtenOut(found.count, found.kind);
  return isOpen ? sample : undefined;
});

/** A count that comes from the data, with nothing to say how large it gets, is merely unknown. */
function hasAnyLength(file: Analysis, { kind, total }: Passes): boolean {
  if (kind === "known" || !total) return false;
  return (
    kind === "bounded" || total.unknowns.every((unknown) => isLength(unknown) || isLeftToCallers(file, unknown.node))
  );
}

/** A value that the loop also looks at, or uses twice in one step, is a sliding window or a checksum. */
function isOnlyStepped({ loop, slot, steps }: Carried): boolean {
  const reads = between(slot.reads, ...loop.node.range);
  return reads.length === steps.length && steps.every((step, index) => contains(step, reads[index] ?? loop.node));
}

function firstItem(file: Analysis, { loop, slot }: Carried, count: number): Term | undefined {
  const [read] = slot.reads;
  if (!loop.list || !read) return undefined;
  const index = loop.isReversed ? plus(lengthOf(file, loop.list), fixed(-1)) : fixed(0);
  return itemTerm(file, loop.list, index, read, { loop, index: -1, count, built: new Map() });
}

function afterPasses(file: Analysis, carried: Carried, start: Term, passes: number, count: number): Term | undefined {
  const { loop, slot, steps, isEveryPass } = carried;
  let term = start;
  for (let index = 0; index < passes; index++) {
    for (const step of steps) {
      const pass: Pass = { loop, index, count, total: { slot, term }, built: new Map() };
      const runs = isEveryPass || runsOnPass(file, step, pass);
      if (runs === undefined) return undefined;
      if (runs) term = operand(file, step, pass);
    }
  }
  return term;
}

/** Decides a step under one test of the loop's counter, such as `if (i < last)`. */
function runsOnPass(file: Analysis, step: Node, pass: Pass): boolean | undefined {
  if (runsEveryPass(file, step, pass.loop)) return true;
  const statement = statementOf(step);
  const arm = statement.parent?.type === "BlockStatement" ? statement.parent : statement;
  const branch = arm.parent;
  if (branch?.type !== "IfStatement" || !runsEveryPass(file, branch, pass.loop)) return undefined;
  const subject = branch.test.type === "BinaryExpression" ? branch.test.left : undefined;
  const comparison = subject && comparisonOf(subject, branch.consequent === arm);
  if (!comparison) return undefined;
  const gap = numberOnPass(file, plus(linearOf(file, subject), times(linearOf(file, comparison.other), -1)), pass);
  return gap === undefined ? undefined : applied(comparison.operator, gap, 0) === true;
}

export function numberOnPass(file: Analysis, value: Linear, { loop, index, count }: Pass): number | undefined {
  const { constant, unknowns } = onPass(file, value, loop, index, count);
  return unknowns.length === 0 ? constant : undefined;
}

/** The value of a counter, of a sum of counters, or of a scale that the loop multiplies up. */
export function constantOnPass(file: Analysis, node: Node, pass: Pass): Numeric | undefined {
  if (node.type === "CallExpression" || between(pass.total?.slot.reads ?? [], ...node.range).length > 0)
    return undefined;
  const counted = numberOnPass(file, linearOf(file, node), pass);
  if (counted !== undefined) return counted;
  const scale = carriedAt(file, node);
  const step = scale?.loop === pass.loop ? only(scale.steps) : undefined;
  const factor = step && operationOf(unwrap(step))?.right;
  if (!scale?.start || numericOf(file, factor) === undefined) return undefined;
  const term = afterPasses(file, scale, termOf(file, scale.start), pass.index, pass.count);
  return term?.kind === "constant" ? term.value : undefined;
}
