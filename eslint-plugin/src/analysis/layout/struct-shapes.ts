import type { Value } from "../graph/values";
import type { Order, Scalar } from "../knowledge/elements";
import type { BitRun } from "./data/topics";

/** One of the runtime's field types. The tests hold the sizes to the runtime's own. */
export interface Shape {
  type: string;
  /** Undefined where it varies, or where the file does not show it. */
  size?: number;
  /** Set where the size depends on the data. */
  isVariable?: boolean;
  alignment?: number;
  scalar?: Scalar;
  order?: Order;
  /** Where it has been given an order: whether the parts that have none are little-endian. */
  isLittle?: Value;
  /** Set for a struct. */
  members?: Member[];
  /** Undefined where the file does not show whether it is packed. */
  isNatural?: boolean;
  /** Set for an array. */
  element?: Shape;
  /** Set for a region. */
  inner?: Shape;
  /** In elements for an array, and in bytes for bytes, text and a region. A value is the argument that gives it. */
  length?: number | Value | "toEnd";
  /** The test of an array's last element. */
  until?: Value;
  /** Set for a choice. A case with no key is for all other tags. */
  choice?: { tag: Value; cases: { key?: string; shape: Shape }[] };
  /** Set for `alignTo`. */
  boundary?: number;
  /** Set for NUL-terminated text and for a varint. */
  ends?: "to zero" | "to low byte";
  /** Set for bit fields. Unnamed bits are left out. */
  bitFields?: BitField[];
  /** The text of a magic constant. */
  expected?: string;
}

/** `size` is the size of as many bytes. */
export type Extent = Pick<Shape, "length" | "until" | "size" | "isVariable">;

export type BitField = BitRun & { name: string; isSigned: boolean };

export interface Member {
  name: string;
  /** Undefined after a member whose size is not known. */
  offset?: number;
  shape: Shape;
}

export const UNKNOWN_SHAPE: Shape = { type: "?" };
export const NESTED_SHAPE: Shape = { type: "nested", isVariable: true, alignment: 1 };

/** What a part's offset is a multiple of, within a struct. */
export function boundaryOf({ alignment }: Shape, isNatural: boolean | undefined): number | undefined {
  return isNatural === false || alignment === 1 ? 1 : isNatural && alignment;
}

export function structShape(parts: Member[], isNatural: boolean | undefined): Shape {
  const members: Member[] = [];
  let end: number | undefined = 0;
  let alignment: number | undefined = 1;
  for (const { name, shape } of parts) {
    const boundary = boundaryOf(shape, isNatural);
    const offset = roundUp(end, shape.boundary ?? boundary);
    members.push({ name, offset, shape });
    end = offset === undefined || shape.size === undefined ? undefined : offset + shape.size;
    alignment = alignment && boundary && Math.max(alignment, boundary);
  }
  const isVariable = members.some(({ shape }) => shape.isVariable);
  return { type: "struct", size: roundUp(end, alignment), isVariable, alignment, members, isNatural };
}

function roundUp(offset: number | undefined, boundary: number | undefined): number | undefined {
  if (offset === 0) return 0;
  return offset === undefined || boundary === undefined ? undefined : Math.ceil(offset / boundary) * boundary;
}

export function arrayShape(element: Shape, extent: Extent): Shape {
  const type = `${element.type}[${extent.size ?? ""}]`;
  const size = element.size === undefined || extent.size === undefined ? undefined : element.size * extent.size;
  const isVariable = extent.isVariable === true || element.isVariable;
  return { ...extent, type, size, isVariable, element, alignment: element.alignment };
}
