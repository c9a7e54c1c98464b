import type { Step } from "../../graph/match";
import type { Assembly } from "../../facts/assemblies";
import type { Lane } from "../../facts/lanes";
import type { Store } from "../../facts/stores";
import type { Access } from "../../graph/values";
import { counted } from "../../numerals";
import type { Node } from "../../syntax/ast";
import type { Hazard } from "../hazard";

export const LABELS = {
  index: "byte misplaced",
  shift: "byte misplaced",
  wrongByte: "byte misplaced",
  overlap: "overwrites",
  gap: "byte misplaced",
  readTwice: "read twice",
  stride: "step too short",
  cursor: "step too short",
  unmoved: "cursor stays",
  radix: "wrong radix",
  scale: "wrong scale",
  strayPart: "wrong source",
  lowPart: "bits dropped",
  droppedBits: "bits dropped",
  signLost: "wrong sign",
  signExtension: "wrong sign",
  precedence: "wrong grouping",
  logical: "wrong operator",
  totalLost: "broken varint",
  flagKept: "broken varint",
  groupStep: "broken varint",
  lastGroup: "broken varint",
  sharedBits: "bits shared",
};

export type MisplacedKind = keyof typeof LABELS;

/** The likeliest way to mend a mistake. `change` is also the id of the suggestion's message. */
export type Correction =
  /** Read or write some bytes later. */
  | { change: "move"; access: Access; bytes: number }
  /** Land each part of a join some bits higher. */
  | { change: "shiftBy"; assembly: Assembly; moves: readonly Move[] }
  /** Have each part of a split take its bits from elsewhere. */
  | { change: "takeFrom"; cuts: readonly Cut[] }
  | { change: "useRadix" | "useConstant"; nodes: Node[]; value: number }
  | { change: "useSource"; node: Node; source: Node }
  | { change: "keepLowPart"; step: Step; bits: number }
  | { change: "negate"; node: Node }
  | { change: "add"; node: Node; amount: number }
  /** Step by more than one, where the step or the offset has no constant to change. */
  | { change: "widenStep"; nodes: Node[]; factor: number }
  | { change: "group"; groups: [first: Node, last: Node][] }
  | { change: "useBitwise"; operations: Node[]; operator: string }
  | { change: "maskGroup"; bytes: Node[] }
  /** `shifted` is what the total joins before the shift. Without it, the total joins after. */
  | { change: "keepTotal"; step: Node; shifted?: Node };

export interface Move {
  lane: Lane;
  bits: number;
}

/** A store, the bits that it takes, and the bit that it should take them from. */
export interface Cut {
  store: Store;
  lane: Lane;
  from: number;
}

export interface MisplacedByte extends Omit<Hazard<MisplacedKind>, "label"> {
  correction?: Correction;
}

export function distanceOf(bytes: number): string {
  return `${counted(Math.abs(bytes), "byte")} ${bytes > 0 ? "later" : "earlier"}`;
}

export function inHex(value: number): string {
  return value < 10 ? String(value) : `0x${value.toString(16)}`;
}

export function withConstant({ otherNode }: Step, value: number): Correction {
  return { change: "useConstant", nodes: [otherNode], value };
}
