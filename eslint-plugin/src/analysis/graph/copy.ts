import type { Storage } from "../program/types/storage";
import type { Node } from "../syntax/ast";
import { calleeOf } from "./accessors";
import { Element } from "./element";
import { depthOf, guardsSince } from "./guards";
import { carried, choice, constant, final, load, newLoop, nextId, operation, unary, unknown } from "./make";
import type { Access, Call, Carried, Guard, Loop, Point, Value } from "./values";

/** How a part of the graph is copied: a callee's for one call, or a loop's for one pass. */
export interface Rules {
  /** The point at which the part starts, and the one at which its copy does. */
  readonly from: Point;
  readonly to: Point;
  /** Where every copy stands. Without it, each keeps its own node. */
  readonly node?: Node;
  /** What orders the copies among other values: a call, or a loop and the pass. Without it, they forget their originals. */
  readonly time?: readonly number[];
  /** Whether the original is in the same file as the copy. */
  readonly isLocal: boolean;
  /** What to look at in place of a value. */
  readonly see: (value: Value) => Value;
  /** What stands for a value that is not to be copied. */
  readonly replace: (value: Value, copier: Copier) => Value | undefined;
  readonly storageOf?: (memory: Value | undefined, storage: Storage) => Storage;
}

/** Past these, a copy is unknown. */
const MAX_COPIES = 1000;
const MAX_DEPTH = 100;

/** Copies on demand, and each thing once. */
export class Copier {
  private readonly values = new Map<Value, Value>();
  private readonly points = new Map<Point, Point>();
  private readonly guards = new Map<Guard, Guard>();
  private readonly loops = new Map<Loop, Loop>();
  private readonly accesses = new Map<Access, Access>();
  private depth = 0;

  constructor(readonly rules: Rules) {}

  get isLocal(): boolean {
    return this.rules.isLocal;
  }

  value(given: Value): Value {
    const value = this.rules.see(given);
    let copy = this.values.get(value);
    if (copy) return copy;
    if (this.depth > MAX_DEPTH || this.values.size > MAX_COPIES) return unknown(this.nodeOf(value), this.rules.to);
    this.depth++;
    try {
      copy = this.rules.replace(value, this) ?? this.copyOf(value);
    } finally {
      this.depth--;
    }
    this.values.set(value, copy);
    return copy;
  }

  point(at: Point): Point {
    const known = this.points.get(at);
    if (known) return known;
    const { from, to } = this.rules;
    const loop = at.loop && at.loop !== from.loop ? this.loop(at.loop) : to.loop;
    const guard = this.guard(at);
    const copy = guard === to.guard && loop === to.loop ? to : { body: to.body, guard, loop };
    this.points.set(at, copy);
    return copy;
  }

  access(access: Access): Access {
    const at = this.point(access.at);
    const node = this.nodeOf(access);
    const spelt = (own: Node | undefined): Node | undefined => own && (this.rules.node ?? own);
    const [memory, position] = [this.value(access.memory), this.value(access.position)];
    const written = access.written && this.value(access.written);
    const storageOfCopy = (): Storage => this.rules.storageOf?.(access.memory, access.storage) ?? access.storage;
    // A copy that forgets its original cannot ask it later.
    const storage = this.rules.time ? storageOfCopy : storageOfCopy();
    const api = access.api === "item" ? "item" : "element";
    const [target = node, offset, value] = [access.target, access.offset, access.value].map(spelt);
    const copy =
      this.accesses.get(access) ??
      new Element(node, at, api, memory, target, position, offset, access.version, written, value, storage);
    this.accesses.set(access, copy);
    return copy;
  }

  private nodeOf({ node }: { node: Node }): Node {
    return this.rules.node ?? node;
  }

  private guard(at: Point): Guard | undefined {
    const known = at.guard && this.guards.get(at.guard);
    if (known) return known;
    return guardsSince(at, this.rules.from.guard).reduceRight((outer: Guard | undefined, guard) => {
      // What a call has checked can be asked only in its own file.
      if (guard.kind === "call" && !this.isLocal) return outer;
      const test = this.value(guard.test);
      const copy = this.guards.get(guard) ?? { ...guard, test, outer, depth: depthOf(outer) + 1 };
      this.guards.set(guard, copy);
      return copy;
    }, this.rules.to.guard);
  }

  private loop(loop: Loop): Loop {
    if (!this.loops.has(loop)) this.startLoop(loop, this.point(loop.at), loop.list && this.value(loop.list));
    return this.loops.get(loop) ?? loop;
  }

  private startLoop(loop: Loop, at: Point, list: Value | undefined): void {
    if (this.loops.has(loop)) return;
    const [copy] = newLoop(this.nodeOf(loop), at, list);
    this.loops.set(loop, copy);
    this.values.set(loop.pass, copy.pass);
    copy.repeatsAt = loop.repeatsAt && this.point(loop.repeatsAt);
    for (const exit of loop.exits) copy.exits.push({ how: exit.how, at: this.point(exit.at) });
  }

  private copyOf(value: Value): Value {
    const at = this.point(value.at);
    // Copying its loop may have led back to it.
    const copy = this.values.get(value) ?? this.made(value, this.nodeOf(value), at);
    if (this.rules.time) copy.copied ??= { original: value, copier: this };
    return this.values.get(value) ?? copy;
  }

  private made(value: Value, node: Node, at: Point): Value {
    switch (value.kind) {
      case "constant":
        return constant(node, at, value.value);
      case "operation": {
        const { operator, left, right, leftNode, rightNode } = value;
        const spellings = this.rules.node ? [] : [leftNode, rightNode];
        return operation(node, at, operator, this.value(left), this.value(right), spellings[0], spellings[1], false);
      }
      case "unary":
        return unary(node, at, value.operator, this.value(value.operand), this.rules.node ?? value.operandNode);
      case "choice": {
        const { test, yes, no, yesAt, noAt } = value;
        return choice(node, at, this.value(test), this.value(yes), this.value(no), this.point(yesAt), this.point(noAt));
      }
      case "load":
        return load(this.access(value.access));
      case "carried":
        return this.carried(value, node, at);
      case "final":
        return final(node, this.loop(value.loop), this.value(value.value), this.point(value.leftAt));
      case "call":
        return this.call(value, node, at);
      default:
        return unknown(node, at);
    }
  }

  private carried(value: Carried, node: Node, at: Point): Value {
    const loop = this.loop(value.loop);
    const start = this.value(value.start);
    const known = this.values.get(value);
    if (known) return known;
    const copy = carried(node, at, loop, value.name, start, value.isField);
    this.values.set(value, copy);
    loop.carried.push(copy);
    copy.next = this.value(value.next);
    return copy;
  }

  private call(call: Call, node: Node, at: Point): Call {
    const { name, global, isNew, spreadAt, callee, receiver, args } = call;
    const known = calleeOf(call);
    const memory = known?.helper === undefined && name !== "call" ? receiver : args[0];
    const spelt = (own: Node): Node => this.rules.node ?? own;
    return {
      kind: "call",
      id: nextId(at.body.file),
      node,
      at,
      uses: [],
      answers: null,
      name,
      global,
      callee: callee && this.value(callee),
      receiver: receiver && this.value(receiver),
      args: args.map((argument) => this.value(argument)),
      calleeNode: spelt(call.calleeNode),
      receiverNode: call.receiverNode && spelt(call.receiverNode),
      argNodes: call.argNodes.map(spelt),
      isNew,
      spreadAt,
      mapping: undefined,
      known: known && { ...known, storage: this.rules.storageOf?.(memory, known.storage) ?? known.storage },
      before: undefined,
    };
  }
}

/** The value in the source of which this is a copy, or itself. It may be in another function, but not in another file. */
export function originalOf(value: Value): Value {
  return value.copied?.copier.isLocal ? originalOf(value.copied.original) : value;
}

export function timeOf(value: Value): readonly number[] {
  return value.copied ? [...(value.copied.copier.rules.time ?? []), ...timeOf(value.copied.original)] : [value.id];
}

/** Sorts the values of one body in the order in which they are worked out, through calls and passes. */
export function byTime(a: Value, b: Value): number {
  const [first, second] = [timeOf(a), timeOf(b)];
  return first.map((time, index) => time - (second[index] ?? Infinity)).find((gap) => gap !== 0) ?? 0;
}
