import { type Analysis, perFile } from "../file";
import type { FunctionNode, Node } from "../syntax/ast";
import type {
  Access,
  Carried,
  Choice,
  Constant,
  Final,
  Holder,
  Input,
  List,
  Load,
  Loop,
  Operation,
  Point,
  Primitive,
  Role,
  Unary,
  Unknown,
  Use,
  Value,
} from "./values";

// Each kind is made in one place with every property set, since objects of one shape are read many times faster.

const counterOf = perFile(() => ({ last: 0 }));

export function nextId(file: Analysis): number {
  return ++counterOf(file).last;
}

function idAt(at: Point): number {
  return nextId(at.body.file);
}

export function constant(node: Node, at: Point, value: Primitive): Constant {
  return { kind: "constant", id: idAt(at), node, at, uses: [], answers: null, value };
}

export function unknown(node: Node, at: Point, fn?: FunctionNode): Unknown {
  return { kind: "unknown", id: idAt(at), node, at, uses: [], answers: null, fn };
}

type Origin = Partial<Pick<Input, "object" | "slot" | "parameter" | "after">>;

export function input(node: Node, at: Point, name: string, { object, slot, parameter, after }: Origin = {}): Input {
  return { kind: "input", id: idAt(at), node, at, uses: [], answers: null, name, object, slot, parameter, after };
}

/** Without the nodes of its operands, it is one that the source only implies. */
export function operation(
  node: Node,
  at: Point,
  operator: string,
  left: Value,
  right: Value,
  leftNode?: Node,
  rightNode?: Node,
  isWritten = leftNode !== undefined,
): Operation {
  return {
    kind: "operation",
    id: idAt(at),
    node,
    at,
    uses: [],
    answers: null,
    operator,
    left,
    right,
    leftNode: leftNode ?? node,
    rightNode: rightNode ?? node,
    isWritten,
  };
}

export function unary(node: Node, at: Point, operator: string, operand: Value, operandNode = node): Unary {
  return { kind: "unary", id: idAt(at), node, at, uses: [], answers: null, operator, operand, operandNode };
}

export function load(access: Access): Load {
  const { node, at } = access;
  return { kind: "load", id: idAt(at), node, at, uses: [], answers: null, access };
}

export function newList(node: Node, at: Point, items: Value[], itemNodes: readonly Node[], spreadAt: number): List {
  return { kind: "list", id: idAt(at), node, at, uses: [], answers: null, items, itemNodes, spreadAt };
}

export function choice(node: Node, at: Point, test: Value, yes: Value, no: Value, yesAt = at, noAt = at): Choice {
  return { kind: "choice", id: idAt(at), node, at, uses: [], answers: null, test, yes, no, yesAt, noAt };
}

/** It carries itself until the end of the pass is known. */
export function carried(node: Node, at: Point, loop: Loop, name: string, start: Value, isField = false): Carried {
  const made: Carried = {
    kind: "carried",
    id: idAt(at),
    node,
    at,
    uses: [],
    answers: null,
    name,
    isField,
    loop,
    start,
    next: start,
  };
  made.next = made;
  return made;
}

export function final(node: Node, loop: Loop, value: Value, leftAt: Point): Final {
  return { kind: "final", id: idAt(leftAt), node, at: loop.at, uses: [], answers: null, loop, value, leftAt };
}

/** Gives the loop and the top of its pass. */
export function newLoop(node: Node, at: Point, list: Value | undefined): [Loop, Point] {
  // A loop and its counter refer to each other.
  const loop = { node, at, pass: undefined as unknown as Carried, list, carried: [], repeatsAt: undefined, exits: [] };
  const top = { body: at.body, guard: at.guard, loop };
  loop.pass = carried(node, top, loop, "", constant(node, at, 0));
  loop.pass.next = operation(node, top, "+", loop.pass, constant(node, at, 1));
  return [loop, top];
}

export function use(
  value: Value,
  role: Role,
  node: Node,
  at: Point,
  by?: Value,
  access?: Access,
  holder?: Holder,
): Use {
  const made = { role, node, at, by, access, holder };
  if (at.body.state.isSealed) return made;
  // The first push would reserve room for seventeen, and most values have one use or two.
  const [first, second] = [value.uses[0], value.uses[1]];
  if (second) value.uses.push(made);
  else value.uses = first ? [first, made] : [made];
  return made;
}

export function isInside({ at }: { at: Point }, loop: Loop): boolean {
  for (let around = at.loop; around; around = around.at.loop) if (around === loop) return true;
  return false;
}
