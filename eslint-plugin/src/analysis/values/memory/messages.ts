import { only } from "../../collections";
import type { Analysis } from "../../file";
import { saysEvent } from "../../knowledge/hints/memory";
import { LISTENER_METHODS } from "../../knowledge/platform/results";
import { importOf } from "../../program/externals";
import { callersOf } from "../../program/functions";
import { originOf, reachingWrites } from "../../program/reaching";
import { consumerOf, isCall, isFunction, memberOf, nameOf, type Node } from "../../syntax/ast";
import { hasOwnMembers } from "../kinds/looks";
import { storageOf } from "../kinds/storage";
import { constantOf } from "../numbers/constants";

/** Whether a value is a field of a message from another thread. What a socket receives has no fields. */
export function isFieldOfMessage(file: Analysis, node: Node): boolean {
  const field = memberOf(originOf(file, node));
  if (field && importOf(file, field.object)?.name === "workerData") return true;
  if (field?.name === "buffer") return isRecordMessage(file, field.object);
  return field !== undefined && field.name !== "data" && isMessageData(file, field.object);
}

/** The `buffer` of a message that has other fields is one of them, and not the memory under a view that was sent. */
function isRecordMessage(file: Analysis, node: Node): boolean {
  const isRecord = storageOf(file, node).kind === "unknown" && hasOwnMembers(file, node);
  return isRecord && (isMessageData(file, node) || saysEvent(nameOf(node)));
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
