import { isDefined, wordSet } from "../collections";
import { type Analysis, perFile } from "../file";
import { slotOf } from "../program/fields";
import type { Slot } from "../program/slots";
import { consumerOf, contains, isElement, isFunction, isLoop, type Node, statementOf, unwrap } from "../syntax/ast";
import { exitOf } from "../syntax/control-flow";
import { nodeIndex } from "../syntax/node-index";
import { spellingOf } from "../syntax/text";
import { walk } from "../syntax/walk";
import { numberOf } from "../values/numbers/constants";
import { valueGiven } from "../values/numbers/examples";
import { stepOfUpdate } from "../values/numbers/linear";
import { carriedAt } from "../values/numbers/loops/carried";
import { type Repetition, repetitionsAround } from "../values/numbers/loops/repetitions";

/** One write in a loop. */
export interface Step {
  slot: Slot;
  site: Node;
  value: Node;
}

/** A loop that goes on while the top bit of a byte is set. */
export interface VarintLoop {
  loop: Repetition;
  /** The variable or element that is tested. */
  byte: Node;
  /** In the order that they run. */
  steps: Step[];
}

/** A longer loop, in characters, does more than read one number. */
const MAX_LOOP_LENGTH = 1200;

const TESTS = wordSet("& >> >>> < <= > >=");

export const varintLoopsIn = perFile((file): VarintLoop[] => {
  const loops = new Map<Repetition, VarintLoop>();
  for (const node of nodeIndex(file).operations) {
    if (node.type !== "BinaryExpression" || !TESTS.has(node.operator)) continue;
    const byte =
      topBitTestedBy(file, node.operator, node.left, node.right) ??
      topBitTestedBy(file, node.operator, node.right, node.left);
    const [loop] = byte ? repetitionsAround(file, node) : [];
    if (!byte || !loop || loops.has(loop) || loop.node.range[1] - loop.node.range[0] > MAX_LOOP_LENGTH) continue;
    if (endsLoop(file, node, loop) && !endsOnTopBit(file, node, byte, loop))
      loops.set(loop, { loop, byte, steps: stepsIn(file, loop) });
  }
  return [...loops.values()];
});

function topBitTestedBy(file: Analysis, operator: string, subject: Node, other: Node): Node | undefined {
  // A name for the bit is looked up only in a loop, since that may take reading an import.
  if (other.type !== "Literal" && (operator !== "&" || repetitionsAround(file, other).length === 0)) return undefined;
  const constant = numberOf(file, other);
  const isTopBit = operator.startsWith(">>")
    ? constant === 7
    : constant === 0x80 || (constant === 0x7f && operator !== "&");
  if (!isTopBit) return undefined;
  const tested = unwrap(subject);
  const byte = tested.type === "AssignmentExpression" ? tested.left : tested;
  return byte.type === "Identifier" || isElement(byte) ? byte : undefined;
}

/** Whether a test is the loop's own, or that of a way out of it, directly or through a variable. */
function endsLoop(file: Analysis, test: Node, loop: Repetition, isDirect = true): boolean {
  if (loop.test && contains(loop.test, test)) return true;
  const statement = statementOf(test);
  if (statement.type === "IfStatement")
    return [statement.consequent, statement.alternate].some((arm) => leavesLoop(exitOf(arm)));
  const holder = stepsIn(file, loop).find(({ value }) => contains(value, test));
  return (
    isDirect &&
    holder !== undefined &&
    holder.slot.reads.some((read) => contains(loop.node, read) && endsLoop(file, read, loop, false))
  );
}

/** A loop over ASCII text stops at such a byte, where a varint goes on. */
function endsOnTopBit(file: Analysis, test: Node, byte: Node, loop: Repetition): boolean {
  const given = new Map([[consumerOf(byte).type === "AssignmentExpression" ? consumerOf(byte) : byte, 0x81]]);
  const statement = statementOf(test);
  if (statement.type !== "IfStatement") return loop.test !== undefined && valueGiven(file, loop.test, given) === 0;
  const outcome = valueGiven(file, statement.test, given);
  return outcome !== undefined && leavesLoop(exitOf(outcome ? statement.consequent : statement.alternate));
}

function leavesLoop(exit: Node | undefined): boolean {
  return exit?.type === "BreakStatement" || exit?.type === "ReturnStatement";
}

function stepsIn(file: Analysis, { node: loop, body, test }: Repetition): Step[] {
  const steps: Step[] = [];
  const add = (target: Node, site: Node, value: Node | null): void => {
    const slot = slotOf(file, target);
    if (slot && value) steps.push({ slot, site, value });
  };
  for (const part of [body, loop.type === "ForStatement" ? loop.update : undefined, test].filter(isDefined)) {
    walk(file, part, (node) => {
      if (node.type === "VariableDeclarator") add(node.id, node, node.init);
      else if (node.type === "UpdateExpression") add(node.argument, node, node);
      else if (node.type === "AssignmentExpression") add(node.left, node, node.operator === "=" ? node.right : node);
      return node === part || !isFunction(node);
    });
  }
  return steps;
}

/** Whether a node gives the byte of the current pass. */
export function isByteOf(file: Analysis, { byte }: VarintLoop, node: Node): boolean {
  if (isElement(byte)) return isElement(node) && spellingOf(file, node.object) === spellingOf(file, byte.object);
  const name = node.type === "AssignmentExpression" && node.operator === "=" ? node.left : node;
  return name.type === "Identifier" && slotOf(file, name) === slotOf(file, byte);
}

/**
 * What each variable holds after one pass for each of some bytes, all of which have their top bit set.
 * With `masked`, the tests still see that bit and the values do not. A variable that cannot be worked out holds NaN.
 */
export function valuesAfter(file: Analysis, varint: VarintLoop, bytes: number[], masked = false): Map<Slot, number> {
  const held = new Map<Slot, number>();
  const byteSlot = slotOf(file, varint.byte);
  for (const byte of bytes) {
    const seen = masked ? byte & 0x7f : byte;
    let current = seen;
    const valueOf = (node: Node, asByte: number): number | undefined => {
      const given = givenIn(file, varint, node, held, asByte);
      return [...given.values()].some(Number.isNaN) ? undefined : valueGiven(file, node, given);
    };
    for (const { slot, site, value } of varint.steps) {
      const runs = isReached(site, varint.loop, (test) => valueOf(test, byte));
      if (runs === false) continue;
      const result = runs && valueOf(value, current);
      if (slot === byteSlot) current = result ?? seen;
      else if (value.type !== "UpdateExpression") held.set(slot, result ?? NaN);
      else held.set(slot, (valueOf(value.argument, current) ?? NaN) + stepOfUpdate(value));
    }
  }
  return held;
}

function givenIn(
  file: Analysis,
  varint: VarintLoop,
  root: Node,
  held: Map<Slot, number>,
  byte: number,
): Map<Node, number> {
  const given = new Map<Node, number>();
  walk(file, root, (node) => {
    if (isByteOf(file, varint, node)) {
      given.set(node, byte);
      return false;
    }
    // Two groups are small enough for a bigint to behave as a number does.
    if (node.type === "Literal" && typeof node.value === "bigint") given.set(node, Number(node.value));
    const slot = node.type === "Identifier" || node.type === "MemberExpression" ? slotOf(file, node) : undefined;
    if (slot && varint.steps.some((step) => step.slot === slot))
      given.set(node, held.get(slot) ?? numberOf(file, carriedAt(file, node)?.start) ?? 0);
    return !slot;
  });
  return given;
}

/** Whether a pass that goes on runs a node. Undefined where that turns on something unknown. */
function isReached(node: Node, loop: Repetition, outcomeOf: (test: Node) => number | undefined): boolean | undefined {
  for (let inner = node; inner.parent && inner.parent !== loop.node && inner !== loop.body; inner = inner.parent) {
    const above = inner.parent;
    if (isLoop(above) || above.type === "SwitchCase" || (above.type === "LogicalExpression" && above.right === inner))
      return undefined;
    if ((above.type !== "IfStatement" && above.type !== "ConditionalExpression") || above.test === inner) continue;
    if (exitOf(inner) && exitOf(inner)?.type !== "ContinueStatement") return false;
    const outcome = outcomeOf(above.test);
    if (outcome === undefined) return undefined;
    if (Boolean(outcome) !== (above.consequent === inner)) return false;
  }
  return true;
}
