import type { Analysis } from "../../file";
import { mayNameView } from "../../knowledge/hints/memory";
import { originOf } from "../../program/reaching";
import { type Call, memberOf, methodOf, nameOf, type Node, unwrap } from "../../syntax/ast";
import { operationOf } from "../../syntax/operations";
import { countsFromBuffer, isSameView } from "./offsets";
import { anyViewCallOf, type ViewCall } from "./views";
import { mayStartLater, type Window } from "./windows";

/** The bytes that a view's constructor, or `slice`, takes from a buffer. */
export interface Cut {
  /** Absent for `slice`. */
  view?: ViewCall;
  source: Node;
  offset?: Node;
  /** For `slice`, its end. */
  length?: Node;
}

export function cutMadeBy(file: Analysis, call: Call): Cut | undefined {
  const view = anyViewCallOf(file, call);
  if (view) return { view, source: view.source, offset: view.offset, length: view.length };
  const slice = methodOf(call);
  return slice?.name === "slice" ? { source: slice.object, offset: slice.args[0], length: slice.args[1] } : undefined;
}

/** Whether a cut from `x.buffer` may take bytes that are not `x`'s. */
export function missesWindow(file: Analysis, { view, offset, length }: Cut, window: Window): boolean {
  // An untyped `x.buffer.slice()` may as well be a plain array or string.
  if (window.look === "other" || (!view && window.look !== "view")) return false;
  // `Buffer.from` also copies a Buffer, which many a packet or upload keeps under that name.
  if (view?.name === "Buffer" && window.look === "unknown" && !mayNameView(nameOf(window.holder))) return false;
  // A length that the view's own offset goes into is one that reaches round the view on purpose.
  if (length && (isSizedByBuffer(file, length) || countsFromBuffer(file, length, window))) return false;
  if (offset && countsFromBuffer(file, offset, window)) return false;
  if (window.storage.span === "prefix") return !length && view?.name !== "DataView";
  return mayStartLater(file, window, view?.name === "DataView" || view?.name === "Buffer" || length !== undefined);
}

const MAX_HOPS = 3;

/** A length that comes from `x.buffer.byteLength` says that all of the buffer is wanted. */
function isSizedByBuffer(file: Analysis, length: Node, hops = 0): boolean {
  const node = hops < MAX_HOPS ? originOf(file, length) : unwrap(length);
  const isSized = (part: Node): boolean => isSizedByBuffer(file, part, hops + 1);
  const operation = operationOf(node);
  if (operation) return isSized(operation.left) || isSized(operation.right);
  if (node.type === "CallExpression") return node.arguments.some(isSized);
  const member = memberOf(originOf(file, node));
  return member?.name === "byteLength" && memberOf(originOf(file, member.object))?.name === "buffer";
}

/** Whether a slice starts where the view does, and is given the view's length for its end. */
export function endsAtLength(file: Analysis, { view, offset, length }: Cut, { holder }: Window): boolean {
  const isOwn = (node: Node | undefined, names: string[]): boolean => {
    const member = node && memberOf(originOf(file, node));
    return member !== undefined && names.includes(member.name) && isSameView(file, member.object, holder);
  };
  return !view && isOwn(offset, ["byteOffset"]) && isOwn(length, ["byteLength", "length"]);
}
