import { only } from "../../collections";
import { type Analysis, perFile } from "../../file";
import { saysEvent } from "../../knowledge/hints/memory";
import { TEXT_READERS } from "../../knowledge/platform/results";
import { fieldOf } from "../../program/fields";
import { listensForMessages } from "../../program/host";
import { ownerOf } from "../../program/owners";
import type { Slot } from "../../program/slots";
import { hinted, proven, type Storage } from "../../program/types/storage";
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

/** What a FileReader, an XMLHttpRequest or a socket gives, where it was told to give an ArrayBuffer. */
export function storageOfLoaded(name: string, loader: Value): Storage | undefined {
  const { file } = loader.at.body;
  if (name === "data") return receivesBuffers(file) && isEvent(plain(loader)) ? hinted(proven("buffer")) : undefined;
  if (name !== "response" && name !== "result") return undefined;
  if (slotsOf(plain(loader)).some((slot) => isToldToGiveBuffer(file, slot))) return proven("buffer");
  return objectWith(loader, "target") && readsFilesAsBuffers(file) ? hinted(proven("buffer")) : undefined;
}

function isEvent(value: Value): boolean {
  const fn = value.kind === "input" ? value.parameter?.fn : undefined;
  return namesOf(value).some(saysEvent) || (fn !== undefined && listensForMessages(value.at.body.file, fn));
}

function isToldToGiveBuffer(file: Analysis, { reads: [read] }: Slot): boolean {
  const owner = read && ownerOf(file, read);
  const responseType = owner && fieldOf(file, owner, "responseType");
  if (responseType) return asksForBuffer(file, only(responseType.writes));
  return owner !== undefined && fieldOf(file, owner, "readAsArrayBuffer") !== undefined;
}
