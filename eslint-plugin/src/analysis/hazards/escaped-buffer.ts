import { isSameObject } from "../facts/identity";
import { anyoneMinds, cutMadeBy, minds } from "../facts/memory/cuts";
import type { Taker } from "../facts/memory/takers";
import { accessOf } from "../graph/accessors";
import { storageOfValue } from "../graph/kinds/storage";
import { functionNamesOf, lineOf, textOf } from "../graph/names";
import { isSpeltWithin, slotsOf } from "../graph/origins";
import { plain } from "../graph/plain";
import type { Value } from "../graph/values";
import {
  isCarriedData,
  isFromBufferStart,
  isKnownPart,
  mayStartLater,
  missesWindow,
  type Window,
} from "../intent/windows";
import { saysToArrayBuffer } from "../knowledge/hints/memory";
import { METHOD_CONSUMERS } from "../knowledge/platform/consumers";
import { isByteArray } from "../program/types/storage";
import type { Hazard } from "./hazard";

/** `x.buffer` that goes where all of it is taken for the bytes of `x`. */
export interface EscapedBuffer extends Hazard<"escaped">, Window {
  taker: Taker;
}

const WORDS: Record<Taker["way"], string> = {
  viewed: "read whole",
  sent: "sent",
  returned: "returned",
  passed: "passed on",
  stored: "stored",
};

export function escapedBuffer(taker: Taker, window: Window): EscapedBuffer | undefined {
  const { read, holder } = window;
  const isCutHere = taker.way === "viewed" && taker.call?.at.body === read.at.body;
  if (!(isCutHere || mayBePartial(window)) || comesWithItsPlace(taker, window) || !takesTooMuch(taker, window))
    return undefined;
  if (minds(read.at.body, holder) || anyoneMinds(holder)) return undefined;
  const elsewhere = taker.call && !isSpeltWithin(read, taker.call) ? taker.call : undefined;
  const way = WORDS[taker.way];
  return {
    ...window,
    kind: "escaped",
    node: read.node,
    label: "offset dropped",
    related: elsewhere && [{ node: elsewhere.node, role: `It is ${way} here.` }],
    data: { holder: textOf(read, read.objectNode), way: elsewhere ? `${way} on line ${lineOf(elsewhere)}` : way },
    taker,
  };
}

function mayBePartial(window: Window): boolean {
  const holder = plain(window.holder);
  // Code that cut a window knows what is around it, where it keeps the window or copies it on some paths.
  const isManaged = holder.kind === "choice" || slotsOf(holder).some(({ kind }) => kind === "field");
  if (isKnownPart(window)) return !window.storage.isCut || !isManaged;
  // What an object holds is most often an array of its own, but an argument can be any part of anything.
  const isArgument = isCarriedData(holder) || slotsOf(holder).some(({ kind }) => kind === "parameter");
  return isArgument && window.storage.span === "outside" && mayStartLater(window, false);
}

/** Whether something goes along with the buffer that may say where the view lies in it. */
function comesWithItsPlace({ companions = [] }: Taker, window: Window): boolean {
  const isPrefix = window.storage.span === "prefix";
  const saysPlace = (value: Value): boolean =>
    isSameObject(value, window.holder) ||
    isFromBufferStart(value, window) ||
    (isPrefix && storageOfValue(value).kind === "number");
  return companions.some(saysPlace);
}

function takesTooMuch({ way, call }: Taker, window: Window): boolean {
  const { look, storage, read } = window;
  const isMessage = METHOD_CONSUMERS.get(call?.name ?? "")?.sees === "message";
  // Shared memory is sent whole in order to share it, and a wide array that is kept or posted is made for that.
  if (way === "stored" || isMessage)
    return !(isMessage && storage.isLive) && (isKnownPart(window) || isByteArray(storage));
  if (way === "returned")
    return isKnownPart(window) || look === "view" || functionNamesOf(read).some(saysToArrayBuffer);
  if (way === "viewed" && call) return missesWindow(cutMadeBy(call) ?? { start: accessOf(call)?.position }, window);
  return look === "view";
}
