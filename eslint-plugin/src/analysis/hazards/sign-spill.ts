// A signed part joined below another, whose bits its sign then overwrites or borrows from. It misses a part that
// nothing shows to be signed.
import { type Assembly, assembliesIn, isMadeIn } from "../facts/assemblies";
import { isData, type Lane, topOf } from "../facts/lanes";
import { placeOf } from "../facts/places";
import { bytesApart } from "../facts/sources";
import { describeWitness, SIGNS_SET, witnessFor } from "../facts/witness";
import type { Analysis } from "../file";
import { originalOf } from "../graph/copy";
import { type Step, stepsOn } from "../graph/match";
import { maskOf } from "../numerals";
import type { Fixable } from "./hazard";

export interface SignSpill extends Fixable<"spill"> {
  assembly: Assembly;
  /** The signed lanes that spill, from the lowest up. */
  lanes: Lane[];
  /** In a loop one operand supplies every part, so that masking it also makes the top part unsigned. */
  includesTop: boolean;
}

export function signSpillsIn(file: Analysis): SignSpill[] {
  return assembliesIn(file).flatMap((assembly) => signSpill(assembly) ?? []);
}

function signSpill(assembly: Assembly): SignSpill | undefined {
  if (!assembly.isDisjoint) return undefined;
  const spilling = assembly.lanes.filter((lane, index) => spills(assembly, lane, assembly.lanes[index + 1]));
  const lanes = assembly.loop ? spilling.map(asOperandOfStep) : spilling;
  const [lowest] = lanes;
  const witness = lowest && witnessFor(assembly, SIGNS_SET);
  if (!witness) return undefined;
  const top = assembly.lanes.at(-1)?.source;
  return {
    kind: "spill",
    node: lanes.every(({ leaf }) => leaf === lowest.leaf) ? lowest.leaf : assembly.node,
    basis: lanes.some(({ source }) => source.isGuessed) ? "hint" : "proof",
    label: "sign spills",
    witness: describeWitness(witness),
    data: { part: lowest.width === 8 ? "byte" : "word", mask: maskOf(lowest.width) },
    assembly,
    lanes,
    includesTop:
      top?.value.kind === "carried" ||
      lanes.some(({ source }) => originalOf(source.value) === (top && originalOf(top.value))),
  };
}

/** In a loop it is the part that needs the mask, and not the total that holds it on later passes. */
function asOperandOfStep(lane: Lane): Lane {
  const { value, node } = lane.source;
  const use = originalOf(value).uses.find(({ role }) => role === "operand");
  return { ...lane, leaf: use?.node ?? node, leafValue: value, leafWidth: lane.width };
}

function spills(assembly: Assembly, lane: Lane, above: Lane | undefined): boolean {
  const { spillsAt, source } = lane;
  if (!spillsAt || above?.to !== topOf(lane) || !isMadeIn(assembly, spillsAt)) return false;
  if (!isData(lane) || lane.from > 0 || above.source.key === source.key) return false;
  if (stepsOn(lane.leafValue, assembly.at.body).some(looksAtSign)) return false;
  // A sum may be a signed displacement, and an xor may be mixing, unless both parts are the same data.
  if (spillsAt.operator === "|") return true;
  return isData(above) ? areSameData(lane, above) : spillsAt.operator === "+" && above.source.value.kind === "carried";
}

/** Code that looks at the sign goes on to make up for it. */
function looksAtSign({ operator, amount }: Step): boolean {
  return operator.startsWith(">>") ? amount === 31 : (operator === "<" || operator === ">=") && amount === 0;
}

function areSameData({ source: low }: Lane, { source: high }: Lane): boolean {
  if (!low.access || !high.access || low.access.api !== "element") return true;
  return placeOf(low.access).memory === placeOf(high.access).memory || bytesApart(low, high) === low.access.size;
}
