import type { Analysis } from "../file";
import { saysToArrayBuffer } from "../knowledge/hints/memory";
import { METHOD_CONSUMERS } from "../knowledge/platform/consumers";
import { MAPPING_METHODS } from "../knowledge/platform/types";
import { slotOf } from "../program/fields";
import { originOf } from "../program/reaching";
import { bodyOf, type Call, consumerOf, contains, isCall, methodOf, nameOf, type Node, writerOf } from "../syntax/ast";
import { givenName } from "../syntax/names";
import { nodeIndex } from "../syntax/node-index";
import { quoted } from "../syntax/quoted";
import { anyoneMinds, minds } from "../uses/memory/offset-aware";
import { type WholeUse, wholeUseOf } from "../uses/memory/whole-use";
import { isByteArray } from "../values/kinds/kinds";
import { storageOf } from "../values/kinds/storage";
import { scalarAccessOf } from "../graph/accessors";
import { cutMadeBy, missesWindow } from "../values/memory/cuts";
import { countsFromBuffer, isSameView } from "../values/memory/offsets";
import { basisOfWindow, mayStartLater, pathsTo, type Window, windowOf } from "../values/memory/windows";
import type { Hazard } from "./hazard";

/** `x.buffer` that goes where all of it is taken for the bytes of `x`. */
export interface EscapedBuffer extends Hazard<"escaped">, Window {
  use: WholeUse;
}

const WORDS: Record<WholeUse["way"], string> = {
  viewed: "read whole",
  sent: "sent",
  returned: "returned",
  passed: "passed on",
  stored: "stored",
};

export function escapedBuffersIn(file: Analysis): EscapedBuffer[] {
  return (nodeIndex(file).properties.get("buffer") ?? []).flatMap((read) => escapedBuffer(file, read) ?? []);
}

function escapedBuffer(file: Analysis, read: Node): EscapedBuffer | undefined {
  const window = writerOf(read) ? undefined : windowOf(file, read);
  if (!window || window.look === "other" || !mayBePartial(file, window)) return undefined;
  const { holder } = window;
  const use = wholeUseOf(file, read);
  if (!use || !takesTooMuch(file, read, use, window)) return undefined;
  if (minds(file, holder, read) || anyoneMinds(file, holder)) return undefined;
  const elsewhere = use.call && !contains(use.call, read) ? use.call : undefined;
  const way = WORDS[use.way];
  return {
    ...window,
    kind: "escaped",
    node: read,
    basis: basisOfWindow(window),
    label: "offset dropped",
    related: elsewhere && [{ node: elsewhere, role: `It is ${way} here.` }],
    data: { holder: quoted(file, holder), way: elsewhere ? `${way} on line ${elsewhere.loc.start.line}` : way },
    use,
  };
}

/** Whether the file shows the view to be cut from a larger buffer, or a pool. */
function isKnownPart({ storage: { span } }: Window): boolean {
  return span === "part" || span === "prefix";
}

function mayBePartial(file: Analysis, window: Window): boolean {
  // An object that keeps a window on its memory knows what is around it.
  if (isKnownPart(window)) return !window.storage.isCut || slotOf(file, window.holder)?.kind !== "field";
  // What an object holds is most often an array of its own, but an argument can be any part of anything.
  const isArgument = slotOf(file, originOf(file, window.holder))?.kind === "parameter";
  return isArgument && window.storage.span === "outside" && mayStartLater(file, window, false);
}

function takesTooMuch(file: Analysis, read: Node, { way, call }: WholeUse, window: Window): boolean {
  const carrier = carrierOf(read);
  if (carrier && carriesPlace(file, carrier, read, window)) return false;
  const isView = window.look === "view";
  switch (way) {
    case "viewed":
      return call !== undefined && isViewedOutOfSight(file, read, call, window);
    case "sent":
      return isMessage(call) ? isWrongInMessage(window) : isView;
    case "passed":
      return isView && call !== undefined && !carriesPlace(file, call, read, window);
    case "returned":
      return isKnownPart(window) || isConversion(read, window);
    case "stored":
      return isKnownPart(window) || isByteArray(window.storage);
  }
}

function isMessage(call: Call | undefined): boolean {
  return call !== undefined && METHOD_CONSUMERS.get(nameOf(call.callee) ?? "")?.sees === "message";
}

/** Shared memory is sent whole in order to share it, and a wide array for another thread is made for that. */
function isWrongInMessage(window: Window): boolean {
  return !window.storage.isLive && (isKnownPart(window) || isByteArray(window.storage));
}

/** A cut that names `x.buffer` itself, or a plain alias of it, is reported there. */
function isViewedOutOfSight(file: Analysis, read: Node, call: Call, window: Window): boolean {
  const cut = cutMadeBy(file, call);
  const access = scalarAccessOf(file, call);
  if (!cut) return access !== undefined && missesWindow(file, { source: read, offset: access.offset }, window);
  return !pathsTo(file, cut.source).includes(read) && missesWindow(file, cut, window);
}

/** The call or object literal in which a value stands. */
function carrierOf(read: Node): Node | undefined {
  const user = consumerOf(read);
  if (user.type === "Property") return user.parent;
  return isCall(user) ? user : undefined;
}

const MAX_COMPANIONS = 32;

/** Whether something goes along with the buffer that may say where the view lies in it. */
function carriesPlace(file: Analysis, carrier: Node, read: Node, window: Window): boolean {
  const others = valuesIn(carrier).filter((value) => !contains(value, read));
  if (carrier.type === "ObjectExpression" && others.length > MAX_COMPANIONS) return true;
  const isPrefix = window.storage.span === "prefix";
  return others.some(
    (value) =>
      isSameView(file, value, window.holder) ||
      countsFromBuffer(file, value, window) ||
      (isPrefix && storageOf(file, value).kind === "number"),
  );
}

function valuesIn(carrier: Node): Node[] {
  if (carrier.type === "ObjectExpression")
    return carrier.properties.map((each) => ("value" in each ? each.value : each));
  return isCall(carrier) ? carrier.arguments : [];
}

/** A callback that picks each view's buffer is making a list to transfer. */
function isConversion(read: Node, { look }: Window): boolean {
  const fn = bodyOf(read);
  if (MAPPING_METHODS.has(methodOf(consumerOf(fn))?.name ?? "")) return false;
  return look === "view" || saysToArrayBuffer(givenName(fn));
}
