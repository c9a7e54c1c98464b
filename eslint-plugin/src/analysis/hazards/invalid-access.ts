import { isDefined } from "../collections";
import { examplesOutside } from "../facts/examples";
import { spelledLengthOf } from "../facts/lengths";
import { asConstant } from "../facts/linear";
import { counterOf } from "../facts/loops";
import { rangeAt } from "../facts/range";
import { type Analysis, perFile } from "../file";
import { accessOf, calleeOf, type ScalarAccess } from "../graph/accessors";
import { storageOfArgument, storageOfReceiver, storageOfValue } from "../graph/kinds/storage";
import { callOf, consumersOf, isOnlyTested, sliceOf } from "../graph/match";
import { textOf } from "../graph/names";
import { EQUALITIES, LOGICAL } from "../graph/operators";
import { isCaught, originOf } from "../graph/origins";
import { numberOf, ownConstantOf } from "../graph/plain";
import { bodiesCalling, bodiesWithBits, bodiesWithEmptyCuts } from "../graph/search";
import type { Access, Call, Value } from "../graph/values";
import { CUTS_WINDOW } from "../knowledge/list-methods";
import { BUFFER_METHODS } from "../knowledge/platform/accessors";
import { counted } from "../numerals";
import type { Hazard } from "./hazard";

// An access that must throw, or give nothing, whatever the bytes are. One that fails only on short input is missed.

type Kind =
  "noWidth" | "badWidth" | "booleanOffset" | "pastEnd" | "emptyCut" | "notABuffer" | "needsBigInt" | "needsNumber";

export interface InvalidAccess extends Hazard<Kind> {
  call?: Call;
  /** For a width that is left out: the length of the memory, where that is known. */
  length?: number | undefined;
}

const MAX_WIDTH = 6;

export const invalidAccessesIn = perFile((file: Analysis): InvalidAccess[] => {
  const calling = bodiesCalling(file, (name) => name === "DataView" || BUFFER_METHODS.has(name));
  return [...new Set([...bodiesWithBits(file), ...bodiesWithEmptyCuts(file), ...calling])]
    .flatMap(({ calls, elements }) => [...calls.map(invalidCall), ...elements.map(elementPastEnd)])
    .filter(isDefined);
});

function describe(kind: Kind, call: Call, witness: string, data = {}): InvalidAccess {
  return { kind, node: call.node, label: "cannot work", witness, data: { name: call.name, ...data }, call };
}

function invalidCall(call: Call): InvalidAccess | undefined {
  if (call.spreadAt < Infinity) return undefined;
  if (call.global === "DataView") return viewOfView(call);
  if (CUTS_WINDOW.has(call.name)) return emptyCut(call);
  const access = accessOf(call);
  return wrongWidth(call) ?? (access && (booleanOffset(access) ?? wrongKindOfNumber(access) ?? callPastEnd(access)));
}

/** `readUIntBE` and its kin take a width from 1 to 6. A reader with their names may take the width alone. */
function wrongWidth(call: Call): InvalidAccess | undefined {
  const method = BUFFER_METHODS.get(call.name);
  if (!method || method.size !== undefined || !call.receiver || calleeOf(call)?.isOwnMethod) return undefined;
  const { isNodeBuffer, kind } = storageOfReceiver(call);
  const given = call.args[method.direction === "read" ? 1 : 2];
  if (!given) {
    const length = lengthOf(call.receiver);
    return isNodeBuffer ? { ...describe("noWidth", call, "it throws a TypeError"), length } : undefined;
  }
  if (!isNodeBuffer && kind !== "unknown") return undefined;
  const width = numberOf(given) ?? examplesOutside(given, call.at, { min: -Infinity, max: MAX_WIDTH }).at(-1)?.value;
  const isRefused = width !== undefined && Number.isFinite(width) && (width < 1 || width > MAX_WIDTH);
  return isRefused ? describe("badWidth", call, `a width of ${width} throws a RangeError`) : undefined;
}

function booleanOffset({ api, position, made, storage, memory }: ScalarAccess): InvalidAccess | undefined {
  const isOnBuffer = api === "Buffer" && (storage.isNodeBuffer ?? storageOfValue(memory).isNodeBuffer);
  const isRefused = isOnBuffer && typeof ownConstantOf(position)?.value === "boolean";
  return isRefused ? describe("booleanOffset", made, "it throws a TypeError") : undefined;
}

/** A number and a bigint are never converted into each other. Other writers with Buffer's names often take both. */
function wrongKindOfNumber({ api, made, written, scalar, basis, value }: ScalarAccess): InvalidAccess | undefined {
  const given = written && value && storageOfArgument(made, made.argNodes.indexOf(value));
  if (!given || given.basis !== "proof" || api === "runtime" || (api === "Buffer" && basis !== "proof"))
    return undefined;
  const isRefused = given.kind === (scalar.isBigInt ? "number" : "bigint");
  const kind = scalar.isBigInt ? "needsBigInt" : "needsNumber";
  return isRefused ? describe(kind, made, "it throws a TypeError", { value: textOf(made, value) }) : undefined;
}

function viewOfView(call: Call): InvalidAccess | undefined {
  const { kind, basis } = storageOfArgument(call, 0);
  const isRefused = call.isNew && basis === "proof" && ["typed", "dataview", "array", "number"].includes(kind);
  const data = { value: textOf(call, call.argNodes[0]) };
  return isRefused ? describe("notABuffer", call, "it throws a TypeError", data) : undefined;
}

/** `slice(12, 2)`, which takes an end and is given a length. */
function emptyCut(call: Call): InvalidAccess | undefined {
  const [start, end] = [call.args[0], numberOf(call.args[1])];
  const least = start && end !== undefined && end > 0 ? rangeAt(start, call.at).min : 0;
  if (!call.receiver || call.args.length !== 2 || !end || least < end || end < 0) return undefined;
  const isOwnMethod = storageOfReceiver(call).kind === "object";
  return isOwnMethod ? undefined : describe("emptyCut", call, `from ${least} up to ${end} is nothing`);
}

/** In items. A window has at most as many, so what lies past them is missing for sure. */
function lengthOf(memory: Value): number | undefined {
  const list = originOf(memory);
  const view = callOf(list, "DataView");
  if (view) return numberOf(view.args[2] ?? callOf(view.args[0] && originOf(view.args[0]), "ArrayBuffer")?.args[0]);
  const copied = callOf(list, "from")?.args[0];
  const length = spelledLengthOf(list) ?? (copied && spelledLengthOf(copied));
  const count = length && asConstant(length);
  return count !== undefined && count > 0 ? count : undefined;
}

/** The first offset at which an access ends after its memory does: a constant, or one that a counted loop gets to. */
function offsetPastEnd({ position, size, unit, at }: Access, length: number): number | undefined {
  const bounds = { min: -Infinity, max: length - size / unit };
  const { min } = rangeAt(position, at);
  if (min > bounds.max) return min;
  const isCounted = sliceOf([position]).some(counterOf);
  return isCounted
    ? examplesOutside(position, at, bounds).find(({ settings }) => settings.length === 0)?.value
    : undefined;
}

function pastEnd(access: Access, outcome: string): InvalidAccess | undefined {
  const length = lengthOf(access.memory);
  const offset = length === undefined ? undefined : offsetPastEnd(access, length);
  if (length === undefined || offset === undefined) return undefined;
  const data = {
    memory: textOf(access, access.target),
    length: counted(length, access.unit === 1 ? "byte" : "element"),
  };
  return { kind: "pastEnd", node: access.node, label: "past the end", witness: `at ${offset} it ${outcome}`, data };
}

function callPastEnd(access: ScalarAccess): InvalidAccess | undefined {
  // A read whose error is caught and whose value is dropped only asks what the engine throws.
  const isProbe = access.direction === "read" && access.made.uses.length === 0 && isCaught(access.made);
  return access.api !== "runtime" && access.position !== access.made && !isProbe
    ? pastEnd(access, "throws a RangeError")
    : undefined;
}

/** A plain list grows when it is written to, and code may look past the end of anything to see whether it goes on. */
function elementPastEnd(access: Access): InvalidAccess | undefined {
  const { memory, direction, api, position } = access;
  if (api !== "element" || originOf(memory).kind !== "call" || lengthOf(memory) === undefined) return undefined;
  if (direction === "write") return access.storage.kind === "typed" ? pastEnd(access, "stores nothing") : undefined;
  const read = position.uses.find((use) => use.access === access)?.by;
  const isProbe =
    !read ||
    isOnlyTested(read) ||
    consumersOf(read).some(({ operator }) => LOGICAL.has(operator) || EQUALITIES.has(operator));
  const isBytes =
    access.storage.kind === "typed" || (access.storage.kind === "unknown" && !!callOf(memory, ...CUTS_WINDOW));
  return isBytes && !isProbe ? pastEnd(access, "gives `undefined`") : undefined;
}
