import type { Order, Scalar } from "../../knowledge/elements";
import type { BulkHelper } from "../bulk-accesses";
import type { BitField, Shape } from "../struct-shapes";
import type { Direction, FieldOrder, LayoutRecord } from "./records";

/** Something about bytes that there is to say of the code at a position. */
export type Topic =
  RecordsTopic | AccessTopic | AssemblyTopic | SplitTopic | ViewTopic | ArrayTopic | StructTopic | PlainTopic;

interface Ranged {
  /** In ESLint's offsets. */
  range: [number, number];
}

/** A place in some bytes, in the code's own words. */
export interface Whereabouts {
  offset?: number | string;
  target?: string;
}

export interface RecordsTopic extends Ranged {
  kind: "records";
  records: LayoutRecord[];
}

/** One call that reads or writes one number. */
export interface AccessTopic extends Ranged, Whereabouts {
  kind: "access";
  direction: Direction;
  scalar: Scalar;
  order: FieldOrder | null;
  isOrderOmitted: boolean;
  /** The constant that it writes. */
  value?: number | bigint;
  /** The code that decides its order. */
  flag?: string;
}

/** Bits `low` up to but not including `high`. */
export interface BitRun {
  low: number;
  high: number;
}

export interface AssemblyPart {
  /** The code that it comes from. */
  origin: string;
  /** Set where only some of the origin's bits are taken. */
  taken?: BitRun;
  meant: BitRun;
  /** A shift that wraps puts it lower, and one of unknown width stops at the next. */
  landed: BitRun;
  isWrapped: boolean;
  isLost: boolean;
  /** The bit up to which its sign fills those of other parts. */
  smearsTo?: number;
}

/** Parts that are joined into one number. */
export interface AssemblyTopic extends Ranged, Whereabouts {
  kind: "assembly";
  steps: Ranged[];
  width: number;
  /** Set where the parts lie side by side in memory. */
  order?: Order;
  /** Set where all their bits are taken, too. */
  scalar?: Scalar;
  /** From the lowest bit up. */
  parts: AssemblyPart[];
  constant: bigint;
  mayStopSooner: boolean;
  /** `row * 1024 + column` and the rounds of a hash have the shape of an assembly, but place no bytes. */
  isArithmetic: boolean;
}

/** Writes, or items of a list, that each take some bytes of one value. */
export interface SplitTopic extends Ranged, Whereabouts {
  kind: "split";
  value: string;
  whole?: { order: Order; scalar: Scalar };
  /** In the order of memory. */
  parts: (Ranged & BitRun & { offset: number | string })[];
}

/** A typed array or DataView that is made from a buffer, or copied from another array. */
export interface ViewTopic extends Ranged, Whereabouts {
  kind: "view" | "copy";
  name: string;
  element: Scalar;
  hasLength: boolean;
  /** The elements of its source. */
  held?: Scalar;
  /** Set where the position is on a name that holds it. */
  madeAt?: Ranged;
}

/** One of the runtime's array helpers. */
export interface ArrayTopic extends Ranged, Whereabouts, BulkHelper {
  kind: "array";
}

export interface StructTopic extends Ranged, Pick<Shape, "size" | "isVariable" | "isNatural" | "alignment"> {
  kind: "struct";
  record: LayoutRecord;
  /** By the name of the member that holds them. */
  bitFields: Record<string, BitField[]>;
}

/** A literal as it is written, or an expression with the brackets that its operators imply. */
export interface PlainTopic extends Ranged {
  kind: "literal" | "expression";
  text: string;
}
