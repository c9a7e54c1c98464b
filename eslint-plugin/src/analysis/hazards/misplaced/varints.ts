import { only } from "../../collections";
import type { Analysis } from "../../file";
import { hexBytes } from "../../numerals";
import { slotOf } from "../../program/fields";
import type { Slot } from "../../program/slots";
import { consumerOf, contains, type Node, statementOf, unwrap, writerOf } from "../../syntax/ast";
import { exitOf } from "../../syntax/control-flow";
import { comparisonOf, operationOf, operationOn } from "../../syntax/operations";
import { someNode, walk } from "../../syntax/walk";
import { isByteOf, type Step, valuesAfter, type VarintLoop } from "../../uses/varints";
import type { Assembly } from "../../values/bits/assembly";
import { isData } from "../../values/bits/lanes";
import { numberOf } from "../../values/numbers/constants";
import { mayReach, valueGiven } from "../../values/numbers/examples";
import type { Repetition } from "../../values/numbers/loops/repetitions";
import type { Correction, MisplacedByte } from "./misplaced-byte";

const FLAG = 0x80;
const GROUP = 128;

/** One variable of a loop, and what it holds after two passes that go on. */
interface Total {
  varint: VarintLoop;
  slot: Slot;
  /** Its last write in a pass. */
  step: Step;
  after: (first: number, second: number, masked?: boolean) => number;
}

/** The mistakes of a loop that reads or writes a number 7 bits at a time, found by running it. */
export function brokenVarints(file: Analysis, varint: VarintLoop): MisplacedByte[] {
  const inWriter = wrongDrop(file, varint) ?? lateLimit(file, varint);
  if (inWriter) return [inWriter];
  const lastSteps = new Map(varint.steps.map((step) => [step.slot, step]));
  return [...lastSteps].flatMap(([slot, step]) => {
    if (!isResult(varint, slot)) return [];
    const after = (first: number, second: number, masked?: boolean): number =>
      valuesAfter(file, varint, [FLAG | first, FLAG | second], masked).get(slot) ?? NaN;
    return faultOf(file, { varint, slot, step, after }) ?? [];
  });
}

/** A variable that outlives the loop, and that a pass does not use for anything else. */
function isResult({ loop, steps }: VarintLoop, slot: Slot): boolean {
  if (slot.declaration && contains(loop.body, slot.declaration)) return false;
  return !steps.some((step) => step.slot !== slot && slot.reads.some((read) => contains(step.value, read)));
}

function faultOf(file: Analysis, total: Total): MisplacedByte | undefined {
  const { after } = total;
  // Bit 1 of a group is clear of the flag beside it, even where that is kept.
  const base = after(0, 0);
  const [first, second] = [(after(2, 0) - base) / 2, (after(0, 2) - base) / 2];
  const takesSevenBits = after(0, 0x40) - base === second * 0x40;
  if (!(second > 0) || !takesSevenBits) return undefined;
  if (first === 0)
    return (second >= GROUP || shiftsFirst(total)) && after(0, 0, true) === base
      ? lostTotal(file, total, second)
      : undefined;

  const ratio = Math.max(first / second, second / first);
  const keepsFlag = base !== 0 && after(0, 0, true) === 0;
  if (ratio === GROUP) return keepsFlag ? keptFlag(file, total) : undefined;
  const isSlip = ratio === GROUP * 2 || ratio === GROUP / 2 || (ratio === 1 && shiftsIn(file, total.step.value));
  return isSlip && base === 0 ? wrongStep(file, total, ratio) : undefined;
}

/** `total <<= 7` makes room for a group, so the total was meant to be kept. */
function shiftsFirst({ varint, slot }: Total): boolean {
  return varint.steps.some((step) => step.slot === slot && operationOf(step.value)?.operator === "<<");
}

/** A writer that takes 7 bits a pass off a number, and then drops some other count of them. */
function wrongDrop(file: Analysis, { byte, loop, steps }: VarintLoop): MisplacedByte | undefined {
  const step = only(steps.filter(({ slot }) => slot === slotOf(file, byte)));
  const shift = step && operationOf(unwrap(step.value));
  const count =
    shift?.operator.startsWith(">>") && slotOf(file, shift.left) === step?.slot
      ? numberOf(file, shift.right)
      : undefined;
  if (!step || !shift || (count !== 6 && count !== 8)) return undefined;
  const rest = setsFlag(file, loop) ? valueGiven(file, shift.node, new Map([[shift.left, GROUP]])) : undefined;
  if (rest === undefined) return undefined;
  const correction: Correction = { change: "useConstant", nodes: [shift.right], value: 7 };
  return hazard("groupStep", { step, slot: step.slot }, `128 leaves ${rest} for the next byte, not 1`, correction);
}

function setsFlag(file: Analysis, { body }: Repetition): boolean {
  return someNode(file, body, (node) => operationOn(node)?.operator === "|" && numberOf(file, node) === FLAG);
}

/** A writer whose loop leaves 128 for the last byte, where it reads as a continuation bit. */
function lateLimit(file: Analysis, { byte, loop, steps }: VarintLoop): MisplacedByte | undefined {
  const limit = comparisonOf(byte)?.other;
  const step = only(steps.filter(({ slot }) => slot === slotOf(file, byte)));
  if (!limit || !step || loop.test !== consumerOf(byte) || !setsFlag(file, loop)) return undefined;
  const goesOn = (value: number): boolean => valueGiven(file, consumerOf(byte), new Map([[byte, value]])) === 1;
  if (goesOn(GROUP) || !goesOn(GROUP + 1)) return undefined;
  const correction: Correction = { change: "useConstant", nodes: [limit], value: GROUP - 1 };
  return hazard(
    "lastGroup",
    { step: { ...step, site: loop.test }, slot: step.slot },
    "128 is written as `80`, not `80 01`",
    correction,
  );
}

/** A shift by 7, or by a variable, that is the same on each pass. */
function shiftsIn(file: Analysis, value: Node): boolean {
  return someNode(file, value, (node) => {
    const operation = operationOf(node);
    return operation?.operator === "<<" && (operation.right.type !== "Literal" || operation.right.value === 7);
  });
}

function hazard(
  kind: MisplacedByte["kind"],
  { step, slot }: Pick<Total, "step" | "slot">,
  witness: string,
  correction?: Correction,
): MisplacedByte {
  return {
    kind,
    node: step.site,
    basis: "hint",
    label: "broken varint",
    witness,
    data: { total: slot.name },
    correction,
  };
}

function bytesOf(first: number, second: number): string {
  return `\`${hexBytes([FLAG | first, FLAG | second])}\``;
}

function lostTotal(file: Analysis, total: Total, weight: number): MisplacedByte | undefined {
  const { varint, slot, step, after } = total;
  if (step.site.type !== "AssignmentExpression" || step.site.operator !== "=") return undefined;
  const isUsed = slot.kind === "field" || slot.reads.some((read) => read.range[0] > step.site.range[1]);
  const isUsedEachPass = slot.reads.some(
    (read) => contains(varint.loop.body, read) && !exitOf(statementOf(read)) && !writerOf(read),
  );
  if (!isUsed || isUsedEachPass) return undefined;
  const shift = operationOf(unwrap(step.value));
  const isFixedShift = weight === GROUP && shift !== undefined && numberOf(file, shift.right) !== undefined;
  const witness = `bytes ${bytesOf(1, 2)} and ${bytesOf(5, 2)} both leave ${after(1, 2)}`;
  return hazard("totalLost", total, witness, {
    change: "keepTotal",
    step: step.site,
    shifted: isFixedShift ? shift.left : undefined,
  });
}

function keptFlag(file: Analysis, total: Total): MisplacedByte {
  const { varint, slot, after } = total;
  const bytes: Node[] = [];
  for (const { value } of varint.steps.filter((step) => step.slot === slot)) {
    walk(file, value, (node) => !(isByteOf(file, varint, node) && bytes.push(node)));
  }
  const witness = `bytes ${bytesOf(2, 4)} leave ${after(2, 4)}, not ${after(2, 4, true)}`;
  return hazard("flagKept", total, witness, bytes.length > 0 ? { change: "maskGroup", bytes } : undefined);
}

function wrongStep(file: Analysis, total: Total, ratio: number): MisplacedByte {
  const { varint, after } = total;
  const constants = new Map<Node, number>();
  for (const { value } of varint.steps) {
    walk(file, value, (node) => {
      const operation = node.type === "Literal" ? operationOn(node) : undefined;
      const amount = operation && numberOf(file, node);
      if (operation?.operator === "*" && amount === ratio) constants.set(node, GROUP);
      if ((operation?.operator === "<<" || operation?.operator === "+") && amount === Math.log2(ratio))
        constants.set(node, 7);
    });
  }
  const [node, value] = only([...constants]) ?? [];
  const witness = `bytes ${bytesOf(1, 0)} leave ${after(1, 0)} and ${bytesOf(0, 1)} leave ${after(0, 1)}, which should be 128 times apart`;
  return hazard(
    "groupStep",
    total,
    witness,
    node && value ? { change: "useConstant", nodes: [node], value } : undefined,
  );
}

/** The same mistake without a loop: a byte is joined 7 bits from the next, where a guard has found its top bit set. */
export function keptFlagInJoin(file: Analysis, assembly: Assembly): MisplacedByte | undefined {
  const { node, lanes, joins, constant, loop } = assembly;
  if (loop || constant !== 0n || joins.includes("^") || operationOn(node)?.operator === "-") return undefined;
  if (!lanes.every((lane, index) => lane.to === index * 7 && lane.from === 0 && isData(lane))) return undefined;
  const reaches = (byte: Node, value: number): boolean => mayReach(file, node, new Map([[byte, value]]));
  const bytes = lanes
    .filter(({ width, leaf }) => width > 7 && contains(node, leaf) && !reaches(leaf, 2) && reaches(leaf, FLAG | 2))
    .map(({ leaf }) => leaf);
  const resultFor = (flag: number): number | undefined =>
    valueGiven(file, node, new Map(lanes.map(({ leaf }) => [leaf, bytes.includes(leaf) ? flag | 2 : 2])));
  const [actual, meant] = bytes.length > 0 ? [resultFor(FLAG), resultFor(0)] : [];
  if (actual === meant) return undefined;
  return {
    kind: "flagKept",
    node,
    basis: "hint",
    label: "broken varint",
    witness: `groups of 2 give ${String(actual)}, not ${String(meant)}`,
    correction: { change: "maskGroup", bytes },
  };
}
