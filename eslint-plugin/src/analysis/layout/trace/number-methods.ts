import { type Order, type Scalar, scalar } from "../../knowledge/elements";
import { type Accessor, BUFFER_METHODS, DATA_VIEW_METHODS } from "../../knowledge/platform/accessors";
import type { Direction } from "../data/records";
import { argumentNode, type Invocation } from "./calls";
import { operate } from "./operators";
import { type Run, valueRead } from "./run";
import { lookedUp } from "./table-lookups";
import { constant, FALSE, isAbsent, numberIn, plus, termOf, TRUE, UNDEFINED, unknown, ZERO } from "./terms";
import type { Bytes, Term, Value } from "./values";

export function orderOf(order: Order | undefined): Term | undefined {
  return order && (order === "LE" ? TRUE : FALSE);
}

/** Whether a value such as "LE" says little-endian. */
export function orderNamedBy(run: Run, name: Value | undefined): Term {
  return name ? operate("===", lookedUp(run, name), constant("LE")) : unknown();
}

export interface NumberAccess {
  view: Bytes;
  direction: Direction;
  scalar: Omit<Scalar, "name" | "size"> & { size?: number };
  /** In bytes, where `scalar` has none. */
  width?: Value;
  order: Term;
  isOrderOmitted?: boolean;
  /** From the start of the view. */
  at: Term;
  /** Which argument a write stores. */
  valueIndex?: number;
}

export function numberAccess(run: Run, call: Invocation, details: NumberAccess): Value {
  const {
    view,
    direction,
    scalar: { kind, isBigInt, size: fixed },
    width,
    order,
    at,
    valueIndex = 0,
  } = details;
  const given = fixed ?? numberIn(width);
  const size = given !== undefined && Number.isInteger(given) && given > 0 && given <= 64 ? given : undefined;
  view.isAssumed = false;
  const access = run.access(call.node, {
    view,
    direction,
    offset: plus(view.start, at),
    ...(size === undefined
      ? { form: "bytes", typeName: kind, size: termOf(width) }
      : { form: "number", scalar: scalar(kind, size, isBigInt), size: constant(size) }),
    ...(size === 1 ? {} : { order, isOrderOmitted: details.isOrderOmitted }),
    ...(direction === "write" ? { value: call.args[valueIndex], valueNode: argumentNode(call, valueIndex) } : {}),
  });
  return direction === "read" ? valueRead(access) : UNDEFINED;
}

export function offsetIn(value: Value | undefined): Term {
  return isAbsent(value) ? ZERO : termOf(value);
}

/** A DataView's or a Buffer's method. `order` is given where the name leaves it out. */
export function callNumberMethod(
  run: Run,
  call: Invocation,
  view: Bytes,
  name: string,
  order?: Term,
): Value | undefined {
  const onView = DATA_VIEW_METHODS.get(name);
  const onBuffer = BUFFER_METHODS.get(name);
  if (call.rest) return undefined;
  return onView ? callOnView(run, call, view, onView) : onBuffer && callOnBuffer(run, call, view, onBuffer, order);
}

function callOnView(run: Run, call: Invocation, view: Bytes, accessor: Accessor): Value | undefined {
  const { direction } = accessor;
  const flagIndex = direction === "read" ? 1 : 2;
  const [at, flag] = [call.args[0], call.args[flagIndex]];
  if (call.args.length < flagIndex || (at?.kind === "constant" && typeof at.value === "boolean")) return undefined;
  const order = !flag || flag.kind === "constant" ? constant(Boolean(flag?.value)) : termOf(flag);
  const isOrderOmitted = isAbsent(flag);
  return numberAccess(run, call, {
    view,
    direction,
    scalar: accessor,
    order,
    isOrderOmitted,
    at: offsetIn(at),
    valueIndex: 1,
  });
}

function callOnBuffer(run: Run, call: Invocation, view: Bytes, accessor: Accessor, given?: Term): Value {
  const { direction, size } = accessor;
  const [offset, width] = call.args.slice(direction === "read" ? 0 : 1);
  const [at, order] = [offsetIn(offset), given ?? orderOf(accessor.order) ?? TRUE];
  const value = numberAccess(run, call, { view, direction, scalar: accessor, width, order, at });
  return direction === "read" ? value : plus(at, size === undefined ? termOf(width) : constant(size));
}
