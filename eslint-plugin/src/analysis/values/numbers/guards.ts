import { countUpTo, wordSet } from "../../collections";
import { type Analysis, cached } from "../../file";
import { ASSERTION } from "../../knowledge/hints/numbers";
import { bodyOf, type Call, consumerOf, loopsAround, nameOf, type Node, withWrappers } from "../../syntax/ast";
import { canPrecede, exitOf } from "../../syntax/control-flow";
import { type Comparison, comparisonOf, operationOn } from "../../syntax/operations";
import { slotOf } from "../../program/fields";
import type { Slot } from "../../program/slots";
import { timeOf } from "../../program/writes";

/** Only this many of the nearest tests of a slot are looked at. */
const MAX_GUARDS = 64;

type Span = readonly [start: number, end: number];

/** The stretches of code that run only when a condition had the given outcome. */
function spansWhere(start: Node, startOutcome: boolean): Span[] {
  const spans: Span[] = [];
  for (let condition = start, outcome = startOutcome; ;) {
    const node = withWrappers(condition);
    const above = node.parent;
    if (above?.type === "UnaryExpression" && above.operator === "!") {
      outcome = !outcome;
    } else if (above?.type === "LogicalExpression" && above.operator === (outcome ? "&&" : "||")) {
      if (above.left === node) spans.push(above.right.range);
    } else {
      return above ? [...spans, ...spansDecidedBy(above, node, outcome)] : spans;
    }
    condition = above;
  }
}

function spansDecidedBy(user: Node, test: Node, outcome: boolean): Span[] {
  if (user.type === "CallExpression") {
    return outcome && assertedBy(user) === test ? restAfter(user.parent) : [];
  }
  if (!("test" in user) || user.test !== test) return [];
  if (user.type === "WhileStatement" || user.type === "ForStatement") return outcome ? [user.body.range] : [];
  if (user.type !== "IfStatement" && user.type !== "ConditionalExpression") return [];
  const [taken, skipped] = outcome ? [user.consequent, user.alternate] : [user.alternate, user.consequent];
  return [...(taken ? [taken.range] : []), ...(exitOf(skipped) ? restAfter(user) : [])];
}

/** The condition of a call that throws unless it holds. */
export function assertedBy(call: Call): Node | undefined {
  return ASSERTION.test(nameOf(call.callee) ?? "") ? call.arguments[0] : undefined;
}

function restAfter(statement: Node): Span[] {
  let last = statement;
  while (last.parent?.type === "IfStatement" && last.parent.alternate === last && exitOf(last.parent.consequent)) {
    last = last.parent;
  }
  const block = last.parent;
  return block && BLOCKS.has(block.type) ? [[last.range[1], block.range[1]]] : [];
}

/** A test of a slot whose outcome is known where the slot is read. */
export interface Guard {
  /** A comparison, a call such as `ArrayBuffer.isView(x)`, a `typeof`, a `case`, or the bare name. */
  test: Node;
  /** Where the test mentions the slot. */
  subject: Node;
  outcome: boolean;
  span: Span;
}

const guardsOf = cached((_, slot: Slot): Guard[] => {
  const assignments = slot.writes.map(({ site }) => site).filter(yieldsValue);
  return [...slot.reads, ...assignments].flatMap(guardsAround).sort((a, b) => a.span[0] - b.span[0]);
});

function yieldsValue({ type }: Node): boolean {
  return type === "AssignmentExpression" || type === "UpdateExpression";
}

const BLOCKS = wordSet("BlockStatement Program SwitchCase");

/** The operators through which a comparison still says something about an operand. */
const SEEN_THROUGH = wordSet("+ - & %");

const MAY_TEST = wordSet(`
  BinaryExpression LogicalExpression UnaryExpression CallExpression ConditionalExpression
  IfStatement SwitchStatement WhileStatement ForStatement
`);

export function guardsAround(subject: Node): Guard[] {
  const user = consumerOf(subject);
  if (!MAY_TEST.has(user.type)) return [];
  if (user.type === "SwitchStatement") {
    return user.cases.map((test) => ({ test, subject, outcome: true, span: test.range }));
  }
  const comparison =
    SEEN_THROUGH.has(operationOn(subject)?.operator ?? "") && user.type === "BinaryExpression" && comparisonOf(user)
      ? consumerOf(user)
      : undefined;
  const isTest = user.type === "BinaryExpression" || (user.type === "CallExpression" && user.callee !== subject);
  const isTypeof = user.type === "UnaryExpression" && user.operator === "typeof";
  const test = comparison ?? (isTest || isTypeof ? user : subject);
  const condition = isTypeof ? consumerOf(user) : test;
  if (!MAY_TEST.has(consumerOf(condition).type)) return [];
  return [true, false].flatMap((outcome) =>
    spansWhere(condition, outcome).map((span) => ({ test, subject, outcome, span })),
  );
}

/** The tests that are known to hold at a read, because the slot has not been written since. */
export function guardsAt(file: Analysis, read: Node, slot = slotOf(file, read)): Guard[] {
  if (!slot) return [];
  const guards = guardsOf(file, slot);
  const started = countUpTo(guards, read.range[0], ({ span }) => span[0]);
  return guards
    .slice(Math.max(0, started - MAX_GUARDS), started)
    .filter(({ span, subject }) => read.range[1] <= span[1] && !isWrittenBetween(slot, subject, read));
}

function isWrittenBetween(slot: Slot, subject: Node, read: Node): boolean {
  const loop = loopsAround(read).findLast(({ range }) => range[0] > subject.range[0]);
  const first = countUpTo(slot.writes, subject.range[1], ({ time }) => time);
  // A callback may run again, or later, after any write that follows the test.
  if (first < slot.writes.length && bodyOf(read) !== bodyOf(subject)) return true;
  const last = countUpTo(slot.writes, loop?.range[1] ?? timeOf(read, read.range[0]), ({ time }) => time);
  if (last - first > MAX_GUARDS) return true;
  return slot.writes.slice(first, last).some(({ site }) => loop !== undefined || canPrecede(site, read));
}

const comparisonsByBody = cached((_, slot: Slot): Map<Node, Comparison[]> => {
  const groups = new Map<Node, Comparison[]>();
  for (const read of slot.reads) {
    const comparison = comparisonOf(read);
    if (!comparison) continue;
    const group = groups.get(bodyOf(read)) ?? [];
    if (group.length < MAX_GUARDS) groups.set(bodyOf(read), [...group, comparison]);
  }
  return groups;
});

/** The comparisons of the same slot anywhere in the reader's function, whether or not they guard the read. */
export function comparisonsNear(file: Analysis, read: Node): Comparison[] {
  const slot = slotOf(file, read);
  return (slot && comparisonsByBody(file, slot).get(bodyOf(read))) ?? [];
}
