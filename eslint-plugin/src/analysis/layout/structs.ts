import { type Analysis, query } from "../file";
import { runtimeHelperOf } from "../graph/accessors";
import {
  SCALAR_FIELDS,
  VARIABLE_CURSOR_METHODS,
  VARINT_FIELDS,
  WIDE_ENCODINGS,
} from "../knowledge/runtime-field-names";
import { keyName, listLength, methodOf, type Node } from "../syntax/ast";
import { valueOf } from "../graph/bodies";
import { originOf } from "../graph/origins";
import { constantAt, numberOf } from "../graph/plain";
import { functionOf } from "../program/functions";
import type { Located } from "../program/imports/locate";
import { importedValue } from "../program/imports/questions";
import { typeName } from "./fields";
import {
  arrayShape,
  type BitField,
  type Extent,
  NESTED_SHAPE,
  prefixOf,
  type Shape,
  shapeInOrder,
  type Source,
  structShape,
  UNKNOWN_SHAPE,
} from "./struct-shapes";

export type { Shape };

type Entries = ReadonlyMap<string, Node | undefined>;

const MAX_SPREAD_DEPTH = 4;

/** The code that makes what an expression holds. */
export function definitionAt(file: Analysis, node: Node): Node {
  const { kind, node: origin } = originOf(valueOf(file, node));
  return kind === "input" ? node : origin;
}

export const shapeOf = query(undefined, (file, node: Node): Shape | undefined => {
  const origin = definitionAt(file, node);
  if (origin.type === "ObjectExpression") return ownFieldShape(file, origin);
  if (origin.type !== "CallExpression") return namedShape(runtimeHelperOf(file, origin) ?? "");
  const method = methodOf(origin);
  if (method?.name === "withOrder") return reordered(file, shapeAcrossFiles(file, method.object), origin.arguments[0]);
  return shapeMadeBy(file, runtimeHelperOf(file, origin.callee), origin.arguments);
});

/** What is known to be a field is worth following into another file. */
export function shapeAcrossFiles(file: Analysis, node: Node): Shape | undefined {
  return shapeOf(file, node) ?? importedValue(file, definitionAt(file, node), shapeAcrossFiles);
}

/** A function in place of a part mostly leads back to the whole, and is not followed. */
function partShape(file: Analysis, node: Node | undefined): Shape {
  if (node && functionAt(file, node)) return NESTED_SHAPE;
  return (node && shapeAcrossFiles(file, node)) ?? UNKNOWN_SHAPE;
}

function functionAt(file: Analysis, node: Node): Located | undefined {
  const found = functionOf(file, definitionAt(file, node));
  return found && { file, node: found };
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
      return speltStruct(file, first, second);
    case "compile":
      return shapeAcrossFiles(file, first);
    case "array":
      return arrayShape(partShape(file, first), extentOf(file, second));
    case "sized":
      return regionShape(extentOf(file, first), partShape(file, second));
    case "choice":
      return second && choiceShape(file, first, second, third);
    case "alignTo":
      return alignmentShape(countOf(file, first));
    case "bits":
      return bitsShape(file, shapeAcrossFiles(file, first) ?? UNKNOWN_SHAPE, second, third);
    case "magic":
      return magicShape(file, first, second);
    case "bytes":
      return { type: "bytes", ...measured(extentOf(file, first)), alignment: 1 };
    case "padding":
      return { type: "padding", size: countOf(file, first), alignment: 1 };
    case "text":
      return { type: "text", ...measured(extentOf(file, first)), ...codeUnitsOf(file, second) };
    case "eitherOrder":
      return eitherShape(shapeAcrossFiles(file, first) ?? UNKNOWN_SHAPE);
    case "variableField":
      return { type: "custom", isVariable: true, alignment: 1 };
    default:
      return undefined;
  }
}

/** A constant, or the `size` of another field. */
export function countOf(file: Analysis, node: Node | undefined): number | undefined {
  const isSize = node?.type === "MemberExpression" && keyName(node.property, node.computed) === "size";
  const count = (isSize ? shapeOf(file, node.object)?.size : undefined) ?? numberOf(node && valueOf(file, node));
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

function reordered(file: Analysis, shape: Shape | undefined, order: Node | undefined): Shape | undefined {
  if (!shape || !order) return undefined;
  const value = constantAt(file, order)?.value;
  return shapeInOrder(shape.declared ?? shape, value === "LE" || value === "BE" ? value : {});
}

function extentOf(file: Analysis, node: Node | undefined): Extent {
  if (!node) return {};
  const count = countOf(file, node);
  if (count !== undefined) return { length: count, size: count };
  if (runtimeHelperOf(file, definitionAt(file, node)) === "toEnd") return { length: "toEnd", isVariable: true };
  const length = sourceOf(file, node) ?? adjustedSource(file, entriesOf(file, node));
  return length ? { length, isVariable: true } : {};
}

function sourceOf(file: Analysis, node: Node): Source | undefined {
  const member = constantAt(file, node)?.value;
  if (typeof member === "string") return { member };
  const [formula, call] = [functionAt(file, node), definitionAt(file, node)];
  if (formula) return { formula };
  const test = call.type === "CallExpression" && runtimeHelperOf(file, call.callee) === "until" && call.arguments[0];
  if (test) return { until: functionAt(file, test) };
  const prefix = shapeOf(file, node);
  return prefix && { prefix };
}

function adjustedSource(file: Analysis, entries: Entries): Source | undefined {
  const [from, stated] = [entries.get("from"), entries.get("minus")];
  const minus = numberOf(stated && valueOf(file, stated));
  return from && (minus === undefined ? {} : { ...sourceOf(file, from), minus });
}

function measured(extent: Extent): Extent & Pick<Shape, "needsOrder"> {
  return { ...extent, needsOrder: prefixOf(extent)?.needsOrder };
}

function regionShape(extent: Extent, inner: Shape): Shape {
  const needsOrder = inner.needsOrder === true || prefixOf(extent)?.needsOrder;
  return { type: "sized", length: extent.length, isVariable: true, inner, alignment: inner.alignment, needsOrder };
}

function choiceShape(file: Analysis, selector: Node, listed: Node, otherwise: Node | undefined): Shape {
  const keyed = [...entriesOf(file, listed)].map(([key, node]) => ({ key, shape: partShape(file, node) }));
  const cases = otherwise ? [...keyed, { shape: partShape(file, otherwise) }] : keyed;
  return {
    type: "choice",
    choice: { tag: sourceOf(file, selector) ?? {}, cases },
    isVariable: true,
    alignment: Math.max(...cases.map(({ shape }) => shape.alignment ?? NaN)) || undefined,
    needsOrder: cases.some(({ shape }) => shape.needsOrder),
  };
}

function alignmentShape(boundary: number | undefined): Shape {
  return { type: "padding", size: boundary ? 0 : undefined, alignment: 1, boundary };
}

function codeUnitsOf(file: Analysis, encodingNode: Node | undefined): Pick<Shape, "alignment" | "order"> {
  const encoding = encodingNode ? constantAt(file, encodingNode)?.value : "utf-8";
  if (typeof encoding !== "string") return {};
  const order = WIDE_ENCODINGS.get(encoding);
  return { alignment: order ? 2 : 1, order };
}

function cstringShape(file: Analysis, encoding: Node | undefined): Shape {
  return { type: "cstring", isVariable: true, ends: "zero", ...codeUnitsOf(file, encoding) };
}

function magicShape(file: Analysis, first: Node, value: Node | undefined): Shape {
  if (value)
    return {
      ...(shapeAcrossFiles(file, first) ?? UNKNOWN_SHAPE),
      expected: functionAt(file, value) ? undefined : value,
    };
  const text = constantAt(file, first)?.value;
  const size = typeof text === "string" ? text.length : listLength(definitionAt(file, first));
  return { type: "magic", size, alignment: 1, expected: first };
}

function bitsShape(file: Analysis, container: Shape, orderNode?: Node, widths?: Node): Shape {
  const order = orderNode && constantAt(file, orderNode)?.value;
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

function speltStruct(file: Analysis, fields: Node, options: Node | undefined): Shape {
  const settings = options ? entriesOf(file, options) : new Map<string, undefined>();
  const members = [...entriesOf(file, fields)].map(([name, value]): [string, Shape] => [name, partShape(file, value)]);
  const struct = structShape(members, isNaturallyAligned(file, settings));
  const order = settings.get("order") ?? (isSpeltOut(settings) ? undefined : options);
  return reordered(file, struct, order) ?? struct;
}

function isSpeltOut(entries: Entries): boolean {
  return ![...entries.values()].includes(undefined);
}

function isNaturallyAligned(file: Analysis, settings: Entries): boolean | undefined {
  const align = settings.get("align");
  if (!align) return isSpeltOut(settings) ? false : undefined;
  const value = constantAt(file, align)?.value;
  return value === undefined ? undefined : value === "natural";
}

function computedKey(file: Analysis, key: Node): string {
  return String(constantAt(file, key)?.value ?? `[${file.sourceCode.getText(key)}]`);
}

/** An object's properties in order. A part that the file does not spell out stands under its text, with no value. */
function entriesOf(file: Analysis, node: Node, depth = 0): Entries {
  const object = definitionAt(file, node);
  if (object.type !== "ObjectExpression" || depth > MAX_SPREAD_DEPTH) {
    return new Map([[`...${file.sourceCode.getText(node)}`, undefined]]);
  }
  return new Map(
    object.properties.flatMap((property): [string, Node | undefined][] =>
      property.type === "SpreadElement"
        ? [...entriesOf(file, property.argument, depth + 1)]
        : [[keyName(property.key, property.computed) ?? computedKey(file, property.key), property.value]],
    ),
  );
}
