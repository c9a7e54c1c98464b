import { only } from "../../collections";
import { type Analysis, perFile } from "../../file";
import { saysCharacteristic, saysEvent } from "../../knowledge/hints/memory";
import { TEXT_READERS } from "../../knowledge/platform/results";
import { fieldOf } from "../../program/fields";
import { listensFor } from "../../program/host";
import { ownerOf } from "../../program/owners";
import type { Slot } from "../../program/slots";
import { hinted, proven, type Storage, UNKNOWN } from "../../program/types/storage";
import { type Write, writeTo } from "../../program/writes";
import { nodeIndex } from "../../syntax/node-index";
import { objectWith } from "../match";
import { namesOf } from "../names";
import { slotsOf } from "../origins";
import { constantAt, plain } from "../plain";
import type { Value } from "../values";

const readsFilesAsBuffers = perFile((file) => {
  const { callsByName } = nodeIndex(file);
  return callsByName.has("readAsArrayBuffer") && !TEXT_READERS.some((name) => callsByName.has(name));
});

const receivesBuffers = perFile((file) =>
  (nodeIndex(file).properties.get("binaryType") ?? []).some((mention) => asksForBuffer(file, writeTo(mention))),
);

function asksForBuffer(file: Analysis, write: Write | undefined): boolean {
  return write?.value !== undefined && constantAt(file, write.value)?.value === "arraybuffer";
}

/** What a FileReader, an XMLHttpRequest or a socket gives, where it was told to give an ArrayBuffer, and what Bluetooth does. */
export function storageOfLoaded(name: string, loader: Value): Storage | undefined {
  const { file } = loader.at.body;
  if (name === "value") return speaksOfBluetooth(file) ? storageOfBluetoothValue(loader) : undefined;
  if (name === "data") return receivesBuffers(file) && isEvent(plain(loader)) ? hinted(proven("buffer")) : undefined;
  if (name !== "response" && name !== "result") return undefined;
  if (slotsOf(plain(loader)).some((slot) => isToldToGiveBuffer(file, slot))) return proven("buffer");
  return objectWith(loader, "target") && readsFilesAsBuffers(file) ? hinted(proven("buffer")) : undefined;
}

function isEvent(value: Value): boolean {
  return namesOf(value).some(saysEvent) || isEventOfType(value, "message");
}

function isEventOfType(value: Value | undefined, type: string): boolean {
  const fn = value?.kind === "input" ? value.parameter?.fn : undefined;
  return value !== undefined && fn !== undefined && listensFor(value.at.body.file, fn, type);
}

export const speaksOfBluetooth = perFile(({ sourceCode }) => /luetooth|gatt|GATT|haracteristic/.test(sourceCode.text));

/** Web Bluetooth gives each value as a DataView over a buffer of its own. */
export const BLUETOOTH_VALUE = hinted(proven("dataview", { span: "whole" }));

/** Libraries for Node have characteristics too, and a form's fields a `target.value`, so a name shows only the span. */
function storageOfBluetoothValue(owner: Value): Storage | undefined {
  const event = objectWith(owner, "target", "currentTarget");
  if (isEventOfType(event && plain(event), "characteristicvaluechanged")) return BLUETOOTH_VALUE;
  return event || namesOf(plain(owner)).some(saysCharacteristic) ? { ...UNKNOWN, span: "whole" } : undefined;
}

function isToldToGiveBuffer(file: Analysis, { reads: [read] }: Slot): boolean {
  const owner = read && ownerOf(file, read);
  const responseType = owner && fieldOf(file, owner, "responseType");
  if (responseType) return asksForBuffer(file, only(responseType.writes));
  return owner !== undefined && fieldOf(file, owner, "readAsArrayBuffer") !== undefined;
}
