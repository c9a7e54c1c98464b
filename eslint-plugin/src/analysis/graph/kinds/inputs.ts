import { type Analysis, perFile, query } from "../../file";
import { saysPrivate } from "../../knowledge/hints/memory";
import type { Parameter } from "../../program/callers";
import { mayBeWrittenElsewhere, slotOf } from "../../program/fields";
import { argumentsFor } from "../../program/functions";
import type { Slot } from "../../program/slots";
import { storageOfInstance } from "../../program/types/declared";
import { hinted, join, joinAll, NOTHING, OBJECT, refine, type Storage, UNKNOWN } from "../../program/types/storage";
import type { Write } from "../../program/writes";
import { isClass, isFunction, memberOf } from "../../syntax/ast";
import { isGetter } from "../../syntax/declarations";
import { givenName } from "../../syntax/names";
import { nodeIndex } from "../../syntax/node-index";
import { slotBehind } from "../definitions";
import { originOf } from "../origins";
import { isThis } from "../summaries";
import type { Input, Unknown, Value } from "../values";
import { storageGivenToCallback, storageOfBuiltInField } from "./built-ins";
import { importedStorage } from "./imported";
import { storageOf, storageOfValue, storageReturnedBy } from "./storage";

export const FROM_OUTSIDE: Storage = { ...UNKNOWN, span: "outside" };

/** What a parameter, a field or a variable of another function holds. */
export function storageOfInput(value: Input): Storage {
  const { name, node, object, parameter, at } = value;
  const { file } = at.body;
  if (parameter) return storageOfParameter(file, parameter);
  if (isThis(value)) return storageOfInstance(file, node) ?? UNKNOWN;
  const builtIn = object && storageOfBuiltInField(name, object, memberOf(node)?.object);
  if (builtIn) return builtIn;
  const slot = slotBehind(value);
  const written = slot ? storageOfSlot(file, slot) : UNKNOWN;
  if (slot && slot.writes.length > 0 && slot.kind !== "import") return written;
  const imported = refine(importedStorage(file, node) ?? UNKNOWN, written);
  return object && imported.span !== "whole" && isFromOutside(object) ? { ...imported, span: "outside" } : imported;
}

function isFromOutside(object: Value): boolean {
  return originOf(object).kind !== "call" && storageOfValue(object).span === "outside";
}

/** Where the graph has lost track of a name, as after an `await` or in a `catch`, it holds one of the values written to it. */
export function storageOfUnfollowed({ fn, node, at: { body } }: Unknown): Storage {
  if (fn ?? isClass(node)) return OBJECT;
  const slot = slotOf(body.file, node);
  return slot ? storageOfSlot(body.file, slot) : UNKNOWN;
}

export const storageOfSlot = query(
  UNKNOWN,
  (file, slot: Slot): Storage => {
    const written = slot.writes.length > 0 ? joinAll(slot.writes.map((write) => storageOfWrite(file, write))) : UNKNOWN;
    return mayBeReplaced(file, slot, written) ? hinted(written) : written;
  },
  NOTHING,
);

const assignsToThis = perFile((file) =>
  (nodeIndex(file).callsByName.get("assign") ?? []).some((call) => call.arguments[0]?.type === "ThisExpression"),
);

/** Whether code that cannot be tied to a field's owner may store something else in it. */
function mayBeReplaced(file: Analysis, slot: Slot, { kind, basis }: Storage): boolean {
  if (slot.kind !== "field" || !slot.isExposed || basis === "hint" || kind === "nothing") return false;
  // Whatever takes a DataView's place must have its methods, which is all that a fix relies on.
  return kind !== "dataview" && (mayBeWrittenElsewhere(file, slot) || assignsToThis(file));
}

function storageOfWrite(file: Analysis, { value, parameter, site }: Write): Storage {
  if (parameter) return storageOfParameter(file, parameter);
  if (!value) return site.type === "UpdateExpression" ? NOTHING : UNKNOWN;
  if (isFunction(value)) return isGetter(value) ? storageReturnedBy(file, value) : OBJECT;
  return isClass(value) ? OBJECT : storageOf(file, value);
}

function storageOfParameter(file: Analysis, parameter: Parameter): Storage {
  const given = storageGivenToCallback(file, parameter);
  if (given) return given;
  const { values, isOpen } = argumentsFor(file, parameter);
  const passed = joinAll(values.map((argument) => storageOf(file, argument)));
  if (!isOpen) return passed;
  if (values.length > 0 && saysPrivate(givenName(parameter.fn))) return hinted(passed);
  return { ...join(passed, FROM_OUTSIDE), isCut: undefined };
}
