import { addTo } from "../collections";
import { cached } from "../file";
import { type Node, unwrap } from "../syntax/ast";
import { isPrivate } from "./build/state";
import { keyOf, memoryKeyOf } from "./equality";
import { COMMUTATIVE, COMPARISONS, LOGICAL } from "./operators";
import { numberOf, ownNumberOf, plain } from "./plain";
import type { Body, Call, Input, Operation, Unary, Value } from "./values";

/** The operation that makes a value, where the source spells it out and it has one of these operators. */
export function operationOf(given: Value | undefined, ...operators: string[]): Operation | undefined {
  const value = given && plain(given);
  const isWanted = value?.kind === "operation" && (operators.length === 0 || operators.includes(value.operator));
  return isWanted && value.isWritten ? value : undefined;
}

export function unaryOf(given: Value | undefined, ...operators: string[]): Unary | undefined {
  const value = given && plain(given);
  return value?.kind === "unary" && operators.includes(value.operator) ? value : undefined;
}

/** The call that makes a value, where its callee has one of these last names. */
export function callOf(given: Value | undefined, ...names: string[]): Call | undefined {
  const value = given && plain(given);
  return value?.kind === "call" && (names.length === 0 || names.includes(value.name)) ? value : undefined;
}

/** The object of which a value is the field with one of these names. */
export function objectWith(given: Value | undefined, ...names: string[]): Value | undefined {
  const field = given && fieldBehind(given);
  return field && names.includes(field.name) ? field.object : undefined;
}

/** A field is still that field where a call on some path, or in a loop, may have changed it. */
function fieldBehind(given: Value): Input | undefined {
  const value = plain(given);
  if (value.kind === "carried")
    return value.isField && plain(value.next).kind !== "operation" ? fieldBehind(value.start) : undefined;
  if (value.kind === "final") return fieldBehind(value.value);
  if (value.kind === "choice")
    return memoryKeyOf(value.yes) === memoryKeyOf(value.no) ? fieldBehind(value.no) : undefined;
  return value.kind === "input" ? value : undefined;
}

/** Whether a value is worked out at a node, as opposed to being named there. */
export function isSpeltAt(value: Value, node: Node): boolean {
  return unwrap(node) === value.node;
}

/** An operation as one of its operands sees it. */
export interface Side {
  readonly operation: Operation;
  /** For a comparison: as it reads with this operand on the left, and with `==` spelt `===`. */
  readonly operator: string;
  readonly operand: Value;
  readonly operandNode: Node;
  readonly other: Value;
  readonly otherNode: Node;
  /** Also true on the right of an operator that reads the same both ways. */
  readonly isLeft: boolean;
}

const STRICT: Record<string, string> = { "==": "===", "!=": "!==" };
const MIRRORED: Record<string, string> = { "<": ">", "<=": ">=", ">": "<", ">=": "<=" };
const NEGATED: Record<string, string> = { "<": ">=", "<=": ">", ">": "<=", ">=": "<", "===": "!==", "!==": "===" };

export function sidesOf(operation: Operation): [left: Side, right: Side] {
  const { left, right, leftNode, rightNode } = operation;
  const operator = STRICT[operation.operator] ?? operation.operator;
  const isLeft = COMMUTATIVE.has(operator) || COMPARISONS.has(operator);
  const mirrored = MIRRORED[operator] ?? operator;
  return [
    { operation, operator, operand: left, operandNode: leftNode, other: right, otherNode: rightNode, isLeft: true },
    { operation, operator: mirrored, operand: right, operandNode: rightNode, other: left, otherNode: leftNode, isLeft },
  ];
}

/** The comparison that holds where this one has the given outcome. */
export function whereOutcomeIs(holds: boolean, operator: string): string {
  return holds ? operator : (NEGATED[operator] ?? operator);
}

/** An operation of a value that varies with a constant. */
export interface Step extends Side {
  readonly amount: number;
}

function stepping(amountOf: (value: Value) => number | undefined) {
  return (value: Value | undefined, ...operators: string[]): Step | undefined => {
    const operation = operationOf(value);
    if (!operation) return undefined;
    for (const side of sidesOf(operation)) {
      const isWanted = side.isLeft && (operators.length === 0 || operators.includes(side.operator));
      const amount = isWanted ? amountOf(side.other) : undefined;
      if (amount !== undefined && amountOf(side.operand) === undefined) return { ...side, amount };
    }
    return undefined;
  };
}

/** `x & 0xff`, `0xff & x` or `0x80 <= x`, with one of these operators. Its amount may take reading an import. */
export const stepOf = stepping(numberOf);

/** The same, where the file itself shows the amount. */
export const ownStepOf = stepping(ownNumberOf);

/** Only this many operations on one value are kept. */
const MAX_OPERATIONS = 64;

const sidesByOperand = cached((_, { operations }: Body): Map<number, Side[]> => {
  const groups = new Map<number, Side[]>();
  for (const side of operations.flatMap(sidesOf)) {
    const key = side.operand.kind === "constant" ? undefined : keyOf(side.operand);
    if (key !== undefined && (groups.get(key)?.length ?? 0) < MAX_OPERATIONS) addTo(groups, key, side);
  }
  return groups;
});

/** All that a body does with a value and with those equal to it. */
export function operationsOn(value: Value, body = value.at.body): readonly Side[] {
  return sidesByOperand(body.file, body).get(keyOf(value)) ?? [];
}

/** The same, where the other operand is a constant. */
export function stepsOn(value: Value, body = value.at.body): Step[] {
  return operationsOn(value, body).flatMap((side) => {
    const amount = side.isLeft ? numberOf(side.other) : undefined;
    return amount === undefined ? [] : { ...side, amount };
  });
}

/** The uses that do something with this very value, as opposed to naming it. */
export function realUsesOf({ uses }: Value): Value["uses"] {
  return uses.filter(({ role, by }) => role !== "named" && role !== "overwritten" && !isInLocalObject(role, by));
}

function isInLocalObject(role: string, object: Value | undefined): boolean {
  // A list that is taken apart where it is written has no use of its own.
  if (role === "item") return object?.kind === "list" && object.uses.length === 0;
  return role === "kept" && object !== undefined && isPrivate(object);
}

/** The operations that take this very value. */
export function consumersOf(value: Value): Side[] {
  return value.uses.flatMap(({ by, role }) =>
    role === "operand" && by?.kind === "operation" ? sidesOf(by).filter(({ operand }) => operand === value) : [],
  );
}

/** The operation that takes a value, where nothing else does. */
export function soleConsumerOf(value: Value): Side | undefined {
  return realUsesOf(value).length === 1 ? consumersOf(value)[0] : undefined;
}

/** Whether only the truth of a value matters. */
export function isOnlyTested(value: Value, depth = 0): boolean {
  const uses = realUsesOf(value);
  return (
    uses.length > 0 &&
    uses.every(({ role, by }) => {
      if (role === "test" || (by?.kind === "unary" && by.operator === "!")) return true;
      if (by?.kind !== "operation" || !LOGICAL.has(by.operator) || depth > MAX_OPERATIONS) return false;
      return (by.operator === "&&" && by.left === value) || isOnlyTested(by, depth + 1);
    })
  );
}

/** The values that go on as this one: into a choice, into the next pass, or out of a loop. */
export function armsOf(value: Value): readonly Value[] {
  if (value.kind === "choice") return [value.yes, value.no];
  if (value.kind === "carried") return [value.start, value.next];
  return value.kind === "final" ? [value.value] : [];
}

/** The values that one is made from directly. A call's result is not among them. */
export function partsOf(value: Value): readonly Value[] {
  switch (value.kind) {
    case "operation":
      return [value.left, value.right];
    case "unary":
      return [value.operand];
    case "choice":
      return [value.test, value.yes, value.no];
    case "load":
      return [value.access.memory, value.access.position];
    case "call":
      return value.receiver ? [value.receiver, ...value.args] : value.args;
    case "list":
      return value.items;
    default:
      return armsOf(value);
  }
}

/** Only this many of the values behind some others are looked at. */
const MAX_SLICE = 200;

/** Some values and all that they are made from, nearest first. `partsWanted` may name other parts to go on to. */
export function sliceOf(
  roots: readonly Value[],
  partsWanted?: (value: Value) => readonly Value[] | undefined,
): Value[] {
  const seen = new Set(roots.map(plain));
  for (const value of seen) {
    for (const part of partsWanted?.(value) ?? partsOf(value)) if (seen.size < MAX_SLICE) seen.add(plain(part));
  }
  return [...seen];
}
