import type { Analysis } from "../../file";
import { CASE_METHODS } from "../../knowledge/hints/hex";
import { slotOf } from "../../program/fields";
import { callersOf, slotHolding } from "../../program/functions";
import { readsReachedBy, writeAt } from "../../program/reaching";
import {
  bodyOf,
  callOf,
  consumerOf,
  isElement,
  isFunction,
  memberOn,
  methodOf,
  nameOf,
  type Node,
  unwrap,
  writerOf,
} from "../../syntax/ast";
import { between, nodeIndex } from "../../syntax/node-index";
import { comparisonOf } from "../../syntax/operations";
import { constantOf, numberOf } from "../../values/numbers/constants";
import { carriedAt } from "../../values/numbers/loops/carried";
import { concatenationAround, endsInHex, piecesOf } from "./hex-text";

/** How many variables and calls a string is followed through, and how many reads of each. */
const MAX_HOPS = 6;
const MAX_READS = 16;

/** A place where some hex digits are joined to other text. */
export interface HexJoin {
  /** The expression that gives the digits there. */
  piece: Node;
  /** The concatenation, or the call of `join`. */
  joinedAt: Node;
  /** Set for the first digits of a join, which need no zeros to be read back. */
  isFirst?: boolean;
}

/** Follows the digits that an expression gives to each place where they are joined. */
export function joinsOf(file: Analysis, piece: Node, text = piece, hops = 0): HexJoin[] {
  if (hops > MAX_HOPS) return [];
  const follow = (value: Node): HexJoin[] => joinsOf(file, value, value, hops + 1);
  const whole = concatenationAround(text);
  if (whole) {
    const pieces = piecesOf(file, whole);
    if (followsDigits(file, pieces, text)) return [{ piece, joinedAt: whole }];
    const isItem = pieces[0] === text && endsInHex(file, whole);
    const later = isItem ? joinsOf(file, piece, whole, hops + 1) : [];
    return later.length > 0 || writerOf(text) ? later : [{ piece, joinedAt: whole, isFirst: true }];
  }
  const method = memberOn(text);
  const recased = method && CASE_METHODS.has(nameOf(method) ?? "") ? callOf(method) : undefined;
  if (recased) return joinsOf(file, piece === text ? recased : piece, recased, hops + 1);

  const joinedAt = listsTaking(file, text).flatMap((list) => bareJoinsOf(file, list, hops))[0];
  if (joinedAt)
    return arePaddedInList(file, text, joinedAt) ? [] : [{ piece, joinedAt, isFirst: startsList(file, text) }];
  const reads = readsOf(file, text);
  // Code that asks how long the digits are pads them itself.
  if (reads.some((read) => nameOf(memberOn(read) ?? read) === "length")) return [];
  return [...reads, ...(callersGiven(file, text)?.calls.slice(0, MAX_READS) ?? [])].flatMap(follow);
}

/** Whether the code looks for an item of one digit, between making the digits and joining them. */
function arePaddedInList(file: Analysis, text: Node, joinedAt: Node): boolean {
  return between(nodeIndex(file).properties.get("length") ?? [], text.range[1], joinedAt.range[0]).some((length) => {
    const digits = numberOf(file, comparisonOf(length)?.other);
    return digits === 1 || digits === 2;
  });
}

function followsDigits(file: Analysis, pieces: Node[], text: Node): boolean {
  const index = pieces.indexOf(text);
  const before = pieces[index - 1];
  if (before) return endsInHex(file, before);
  // In `hex = digits + hex`, the next pass puts its digits before these.
  const [, after] = pieces;
  const steps = after && pieces.length === 2 ? carriedAt(file, after)?.steps : undefined;
  return steps?.length === 1 && steps.every((step) => piecesOf(file, step)[0] === text);
}

/** The reads of the variable that a value is stored in. */
function readsOf(file: Analysis, value: Node): Node[] {
  const slot = slotHolding(file, value);
  const write = slot?.kind === "variable" ? writeAt(file, slot, consumerOf(value)) : undefined;
  return slot && write ? readsReachedBy(file, slot, write).flatMap((reads) => reads.slice(0, MAX_READS)) : [];
}

function functionReturning(value: Node) {
  const user = consumerOf(value);
  const fn = user.type === "ReturnStatement" ? bodyOf(user) : user;
  return isFunction(fn) ? fn : undefined;
}

function callersGiven(file: Analysis, value: Node) {
  const fn = functionReturning(value);
  return fn && callersOf(file, fn);
}

/** The lists that a value becomes an item of. */
function listsTaking(file: Analysis, value: Node): Node[] {
  const fn = functionReturning(value);
  if (fn) return [fn, ...callersOf(file, fn).references.slice(0, MAX_READS)].flatMap(listMappedBy);
  const user = consumerOf(value);
  if (user.type === "ArrayExpression") return [user];
  const list = listFilledBy(user);
  const reads = (list && slotOf(file, list)?.reads) ?? [];
  return reads.length <= MAX_READS && reads.every((read) => addsOnlyHex(file, read)) ? reads : [];
}

/** Whether an item of a list that is written out has no digits before it. */
function startsList(file: Analysis, item: Node): boolean {
  const list = consumerOf(item);
  if (list.type !== "ArrayExpression") return false;
  const before = list.elements[list.elements.findIndex((each) => each && unwrap(each) === item) - 1];
  return !before || !endsInHex(file, before);
}

function listMappedBy(callback: Node): Node[] {
  const call = consumerOf(callback);
  const name = call.type === "CallExpression" ? methodOf(call)?.name : undefined;
  const isMapping =
    name === "map" || name === "from" || (name === "call" && nameOf(methodOf(call)?.object ?? call) === "map");
  return isMapping ? [call] : [];
}

/** The `list` of `list.push(x)`, `list.unshift(x)` or `list[i] = x`. */
function listFilledBy(step: Node): Node | undefined {
  if (step.type === "AssignmentExpression")
    return step.operator === "=" && isElement(step.left) ? step.left.object : undefined;
  const method = methodOf(step);
  return method?.name === "push" || method?.name === "unshift" ? method.object : undefined;
}

/** Whether a mention of a list leaves it without separators among its items. */
function addsOnlyHex(file: Analysis, list: Node): boolean {
  const step = consumerOf(memberOn(list) ?? list);
  if (listFilledBy(step) !== list) return true;
  const items = step.type === "AssignmentExpression" ? [step.right] : (methodOf(step)?.args ?? []);
  return items.every((item) => endsInHex(file, item));
}

/** The calls of `join("")` on a list. */
function bareJoinsOf(file: Analysis, list: Node, hops: number): Node[] {
  if (hops > MAX_HOPS) return [];
  const member = memberOn(list);
  const call = member && callOf(member);
  const name = member && nameOf(member);
  if (!call) return readsOf(file, list).flatMap((read) => bareJoinsOf(file, read, hops + 1));
  if (name === "reverse" || name === "toReversed") return bareJoinsOf(file, call, hops + 1);
  const [separator] = call.arguments;
  return name === "join" && separator && constantOf(file, separator)?.value === "" ? [call] : [];
}
