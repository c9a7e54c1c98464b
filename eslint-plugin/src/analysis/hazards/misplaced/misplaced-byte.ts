import type { Analysis } from "../../file";
import { counted } from "../../numerals";
import type { Node } from "../../syntax/ast";
import type { Lane } from "../../values/bits/lanes";
import { numberOf } from "../../values/numbers/constants";
import type { Hazard } from "../hazard";

export type MisplacedKind =
  | "index"
  | "shift"
  | "wrongByte"
  | "overlap"
  | "gap"
  | "readTwice"
  | "stride"
  | "cursor"
  | "radix"
  | "scale"
  | "signExtension"
  | "precedence"
  | "logical"
  | "totalLost"
  | "flagKept"
  | "groupStep"
  | "lastGroup"
  | "sharedBits";

/** The likeliest way to mend a mistake. `change` is also the id of the suggestion's message. */
export type Correction =
  /** Read or write some bytes later. */
  | { change: "move"; access: Node; bytes: number; size: number }
  /** Land each part of a join some bits higher. */
  | { change: "shiftBy"; moves: Move[]; lanes: readonly Lane[] }
  /** Have each part of a split take its bits from elsewhere. */
  | { change: "takeFrom"; parts: { lane: Lane; value: Node; from: number }[] }
  | { change: "useRadix" | "useConstant"; nodes: Node[]; value: number }
  | { change: "add"; node: Node; amount: number }
  /** Step by more than one, where the step or the offset has no constant to change. */
  | { change: "widenStep"; nodes: Node[]; factor: number }
  | { change: "group"; groups: [first: Node, last: Node][] }
  | { change: "useBitwise"; operations: Node[] }
  | { change: "maskGroup"; bytes: Node[] }
  /** `shifted` is what the total joins before the shift. Without it, the total joins after. */
  | { change: "keepTotal"; step: Node; shifted?: Node };

export interface Move {
  lane: Lane;
  bits: number;
}

export interface MisplacedByte extends Hazard<MisplacedKind> {
  correction?: Correction;
}

/** The expression that stands for one part alone. A name for several parts does not. */
export function operandOf(lane: Lane, lanes: readonly Lane[]): Node {
  return lanes.some((other) => other !== lane && other.leaf === lane.leaf) ? lane.source.node : lane.leaf;
}

export function distanceOf(bytes: number): string {
  return `${counted(Math.abs(bytes), "byte")} ${bytes > 0 ? "later" : "earlier"}`;
}

export function inHex(value: number): string {
  return value < 10 ? String(value) : `0x${value.toString(16)}`;
}

/** Makes the `2` of `at += 2`, or a `++`, go some bytes further. */
export function longerMove(file: Analysis, amount: Node | undefined, extra: number): Correction | undefined {
  if (amount?.type === "UpdateExpression") return { change: "widenStep", nodes: [amount], factor: 1 + extra };
  const value = numberOf(file, amount);
  return amount && value !== undefined ? { change: "useConstant", nodes: [amount], value: value + extra } : undefined;
}
