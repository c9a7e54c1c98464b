import type { Order, Scalar } from "../../knowledge/elements";
import type { Definition, Step } from "./steps";

export type Direction = "read" | "write";

/** "variable" is decided at run time. */
export type FieldOrder = Order | "host" | "variable";

/** Lines and columns count from 1, as ESLint's do. `range` is in ESLint's offsets, which leave out a byte order mark. */
export interface SourcePlace {
  range: [number, number];
  line: number;
  column: number;
  endLine: number;
  endColumn: number;
  /** Set where it is in another file than the one that was asked about. */
  file?: string;
}

/** Some bits of a number, counted from its least significant one. */
export interface BitRange {
  from: number;
  width: number;
}

/** Some bytes that the code reads or writes as one value. */
export interface LayoutField {
  /** Where it is not constant, a text that ends in its constant part: "base + 4". */
  offset: number | string;
  /** In bytes. "?" where the code does not show it. */
  size: number | string;
  /** "uint16", "float32[3]", "13 bits", "text", "bytes", or "unknown" for what a call that cannot be followed takes. */
  type: string;
  /** Null where order has no meaning. */
  order: FieldOrder | null;
  name: string | null;
  direction: Direction | "both";
  /** The number that it is, or that each of its elements is. */
  scalar?: Pick<Scalar, "kind" | "size">;
  /** Set where it is a run of bits in the number that its bytes make. */
  bits?: BitRange;
  /** Set where its 16-bit words lie in the opposite order to that of the bytes in each. */
  isWordSwapped?: true;
  /** For text, where the code names one. */
  encoding?: string;
  /** Set for an array of `scalar`. */
  count?: number | string;
  /** Set where it is big-endian only because a DataView call leaves out its flag. */
  isOrderOmitted?: true;
  /** The code's text for the constant that it is compared with or set to. */
  constant?: string;
  /** An index into the record's `groups`. */
  group: number;
  /** The constant part of its offset. */
  start: number;
  /** How many bytes before it the code does not touch, as far as it can be followed. */
  gap?: number;
  /** Set where code that cannot be followed, or a field at a variable offset, may use that gap. */
  isGapUnknown?: true;
  /** Set where it shares bytes with an earlier field, which is given by its index. */
  shares?: { field: number; isInOtherBranch: boolean };
  /** The code that accesses it. The first is in the file that was asked about. */
  places: SourcePlace[];
}

/** Fields that lie at constant distances from each other. */
export interface FieldGroup {
  /** What their offsets count from, as it stands in them. Absent for constant offsets. */
  base?: string;
  /** What `base` is short for, where it is not the code's own text. */
  meaning?: string;
  /** Set where `base` is no name that has this value in the code: it is made up, or a loop moves it. */
  isBaseMoving?: true;
  line: number;
  /** Set where other branches lay the same bytes out differently. It is "?" where the condition is too long to give. */
  when?: string;
  /** Set where a loop moves the group on each pass. `from` is its first offset on the first pass. */
  repeats?: { from: number | string; stride?: number; count?: number | string };
}

export interface LayoutRecord {
  /** The buffer, reader or struct that it goes through. */
  name: string;
  /** By group, and then by offset. */
  fields: LayoutField[];
  groups: FieldGroup[];
  /** The function that accesses it. */
  within?: string;
  place: SourcePlace;
  /** In bytes, where every field has a constant offset and size. */
  size?: number;
  /** The code that makes the views through which it is accessed. */
  views: SourcePlace[];
  /** Set where the bytes are also handed to code that cannot be followed. */
  isPartial?: true;
  /** How to find the fields in real bytes. See `placeFields`. */
  steps: Step[];
  formulas?: Definition[];
  /** Set where it cannot be taken to start where a sample does: another record of its function does, or a caller decides. */
  isStartUnknown?: true;
}
