// The runtime's field types as values, for what their definitions do not spell: parts that are passed around or chosen
// by the input, and orders and lengths that come from it.
import { type Call, methodOf, type Node } from "../../syntax/ast";
import { runtimeHelperOf } from "../../graph/accessors";
import { arrayShape, type Extent, type Shape, shapeInOrder, structShape, UNKNOWN_SHAPE } from "../struct-shapes";
import { shapeAcrossFiles, shapeOf } from "../structs";
import { truthHere } from "./branches";
import type { Invocation } from "./calls";
import { load } from "./cells";
import { orderNamedBy } from "./number-methods";
import { choose, truthOf } from "./operators";
import type { Run } from "./run";
import { lookedUp } from "./table-lookups";
import { constant, isAbsent, numberIn, UNDEFINED, unknown } from "./terms";
import { type FieldType, isTerm, type Term, type Value } from "./values";

/** Each choice may double the layouts of a record. */
const MAX_NESTED_CHOICES = 3;

/** `node` is the value's code, where that is at hand. */
export function fieldTypeOf(run: Run, held: Value, node?: Node): FieldType | undefined {
  const value = lookedUp(run, held, UNDEFINED);
  if (value.kind === "choice") return eitherType(run, value.test, value.yes, value.no);
  if (value.kind === "unknown" && value.fieldType) return value.fieldType;
  const named = value.kind === "unknown" ? value.named : undefined;
  return (node && shapeOf(run.frame.file, node)) ?? (named && shapeAcrossFiles(named.frame.file, named.node));
}

/** Using a type that is missing throws, so valid input has the other. */
function eitherType(run: Run, test: Term, ifTrue: Value, ifFalse: Value): FieldType | undefined {
  const truth = isAbsent(ifFalse) || (isAbsent(ifTrue) ? false : truthHere(run, test));
  if (truth !== undefined) return fieldTypeOf(run, truth ? ifTrue : ifFalse);
  const [yes, no] = [fieldTypeOf(run, ifTrue), fieldTypeOf(run, ifFalse)];
  return yes && no && { test, yes, no };
}

export function sizeOfFieldType(type: FieldType): Value | undefined {
  if (!("test" in type)) return type.size === undefined ? undefined : constant(type.size);
  const [yes, no] = [sizeOfFieldType(type.yes), sizeOfFieldType(type.no)];
  return yes && no && choose(type.test, yes, no);
}

/** What a call such as `struct(...)` or `Header.withOrder(order)` gives. Undefined for any other call. */
export function makeFieldType(run: Run, call: Invocation, node: Call): Value | undefined {
  const fieldType = typeMadeBy(run, call, node);
  if (!fieldType) return undefined;
  run.busyAt = run.steps;
  return { ...unknown(), fieldType };
}

function typeMadeBy(run: Run, { callee, receiver, args }: Invocation, node: Call): FieldType | undefined {
  if (callee.kind !== "unknown") return undefined;
  const [first = UNDEFINED, second = UNDEFINED] = args;
  const method = methodOf(node);
  if (method?.name === "withOrder") {
    const type = fieldTypeOf(run, receiver, method.object);
    return type && inOrder(run, type, first);
  }
  const { file } = run.frame;
  const spelt = callee.isImported ? shapeOf(file, node) : undefined;
  const helper = callee.isImported ? runtimeHelperOf(file, node.callee) : undefined;
  const inner = () => fieldTypeOf(run, first, node.arguments[0]);
  if (helper === "compile") return inner();
  if (!spelt) return undefined;
  if (helper === "struct") return structType(run, spelt, first, second);
  if (helper === "bytes" || helper === "text") return { ...spelt, ...extentOf(spelt, first) };
  if (helper !== "array") return spelt;
  const extent = extentOf(spelt, second);
  return forEachChoice([inner() ?? UNKNOWN_SHAPE], ([element = UNKNOWN_SHAPE]) => arrayShape(element, extent));
}

function inOrder(run: Run, type: FieldType, name: Value): FieldType {
  const isLittleEndian = orderNamedBy(run, name);
  const truth = truthOf(isLittleEndian);
  const order = truth === undefined ? { isLittleEndian } : truth ? "LE" : "BE";
  return forEachChoice([type], ([shape = UNKNOWN_SHAPE]) => shapeInOrder(shape.declared ?? shape, order));
}

function extentOf({ length: spelt }: Shape, given: Value): Extent {
  const count = typeof spelt === "number" ? spelt : numberIn(given);
  if (count !== undefined && Number.isSafeInteger(count) && count >= 0) return { length: count, size: count };
  const isCount = spelt === undefined && isTerm(given) && given.kind !== "constant";
  return { length: isCount ? { count: given } : spelt, isVariable: true };
}

function structType(run: Run, spelt: Shape, fields: Value, options: Value): FieldType {
  const declared = spelt.declared ?? spelt;
  const type = typeOfFields(run, declared, fields);
  const order = options.kind === "instance" ? options.members.get("order") : undefined;
  if (order) return isAbsent(load(run, order)) ? type : inOrder(run, type, load(run, order));
  return spelt.declared ? spelt : type;
}

function typeOfFields(run: Run, spelt: Shape, fields: Value): FieldType {
  if (fields.kind === "choice") {
    return { test: fields.test, yes: typeOfFields(run, spelt, fields.yes), no: typeOfFields(run, spelt, fields.no) };
  }
  if (fields.kind !== "instance" || fields.isOpen) return spelt;
  const speltShapes = new Map(spelt.members?.map(({ name, shape }) => [name, shape]));
  const names = [...fields.members.keys()];
  const types = [...fields.members].map(
    ([name, cell]) => fieldTypeOf(run, load(run, cell)) ?? speltShapes.get(name) ?? UNKNOWN_SHAPE,
  );
  return forEachChoice(types, (shapes) =>
    structShape(
      names.map((name, index) => [name, shapes[index] ?? UNKNOWN_SHAPE]),
      spelt.isNatural,
    ),
  );
}

/** Builds a shape for each way in which its parts can be chosen. Parts that rest on one test are chosen together. */
function forEachChoice(parts: FieldType[], build: (shapes: Shape[]) => Shape, depth = 0): FieldType {
  const test = parts.find((part) => "test" in part)?.test;
  if (!test || depth === MAX_NESTED_CHOICES) return build(parts.map((part) => ("test" in part ? UNKNOWN_SHAPE : part)));
  const where = (arm: "yes" | "no") => {
    const chosen = parts.map((part) => ("test" in part && part.test.key === test.key ? part[arm] : part));
    return forEachChoice(chosen, build, depth + 1);
  };
  return { test, yes: where("yes"), no: where("no") };
}
