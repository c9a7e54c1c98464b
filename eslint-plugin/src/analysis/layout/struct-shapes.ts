import type { Order, Scalar } from "../knowledge/elements";
import type { Node } from "../syntax/ast";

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
  hasVariableOrder?: boolean;
  /** The expression that gives that order, where it is in this file. */
  orderFrom?: Node;
  /** What `withOrder` or the option `order` was given, for the shape that this made. */
  orderArgument?: Node;
  /** Set for a struct. */
  members?: Member[];
  isNatural?: boolean;
  /** For a struct that has been given an order: the struct without it, from which `withOrder` starts. */
  declared?: Shape;
  /** Set for an array. */
  element?: Shape;
  /** In elements for an array, and in bytes for bytes and text. A member may be a path such as "header.length". */
  length?: number | { member: string } | "toEnd";
  /** Set for NUL-terminated text and for a varint. */
  ends?: "zero" | "high bit";
  /** Set for bit fields. Unnamed bits are left out. */
  bitFields?: BitField[];
  /** Set for a magic constant. */
  expected?: Node;
}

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

/** Gives `order` to each part that has none. A node stands for an order that is chosen at run time. */
export function shapeInOrder(whole: Shape, order: Order | Node): Shape {
  const given = typeof order === "string" ? { order } : { hasVariableOrder: true, orderFrom: order };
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
