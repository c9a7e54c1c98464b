import type { Analysis } from "../file";
import { importedValue } from "../program/imports/questions";
import type { Node } from "../syntax/ast";
import { valueOf } from "./bodies";
import { definitionOf } from "./definitions";
import { fact } from "./fact";
import { itemsOf } from "./lists";
import { isInside } from "./make";
import { apply, applyUnary, type Concrete, goesOn, isNumeric, LOGICAL, type Numeric } from "./operators";
import { valueAfterCall } from "./summaries";
import type { Choice, Primitive, Value } from "./values";

/**
 * The value that this one merely stands for: a constant of an outer scope, a field that a call has moved or left alone,
 * a choice that is no choice, or a variable that a loop does not change. Ask for it before looking at a value's kind.
 */
export function plain(value: Value): Value {
  return (mayStandIn(value) && standIn(value)) || value;
}

function mayStandIn(value: Value): boolean {
  const { kind } = value;
  if (kind === "input") return !value.parameter && (value.object ?? value.slot ?? value.after) !== undefined;
  if (kind === "load") return value.access.position.kind === "constant" || value.copied !== undefined;
  return kind === "choice" || kind === "carried" || kind === "final";
}

const standIn = fact<Value, Value | undefined>(undefined, (value) => {
  const other = nearestStandIn(value);
  return other && other !== value ? plain(other) : undefined;
});

function nearestStandIn(value: Value): Value | undefined {
  switch (value.kind) {
    case "input":
      return (value.after && valueAfterCall(value, value.after)) ?? definitionOf(value);
    case "choice":
      return chosenArm(value);
    case "carried":
      return plain(value.next) === value ? value.start : undefined;
    case "final":
      return isInside(plain(value.value), value.loop) ? undefined : value.value;
    case "load": {
      const { memory, position, api } = value.access;
      const index = ownNumberOf(position);
      return index !== undefined && (api === "element" || api === "item") ? itemsOf(memory)?.[index] : undefined;
    }
    default:
      return undefined;
  }
}

function chosenArm({ test, yes, no }: Choice): Value | undefined {
  const outcome = ownConstantOf(test);
  if (outcome) return outcome.value ? yes : no;
  const mayBeSame = [yes, no].some(({ kind }) => kind === "input" || kind === "choice" || kind === "final");
  return mayBeSame && plain(yes) === plain(no) ? yes : undefined;
}

/** Wrapped, because `undefined` is itself a constant. */
export interface Known {
  readonly value: Primitive;
}

function folding(mayImport: boolean): (value: Value) => Known | undefined {
  const concrete = (value: Value): Concrete | undefined => {
    const known = constantIn(value);
    return known && (known.value ?? null);
  };
  const compute = (value: Value): Concrete | undefined => {
    if (value.kind === "unary") {
      const operand = concrete(value.operand);
      return operand === undefined ? undefined : applyUnary(value.operator, operand);
    }
    if (value.kind !== "operation") return undefined;
    const { operator, left, right } = value;
    // The cheaper side goes first, so that an import is not read in vain.
    const [first, second] = LOGICAL.has(operator) || right.kind === "input" ? [left, right] : [right, left];
    const known = concrete(first);
    if (known === undefined) return undefined;
    if (LOGICAL.has(operator)) return goesOn(operator, known) ? concrete(right) : known;
    const other = concrete(second);
    // Only the 1 of `n++` and the -1 of `~n` go with either kind of number.
    const throws =
      typeof known !== typeof other && isNumeric(known) && isNumeric(other) && value.rightNode !== value.node;
    if (other === undefined || throws) return undefined;
    return first === left ? apply(operator, known, other) : apply(operator, other, known);
  };
  const folded = fact<Value, Known | undefined>(undefined, (value) => {
    if (value.kind === "input") return importedValue(value.at.body.file, value.node, constantAt);
    const result = compute(value);
    return result === undefined ? undefined : { value: result };
  });
  const constantIn = (given: Value): Known | undefined => {
    const value = plain(given);
    if (value.kind === "constant") return value;
    const mayFold = value.kind === "operation" || value.kind === "unary";
    return mayFold || (mayImport && value.kind === "input" && !value.parameter) ? folded(value) : undefined;
  };
  return constantIn;
}

/** The constant that a value always is. It may take reading an imported file. */
export const constantOf = folding(true);

/** The same, where the file itself shows it. For a search through code that mostly has nothing to do with bytes. */
export const ownConstantOf = folding(false);

export function constantAt(file: Analysis, node: Node): Known | undefined {
  const known = node.type === "Literal" && !("regex" in node) ? node : constantOf(valueOf(file, node));
  return known && { value: known.value };
}

export function numericOf(value: Value | undefined): Numeric | undefined {
  const known = value && constantOf(value)?.value;
  return isNumeric(known) ? known : undefined;
}

/** With a bigint rounded to a number. */
export function numberOf(value: Value | undefined): number | undefined {
  const known = numericOf(value);
  return known === undefined ? undefined : Number(known);
}

export function ownNumberOf(value: Value | undefined): number | undefined {
  const known = value && ownConstantOf(value)?.value;
  return isNumeric(known) ? Number(known) : undefined;
}

/** What a variable holds before it is first written, or a function gives where it returns nothing. */
export function isUnset(value: Value): boolean {
  return value.kind === "constant" && (value.value === undefined || value.value === null);
}
