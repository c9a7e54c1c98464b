import { only } from "../../collections";
import { type Analysis, perFile } from "../../file";
import type { Order } from "../../knowledge/elements";
import {
  ANY_ORDER_COMMENT,
  FLAG_NAMES,
  FUNCTION_NAMES,
  MAY_NAME_FLAG,
  MAY_NAME_ORDER,
  ORDER_COMMENTS,
  saysOrderHolder,
  saysQuestion,
  saysSourceOrder,
  saysTargetOrder,
} from "../../knowledge/hints/order";
import { type FunctionNode, isFunction, type Node } from "../../syntax/ast";
import { functionNameAround, givenName } from "../../syntax/names";
import { commentsAbout } from "../../syntax/text";

const ORDERS: readonly Order[] = ["LE", "BE"];

export function opposite(order: Order): Order {
  return order === "LE" ? "BE" : "LE";
}

/** The order that the name of the function around an access declares for it. */
export function declaredOrder(access: Node, direction: "read" | "write"): Order | undefined {
  const name = functionNameAround(access);
  const order = MAY_NAME_ORDER.test(name ?? "") ? only(ORDERS.filter((each) => FUNCTION_NAMES[each](name))) : undefined;
  if (!order || saysQuestion(name)) return undefined;
  const namesOtherSide = direction === "read" ? saysTargetOrder(name) : saysSourceOrder(name);
  return namesOtherSide ? undefined : order;
}

export function functionsNamedForOrder(file: Analysis): FunctionNode[] {
  return functionsIn(file).filter((fn) => {
    const name = givenName(fn) ?? "";
    return MAY_NAME_ORDER.test(name) && ORDERS.some((order) => FUNCTION_NAMES[order](name));
  });
}

export const functionsIn = perFile((file): FunctionNode[] =>
  [...new Set<Node>(file.sourceCode.scopeManager?.scopes.map(({ block }) => block))].filter(isFunction),
);

/** The order that a flag of this name stands for when it is true. */
export function orderWhenTrue(name: string | undefined): Order | undefined {
  return MAY_NAME_FLAG.test(name ?? "") ? ORDERS.find((order) => FLAG_NAMES[order](name)) : undefined;
}

export function namesFlag(name: string): boolean {
  return MAY_NAME_FLAG.test(name) && (orderWhenTrue(name) !== undefined || saysOrderHolder(name));
}

/** Whether a comment on a node's line, or just above it, names an order. */
export function isCommentedAs(file: Analysis, node: Node, order: Order): boolean {
  return ORDER_COMMENTS[order].test(commentsAbout(file, node));
}

export function hasOrderComment(file: Analysis, node: Node): boolean {
  return ANY_ORDER_COMMENT.test(commentsAbout(file, node));
}
