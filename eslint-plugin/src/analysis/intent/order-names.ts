import { only } from "../collections";
import { numberMovedBy } from "../facts/accesses";
import { callOf, realUsesOf, stepsOn } from "../graph/match";
import { namesOf } from "../graph/names";
import { constantOf, numberOf } from "../graph/plain";
import { commentsAround, namesAround, type Placed } from "../graph/sites";
import type { Access, Value } from "../graph/values";
import type { Order } from "../knowledge/elements";
import {
  ANY_ORDER_COMMENT,
  FLAG_NAMES,
  FUNCTION_NAMES,
  MAY_NAME_FLAG,
  MAY_NAME_ORDER,
  mentionsOrder,
  ORDER_COMMENTS,
  ORDER_MARKS,
  saysOrderHolder,
  saysQuestion,
  saysSourceOrder,
  saysSwap,
  saysTag,
  saysTargetOrder,
  SIGNATURE_TEXT,
  TAG_TEXT,
} from "../knowledge/hints/order";
import { MAKES_TEXT } from "../knowledge/number-consumers";

// What names, comments and familiar constants say about the order of an access.

const ORDERS: readonly Order[] = ["LE", "BE"];

type Moving = Pick<Access, "node" | "at" | "direction" | "written">;

/** The order that a function of this name handles. */
export function orderNamedBy(name: string): Order | undefined {
  const orders = MAY_NAME_ORDER.test(name) ? ORDERS.filter((each) => FUNCTION_NAMES[each](name)) : [];
  return saysQuestion(name) ? undefined : only(orders);
}

/** The order that the name of a function around an access declares for it. */
export function declaredOrderOf(access: Moving): { order: Order; name: string } | undefined {
  const name = namesAround(access).find(orderNamedBy) ?? "";
  const order = orderNamedBy(name);
  const namesOtherSide = access.direction === "read" ? saysTargetOrder : saysSourceOrder;
  return order && !namesOtherSide(name) ? { order, name } : undefined;
}

/** The order that a flag of this name stands for when it is true. */
export function orderWhenTrue(name: string): Order | undefined {
  return MAY_NAME_FLAG.test(name) ? ORDERS.find((order) => FLAG_NAMES[order](name)) : undefined;
}

export function namesFlag(name: string): boolean {
  return MAY_NAME_FLAG.test(name) && (orderWhenTrue(name) !== undefined || saysOrderHolder(name));
}

/** The orders that a comment on the line of an access, or just above it, names. */
export function commentedOrdersOf(access: Placed): Order[] {
  const comments = commentsAround(access);
  return ORDERS.filter((order) => ORDER_COMMENTS[order].test(comments));
}

export function hasOrderComment(access: Placed): boolean {
  return ANY_ORDER_COMMENT.test(commentsAround(access));
}

/** Whether an access, or a function around it, is named for an order or for a swap. */
export function isNamedForOrder(access: Moving): boolean {
  const names = [...namesAround(access), ...(access.written ? [] : namesOf(numberMovedBy(access)))];
  return names.some((name) => mentionsOrder(name) || saysSwap(name));
}

/** The constant that an access writes, or those that what it reads is matched with. */
function constantsMetBy(access: Moving): number[] {
  const written = numberOf(access.written);
  if (access.written) return written === undefined ? [] : [written];
  return stepsOn(numberMovedBy(access)).flatMap(({ operator, amount }) => (operator.endsWith("==") ? amount : []));
}

/** Magic numbers and tags keep one order in any format, so that they spell their text, and so do checksums. */
export function isTag(access: Moving): boolean {
  const constants = constantsMetBy(access);
  if (constants.length > 1 || constants.some((constant) => constant > 0xff)) return true;
  const value = numberMovedBy(access);
  return [...namesOf(value), callOf(value)?.name, ...namesAround(access)].some(saysTag);
}

/** Whether a read is matched with a byte-order mark, or with a signature by a function that asks what the data is. */
export function findsOutFormat(access: Moving): boolean {
  const asks = namesAround(access).some(saysQuestion);
  return constantsMetBy(access).some((constant) => ORDER_MARKS.includes(constant) || (constant > 0xff && asks));
}

/** Whether a field is a character, which has the order of its text's encoding. */
export function isCharacterCode(access: Moving): boolean {
  if (access.written) return callOf(access.written, "charCodeAt", "codePointAt") !== undefined;
  return realUsesOf(numberMovedBy(access)).some(({ by }) => MAKES_TEXT.has(callOf(by)?.global ?? ""));
}

/** Whether an access writes or looks for a text such as "RIFF", or a constant that is the same in both orders. */
export function hasNeutralConstant(access: Access): boolean {
  if (isMadeFromTag(access.written)) return true;
  return constantsMetBy(access).some((constant) => {
    if (access.scalar?.kind === "float") return constant === 0;
    const bytes = Array.from({ length: access.size }, (_, rank) => Math.floor(constant / 256 ** rank) & 0xff);
    const text = String.fromCharCode(...bytes.toReversed());
    const isSignature = access.order === "BE" && SIGNATURE_TEXT.test(text);
    return new Set(bytes).size === 1 || TAG_TEXT.test(text) || isSignature;
  });
}

/** `fourCC("RIFF")`. */
function isMadeFromTag(value: Value | undefined): boolean {
  const text = only(callOf(value)?.args);
  const tag = text && constantOf(text)?.value;
  return typeof tag === "string" && TAG_TEXT.test(tag);
}
