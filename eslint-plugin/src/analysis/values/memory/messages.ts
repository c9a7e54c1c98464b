import { only, wordSet } from "../../collections";
import type { Analysis } from "../../file";
import { LISTENER_METHODS } from "../../knowledge/platform/results";
import { callersOf } from "../../program/functions";
import { originOf, reachingWrites } from "../../program/reaching";
import { consumerOf, isCall, isFunction, memberOf, nameOf, type Node } from "../../syntax/ast";
import { constantOf } from "../numbers/constants";

/** An event's own payload, and the memory under a view that was sent. */
const NOT_FIELDS = wordSet("data buffer");

/** Whether a value is a field of a message from another thread. What a socket receives has no fields. */
export function isFieldOfMessage(file: Analysis, node: Node): boolean {
  const field = memberOf(originOf(file, node));
  return field !== undefined && !NOT_FIELDS.has(field.name) && isMessageData(file, field.object);
}

function isMessageData(file: Analysis, node: Node): boolean {
  const origin = originOf(file, node);
  if (origin.type === "LogicalExpression") return isMessageData(file, origin.left);
  const member = memberOf(origin);
  // Node gives a listener the data itself, and a browser gives it an event.
  return isMessageParameter(file, member?.name === "data" ? member.object : origin);
}

function isMessageParameter(file: Analysis, node: Node): boolean {
  const fn = node.type === "ObjectPattern" ? node.parent : only(reachingWrites(file, node))?.parameter?.fn;
  if (!fn || !isFunction(fn)) return false;
  return [fn, ...callersOf(file, fn).references.slice(0, MAX_REFERENCES)].some((each) =>
    listensForMessages(file, each),
  );
}

const MAX_REFERENCES = 8;

function listensForMessages(file: Analysis, listener: Node): boolean {
  const user = consumerOf(listener);
  if (user.type === "AssignmentExpression") return nameOf(user.left) === "onmessage";
  const [event] = isCall(user) && LISTENER_METHODS.has(nameOf(user.callee) ?? "") ? user.arguments : [];
  return event !== undefined && constantOf(file, event)?.value === "message";
}
