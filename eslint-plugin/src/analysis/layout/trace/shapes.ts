import type { Node } from "../../syntax/ast";
import type { Direction } from "../data/records";
import type { Shape } from "../struct-shapes";
import { branch } from "./branches";
import { sizeOf } from "./bytes";
import { load, offerLabel, store } from "./cells";
import type { AccessDetails } from "./events";
import { repeat } from "./loops";
import { defineMember } from "./members";
import { orderOf } from "./number-methods";
import { choose, convert, operate } from "./operators";
import { type Run, valueRead } from "./run";
import { span } from "./spans";
import { constant, minus, ONE, plus, termOf, times, UNDEFINED, unknown, ZERO } from "./terms";
import type { Bytes, FieldType, Term, Value } from "./values";

/** Past this many members, counting nested ones, a struct is one field. */
const MAX_MEMBERS = 400;

/** One use of one of the runtime's field types. */
export interface ShapeUse extends Pick<AccessDetails, "value" | "valueNode"> {
  node: Node;
  view: Bytes;
  direction: Direction;
  /** For the parts that have no order of their own. */
  order?: Term;
}

interface Placed {
  end: Term;
  value: Value;
}

/** Records the accesses of a field type at an offset in its view. */
export function layOut(run: Run, type: FieldType, use: ShapeUse, at: Term): Placed {
  use.view.isAssumed = false;
  if (!("test" in type)) return new ShapeLayout(run, use).place(type, at, undefined, new Map());
  const placed: Placed[] = [];
  const arm = (chosen: FieldType) => () => {
    placed.push(layOut(run, chosen, use, at));
    return UNDEFINED;
  };
  branch(run, type.test, arm(type.yes), arm(type.no));
  const [yes, no = yes] = placed as [Placed, Placed?];
  return { end: termOf(choose(type.test, yes.end, no.end)), value: eitherRecord(run, type.test, yes.value, no.value) };
}

/** One record whose members are choices, so that a later offset can rest on a member that both have. */
function eitherRecord(run: Run, test: Term, yes: Value, no: Value): Value {
  if (yes.kind !== "instance" || no.kind !== "instance") return choose(test, yes, no);
  const record = run.newInstance({ isOpen: true });
  for (const [name, cell] of yes.members) {
    const other = no.members.get(name);
    const member = eitherRecord(run, test, load(run, cell), other ? load(run, other) : unknown());
    offerLabel(member, name, 0);
    defineMember(record, name, member);
  }
  return record;
}

class ShapeLayout {
  #membersLeft = MAX_MEMBERS;

  constructor(
    readonly run: Run,
    readonly use: ShapeUse,
  ) {}

  /** `earlier` has the values of the members before it, by their paths. */
  place(shape: Shape, at: Term, name: string | undefined, earlier: Map<string, Term>): Placed {
    const { members, element, length } = shape;
    if (members && (this.#membersLeft -= members.length) >= 0) return this.#struct(shape, at, name);
    const count = countIn(length, earlier);
    if (element && !element.scalar) return this.#list(shape, element, count, at, name, earlier);
    if (shape.type === "padding") return { end: plus(at, this.#sizeOf(shape, count, at)), value: UNDEFINED };

    const size = this.#sizeOf(shape, count, at);
    const access = this.#record(at, { ...this.#typeOf(shape), size, name, constantNode: shape.expected });
    const value = valueRead(access);
    if (name !== undefined) offerLabel(value, name, 0);
    return { end: plus(at, size), value };
  }

  #record(at: Term, details: Partial<AccessDetails>) {
    const { node, view, direction, value, valueNode } = this.use;
    return span(this.run, node, view, direction, at, { value, valueNode, ...details });
  }

  #typeOf({ type, scalar, element, order: own, variableOrder, ends }: Shape): Partial<AccessDetails> {
    const number = scalar ?? element?.scalar;
    const lent = variableOrder ? variableOrder.isLittleEndian : this.use.order;
    const order = number && number.size > 1 ? (orderOf(own) ?? lent ?? unknown()) : orderOf(own);
    if (ends) return { form: ends === "zero" ? "text" : "bytes", typeName: type, order };
    if (number) return { form: element ? "array" : "number", scalar: number, order };
    return type === "text" ? { form: "text", order } : { form: "bytes", typeName: type === "?" ? "unknown" : type };
  }

  #sizeOf({ size, length, element, ends, order }: Shape, count: Term | undefined, at: Term): Term {
    if (size !== undefined) return constant(size);
    if (ends)
      return order ? unknown() : valueRead(this.#record(at, { form: ends === "zero" ? "to zero" : "to low byte" }));
    if (length === "toEnd") return minus(sizeOf(this.use.view), at);
    return count ? times(count, element?.size ?? 1) : unknown();
  }

  #struct({ members = [], size, isNatural, alignment }: Shape, start: Term, name: string | undefined): Placed {
    const value = this.run.newInstance({ isOpen: true });
    const earlier = new Map<string, Term>();
    const padded = (end: Term, boundary: number | undefined) => {
      if (isNatural === false || boundary === 1) return end;
      if (!isNatural || !boundary) return unknown();
      return plus(start, times(convert("ceil", operate("/", minus(end, start), constant(boundary))), boundary));
    };
    let end = start;
    for (const { name: key, offset, shape } of members) {
      const at = offset === undefined ? padded(end, shape.alignment) : plus(start, constant(offset));
      const placed = this.place(shape, at, name === undefined ? key : `${name}.${key}`, earlier);
      for (const [path, term] of valuesIn(this.run, key, shape, placed.value)) earlier.set(path, term);
      defineMember(value, key, shape.bitFields ? unknown() : placed.value);
      end = placed.end;
    }
    return { end: size === undefined ? padded(end, alignment) : plus(start, constant(size)), value };
  }

  #list(
    shape: Shape,
    element: Shape,
    count: Term | undefined,
    start: Term,
    name: string | undefined,
    earlier: Map<string, Term>,
  ): Placed {
    const { run, use } = this;
    const [index, at] = [run.newCell("index", ZERO), run.newCell(name === undefined ? "entry" : `${name}[]`, start)];
    const here = () => termOf(load(run, at));
    const isToEnd = shape.length === "toEnd";
    run.tooLongToUnroll.add(use.node);
    repeat(run, {
      node: use.node,
      test: () =>
        isToEnd ? operate("<", here(), sizeOf(use.view)) : operate("<", load(run, index), count ?? unknown()),
      body: () => {
        store(run, at, this.place(element, here(), `${name ?? ""}[]`, earlier).end);
        store(run, index, operate("+", load(run, index), ONE));
      },
    });
    return { end: here(), value: unknown() };
  }
}

function countIn(length: Shape["length"], earlier: Map<string, Term>): Term | undefined {
  if (typeof length !== "object") return typeof length === "number" ? constant(length) : undefined;
  return "count" in length ? length.count : (earlier.get(length.member) ?? unknown());
}

/** The numbers in a member that a later length may name. */
function* valuesIn(run: Run, path: string, { members, bitFields }: Shape, value: Value): Generator<[string, Term]> {
  if (value.kind !== "instance") {
    yield [path, termOf(value)];
    for (const { name, low, width } of bitFields ?? []) {
      const bits = operate("%", convert("floor", operate("/", value, constant(2 ** low))), constant(2 ** width));
      offerLabel(bits, `${path}.${name}`, 0);
      yield [`${path}.${name}`, bits];
    }
    return;
  }
  for (const { name, shape } of members ?? []) {
    const cell = value.members.get(name);
    if (cell) yield* valuesIn(run, `${path}.${name}`, shape, load(run, cell));
  }
}
