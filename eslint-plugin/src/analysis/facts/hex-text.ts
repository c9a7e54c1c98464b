import { only } from "../collections";
import { fact } from "../graph/fact";
import { callOf } from "../graph/match";
import { constantOf, numberOf, plain } from "../graph/plain";
import { resultOf } from "../graph/summaries";
import type { Call, Operation, Use, Value } from "../graph/values";
import { CASE_METHODS, PADDING_METHODS } from "../knowledge/hints/hex";
import type { Node } from "../syntax/ast";
import { followUses, listFilledBy, originsOf } from "./flow";

/** The `x` of `x.toString(16)`, through any change of case. */
export function numberInHex(text: Value): Value | undefined {
  const call = callOf(text);
  if (call?.receiver && CASE_METHODS.has(call.name)) return numberInHex(call.receiver);
  return call?.name === "toString" && numberOf(only(call.args)) === 16 ? call.receiver : undefined;
}

function isEmptyText(value: Value | undefined): boolean {
  return value !== undefined && constantOf(value)?.value === "";
}

/** Whether a string always ends in the hex digits of a number, padded or not. One that a loop builds may start empty. */
const endsInHex: (text: Value) => boolean = fact<Value, boolean>(false, (given) => {
  const text = plain(given);
  switch (text.kind) {
    case "operation":
      return text.operator === "+" && endsInHex(isEmptyText(text.right) ? text.left : text.right);
    case "choice":
      return endsInHex(text.yes) && endsInHex(text.no);
    case "carried":
      return endsInHex(text.next);
    case "final":
      return endsInHex(text.value);
    default:
      return text.kind === "call" && givesHex(text);
  }
});

function givesHex(call: Call): boolean {
  if (numberInHex(call)) return true;
  const padded = PADDING_METHODS.has(call.name) ? call.receiver : undefined;
  const inner = padded ?? resultOf(call);
  return inner !== undefined && endsInHex(inner);
}

/** A place where some hex digits are joined to other text. */
export interface HexJoin {
  /** The expression that gives the digits there. */
  readonly piece: Node;
  /** The whole concatenation, or the call of `join`. */
  readonly joinedAt: Value;
  /** Set for the first digits of a join, which need no zeros to be read back. */
  readonly isFirst: boolean;
}

const MAX_JOINS = 32;

/** Null where the code asks how long the digits are, and so pads them itself. */
export const joinsOf: (digits: Value) => readonly HexJoin[] | null = followUses<readonly HexJoin[] | null>({
  none: [],
  unknown: [],
  merge: (a, b) => a && b && [...a, ...b].slice(0, MAX_JOINS),
  consumed(digits, use) {
    const { role, by, holder } = use;
    if (role === "object") return holder?.name === "length" ? null : [];
    if (by?.kind === "call" && role === "receiver" && CASE_METHODS.has(by.name)) return joinsOf(by);
    return by?.kind === "operation" && by.operator === "+" ? inConcatenation(digits, use, by) : [];
  },
  joined: (call) => (isEmptyText(call.args[0]) ? [{ piece: call.node, joinedAt: call, isFirst: false }] : []),
  listed(list, use, items) {
    const joins = holdsOnlyHex(list) ? items() : [];
    const isBareJoin = ({ piece, joinedAt }: HexJoin): boolean => piece === joinedAt.node;
    return joins && joins.filter(isBareJoin).map((join) => ({ ...join, piece: use.node, isFirst: startsList(use) }));
  },
});

function inConcatenation(digits: Value, { node: piece }: Use, sum: Operation): readonly HexJoin[] | null {
  const { left, right } = sum;
  const joinedAt = wholeOf(sum);
  const inTheirPlace = (): readonly HexJoin[] | null => joinsOf(sum)?.map((join) => ({ ...join, piece })) ?? null;
  if (right === digits) return isEmptyText(left) ? inTheirPlace() : [{ piece, joinedAt, isFirst: !endsInHex(left) }];
  // In `hex = digits + hex`, the next pass puts its digits before these.
  if (right.kind === "carried" && right.next === sum) return [{ piece, joinedAt, isFirst: false }];
  const later = endsInHex(sum) ? inTheirPlace() : [];
  return later?.length === 0 ? [{ piece, joinedAt, isFirst: true }] : later;
}

function wholeOf(sum: Value): Value {
  const outer = sum.uses.find(({ by }) => by?.kind === "operation" && by.operator === "+")?.by;
  return outer ? wholeOf(outer) : sum;
}

/** Whether nothing that is added to a list separates its items. */
function holdsOnlyHex(list: Value): boolean {
  const uses = originsOf(list).origins.flatMap((origin) => origin.uses);
  const added = uses.flatMap(({ role, by, access }) => {
    const isPush = role === "receiver" && by?.kind === "call" && listFilledBy({ role: "argument", by, access });
    return isPush ? by.args : (access?.written ?? []);
  });
  return added.every(endsInHex);
}

/** Whether an item of a list that is written out has no digits before it. */
function startsList({ by: list, node }: Use): boolean {
  const before = list?.kind === "list" ? list.items[list.itemNodes.indexOf(node) - 1] : undefined;
  return list?.kind === "list" && !(before && endsInHex(before));
}
