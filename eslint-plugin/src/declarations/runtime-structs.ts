// A `struct` of the runtime, as a declaration.
import type { Analysis } from "../analysis/file";
import { ownConstantOf } from "../analysis/graph/plain";
import type { Order } from "../analysis/knowledge/elements";
import type { Shape } from "../analysis/layout/struct-shapes";
import { fieldTypeAt } from "../analysis/layout/walk/entries";
import { definitionAt } from "../analysis/layout/walk/field-types";
import { keyName, type Node } from "../analysis/syntax/ast";
import { walk } from "../analysis/syntax/walk";
import {
  arrayOf,
  DeclarationError,
  type DeclaredMember,
  type DeclaredType,
  type Place,
  type RecordType,
} from "../c-reader";

/** The record that a file gives a name to. Of one whose size varies, the members before the first that does. */
export function runtimeStructNamed(
  file: Analysis,
  path: string,
  name: string,
  order: Order | undefined,
): Place & { type: RecordType } {
  const node = valueNamed(file, name);
  const shape = node && fieldTypeAt(file, node)?.shape;
  if (!node || !shape?.members)
    throw new DeclarationError(`\`${name}\` is ${node ? "no `struct` of the runtime" : "not defined in that file"}.`);
  const place = { file: path, line: node.loc.start.line };
  return { ...place, type: recordOf(shape, place, orderWithin(shape, order), linesOfMembers(file, node)) };
}

/** `const Frame = ...`, `exports.Frame = ...`, `{ Frame: ... }` or `export default ...`, the outermost first. */
function valueNamed(file: Analysis, name: string): Node | undefined {
  const found: [rank: number, value: Node][] = [];
  walk(file, file.sourceCode.ast, (node) => {
    if (node.type === "VariableDeclarator" && node.init && keyName(node.id, false) === name) found.push([0, node.init]);
    else if (node.type === "ExportSpecifier" && keyName(node.exported, false) === name) found.push([1, node.local]);
    else if (node.type === "ExportDefaultDeclaration" && name === "default") found.push([1, node.declaration]);
    else if (node.type === "Property" && keyName(node.key, node.computed) === name) found.push([2, node.value]);
    else if (
      node.type === "AssignmentExpression" &&
      node.left.type === "MemberExpression" &&
      keyName(node.left.property, node.left.computed) === name
    )
      found.push([1, node.right]);
  });
  return found.sort(([a], [b]) => a - b)[0]?.[1];
}

function linesOfMembers(file: Analysis, node: Node): Map<string | undefined, number> {
  const call = definitionAt(file, node);
  const fields =
    call.type === "CallExpression" && call.arguments[0] ? definitionAt(file, call.arguments[0]) : undefined;
  const properties =
    fields?.type === "ObjectExpression" ? fields.properties.filter((each) => each.type === "Property") : [];
  return new Map(properties.map(({ key, computed, loc }) => [keyName(key, computed), loc.start.line]));
}

/** The order of the parts that have none of their own. */
function orderWithin({ isLittle }: Shape, outer: Order | undefined): Order | undefined {
  const known = isLittle && ownConstantOf(isLittle);
  return isLittle ? known && (known.value ? "LE" : "BE") : outer;
}

function recordOf(
  { members = [], size }: Shape,
  place: Place,
  order?: Order,
  lines?: Map<string | undefined, number>,
): RecordType {
  const placed: DeclaredMember[] = [];
  let end = 0;
  for (const { name, offset, shape } of members) {
    const own = { file: place.file, line: lines?.get(name) ?? place.line };
    if (offset === undefined || (shape.size === undefined && !shape.isVariable))
      throw new DeclarationError(`the size or place of \`${name}\` (line ${own.line}) is only known at run time.`);
    if (shape.type !== "padding") placed.push({ ...own, name, offset, type: typeOf(shape, own, order) });
    end = offset + (shape.size ?? 0);
    if (shape.isVariable) break;
  }
  return { form: "struct", spelling: "struct", members: placed, size: size ?? end, alignment: 1 };
}

function typeOf(shape: Shape, place: Place, outer: Order | undefined): DeclaredType {
  const { type: spelling, size, scalar, element, length, bitFields } = shape;
  const order = scalar?.size === 1 ? undefined : (shape.order ?? orderWithin(shape, outer));
  if (shape.members) return recordOf(shape, place, order);
  if (element?.size !== undefined)
    return arrayOf(typeOf(element, place, order), typeof length === "number" ? length : undefined);
  if (!scalar)
    return arrayOf(
      {
        form: "number",
        spelling,
        kind: "uint",
        size: 1,
        alignment: 1,
        hasEitherSign: true,
        isCharacter: spelling === "text",
      },
      size,
    );
  const number = { form: "number", spelling, kind: scalar.kind, size: scalar.size, alignment: 1, order } as const;
  if (!bitFields) return number;
  if (!order && scalar.size > 1)
    throw new DeclarationError(`the bits on line ${place.line} rest on the byte order. Name one: LE or BE.`);
  const members = bitFields.map(({ name, low, high, isSigned }): DeclaredMember => {
    return {
      ...place,
      name,
      offset: 0,
      type: { ...number, kind: isSigned ? "int" : "uint" },
      bits: { from: low, width: high - low },
    };
  });
  return { form: "struct", spelling: "struct", members, size: scalar.size, alignment: 1 };
}
