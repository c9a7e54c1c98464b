import { type Analysis, query } from "../file";
import { runtimeHelperOf } from "../values/memory/accesses";
import type { Order } from "../knowledge/elements";
import {
  SCALAR_FIELDS,
  VARIABLE_CURSOR_METHODS,
  VARINT_FIELDS,
  WIDE_ENCODINGS,
} from "../knowledge/runtime-field-names";
import { keyName, listLength, methodOf, type Node } from "../syntax/ast";
import { constantOf, numberOf } from "../values/numbers/constants";
import { functionOf } from "../program/functions";
import { importedValue } from "../program/imports/questions";
import { originOf } from "../program/reaching";
import { typeName } from "./fields";
import { type BitField, type Member, type Shape, shapeInOrder } from "./struct-shapes";

export type { Shape };

type Entries = ReadonlyMap<string, Node | undefined>;

const UNKNOWN_SHAPE: Shape = { type: "?" };
const MAX_SPREAD_DEPTH = 4;

export const shapeOf = query(undefined, (file, node: Node): Shape | undefined => {
  const origin = originOf(file, node);
  if (origin.type === "ObjectExpression") return ownFieldShape(file, origin);
  if (origin.type !== "CallExpression") return namedShape(runtimeHelperOf(file, origin) ?? "");
  const method = methodOf(origin);
  if (method?.name === "withOrder") return reordered(file, partShape(file, method.object), origin.arguments[0]);
  return shapeMadeBy(file, runtimeHelperOf(file, origin.callee), origin.arguments);
});

/** What is known to be a field is worth following into another file. */
function partShape(file: Analysis, node: Node): Shape | undefined {
  return shapeOf(file, node) ?? importedValue(file, originOf(file, node), partShape);
}

/** For `reader.readUleb128()`, `writer.writeCString(text, encoding)` and their kin. */
export function shapeOfCursorMethod(file: Analysis, name: string, args: readonly Node[]): Shape | undefined {
  const field = VARIABLE_CURSOR_METHODS.get(name);
  if (field === "cstring") return cstringShape(file, args[name === "writeCString" ? 1 : 0]);
  return field === undefined ? undefined : namedShape(field);
}

function shapeMadeBy(file: Analysis, helper: string | undefined, args: readonly Node[]): Shape | undefined {
  const [first, second, third] = args;
  if (helper === "cstring") return cstringShape(file, first);
  if (!first) return undefined;
  switch (helper) {
    case "struct":
      return structShape(file, first, second);
    case "compile":
      return partShape(file, first);
    case "array":
      return arrayShape(partShape(file, first) ?? UNKNOWN_SHAPE, extentOf(file, second));
    case "bits":
      return bitsShape(file, partShape(file, first) ?? UNKNOWN_SHAPE, second, third);
    case "magic":
      return magicShape(file, first, second);
    case "bytes":
      return { type: "bytes", ...extentOf(file, first), alignment: 1 };
    case "padding":
      return { type: "padding", size: countOf(file, first), alignment: 1 };
    case "text":
      return { type: "text", ...extentOf(file, first), ...codeUnitsOf(file, second) };
    case "eitherOrder":
      return eitherShape(partShape(file, first) ?? UNKNOWN_SHAPE);
    case "variableField":
      return { type: "custom", isVariable: true, alignment: 1 };
    default:
      return undefined;
  }
}

/** A constant, or the `size` of another field. */
export function countOf(file: Analysis, node: Node | undefined): number | undefined {
  const isSize = node?.type === "MemberExpression" && keyName(node.property, node.computed) === "size";
  const count = (isSize ? shapeOf(file, node.object)?.size : undefined) ?? numberOf(file, node);
  return count !== undefined && Number.isSafeInteger(count) && count >= 0 ? count : undefined;
}

function namedShape(name: string): Shape | undefined {
  if (VARINT_FIELDS.includes(name)) return { type: name, isVariable: true, alignment: 1, ends: "high bit" };
  const field = SCALAR_FIELDS.get(name);
  if (!field) return undefined;
  const { size } = field.scalar;
  const alignment = Number.isInteger(Math.log2(size)) ? size : 1;
  return { ...field, type: typeName(field.scalar), size, alignment, needsOrder: size > 1 && !field.order };
}

/** A field of the user's own: an object with a size and the two methods. */
function ownFieldShape(file: Analysis, object: Node): Shape | undefined {
  const entries = entriesOf(file, object);
  if (!["size", "alignment", "read", "write"].every((name) => entries.has(name))) return undefined;
  return {
    type: "custom",
    size: countOf(file, entries.get("size")),
    alignment: countOf(file, entries.get("alignment")),
  };
}

function eitherShape({ size, alignment, isVariable }: Shape): Shape {
  return { type: "custom", size, alignment, isVariable, needsOrder: true };
}

function orderOf(file: Analysis, node: Node): Order | Node {
  const value = constantOf(file, node)?.value;
  return value === "LE" || value === "BE" ? value : node;
}

function reordered(file: Analysis, shape: Shape | undefined, order: Node | undefined): Shape | undefined {
  if (!shape || !order) return undefined;
  return { ...shapeInOrder(shape.declared ?? shape, orderOf(file, order)), orderArgument: order };
}

/** `size` is the size of as many bytes. */
type Extent = Pick<Shape, "length" | "size" | "isVariable">;

function extentOf(file: Analysis, node: Node | undefined): Extent {
  if (!node) return {};
  const count = countOf(file, node);
  if (count !== undefined) return { length: count, size: count };
  const member = constantOf(file, node)?.value;
  if (typeof member === "string") return { length: { member }, isVariable: true };
  const origin = originOf(file, node);
  if (runtimeHelperOf(file, origin) === "toEnd") return { length: "toEnd", isVariable: true };
  return functionOf(file, origin) ? { isVariable: true } : {};
}

function codeUnitsOf(file: Analysis, encodingNode: Node | undefined): Pick<Shape, "alignment" | "order"> {
  const encoding = encodingNode ? constantOf(file, encodingNode)?.value : "utf-8";
  if (typeof encoding !== "string") return {};
  const order = WIDE_ENCODINGS.get(encoding);
  return { alignment: order ? 2 : 1, order };
}

function cstringShape(file: Analysis, encoding: Node | undefined): Shape {
  return { type: "cstring", isVariable: true, ends: "zero", ...codeUnitsOf(file, encoding) };
}

function lengthText({ length }: Extent): string {
  if (length === "toEnd") return "";
  return typeof length === "object" ? length.member : String(length ?? "?");
}

function arrayShape(element: Shape, extent: Extent): Shape {
  const { type, size, alignment, order, needsOrder, hasVariableOrder, orderFrom } = element;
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
    hasVariableOrder,
    orderFrom,
  };
}

function magicShape(file: Analysis, first: Node, value: Node | undefined): Shape {
  if (value) return { ...(partShape(file, first) ?? UNKNOWN_SHAPE), expected: value };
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
    const unnamed = declared && shapeOf(file, declared);
    if (unnamed?.type === "padding" && unnamed.size !== undefined) {
      used += unnamed.size;
      continue;
    }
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
  const settings = options ? entriesOf(file, options) : new Map<string, undefined>();
  const isNatural = isNaturallyAligned(file, settings);
  const members: Member[] = [];
  let end: number | undefined = 0;
  let alignment: number | undefined = 1;
  for (const [name, value] of entriesOf(file, fields)) {
    const shape = (value && partShape(file, value)) ?? UNKNOWN_SHAPE;
    const boundary = isNatural === false || shape.alignment === 1 ? 1 : isNatural && shape.alignment;
    const offset = roundUp(end, boundary);
    members.push({ name, offset, shape });
    end = offset === undefined || shape.size === undefined ? undefined : offset + shape.size;
    alignment = alignment && boundary && Math.max(alignment, boundary);
  }
  const struct: Shape = {
    type: "struct",
    size: roundUp(end, alignment),
    isVariable: members.some(({ shape }) => shape.isVariable),
    needsOrder: members.some(({ shape }) => shape.needsOrder),
    alignment,
    members,
    isNatural,
  };
  const order = settings.get("order") ?? (isSpeltOut(settings) ? undefined : options);
  return reordered(file, struct, order) ?? struct;
}

function isSpeltOut(entries: Entries): boolean {
  return ![...entries.values()].includes(undefined);
}

function isNaturallyAligned(file: Analysis, settings: Entries): boolean | undefined {
  const align = settings.get("align");
  if (!align) return isSpeltOut(settings) ? false : undefined;
  const value = constantOf(file, align)?.value;
  return value === undefined ? undefined : value === "natural";
}

function roundUp(offset: number | undefined, boundary: number | undefined): number | undefined {
  if (offset === 0) return 0;
  return offset === undefined || boundary === undefined ? undefined : Math.ceil(offset / boundary) * boundary;
}

/** An object's properties in order. A part that the file does not spell out stands under its text, with no value. */
function entriesOf(file: Analysis, node: Node, depth = 0): Entries {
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
