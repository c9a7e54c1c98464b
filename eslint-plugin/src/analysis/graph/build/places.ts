import type { TSESTree } from "@typescript-eslint/utils";
import { variableSlot } from "../../program/slots";
import { keyName, type Node, unwrap } from "../../syntax/ast";
import { Element } from "../element";
import { constant, input, load, unknown, use } from "../make";
import type { Access, Use, Value } from "../values";
import { type Builder, note, noteMade, operate, type Spelt } from "./builder";
import { evaluate, spelt } from "./expressions";
import { type Cell, fieldCell, read, variableCell, write } from "./state";
import { isShared } from "../steps";

/** What a name or a member refers to, with its object and index already evaluated. */
export type Place =
  | { kind: "variable"; node: Node; cell: Cell }
  | { kind: "field"; node: Node; cell: Cell; object: Spelt }
  | { kind: "element"; node: Node; object: Spelt; index: Spelt }
  | { kind: "other"; node: Node };

export function variableAt({ body }: Builder, node: TSESTree.Identifier): Cell {
  return variableCell(body, variableSlot(body.file, node), node.name, node);
}

export function placeOf(builder: Builder, wrapped: Node): Place {
  const node = unwrap(wrapped);
  if (node.type === "Identifier") return { kind: "variable", node, cell: variableAt(builder, node) };
  if (node.type !== "MemberExpression") return { kind: "other", node };
  const object = spelt(builder, node.object);
  const name = keyName(node.property, node.computed);
  return name === undefined
    ? { kind: "element", node, object, index: spelt(builder, node.property) }
    : fieldAt(builder, node, object, name);
}

export function fieldAt({ body }: Builder, node: Node, object: Spelt, name: string): Extract<Place, { kind: "field" }> {
  return { kind: "field", node, object, cell: fieldCell(body, object[0], name, node) };
}

export function readPlace(builder: Builder, place: Place): Value {
  const { body, block, at } = builder;
  if (place.kind === "other") return unknown(place.node, at);
  if (place.kind === "element") return loadElement(builder, place.node, "element", place.object, place.index);
  if (body.steps) return readInStep(builder, place.node, place.cell);
  const value = read(body, block, place.cell);
  if (place.kind === "field") {
    const holder = { name: place.cell.name, node: place.node, slot: undefined };
    use(place.object[0], "object", place.object[1], at, value, undefined, holder);
  }
  return value;
}

/** Each read of a field or a shared variable is a value of its own. */
export function readInStep(builder: Builder, node: Node, cell: Cell): Value {
  const { body, block, at } = builder;
  const { name, object, slot } = cell;
  if (object ?? isShared(body.file, slot)) return noteMade(builder, input(node, at, name, { object, slot }));
  const value = read(body, block, cell);
  note(builder, { kind: "name", node, at, value, name, slot });
  return value;
}

function noteWrite(builder: Builder, place: Exclude<Place, { kind: "other" }>, value: Value, site: Node): void {
  const { body, at } = builder;
  const { node } = place;
  if (place.kind === "variable") {
    const { name, slot } = place.cell;
    note(builder, { kind: isShared(body.file, slot) ? "assign" : "name", node, at, value, name, slot });
  } else {
    const key = place.kind === "field" ? constant(node, at, place.cell.name) : place.index[0];
    note(builder, { kind: "store", node: site, at, value, object: place.object[0], key, target: node });
  }
}

/** A field that a class declares with a value, or as a parameter of its constructor. */
export function noteOwnField(builder: Builder, node: Node, name: string, value: Value): void {
  if (!builder.body.steps) return;
  const self = readInStep(builder, node, variableCell(builder.body, undefined, "this", node));
  noteWrite(builder, fieldAt(builder, node, [self, node], name), value, node);
}

export function loadElement(builder: Builder, node: Node, api: "element" | "item", object: Spelt, index: Spelt): Value {
  const value = noteMade(builder, load(accessElement(builder, node, api, object, index)));
  use(object[0], "object", object[1], builder.at, value, value.access);
  if (api === "element") use(index[0], "index", index[1], builder.at, value, value.access);
  return value;
}

function accessElement(
  { body, at, versions }: Builder,
  node: Node,
  api: "element" | "item",
  [memory, target]: Spelt,
  [position, offset]: Spelt,
  stored?: Spelt,
): Access {
  const version = versions.get(memory) ?? 0;
  if (stored) versions.set(memory, version + 1);
  const spelling = api === "element" ? offset : undefined;
  const access = new Element(node, at, api, memory, target, position, spelling, version, stored?.[0], stored?.[1]);
  body.elements.push(access);
  return access;
}

/** `site` is the assignment or declarator. `isDeclared` says that no read can come before it. */
export function writePlace(builder: Builder, place: Place, stored: Spelt, site: Node, isDeclared = false): void {
  const { body, block, at } = builder;
  const [value, node] = stored;
  if (body.steps && place.kind !== "other") noteWrite(builder, place, value, site);
  if (place.kind === "other") {
    use(value, "other", node, at);
  } else if (place.kind === "element") {
    const access = accessElement(builder, site, "element", place.object, place.index, stored);
    use(access.memory, "object", access.target, at, undefined, access);
    use(access.position, "index", place.index[1], at, undefined, access);
    use(value, "stored", node, at, undefined, access);
  } else {
    const { cell } = place;
    const holder = { name: cell.name, node: place.node, slot: cell.slot };
    const stores = use(value, cell.slot ? "named" : "kept", node, at, cell.object, undefined, holder);
    if (place.kind === "field") use(place.object[0], "object", place.object[1], at);
    if (cell.object ?? cell.isShared) replaceStore(builder, cell, stores);
    if (isDeclared && cell.slot?.writes.length === 1) cell.fixed = value;
    else write(body, block, cell, value);
  }
}

function replaceStore({ stores, block }: Builder, cell: Cell, latest: Use): void {
  const earlier = stores.get(cell);
  if (earlier?.block === block) earlier.use.role = "overwritten";
  stores.set(cell, { use: latest, block });
}

/** Puts a value into a name, a member or a pattern. */
export function bind(builder: Builder, wrapped: Node, stored: Spelt, site: Node, isDeclared: boolean): void {
  const pattern = unwrap(wrapped);
  switch (pattern.type) {
    case "AssignmentPattern": {
      const value = operate(builder, pattern, "??", stored, spelt(builder, pattern.right));
      bind(builder, pattern.left, [value, pattern], site, isDeclared);
      break;
    }
    case "ArrayPattern":
      pattern.elements.forEach((item, index) => {
        if (item) bind(builder, item, itemOf(builder, item, stored, index), site, isDeclared);
      });
      break;
    case "ObjectPattern":
      for (const property of pattern.properties) {
        const value = fieldOf(builder, property, stored);
        builder.body.valueAt.set(property, value);
        bind(builder, property.type === "Property" ? property.value : property, [value, property], site, isDeclared);
      }
      break;
    case "RestElement":
      bind(builder, pattern.argument, stored, site, isDeclared);
      break;
    default:
      writePlace(builder, placeOf(builder, pattern), stored, site, isDeclared);
      builder.body.valueAt.set(pattern, stored[0]);
  }
}

function rest(builder: Builder, pattern: Node, [whole, node]: Spelt): Value {
  use(whole, "other", node, builder.at);
  return unknown(pattern, builder.at);
}

function itemOf(builder: Builder, pattern: Node, whole: Spelt, index: number): Spelt {
  if (pattern.type === "RestElement") return [rest(builder, pattern, whole), pattern];
  const [list, node] = whole;
  const isWrittenHere = list.kind === "list" && list.node === unwrap(node) && index < list.spreadAt;
  const item = isWrittenHere ? list.items[index] : undefined;
  if (!isWrittenHere || !item)
    return [loadElement(builder, pattern, "item", whole, [constant(pattern, builder.at, index), pattern]), pattern];
  // A list that is taken apart at once holds nothing that anyone else sees.
  for (const each of item.uses) if (each.by === list) each.role = "overwritten";
  if (builder.body.lists.at(-1) === list) builder.body.lists.pop();
  return [item, list.itemNodes[index] ?? node];
}

function fieldOf(builder: Builder, property: TSESTree.Property | TSESTree.RestElement, whole: Spelt): Value {
  if (property.type === "RestElement") return rest(builder, property, whole);
  const name = keyName(property.key, property.computed);
  if (name !== undefined) return readPlace(builder, fieldAt(builder, property, whole, name));
  return loadElement(builder, property, "item", whole, [evaluate(builder, property.key), property.key]);
}
