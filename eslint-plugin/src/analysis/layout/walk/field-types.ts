// The runtime's field types, as the calls that define them are followed.

import type { Analysis } from "../../file";
import { runtimeHelperOf } from "../../graph/accessors";
import { valueOf } from "../../graph/bodies";
import { originOf } from "../../graph/origins";
import type { Value } from "../../graph/values";
import { SCALAR_FIELDS, VARINT_FIELDS, WIDE_ENCODINGS } from "../../knowledge/runtime-field-names";
import { fixedValueOf } from "../../program/definitions/fixed-values";
import { isImported, isSlot, type Meaning } from "../../program/definitions/meaning";
import { objectOf, settled } from "../../program/definitions/objects";
import { meaningAfter, moduleOf } from "../../program/imports/follow";
import type { Located } from "../../program/imports/locate";
import { importerOf, withTree } from "../../program/imports/modules";
import { namesImport } from "../../program/imports/questions";
import { isCall, methodOf, type Node } from "../../syntax/ast";
import { quoted } from "../../syntax/quoted";
import { typeName } from "../fields";
import {
  arrayShape,
  type BitField,
  type Extent,
  NESTED_SHAPE,
  type Shape,
  structShape,
  UNKNOWN_SHAPE,
} from "../struct-shapes";
import { load } from "./cells";
import { decided, forEachArm, isChoiceOf } from "./conditions";
import { definitionOf, earlierValue } from "./earlier";
import { getMember } from "./members";
import { orderNamedBy } from "./numbers";
import { isObject, thingOf } from "./things";
import { constantIn } from "./views";
import { type Invocation, isAbsent, textIn, type Walk } from "./walk";

/** Each choice may double the layouts of a record. */
const MAX_NESTED_CHOICES = 3;
const MAX_IMPORTS = 8;

type Arguments = Pick<Invocation, "args" | "argNodes">;

/** The code that makes what an expression holds. */
export function definitionAt(file: Analysis, node: Node): Node {
  const { kind, node: origin } = originOf(valueOf(file, node));
  return kind === "input" ? node : origin;
}

/** Whether some code is a call that may make a field type. */
export function isFieldCall(file: Analysis, node: Node): boolean {
  return isCall(node) && (methodOf(node)?.name === "withOrder" || runtimeHelperOf(file, node.callee) !== undefined);
}

/** A value as one of the runtime's field types, or a choice between such. `node` is its code, where that is at hand. */
export function typeIn(walk: Walk, value: Value, node?: Node): Value | undefined {
  if (value.kind === "choice")
    return isChoiceOf(value, (arm) => typeIn(walk, arm) !== undefined)
      ? forEachArm(walk, value, (arm) => typeIn(walk, arm) ?? walk.unknown())
      : undefined;
  const { shape, made, cells, source = node && { file: walk.frame.body.file, node } } = walk.things.get(value) ?? {};
  if (shape) return value;
  if (!made) return source && typeNamedBy(walk, source);
  // A field of the user's own is an object with a size and the two methods.
  if (!["size", "alignment", "read", "write"].every((name) => cells?.has(name))) return undefined;
  const [size, alignment] = ["size", "alignment"].map((name) => countIn(getMember(walk, value, name)));
  return walk.unknown({ shape: { type: "custom", size, alignment } });
}

/** The field type that some code names, wherever that is defined. */
export function typeNamedBy(walk: Walk, { file, node }: Located, imports = 0): Value | undefined {
  const [origin, shape] = [definitionAt(file, node), namedShape(runtimeHelperOf(file, node))];
  if (shape) return walk.unknown({ shape });
  if (isFieldCall(file, origin) || (imports > 0 && origin.type === "ObjectExpression")) {
    const made = earlierValue(walk, { file, node: origin });
    return walk.things.get(made)?.source ? undefined : typeIn(walk, made);
  }
  const exported =
    imports < MAX_IMPORTS && namesImport(file, origin) ? exportedAs(file, objectOf(file, origin)) : undefined;
  return exported && typeNamedBy(walk, exported, imports + 1);
}

/** The expression behind an imported name. `locate` would go on from there into the runtime's own code. */
function exportedAs(file: Analysis, given: Meaning | undefined, hops = 0): Located | undefined {
  const meaning = isSlot(given) && given.kind === "import" ? settled(file, given) : given;
  const [node, { importer }] = [meaning && !isImported(meaning) && fixedValueOf(file, meaning, true), importerOf(file)];
  if (!isImported(meaning)) return node ? { file, node } : undefined;
  const module = importer && hops < MAX_IMPORTS ? moduleOf(importer, meaning) : undefined;
  const there = module && withTree(module, (tree) => tree);
  return there && exportedAs(there, meaningAfter(there, meaning.steps), hops + 1);
}

/** The field types that take no call, and `toEnd`. */
export function namedShape(name = ""): Shape | undefined {
  if (name === "toEnd") return { type: "length", length: name };
  if (VARINT_FIELDS.includes(name)) return { type: name, isVariable: true, alignment: 1, ends: "to low byte" };
  const field = SCALAR_FIELDS.get(name);
  if (!field) return undefined;
  const { size } = field.scalar;
  return { ...field, type: typeName(field.scalar), size, alignment: Number.isInteger(Math.log2(size)) ? size : 1 };
}

/** What a call of one of the runtime's functions gives: a type for each way in which its parts can be chosen. */
export function makeType(walk: Walk, name: string, call: Arguments, arms = new Map<Value, Value>()): Value | undefined {
  const definition = new Definition(walk, arms);
  const [shape, { open }] = [definition.shapeMadeBy(name, call), definition];
  if (shape) walk.busyAt = walk.steps;
  // A definition that is looked at alone has one layout.
  if (!open || arms.size >= MAX_NESTED_CHOICES || isCall(walk.subject)) return shape && walk.unknown({ shape });
  return forEachArm(walk, open, (arm) => makeType(walk, name, call, new Map(arms).set(open, arm)) ?? walk.unknown());
}

function countIn(value: Value | undefined): number | undefined {
  const count = constantIn(value);
  return count !== undefined && Number.isSafeInteger(count) && count >= 0 ? count : undefined;
}

function codeUnitsOf(given: Value | undefined): Pick<Shape, "alignment" | "order"> {
  const encoding = isAbsent(given) ? "utf-8" : textIn(given);
  const order = WIDE_ENCODINGS.get(encoding ?? "");
  return encoding === undefined ? {} : { alignment: order ? 2 : 1, order };
}

/** Reads the arguments of one call, with some of the choices among them made. */
class Definition {
  /** The first choice that it has met and that is still to be made. */
  open: Value | undefined;

  constructor(
    readonly walk: Walk,
    readonly arms: ReadonlyMap<Value, Value>,
  ) {}

  shapeMadeBy(name: string, { args, argNodes = [] }: Arguments): Shape | undefined {
    const [{ walk }, [first, second, third]] = [this, args];
    if (name === "cstring") return { type: name, isVariable: true, ends: "to zero", ...codeUnitsOf(first) };
    if (!first) return namedShape(name);
    switch (name) {
      case "struct":
        return this.#struct(first, second);
      case "withOrder":
        return { ...this.#part(first), isLittle: orderNamedBy(walk, second) };
      case "compile":
        return this.#part(first);
      case "array":
        return arrayShape(this.#part(first), this.#extent(second));
      case "until":
        return { type: "length", until: first };
      case "bytes":
      case "padding":
      case "text":
        return { type: name, ...this.#extent(first), ...codeUnitsOf(name === "text" ? second : undefined) };
      case "sized": {
        const inner = this.#part(second);
        return { type: name, length: this.#extent(first).length, isVariable: true, inner, alignment: inner.alignment };
      }
      case "choice":
        return second && this.#choice(first, second, third);
      case "alignTo":
        return { type: "padding", size: countIn(first) ? 0 : undefined, alignment: 1, boundary: countIn(first) };
      case "bits":
        return this.#bits(this.#part(first), textIn(second), third);
      case "magic": {
        const node = second && walk.things.get(second)?.code ? undefined : argNodes.at(-1);
        const expected = node && quoted(walk.frame.body.file, node);
        if (second) return { ...this.#part(first), expected };
        return { type: name, size: countIn(getMember(walk, first, "length")), alignment: 1, expected };
      }
      case "eitherOrder": {
        const { size, alignment, isVariable } = this.#part(first);
        return { type: "custom", size, alignment, isVariable };
      }
      default:
        return name === "variableField" ? { type: "custom", isVariable: true, alignment: 1 } : undefined;
    }
  }

  #chosen(given: Value): Value {
    const value = this.arms.get(given) ?? decided(given, this.walk.at);
    if (isChoiceOf(value, (arm) => this.walk.things.has(arm))) this.open ??= given;
    return value;
  }

  /** A function in place of a part mostly leads back to the whole, and is not followed. */
  #part(given: Value | undefined): Shape {
    const { walk } = this;
    const value = given && this.#chosen(given);
    // What another method has put in a member is known here only by its name.
    const node = value && walk.frame.body.valueAt.has(value.node) ? value.node : undefined;
    const { code, shape } = (value && walk.things.get(typeIn(walk, value, node) ?? value)) ?? {};
    return code ? NESTED_SHAPE : (shape ?? UNKNOWN_SHAPE);
  }

  /** An object's members in order. A part that the code does not spell out stands under its text, with no value. */
  #entries(given: Value): [name: string, value: Value | undefined][] {
    const { walk } = this;
    const { made, cells = [] } = thingOf(walk, definitionOf(walk, this.#chosen(given)));
    if (!made) return [[`...${walk.labels.get(given)?.text ?? ""}`, undefined]];
    return [...cells.values()].flatMap((cell) => {
      const value = load(walk, cell);
      return (value && value !== cell.first) || cell.standsForMore ? [[cell.name, value] as const] : [];
    });
  }

  #extent(given: Value | undefined): Extent {
    const count = countIn(given);
    if (count !== undefined || !given) return { length: count, size: count };
    const { shape } = this.walk.things.get(given) ?? {};
    if (shape?.type === "length") return { length: shape.length, until: shape.until, isVariable: true };
    return { length: given, isVariable: isObject(this.walk, given) || textIn(given) !== undefined };
  }

  #struct(fields: Value, options: Value | undefined): Shape {
    const settings = new Map(options && !isAbsent(options) ? this.#entries(options) : []);
    const hidden = [...settings.values()].includes(undefined) ? this.walk.unknown() : undefined;
    const [align, order] = ["align", "order"].map((name) => settings.get(name) ?? hidden);
    const isNatural = isAbsent(align) || textIn(align) !== undefined ? textIn(align) === "natural" : undefined;
    const members = this.#entries(fields).map(([name, type]) => ({ name, shape: this.#part(type) }));
    return {
      ...structShape(members, isNatural),
      isLittle: isAbsent(order) ? undefined : orderNamedBy(this.walk, order),
    };
  }

  #choice(tag: Value, listed: Value, otherwise: Value | undefined): Shape {
    const keyed = this.#entries(listed).map(([key, type]) => ({ key, shape: this.#part(type) }));
    const cases = otherwise ? [...keyed, { shape: this.#part(otherwise) }] : keyed;
    const alignment = Math.max(...cases.map(({ shape }) => shape.alignment ?? NaN)) || undefined;
    return { type: "choice", choice: { tag, cases }, isVariable: true, alignment };
  }

  #bits(container: Shape, order: string | undefined, widths: Value | undefined): Shape {
    if (container.size === undefined || !widths || (order !== "msb-first" && order !== "lsb-first")) return container;
    const bitFields: BitField[] = [];
    let used = 0;
    for (const [name, declared] of this.#entries(widths)) {
      const unnamed = declared && this.walk.things.get(declared)?.shape;
      const signed = declared && new Map(this.#entries(declared)).get("signed");
      const width = unnamed?.size ?? countIn(signed ?? declared);
      if (width === undefined) return container;
      const low = order === "lsb-first" ? used : container.size * 8 - used - width;
      if (!unnamed) bitFields.push({ name, low, high: low + width, isSigned: signed !== undefined });
      used += width;
    }
    return used === container.size * 8 ? { ...container, bitFields } : container;
  }
}
