import type { Analysis } from "../file";
import { operationsOn } from "../program/same-spelling";
import { contains } from "../syntax/ast";
import { operationOf } from "../syntax/operations";
import { assembliesIn, type Assembly } from "../values/bits/assembly";
import { type Lane, maskOf, topOf } from "../values/bits/lanes";
import { isAccumulator } from "../values/bits/steps";
import { describeWitness, SIGNS_SET, witnessFor } from "../values/bits/witness";
import { numberOf } from "../values/numbers/constants";
import { distance } from "../values/numbers/linear";
import type { Hazard } from "./hazard";

/** A signed part joined below another, whose bits its sign then overwrites or borrows from. */
export interface SignSpill extends Hazard<"spill"> {
  assembly: Assembly;
  /** The signed lanes that spill in this expression, from the lowest up. */
  lanes: Lane[];
  /** In a loop one operand supplies every part, so that masking it also makes the top part unsigned. */
  includesTop: boolean;
}

export function signSpillsIn(file: Analysis): SignSpill[] {
  return assembliesIn(file).flatMap((assembly) => signSpill(file, assembly) ?? []);
}

function signSpill(file: Analysis, assembly: Assembly): SignSpill | undefined {
  if (!assembly.isDisjoint) return undefined;
  const spilling = assembly.lanes.filter((lane, index) => spillsHere(file, assembly, lane, assembly.lanes[index + 1]));
  const lanes = assembly.loop
    ? spilling.map((lane) => ({ ...lane, leaf: lane.source.node, leafWidth: lane.width }))
    : spilling;
  const [lowest] = lanes;
  const top = assembly.lanes.at(-1);
  const witness = lowest && witnessFor(file, assembly, SIGNS_SET);
  if (!witness || !top) return undefined;
  const isLoopStep = top.source.origin === "value" && isAccumulator(file, assembly, top.leaf);
  return {
    kind: "spill",
    node: lanes.every(({ leaf }) => leaf === lowest.leaf) ? lowest.leaf : assembly.node,
    basis: lanes.some(({ source }) => source.isGuessed) ? "hint" : "proof",
    label: "sign spills",
    witness: describeWitness(witness),
    data: { part: lowest.width === 8 ? "byte" : "word", mask: maskOf(lowest.width) },
    assembly,
    lanes,
    includesTop: isLoopStep || lanes.some(({ source }) => source.node === top.source.node),
  };
}

function looksAtSign(operator: string, operand: number | undefined): boolean {
  return operator.startsWith(">>") ? operand === 31 : (operator === "<" || operator === ">=") && operand === 0;
}

function spillsHere(file: Analysis, assembly: Assembly, lane: Lane, above: Lane | undefined): boolean {
  const { spillsAt, source } = lane;
  if (!spillsAt || !contains(assembly.node, spillsAt) || above?.to !== topOf(lane)) return false;
  if (source.origin === "value" || lane.from > 0 || above.source.key === source.key) return false;
  const isRepaired = operationsOn(file, lane.leaf, source.node).some(({ operator, other }) =>
    looksAtSign(operator, numberOf(file, other)),
  );
  if (isRepaired) return false;
  const operator = operationOf(spillsAt)?.operator;
  if (operator === "|") return true;
  // A sum may be a signed displacement, and an xor may be mixing, unless both parts are the same data.
  if (above.source.origin === "value") return operator === "+" && isAccumulator(file, assembly, above.leaf);
  return (
    !source.place ||
    !above.source.place ||
    source.place.targetKey === above.source.place.targetKey ||
    Math.abs(distance(source.place.offset, above.source.place.offset) ?? 0) === source.place.size ||
    (above.source.origin === "read" && source.node.type === "CallExpression")
  );
}
