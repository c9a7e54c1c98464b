import { type Assembly, assemblyAt } from "../values/bits/assembly";
import { type Lane, topOf } from "../values/bits/lanes";
import { isAccumulator } from "../values/bits/steps";
import { SIGNS_SET, type Witness, witnessFor } from "../values/bits/witness";
import type { Analysis } from "../file";
import { contains, type Node } from "../syntax/ast";
import { operationOf } from "../syntax/operations";
import { numberOf } from "../values/numbers/constants";
import { distance } from "../values/numbers/linear";
import { operationsOn } from "../program/same-spelling";

export interface SignSpill {
  assembly: Assembly;
  /** The signed lanes that spill in this expression, from the lowest up. */
  lanes: Lane[];
  witness: Witness;
  /** In a loop one operand supplies every part, so that masking it also makes the top part unsigned. */
  includesTop: boolean;
}

/** A signed part joined below another, whose bits its sign then overwrites or borrows from. */
export function signSpill(file: Analysis, node: Node): SignSpill | undefined {
  const assembly = assemblyAt(file, node);
  if (!assembly?.isDisjoint) return undefined;
  const lanes = assembly.lanes.filter((lane, index) => spillsHere(file, assembly, lane, assembly.lanes[index + 1]));
  const witness = lanes.length > 0 ? witnessFor(file, assembly, SIGNS_SET) : undefined;
  const top = assembly.lanes.at(-1);
  if (!witness || !top) return undefined;
  const isLoopStep = top.source.origin === "value" && isAccumulator(file, assembly, top.leaf);
  const includesTop = isLoopStep || lanes.some(({ source }) => source.node === top.source.node);
  const ownLanes = assembly.loop
    ? lanes.map((lane) => ({ ...lane, leaf: lane.source.node, leafWidth: lane.width }))
    : lanes;
  return { assembly, lanes: ownLanes, witness, includesTop };
}

function spillsHere(file: Analysis, assembly: Assembly, lane: Lane, above: Lane | undefined): boolean {
  const { spillsAt, source } = lane;
  if (!spillsAt || !contains(assembly.node, spillsAt) || above?.to !== topOf(lane)) return false;
  if (source.origin === "value" || lane.from > 0 || above.source.key === source.key) return false;
  const isRepaired = operationsOn(file, lane.leaf, source.node).some(
    ({ operator, other }) => /^(<|>=)$/.test(operator) && numberOf(file, other) === 0,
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
