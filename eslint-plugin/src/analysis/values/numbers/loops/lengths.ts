import { isDefined, only } from "../../../collections";
import { type Analysis, cached, query } from "../../../file";
import { storageOf } from "../../../graph/kinds/storage";
import { ANY, between, type Integer, intersection } from "../../../integers/integer";
import { elementTypeNamed } from "../../../knowledge/elements";
import { ALLOCATES, CHANGES_LENGTH, CUTS_WINDOW, KEEPS_LENGTH, ONLY_READS } from "../../../knowledge/list-methods";
import { globalNameOf } from "../../../program/externals";
import { fieldOf, slotOf } from "../../../program/fields";
import { argumentsFor } from "../../../program/functions";
import { ownerOf } from "../../../program/owners";
import { definitionOf, reachingWrites } from "../../../program/reaching";
import type { Slot } from "../../../program/slots";
import {
  type Call,
  consumerOf,
  isCall,
  isElement,
  keyName,
  listLength,
  loopsAround,
  memberOf,
  memberOn,
  methodOf,
  type Node,
  statementOf,
  unwrap,
  writerOf,
} from "../../../syntax/ast";
import { constantOf } from "../constants";
import { guardsAt } from "../guards";
import { fixed, type Linear, linearOf, plus, substitute, times, type Unknown, unknownValue, valueKey } from "../linear";
import { narrowedBy } from "../narrowing";
import { roleOf } from "./repetitions";

const LENGTH_OF = "length of ";
const MAX_CALLERS = 16;

/** How many items a list has. A window is taken to lie inside its source. */
export function lengthOf(file: Analysis, wrapped: Node): Linear {
  const list = unwrap(wrapped);
  return spelledLength(file, list) ?? unknownValue(list, LENGTH_OF + valueKey(file, list));
}

/** Whether an unknown stands for the length of its node, and not for the node's value. */
export function isLength({ key }: Unknown): boolean {
  return key.startsWith(LENGTH_OF);
}

/** Puts `lengthOf(list)` for each `list.length`, so that the two can be compared. */
export function withLengths(file: Analysis, value: Linear): Linear {
  return substitute(value, (unknown) => {
    const member = isLength(unknown) ? undefined : memberOf(unknown.node);
    return member?.name === "length" ? lengthOf(file, member.object) : undefined;
  });
}

function measured(file: Analysis, node: Node): Linear {
  return withLengths(file, linearOf(file, node));
}

const spelledLength = query(undefined, (file, list: Node): Linear | undefined => {
  if (isCall(list)) return lengthMadeBy(file, list);
  if (list.type === "ArrayExpression") {
    const spread = only(list.elements);
    if (spread?.type === "SpreadElement") return lengthOf(file, spread.argument);
    return listLength(list) === undefined ? undefined : fixed(list.elements.length);
  }
  if (list.type === "ObjectExpression") {
    const property = only(list.properties);
    const isArrayLike = property?.type === "Property" && keyName(property.key, property.computed) === "length";
    return isArrayLike ? measured(file, property.value) : undefined;
  }
  const text = constantOf(file, list)?.value;
  if (typeof text === "string") return fixed(text.length);
  const slot = list.type === "Identifier" ? slotOf(file, list) : undefined;
  const write = slot && only(reachingWrites(file, list));
  const given = roleOf(file, write);
  if (given?.role === "list" && given.loop.list) return lengthOf(file, given.loop.list);
  if (!slot || !write?.value) return undefined;
  const length = lengthOf(file, write.value);
  // An empty array is there to be filled, perhaps by code that it is handed to.
  const mayGrow = (length.unknowns.length === 0 && length.constant === 0) || mayBeResized(file, slot);
  return mayGrow && storageOf(file, list).kind !== "typed" ? undefined : length;
});

const mayBeResized = cached((_, { reads }: Slot): boolean => {
  const members = reads.flatMap((read) => memberOn(read) ?? []);
  const measuringLoops = new Set(members.filter((member) => memberOf(member)?.name === "length").map(statementOf));
  return members.some((member) => {
    if (!writerOf(member)) return CHANGES_LENGTH.has(memberOf(member)?.name ?? "");
    // A loop that goes by a list's length fills it, and does not extend it.
    return (
      !isElement(member) ||
      !loopsAround(member).some((loop) => measuringLoops.has(loop) || measuringLoops.has(initOf(loop)))
    );
  });
});

function initOf(loop: Node): Node {
  return (loop.type === "ForStatement" && loop.init) || loop;
}

function lengthMadeBy(file: Analysis, call: Call): Linear | undefined {
  const [first, second, third] = call.arguments;
  const maker = globalNameOf(file, call.callee);
  if (maker === "Array" || elementTypeNamed(maker)) {
    if (maker !== "Array" && third) return measured(file, third);
    if (!first || second) return undefined;
    const { kind } = storageOf(file, first);
    if (kind === "number" || (maker === "Array" && kind === "unknown")) return measured(file, first);
    return maker !== "Array" && unwrap(first).type === "ArrayExpression" ? lengthOf(file, first) : undefined;
  }
  const method = methodOf(call);
  if (!method) return undefined;
  if (KEEPS_LENGTH.has(method.name)) return lengthOf(file, method.object);
  if (CUTS_WINDOW.has(method.name)) return windowLength(file, method.object, first, second);
  const family = globalNameOf(file, method.object);
  if (family === "Buffer" && ALLOCATES.has(method.name)) return first && measured(file, first);
  if (family !== "Array" && !elementTypeNamed(family)) return undefined;
  if (method.name === "from") return first && lengthOf(file, first);
  const isPlain = call.arguments.every(({ type }) => type !== "SpreadElement");
  return method.name === "of" && isPlain ? fixed(call.arguments.length) : undefined;
}

function windowLength(file: Analysis, source: Node, start: Node | undefined, end: Node | undefined): Linear {
  const position = (index: Node): Linear => {
    const value = measured(file, index);
    return value.unknowns.length === 0 && value.constant < 0 ? plus(lengthOf(file, source), value) : value;
  };
  return plus(end ? position(end) : lengthOf(file, source), times(start ? position(start) : fixed(0), -1));
}

/** What the tests of `list.length` that hold at a place leave of it. */
export function guardedLength(file: Analysis, list: Node, at: Node = list): Integer {
  const owner = ownerOf(file, list);
  const fields = owner ? [fieldOf(file, owner, "length"), fieldOf(file, owner, "byteLength")].filter(isDefined) : [];
  const guards = fields.flatMap((field) => guardsAt(file, at, field));
  return intersection(narrowedBy(file, guards, ANY), between(0, Infinity)) ?? ANY;
}

/** The greatest length that the file provides for, by a guard or by what a caller passes. */
export function statedLength(file: Analysis, list: Node, at: Node): number | undefined {
  const { max } = guardedLength(file, list, at);
  if (max < Infinity) return max;
  const parameter = only(reachingWrites(file, list))?.parameter;
  const passed = parameter ? argumentsFor(file, parameter).values.slice(0, MAX_CALLERS) : [];
  const lengths = passed.map((argument) => lengthOf(file, argument)).filter(({ unknowns }) => unknowns.length === 0);
  return lengths.length > 0 ? Math.max(...lengths.map(({ constant }) => constant)) : undefined;
}

/** The items of a list that is written out and never changed. */
export const itemsOf = query(undefined, (file, wrapped: Node): readonly Node[] | undefined => {
  const list = unwrap(wrapped);
  if (list.type === "ArrayExpression") {
    const items = list.elements.filter(isDefined);
    return items.length > 0 && listLength(list) === items.length ? items : undefined;
  }
  const slot = list.type === "Identifier" ? slotOf(file, list) : undefined;
  const definition = slot && definitionOf(file, list);
  const isTable = definition && unwrap(definition).type === "ArrayExpression" && isOnlyRead(file, slot);
  return isTable ? itemsOf(file, definition) : undefined;
});

const isOnlyRead = cached((_, { reads }: Slot): boolean =>
  reads.every((read) => {
    const member = memberOn(read);
    if (member) return !writerOf(member) && (isElement(member) || ONLY_READS.has(memberOf(member)?.name ?? ""));
    const { type } = consumerOf(read);
    return type === "ForOfStatement" || type === "SpreadElement";
  }),
);
