import type { Order, Scalar } from "../knowledge/elements";
import type { Node } from "../syntax/ast";
import type { Value } from "../graph/values";

/** One of the runtime's field types, as its definition spells it. The tests hold the sizes to the runtime's own. */
export interface Shape {
  type: string;
  /** Undefined where it varies, or where the file does not show it. */
  size?: number;
  /** Set where the size depends on the data. */
  isVariable?: boolean;
  alignment?: number;
  scalar?: Scalar;
  order?: Order;
  /** Set where it, or a part of it, still waits for the order of a record or a cursor. */
  needsOrder?: boolean;
  /** Set where it has been given an order that is not a constant. */
  variableOrder?: VariableOrder;
  /** Set for a struct. */
  members?: Member[];
  isNatural?: boolean;
  /** For a struct that has been given an order: the struct without it, from which `withOrder` starts. */
  declared?: Shape;
  /** Set for an array. */
  element?: Shape;
  /** In elements for an array, and in bytes for bytes and text. A member may be a path such as "header.length". */
  length?: number | { member: string } | { count: Value } | "toEnd";
  /** Set for NUL-terminated text and for a varint. */
  ends?: "zero" | "high bit";
  /** Set for bit fields. Unnamed bits are left out. */
  bitFields?: BitField[];
  /** Set for a magic constant. */
  expected?: Node;
}

export interface VariableOrder {
  /** Only a walk knows what it rests on. */
  isLittleEndian?: Value;
}

/** `size` is the size of as many bytes. */
export type Extent = Pick<Shape, "length" | "size" | "isVariable">;

export interface Member {
  name: string;
  /** Undefined after a member whose size is not known. */
  offset?: number;
  shape: Shape;
}

export interface BitField {
  name: string;
  low: number;
  width: number;
  isSigned: boolean;
}

export const UNKNOWN_SHAPE: Shape = { type: "?" };

export function structShape(parts: [name: string, shape: Shape][], isNatural: boolean | undefined): Shape {
  const members: Member[] = [];
  let end: number | undefined = 0;
  let alignment: number | undefined = 1;
  for (const [name, shape] of parts) {
    const boundary = isNatural === false || shape.alignment === 1 ? 1 : isNatural && shape.alignment;
    const offset = roundUp(end, boundary);
    members.push({ name, offset, shape });
    end = offset === undefined || shape.size === undefined ? undefined : offset + shape.size;
    alignment = alignment && boundary && Math.max(alignment, boundary);
  }
  return {
    type: "struct",
    size: roundUp(end, alignment),
    isVariable: members.some(({ shape }) => shape.isVariable),
    needsOrder: members.some(({ shape }) => shape.needsOrder),
    alignment,
    members,
    isNatural,
  };
}

function roundUp(offset: number | undefined, boundary: number | undefined): number | undefined {
  if (offset === 0) return 0;
  return offset === undefined || boundary === undefined ? undefined : Math.ceil(offset / boundary) * boundary;
}

export function arrayShape(element: Shape, extent: Extent): Shape {
  const { type, size, alignment, order, needsOrder, variableOrder } = element;
  // The outer length comes first, as in C.
  const split = element.element ? type.indexOf("[") : type.length;
  return {
    type: `${type.slice(0, split)}[${lengthText(extent)}]${type.slice(split)}`,
    size: size === undefined || extent.size === undefined ? undefined : size * extent.size,
    isVariable: extent.isVariable === true || element.isVariable,
    length: extent.length,
    element,
    alignment,
    order,
    needsOrder,
    variableOrder,
  };
}

function lengthText({ length }: Extent): string {
  if (length === "toEnd") return "";
  if (typeof length !== "object") return String(length ?? "?");
  return "member" in length ? length.member : "?";
}

/** Gives `order` to each part that has none. */
export function shapeInOrder(whole: Shape, order: Order | VariableOrder): Shape {
  const given = typeof order === "string" ? { order } : { variableOrder: order };
  // A struct may be used many times at each level of nesting.
  const done = new Map<Shape, Shape>();
  function lend(shape: Shape): Shape {
    if (!shape.needsOrder) return shape;
    const lent = done.get(shape) ?? { ...shape, needsOrder: false, ...orderedParts(shape) };
    done.set(shape, lent);
    return lent;
  }
  function orderedParts(shape: Shape): Partial<Shape> {
    const { members, element } = shape;
    if (members)
      return { members: members.map((member) => ({ ...member, shape: lend(member.shape) })), declared: shape };
    return element ? { element: lend(element), ...(isOfNumbers(element) && given) } : given;
  }
  return lend(whole);
}

/** An array of records has no one order. */
function isOfNumbers({ members, element }: Shape): boolean {
  return element ? isOfNumbers(element) : !members;
}
