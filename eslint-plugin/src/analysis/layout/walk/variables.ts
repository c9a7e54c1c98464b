import { only } from "../../collections";
import { runtimeHelperOf } from "../../graph/accessors";
import { constantAt } from "../../graph/plain";
import { homeOf } from "../../graph/steps";
import type { Value } from "../../graph/values";
import { globalNameOf } from "../../program/externals";
import { namesImport } from "../../program/imports/questions";
import type { Slot } from "../../program/slots";
import { callOf, isClass, isFunction, memberOn, type Node } from "../../syntax/ast";
import { cellOf, heldBy, load } from "./cells";
import { adopt, closureIn, earlierFrame, earlierValue } from "./earlier";
import { namedShape } from "./field-types";
import { type Cell, isObject } from "./things";
import type { Frame, Walk } from "./walk";

function frameHolding(walk: Walk, slot: Slot): Frame {
  const home = homeOf(slot) ?? walk.frame.body.node;
  for (let frame: Frame | undefined = walk.frame; frame; frame = frame.outer)
    if (frame.body.node === home) return frame;
  return earlierFrame(walk, walk.frame.body.file, home);
}

export function variableCell(walk: Walk, name: string, slot: Slot | undefined, node: Node): Cell {
  if (!slot) {
    const cell = cellOf(walk, walk.globals, name);
    cell.first ??= walk.unknown({ global: name, given: name }, walk.start);
    return cell;
  }
  const frame = frameHolding(walk, slot);
  let cell = frame.variables.get(slot);
  if (!cell) frame.variables.set(slot, (cell = { name, born: frame.call ? frame.id : 0, at: frame.at }));
  if (!heldBy(walk, cell)) cell.first = firstValue(walk, frame, slot, node);
  return cell;
}

function firstValue(walk: Walk, frame: Frame, slot: Slot, node: Node): Value {
  const { file } = frame.body;
  const write = only(slot.writes);
  const declared = write && write.time < 0 ? write.value : undefined;
  if (declared && (isFunction(declared) || isClass(declared))) return closureIn(walk, frame, declared);
  const global = globalNameOf(file, node);
  if (slot.kind === "import" || declared || global) return walk.unknown({ source: { file, node }, global }, walk.start);
  if (frame.call) return walk.constant(undefined);
  const definition = write?.value === write?.site ? undefined : write?.value;
  return definition ? earlierValue(walk, { file, node: definition }) : walk.unknown({ given: slot.name }, walk.start);
}

export function readVariable(walk: Walk, name: string, slot: Slot | undefined, node: Node): Value {
  if (name === "this" && !slot) return receiverOf(walk, node);
  return withImport(walk, load(walk, variableCell(walk, name, slot, node)) ?? walk.unknown(), node);
}

/** An import is looked up only where it is used as a value, since that takes a parse. */
export function withImport(walk: Walk, value: Value, node: Node): Value {
  const [thing, { file }] = [walk.things.get(value), walk.frame.body];
  if (!thing || thing.global !== undefined || isObject(walk, value)) return value;
  // The walk has not seen what a pattern, or another method, has taken from a module.
  if (thing.given !== undefined && namesImport(file, node)) thing.source ??= { file, node };
  if (!(thing.source ?? thing.given) || (memberOn(node) ?? callOf(node))) return value;
  const shape = namedShape(runtimeHelperOf(file, node));
  if (shape) return walk.unknown({ shape });
  const known = thing.source && constantAt(file, node);
  return known ? walk.constant(known.value) : value;
}

function receiverOf(walk: Walk, node: Node): Value {
  let { frame } = walk;
  while (frame.body.node.type === "ArrowFunctionExpression" && frame.outer) frame = frame.outer;
  if (frame.receiver) return frame.receiver;
  frame.receiver = walk.unknown({ given: "this" }, walk.start);
  adopt(walk, frame.receiver, node);
  return frame.receiver;
}
