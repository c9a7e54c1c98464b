import type { Analysis } from "../file";
import { operationsOn } from "../program/same-spelling";
import { bodyOf, contains, isElement, type Node } from "../syntax/ast";
import { nodeIndex } from "../syntax/node-index";
import { operationOn } from "../syntax/operations";
import { spellingOf } from "../syntax/text";
import { type Assembly, assembliesIn } from "../values/bits/assembly";
import { isFull, type Lane, topOf } from "../values/bits/lanes";
import { isPackedData } from "../values/bits/packing";
import { shiftStepBefore } from "../values/bits/steps";
import { COUNTING, describeWitness, witnessFor } from "../values/bits/witness";
import type { Hazard } from "./hazard";

/** An assembly that needs more than the 32 bits that its operators keep. */
export interface LostBits extends Hazard<"lostBits"> {
  assembly: Assembly;
}

const MAX_MENTIONS = 64;

export function lostBitsIn(file: Analysis): LostBits[] {
  return assembliesIn(file).flatMap((assembly) => lostBits(file, assembly) ?? []);
}

function lostBits(file: Analysis, assembly: Assembly): LostBits | undefined {
  const { node, lanes } = assembly;
  const lost = lanes.filter(({ lostAt }) => lostAt);
  // A count of 32 or more is reported where it stands.
  if (lost.length === 0 || !isPackedData(assembly) || lanes.some(({ wrappedAt }) => wrappedAt)) return undefined;
  if (!lost.every((lane) => isLostHere(file, lane, assembly) && isWanted(file, lane, assembly))) return undefined;
  if (fillsShiftRegister(file, assembly)) return undefined;
  const witness = witnessFor(file, assembly, COUNTING);
  if (!witness) return undefined;
  const data = { bits: Math.max(...lost.map(topOf)) };
  return {
    kind: "lostBits",
    node,
    basis: "proof",
    label: "bits lost",
    data,
    witness: describeWitness(witness),
    assembly,
  };
}

/** A range coder loads its code with a byte too many, and from then on shifts each byte in as another falls off. */
function fillsShiftRegister(file: Analysis, { loop }: Assembly): boolean {
  if (!loop) return false;
  const { slot } = loop.carried;
  const mentions = slot.kind === "field" ? (nodeIndex(file).properties.get(slot.name) ?? []) : slot.reads;
  return mentions.slice(0, MAX_MENTIONS).some((read) => {
    const shift = contains(loop.loop.node, read) ? undefined : operationOn(read);
    const store = shift?.operator === "<<" && shift.isLeft ? operationOn(shift.node)?.node.parent : undefined;
    const isUpdate = store?.type === "AssignmentExpression" && spellingOf(file, store.left) === spellingOf(file, read);
    return isUpdate && bodyOf(read) !== bodyOf(loop.loop.node);
  });
}

/** A later step that builds on a spoilt value is not reported again. */
function isLostHere(file: Analysis, { lostAt }: Lane, { node, loop }: Assembly): boolean {
  if (!lostAt) return false;
  return contains(loop?.loop.node ?? node, lostAt) || lostAt === shiftStepBefore(file, node)?.node;
}

function isWanted(file: Analysis, lane: Lane, { isTiled }: Assembly): boolean {
  // The fifth group of a 32-bit varint has only four bits to give.
  if (lane.to === 28 && lane.width <= 8) return false;
  const isSmallElement = lane.width > 16 && isElement(lane.source.node) && !lane.isMasked;
  return isFull(lane, isTiled) && !isSmallElement && !isAlsoCarried(file, lane.leaf, lane.source.node);
}

/** The top of the part goes into another word. */
function isAlsoCarried(file: Analysis, ...spellings: Node[]): boolean {
  return operationsOn(file, ...spellings).some(({ operator }) => operator === ">>" || operator === ">>>");
}
