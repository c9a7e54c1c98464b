import { isDefined } from "../collections";
import type { Analysis } from "../file";
import { LENGTHS } from "../knowledge/list-methods";
import { ADDS_ITEM, COLLECTS_RESULTS, GIVES_ITEM, KEEPS_ITEMS } from "../knowledge/number-consumers";
import { globalNameOf } from "../program/externals";
import { slotOf } from "../program/fields";
import { argumentsFor } from "../program/functions";
import type { Slot } from "../program/slots";
import {
  bodyOf,
  callOf,
  consumerOf,
  isCall,
  isCondition,
  isElement,
  memberOn,
  methodOf,
  nameOf,
  type Node,
  unwrap,
  writerOf,
} from "../syntax/ast";
import { parameterPattern, parametersOf } from "../syntax/declarations";
import { operationOn } from "../syntax/operations";
import { repetitionAt, repetitionCalling } from "../values/numbers/loops/repetitions";
import { type Holder, holderOf } from "./flow-holders";

/** How many names and makers of one list are followed. */
const MAX_MENTIONS = 16;

/** The list that a value is put into by a literal, by `push`, or as the result of a `map` callback. */
export function listFilledWith(file: Analysis, value: Node): Node | undefined {
  const above = value.parent;
  if (!above) return undefined;
  if (above.type === "ArrayExpression") return wrappingArray(file, above) ?? above;
  const method = methodOf(above);
  if (method?.args.includes(value)) {
    if (method.name === "of" && globalNameOf(file, method.object) !== undefined) return above;
    return ADDS_ITEM.has(method.name) ? method.object : undefined;
  }
  const isResult = above.type === "ReturnStatement" || above.type === "ArrowFunctionExpression";
  const call = isResult ? repetitionCalling(file, bodyOf(value))?.node : undefined;
  return call && COLLECTS_RESULTS.has(methodOf(call)?.name ?? "") ? call : undefined;
}

/** The `new Uint32Array([...])` or `Buffer.from([...])` around a literal. */
function wrappingArray(file: Analysis, literal: Node): Node | undefined {
  const user = consumerOf(literal);
  if (!isCall(user) || globalNameOf(file, user.callee) === undefined) return undefined;
  return user.type === "NewExpression" || nameOf(user.callee) === "from" ? user : undefined;
}

export interface ListMentions {
  holders: Holder[];
  /** Expressions that make the list. */
  makers: Node[];
  /** Whether it may come from somewhere that the file does not show. */
  isOpen: boolean;
}

/** Where to start from, to find all that is done with a list: its names here, in callers, and where it is made. */
export function mentionsOfList(file: Analysis, list: Node): ListMentions {
  const mentions: ListMentions = { holders: [], makers: [], isOpen: false };
  const slots = new Set<Slot>();
  const pending = [list];
  for (const wrapped of pending) {
    if (pending.length > MAX_MENTIONS) return { ...mentions, isOpen: true };
    const node = unwrap(wrapped);
    const slot = slotOf(file, node);
    if (node.type === "AssignmentExpression") pending.push(node.left);
    else if (node.type === "ArrayExpression" || isCall(node)) mentions.makers.push(node);
    else if (!slot) mentions.isOpen = true;
    if (!slot || slots.has(slot)) continue;
    slots.add(slot);
    mentions.holders.push(holderOf(file, slot, slot.name));
    if (slot.writes.length === 0) mentions.isOpen = true;
    for (const { value, parameter } of slot.writes.slice(0, MAX_MENTIONS)) {
      const passed = parameter ? argumentsFor(file, parameter) : { values: value ? [value] : [], isOpen: !value };
      pending.push(...passed.values.slice(0, MAX_MENTIONS));
      if (passed.isOpen) mentions.isOpen = true;
    }
  }
  return mentions;
}

export interface ItemUses {
  /** Expressions whose value is an item. */
  items: Node[];
  /** The call of `join` that turns the items into text. */
  joinedAt?: Node;
  /** Expressions whose value is another list of the same items. */
  lists: Node[];
}

const UNTOUCHED: ItemUses = { items: [], lists: [] };

/** What one use of a list takes out of it. Undefined where that cannot be followed. */
export function itemUsesAt(file: Analysis, list: Node): ItemUses | undefined {
  const user = consumerOf(list);
  if (memberOn(list)) return usesThroughMember(file, user);
  if (user.type === "ForOfStatement")
    return readsOf(file, [user.left.type === "VariableDeclaration" ? user.left.declarations[0].id : user.left]);
  if (user.type === "VariableDeclarator" && user.id.type === "ArrayPattern")
    return readsOf(file, user.id.elements.filter(isDefined));
  if (user.type === "SpreadElement")
    return user.parent.type === "ArrayExpression" ? { items: [], lists: [user.parent] } : undefined;
  return isCondition(list) ? UNTOUCHED : undefined;
}

function usesThroughMember(file: Analysis, member: Node): ItemUses | undefined {
  if (isElement(member)) return writerOf(member) && !operationOn(member) ? UNTOUCHED : { items: [member], lists: [] };
  const name = nameOf(member) ?? "";
  if (LENGTHS.has(name) || ADDS_ITEM.has(name)) return UNTOUCHED;
  const call = callOf(member);
  if (!call) return undefined;
  if (name === "join") return { items: [], lists: [], joinedAt: call };
  if (GIVES_ITEM.has(name)) return { items: [call], lists: [] };
  const lists = KEEPS_ITEMS.has(name) ? [call] : [];
  const callback = repetitionAt(file, call)?.callback;
  if (!callback) return lists.length > 0 ? { items: [], lists } : undefined;
  const item = parametersOf(callback.fn)[callback.item];
  const uses = readsOf(file, item ? [parameterPattern(item)] : []);
  return uses && { items: uses.items, lists };
}

function readsOf(file: Analysis, names: Node[]): ItemUses | undefined {
  const slots = names.map((name) => (name.type === "Identifier" ? slotOf(file, name) : undefined));
  return slots.every(isDefined) ? { items: slots.flatMap(({ reads }) => reads), lists: [] } : undefined;
}
