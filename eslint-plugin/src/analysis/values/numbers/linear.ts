import type { TSESTree } from "@typescript-eslint/utils";
import { countUpTo, only } from "../../collections";
import { type Analysis, cached, perFile, query } from "../../file";
import { CURSOR } from "../../knowledge/hints/numbers";
import { scalarAccessOf } from "../../graph/accessors";
import { bodyOf, memberOf, type Node, unwrap } from "../../syntax/ast";
import { callsIn } from "../../syntax/node-index";
import { type Operation, operationOf } from "../../syntax/operations";
import { numberOf } from "./constants";
import { slotOf } from "../../program/fields";
import { isShared, localHistory } from "../../program/reaching";
import type { Slot } from "../../program/slots";
import type { Write } from "../../program/writes";

/** A value that is not known, though it is known to be the same wherever its key recurs. */
export interface Unknown {
  key: string;
  node: Node;
  factor: number;
}

/** `constant + factor * unknown + ...`, the form that offsets and cursors take. A fraction is an unknown. */
export interface Linear {
  constant: number;
  unknowns: readonly Unknown[];
}

const MAX_UNKNOWNS = 8;

export function fixed(constant: number): Linear {
  return { constant, unknowns: [] };
}

export function times(value: Linear, factor: number): Linear {
  if (factor === 0) return fixed(0);
  return {
    constant: value.constant * factor,
    unknowns: value.unknowns.map((u) => ({ ...u, factor: u.factor * factor })),
  };
}

export function plus(a: Linear, b: Linear): Linear {
  const sums = new Map(a.unknowns.map((unknown) => [unknown.key, unknown]));
  for (const unknown of b.unknowns) {
    const known = sums.get(unknown.key);
    sums.set(unknown.key, known ? { ...known, factor: known.factor + unknown.factor } : unknown);
  }
  return { constant: a.constant + b.constant, unknowns: [...sums.values()].filter(({ factor }) => factor !== 0) };
}

/** `a - b`, where that is a constant. */
export function distance(a: Linear, b: Linear): number | undefined {
  const { constant, unknowns } = plus(a, times(b, -1));
  return unknowns.length === 0 ? constant : undefined;
}

/** Replaces each unknown for which `valueOf` has an answer. */
export function substitute(value: Linear, valueOf: (unknown: Unknown) => Linear | undefined): Linear {
  return value.unknowns.reduce((sum, unknown) => {
    const replacement = valueOf(unknown);
    return plus(sum, replacement ? times(replacement, unknown.factor) : { constant: 0, unknowns: [unknown] });
  }, fixed(value.constant));
}

export function linearKey({ constant, unknowns }: Linear): string {
  return [...unknowns.map(({ key, factor }) => `${String(factor)}*${key}`).sort(), constant].join("+");
}

const shortKeys = perFile(() => new Map<string, string>());

/** Two expressions with the same key have the same value. */
export function valueKey(file: Analysis, node: Node): string {
  const keys = shortKeys(file);
  const long = linearKey(linearOf(file, node));
  const short = keys.get(long) ?? `k${String(keys.size)}`;
  keys.set(long, short);
  return short;
}

export function unknownValue(node: Node, key = `@${node.range.join("-")}`): Linear {
  return { constant: 0, unknowns: [{ key, node, factor: 1 }] };
}

export function linearOf(file: Analysis, wrapped: Node): Linear {
  const node = unwrap(wrapped);
  const constant = numberOf(file, node);
  if (constant !== undefined)
    return Number.isSafeInteger(constant) ? fixed(constant) : unknownValue(node, String(constant));
  const value = computedLinear(file, node);
  return value && value.unknowns.length <= MAX_UNKNOWNS && isExact(value) ? value : unknownValue(node);
}

function isExact({ constant, unknowns }: Linear): boolean {
  return Number.isSafeInteger(constant) && unknowns.every(({ factor }) => Number.isSafeInteger(factor));
}

/** For an offset, which is 0 where it is left out. */
export function linearOrZero(file: Analysis, node: Node | undefined): Linear {
  return node ? linearOf(file, node) : fixed(0);
}

const computedLinear = query(undefined, (file, node: Node): Linear | undefined => {
  const operation = operationOf(node);
  if (operation) return linearOperation(file, operation);
  switch (node.type) {
    case "ThisExpression":
      return unknownValue(node, "this");
    case "AssignmentExpression":
      return node.operator === "=" ? linearOf(file, node.right) : undefined;
    case "UpdateExpression":
      return plus(linearOf(file, node.argument), fixed(node.prefix ? stepOfUpdate(node) : 0));
    case "Identifier":
    case "MemberExpression":
    case "Property": {
      const slot = slotOf(file, node);
      if (slot) return linearRead(file, slot, node);
      if (node.type === "Identifier") return unknownValue(node, node.name);
      if (node.type === "Property" || memberOf(node)) return undefined;
      return unknownValue(node, `${valueKey(file, node.object)}[${valueKey(file, node.property)}]`);
    }
    default:
      return undefined;
  }
});

export function stepOfUpdate({ operator }: TSESTree.UpdateExpression): number {
  return operator === "++" ? 1 : -1;
}

function linearOperation(file: Analysis, { node, operator, left, right }: Operation): Linear {
  const a = linearOf(file, left);
  const b = linearOf(file, right);
  if (operator === "+") return plus(a, b);
  if (operator === "-") return plus(a, times(b, -1));
  if (operator === "*" && a.unknowns.length === 0) return times(b, a.constant);
  if (operator === "*" && b.unknowns.length === 0) return times(a, b.constant);
  if (operator === "<<" && b.unknowns.length === 0 && b.constant >= 0 && b.constant < 16)
    return times(a, 2 ** b.constant);
  return unknownValue(node, `(${valueKey(file, left)}${operator}${valueKey(file, right)})`);
}

/** The value that a write stores, where the file spells it out. */
export function linearWritten(file: Analysis, { site, value }: Write): Linear | undefined {
  if (site.type === "UpdateExpression") return plus(linearOf(file, site.argument), fixed(stepOfUpdate(site)));
  return value && linearOf(file, value);
}

function linearRead(file: Analysis, slot: Slot, read: Node): Linear {
  const object = memberOf(read)?.object;
  const name = `${object ? valueKey(file, object) : ""}#${String(slot.id)}`;
  const isFixed = slot.writes.length <= 1 && slot.writes[0]?.site.type !== "UpdateExpression";
  if (isFixed && !object) return (slot.writes[0] && linearWritten(file, slot.writes[0])) ?? unknownValue(read, name);

  const { writes, isComplete, latest } = localHistory(file, slot, read);
  const mayChangeInCalls = isShared(file, slot, read) && (!isFixed || latest !== undefined || CURSOR.test(slot.name));
  const epoch = (position: number): number => (mayChangeInCalls ? callsBefore(file, read, position) : 0);
  const write = isComplete ? only(writes) : undefined;
  const written = write && epoch(write.time) === epoch(read.range[0]) ? linearWritten(file, write) : undefined;
  return (
    written ??
    unknownValue(read, `${name}:${String(latest?.time)}:${String(writes.length)}:${String(epoch(read.range[0]))}`)
  );
}

const opaqueCallEnds = cached((file, body: Node): number[] =>
  callsIn(file, body)
    .filter((call) => !scalarAccessOf(file, call))
    .map((call) => call.range[1])
    .sort((a, b) => a - b),
);

/** How many calls, any of which might move a shared cursor, end before a position in the reader's function. */
function callsBefore(file: Analysis, read: Node, position: number): number {
  return countUpTo(opaqueCallEnds(file, bodyOf(read)), position, (end) => end);
}
