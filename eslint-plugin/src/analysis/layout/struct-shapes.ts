import type { Order, Scalar } from "../knowledge/elements";
import type { Located } from "../program/imports/locate";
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
  /** Set for a region. */
  inner?: Shape;
  /** In elements for an array, and in bytes for bytes, text and a region. */
  length?: number | Source | "toEnd";
  /** Set for a choice. A case with no key is for all other tags. */
  choice?: { tag: Source; cases: { key?: string; shape: Shape }[] };
  /** Set for `alignTo`. */
  boundary?: number;
  /** Set for NUL-terminated text and for a varint. */
  ends?: "zero" | "high bit";
  /** Set for bit fields. Unnamed bits are left out. */
  bitFields?: BitField[];
  /** Set for a magic constant. */
  expected?: Node;
}

/** Where a length or a tag comes from. With none of the first five set, the file does not show it. */
export interface Source {
  /** It may be a path such as "header.length". */
  member?: string;
  count?: Value;
  prefix?: Shape;
  formula?: Located;
  until?: Located;
  minus?: number;
}

interface VariableOrder {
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
export const NESTED_SHAPE: Shape = { type: "nested", isVariable: true, alignment: 1 };

export function structShape(parts: [name: string, shape: Shape][], isNatural: boolean | undefined): Shape {
  const members: Member[] = [];
  let end: number | undefined = 0;
  let alignment: number | undefined = 1;
  for (const [name, shape] of parts) {
    const boundary = isNatural === false || shape.alignment === 1 ? 1 : isNatural && shape.alignment;
    const offset = roundUp(end, shape.boundary ?? boundary);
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
    needsOrder: needsOrder === true || prefixOf(extent)?.needsOrder,
    variableOrder,
  };
}

export function prefixOf({ length }: Extent): Shape | undefined {
  return typeof length === "object" ? length.prefix : undefined;
}

function lengthText({ length }: Extent): string {
  if (length === "toEnd") return "";
  if (typeof length !== "object") return String(length ?? "?");
  return length.member !== undefined && !length.minus ? length.member : "?";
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
    const { members, element, inner, choice } = shape;
    if (choice)
      return { choice: { ...choice, cases: choice.cases.map((each) => ({ ...each, shape: lend(each.shape) })) } };
    if (members)
      return { members: members.map((member) => ({ ...member, shape: lend(member.shape) })), declared: shape };
    const prefix = prefixOf(shape);
    const length = prefix && { length: { ...(shape.length as Source), prefix: lend(prefix) } };
    if (element) return { ...length, element: lend(element), ...(element.needsOrder && isOfNumbers(element) && given) };
    return inner ? { ...length, inner: lend(inner) } : (length ?? given);
  }
  return lend(whole);
}

/** An array of records has no one order. */
function isOfNumbers({ members, element }: Shape): boolean {
  return element ? isOfNumbers(element) : !members;
}
