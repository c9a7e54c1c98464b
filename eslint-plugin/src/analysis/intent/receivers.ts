import { type Analysis, cached, perFile } from "../file";
import { callsWhere } from "../graph/accessors";
import { valueOf } from "../graph/bodies";
import { slotBehind } from "../graph/definitions";
import { storageOfValue } from "../graph/kinds/storage";
import { namesOf } from "../graph/names";
import { slotsOf } from "../graph/origins";
import { plain } from "../graph/plain";
import { isThis } from "../graph/summaries";
import type { Access, Value } from "../graph/values";
import { saysDataView, saysReader } from "../knowledge/hints/order";
import { DATA_VIEW_METHODS } from "../knowledge/platform/accessors";
import { DATA_VIEW_MEMBERS } from "../knowledge/platform/types";
import { definesMember } from "../program/functions";
import { importedType } from "../program/imports/questions";
import type { Slot } from "../program/slots";
import { closest, isClass, keyName, memberOf, memberOn, type Node } from "../syntax/ast";
import { nodeIndex } from "../syntax/node-index";

/** Only this many of a file's `new` expressions are followed into its imports. */
const MAX_CLASSES = 16;

/**
 * Whether something that is called like a DataView is likely to be one. Wrappers borrow its method names, and have a
 * default order of their own, so an unproven receiver counts only while nothing speaks against it.
 */
export function passesForDataView({ memory, storage: { kind, basis }, at }: Access): boolean {
  if (kind === "dataview" && basis === "proof") return true;
  if (looksLikeWrapper(memory)) return false;
  return kind === "dataview" || (!namesOf(memory).some(saysReader) && !worksWithWrapper(at.body.file));
}

function looksLikeWrapper(receiver: Value): boolean {
  if (slotsOf(receiver).some((slot) => hasForeignMember(receiver.at.body.file, slot))) return true;
  return isInherited(plain(receiver)) && !namesOf(receiver).some(saysDataView);
}

/** Whether the file asks a value for something that no DataView has. `length` shows only that a list may come instead. */
const hasForeignMember = cached((_, { reads }: Slot): boolean =>
  reads.some((read) => {
    const member = memberOn(read);
    const name = member && memberOf(member)?.name;
    return name !== undefined && name !== "length" && !DATA_VIEW_MEMBERS.has(name);
  }),
);

/** A field that only a base class sets could hold anything. */
function isInherited(field: Value): boolean {
  if (field.kind !== "input" || !field.object || !isThis(field.object)) return false;
  const isUnset = slotBehind(field)?.writes.length === 0 && storageOfValue(field).kind !== "dataview";
  return isUnset && Boolean(closest(field.node, isClass)?.superClass);
}

/** A file that uses a wrapper and makes no DataView is most likely handed that wrapper everywhere. */
const worksWithWrapper = perFile((file): boolean => {
  const { calls, callsByName } = nodeIndex(file);
  if (callsByName.has("DataView")) return false;
  const callsWrapper = callsWhere(file, (name) => DATA_VIEW_METHODS.has(name)).some(({ callee, arguments: given }) => {
    const receiver = memberOf(callee)?.object;
    return receiver && given.length > 0 && (definesMember(file, callee) || looksLikeWrapper(valueOf(file, receiver)));
  });
  const made = callsWrapper ? [] : calls.filter(({ type }) => type === "NewExpression").slice(0, MAX_CLASSES);
  return callsWrapper || made.some((instance) => importedType(file, instance, borrowsMethods));
});

function borrowsMethods(_: Analysis, type: Node): boolean {
  return (
    isClass(type) &&
    type.body.body.some(
      (member) => "key" in member && DATA_VIEW_METHODS.has(keyName(member.key, member.computed) ?? ""),
    )
  );
}
