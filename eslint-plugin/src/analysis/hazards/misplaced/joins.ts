import { neighbours } from "../../collections";
import type { Analysis } from "../../file";
import { saysScrambling } from "../../knowledge/hints/placement";
import { unwrap } from "../../syntax/ast";
import { functionNameAround, givenName } from "../../syntax/names";
import { operationOf } from "../../syntax/operations";
import { quoted } from "../../syntax/quoted";
import { type Assembly, joinAbove } from "../../values/bits/assembly";
import type { Lane } from "../../values/bits/lanes";
import { nextStep } from "../../values/bits/steps";
import { COUNTING, describeWitness, witnessFor } from "../../values/bits/witness";
import { misbracketing } from "../misbracketed";
import { type Correction, distanceOf, type MisplacedByte, type Move, operandOf } from "./misplaced-byte";
import { type WrongIndex, wrongIndexIn } from "./wrong-index";
import { gapBetween, wrongShiftsIn } from "./wrong-shift";

/** More parts than this make a table or a permutation. */
const MAX_PARTS = 8;

/** The part of a join that is read from the wrong place, or lands in the wrong one. */
export function misplacedPart(file: Analysis, assembly: Assembly): MisplacedByte | undefined {
  const { node, field, lanes } = assembly;
  // A count that wraps is `no-shift-overflow`'s.
  if (field || lanes.length > MAX_PARTS || lanes.some(({ wrappedAt }) => wrappedAt)) return undefined;
  const index = wrongIndexIn(assembly);
  const moves = index ? undefined : wrongShiftsIn(file, assembly);
  const lane = index?.lane ?? moves?.[0]?.lane;
  if (!lane || nextStep(file, node) || isMisbracketed(file, assembly, lane)) return undefined;
  if (saysScrambling(givenName(node)) || saysScrambling(functionNameAround(node))) return undefined;
  return index ? describeIndex(file, assembly, index) : moves && describeShift(file, assembly, moves);
}

function isMisbracketed(file: Analysis, { node }: Assembly, { leaf }: Lane): boolean {
  const join = joinAbove(file, leaf)?.node;
  return [node, join, join?.parent].some((each) => each && misbracketing(file, each));
}

function witnessAgainst(file: Analysis, assembly: Assembly, mended: (lane: Lane) => Lane): string | undefined {
  const meant = assembly.lanes.map(mended).sort((a, b) => a.to - b.to);
  const witness = witnessFor(file, assembly, COUNTING, meant);
  return witness && describeWitness(witness);
}

function describeIndex(
  file: Analysis,
  assembly: Assembly,
  { lane, bytes, isDoubled }: WrongIndex,
): MisplacedByte | undefined {
  const { source } = lane;
  const place = source.place && {
    ...source.place,
    offset: { ...source.place.offset, constant: source.place.offset.constant + bytes },
  };
  const witness = witnessAgainst(file, assembly, (each) =>
    each === lane ? { ...lane, source: { ...source, key: "meant", place } } : each,
  );
  if (!witness) return undefined;
  const fault = isDoubled ? "reads a byte that another part reads too" : "skips a byte";
  return {
    kind: "index",
    node: source.node,
    basis: "hint",
    label: "byte misplaced",
    witness,
    data: { operand: quoted(file, source.node), fault, distance: distanceOf(bytes) },
    correction: assembly.loop ? undefined : { change: "move", access: source.node, bytes, size: place?.size ?? 1 },
  };
}

function describeShift(file: Analysis, assembly: Assembly, moves: Move[]): MisplacedByte | undefined {
  const bitsFor = (lane: Lane): number => moves.find((move) => move.lane === lane)?.bits ?? 0;
  const witness = witnessAgainst(file, assembly, (lane) => ({ ...lane, to: lane.to + bitsFor(lane) }));
  const [first] = moves;
  if (!witness || !first) return undefined;
  const { lane, bits } = first;
  const collides = neighbours(assembly.lanes).some(([low, high]) => gapBetween(low, high) < 0);
  const node = operandOf(lane, assembly.lanes);
  return {
    kind: "shift",
    node,
    basis: "hint",
    label: "byte misplaced",
    witness,
    data: {
      operand: quoted(file, node),
      fault: collides ? "on top of another part" : "out of step with the other parts",
      actual: lane.to,
      meant: lane.to + bits,
    },
    correction: assembly.loop ? shorterStep(assembly, moves) : { change: "shiftBy", moves, lanes: assembly.lanes },
  };
}

/** One shift places every part of a loop, so it is the step between them that changes. */
function shorterStep({ node }: Assembly, moves: Move[]): Correction | undefined {
  const step = operationOf(unwrap(operationOf(node)?.left ?? node));
  const isByOne = moves.every(({ bits }, index) => bits === -1 - index);
  if (!step || !isByOne || step.right.type !== "Literal") return undefined;
  return step.operator === "<<" || step.operator === "*"
    ? { change: "useConstant", nodes: [step.right], value: step.operator === "*" ? 128 : 7 }
    : undefined;
}
