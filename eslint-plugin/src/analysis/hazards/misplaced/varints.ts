import { only } from "../../collections";
import type { Analysis } from "../../file";
import { hexBytes } from "../../numerals";
import type { Slot } from "../../program/slots";
import { contains, type Node, statementOf, unwrap } from "../../syntax/ast";
import { exitOf } from "../../syntax/control-flow";
import { operationOf, operationOn } from "../../syntax/operations";
import { someNode, walk } from "../../syntax/walk";
import { isByteOf, type Step, valuesAfter, type VarintLoop } from "../../uses/varints";
import { numberOf } from "../../values/numbers/constants";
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

/** The mistakes of a loop that reads a number 7 bits at a time, found by running it. */
export function brokenVarints(file: Analysis, varint: VarintLoop): MisplacedByte[] {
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
  if (first === 0) return second >= GROUP && after(0, 0, true) === base ? lostTotal(file, total, second) : undefined;

  const ratio = Math.max(first / second, second / first);
  const keepsFlag = base !== 0 && after(0, 0, true) === 0;
  if (ratio === GROUP) return keepsFlag ? keptFlag(file, total) : undefined;
  const isSlip = ratio === GROUP * 2 || ratio === GROUP / 2 || (ratio === 1 && shiftsIn(file, total.step.value));
  return isSlip && base === 0 ? wrongStep(file, total, ratio) : undefined;
}

function shiftsIn(file: Analysis, value: Node): boolean {
  return someNode(file, value, (node) => operationOf(node)?.operator === "<<");
}

function hazard(
  kind: MisplacedByte["kind"],
  { step, slot }: Total,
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
  const isUsedEachPass = slot.reads.some((read) => contains(varint.loop.body, read) && !exitOf(statementOf(read)));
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
