import { type Analysis, query } from "../file";
import { runtimeHelperOf } from "../values/memory/accesses";
import { type Order, type Scalar, scalar } from "../knowledge/elements";
import { keyName, listLength, type Node } from "../syntax/ast";
import { constantOf, numberOf } from "../values/numbers/constants";
import { originOf } from "../program/reaching";
import { typeName } from "./fields";

/** One of the runtime's field types, as its definition spells it. The tests hold the sizes to the runtime's own. */
export interface Shape {
  type: string;
  /** Undefined where the file does not show it. */
  size?: number;
  alignment?: number;
  scalar?: Scalar;
  order?: Order;
  /** Set for a struct. */
  members?: Member[];
  isNatural?: boolean;
  /** Set for bit fields. */
  bitFields?: BitField[];
  /** Set for a magic constant. */
  expected?: Node;
}

export interface Member {
  name: string;
  offset?: number;
  shape: Shape;
}

export interface BitField {
  name: string;
  low: number;
  width: number;
  isSigned: boolean;
}

const UNKNOWN_SHAPE: Shape = { type: "?" };
const MAX_SPREAD_DEPTH = 4;

/** The runtime's name for a scalar, as in "Uint24", "bigInt64" or "float32". */
export function scalarNamed(name: string): Scalar | undefined {
  const [, big, kind, bits] = /^(big)?(uint|int|float)(8|16|24|32|40|48|56|64)$/.exec(name.toLowerCase()) ?? [];
  return kind === undefined ? undefined : scalar(kind as Scalar["kind"], Number(bits) / 8, big !== undefined);
}

export const shapeOf = query(undefined, (file, node: Node): Shape | undefined => {
  const origin = originOf(file, node);
  if (origin.type !== "CallExpression") return scalarShape(runtimeHelperOf(file, origin) ?? "");
  const [first, second, third] = origin.arguments;
  if (!first) return undefined;
  switch (runtimeHelperOf(file, origin.callee)) {
    case "struct":
      return structShape(file, first, second);
    case "array":
      return arrayShape(shapeOf(file, first) ?? UNKNOWN_SHAPE, countOf(file, second));
    case "bits":
      return bitsShape(file, shapeOf(file, first) ?? UNKNOWN_SHAPE, second, third);
    case "magic":
      return magicShape(file, first, second);
    case "bytes":
      return { type: "bytes", size: countOf(file, first), alignment: 1 };
    case "padding":
      return { type: "padding", size: countOf(file, first), alignment: 1 };
    case "text":
      return textShape(countOf(file, first), second ? constantOf(file, second)?.value : "utf-8");
    default:
      return undefined;
  }
});

/** A constant, or the `size` of another field. */
export function countOf(file: Analysis, node: Node | undefined): number | undefined {
  const isSize = node?.type === "MemberExpression" && keyName(node.property, node.computed) === "size";
  const count = (isSize ? shapeOf(file, node.object)?.size : undefined) ?? numberOf(file, node);
  return count !== undefined && Number.isSafeInteger(count) && count >= 0 ? count : undefined;
}

function scalarShape(name: string): Shape | undefined {
  const order = /[LB]E$/.exec(name)?.[0] as Order | undefined;
  const type = scalarNamed(order ? name.slice(0, -2) : name);
  const alignment = type && Number.isInteger(Math.log2(type.size)) ? type.size : 1;
  return type && { type: typeName(type), size: type.size, alignment, scalar: type, order };
}

function textShape(size: number | undefined, encoding: unknown): Shape {
  if (typeof encoding !== "string") return { type: "text", size };
  const order = /^utf-16([lb]e)$/.exec(encoding)?.[1]?.toUpperCase() as Order | undefined;
  return { type: "text", size, alignment: order ? 2 : 1, order };
}

function arrayShape({ type, size, alignment, order }: Shape, length: number | undefined): Shape {
  const total = size === undefined || length === undefined ? undefined : size * length;
  return { type: type.replace(/\[|$/, `[${length ?? "?"}]$&`), size: total, alignment, order };
}

function magicShape(file: Analysis, first: Node, value: Node | undefined): Shape {
  if (value) return { ...(shapeOf(file, first) ?? UNKNOWN_SHAPE), expected: value };
  const text = constantOf(file, first)?.value;
  const size = typeof text === "string" ? text.length : listLength(originOf(file, first));
  return { type: "magic", size, alignment: 1, expected: first };
}

function bitsShape(file: Analysis, container: Shape, orderNode?: Node, widths?: Node): Shape {
  const order = orderNode && constantOf(file, orderNode)?.value;
  if (container.size === undefined || !widths || (order !== "msb-first" && order !== "lsb-first")) return container;
  const bitFields: BitField[] = [];
  let used = 0;
  for (const [name, declared] of entriesOf(file, widths)) {
    const signed = declared && entriesOf(file, declared).get("signed");
    const width = countOf(file, signed ?? declared);
    if (width === undefined) return container;
    const low = order === "lsb-first" ? used : container.size * 8 - used - width;
    bitFields.push({ name, low, width, isSigned: signed !== undefined });
    used += width;
  }
  return used === container.size * 8 ? { ...container, bitFields } : container;
}

function structShape(file: Analysis, fields: Node, options: Node | undefined): Shape {
  const isNatural = isNaturallyAligned(file, options);
  const members: Member[] = [];
  let end: number | undefined = 0;
  let alignment: number | undefined = 1;
  for (const [name, value] of entriesOf(file, fields)) {
    const shape = (value && shapeOf(file, value)) ?? UNKNOWN_SHAPE;
    const boundary = isNatural === false || shape.alignment === 1 ? 1 : isNatural && shape.alignment;
    const offset = roundUp(end, boundary);
    members.push({ name, offset, shape });
    end = offset === undefined || shape.size === undefined ? undefined : offset + shape.size;
    alignment = alignment && boundary && Math.max(alignment, boundary);
  }
  return { type: "struct", size: roundUp(end, alignment), alignment, members, isNatural };
}

function isNaturallyAligned(file: Analysis, options: Node | undefined): boolean | undefined {
  if (!options) return false;
  const entries = entriesOf(file, options);
  const align = entries.get("align");
  if (!align) return entries.size === 0 ? false : undefined;
  const value = constantOf(file, align)?.value;
  return value === undefined ? undefined : value === "natural";
}

function roundUp(offset: number | undefined, boundary: number | undefined): number | undefined {
  if (offset === 0) return 0;
  return offset === undefined || boundary === undefined ? undefined : Math.ceil(offset / boundary) * boundary;
}

/** An object's properties in order. A part that the file does not spell out stands under its text, with no value. */
function entriesOf(file: Analysis, node: Node, depth = 0): Map<string, Node | undefined> {
  const object = originOf(file, node);
  if (object.type !== "ObjectExpression" || depth > MAX_SPREAD_DEPTH) {
    return new Map([[`...${file.sourceCode.getText(node)}`, undefined]]);
  }
  return new Map(
    object.properties.flatMap((property): [string, Node | undefined][] =>
      property.type === "SpreadElement"
        ? [...entriesOf(file, property.argument, depth + 1)]
        : [[keyName(property.key, property.computed) ?? `[${file.sourceCode.getText(property.key)}]`, property.value]],
    ),
  );
}
