import { copyWouldDo, mustShare } from "../analysis/facts/memory/aliasing";
import type { Reinterpretation } from "../analysis/facts/memory/reinterpretations";
import { roundTripOf } from "../analysis/facts/memory/round-trips";
import { isHot, touchesOf } from "../analysis/facts/memory/touches";
import { type Analysis, cached, perFile } from "../analysis/file";
import { realUsesOf } from "../analysis/graph/match";
import { plain } from "../analysis/graph/plain";
import type { Call, Value } from "../analysis/graph/values";
import { dropsOffset } from "../analysis/hazards/dropped-offset";
import {
  type HostOrderArray,
  type HostOrderHazard,
  hostOrderHazardsIn,
  type HostOrderView,
} from "../analysis/hazards/host-order";
import { misalignment } from "../analysis/hazards/misaligned";
import { type Order, ORDER_NAMES, type Scalar, UINT8 } from "../analysis/knowledge/elements";
import { arrayHelperFor } from "../analysis/knowledge/platform/runtime-arrays";
import { isSentAsText } from "../analysis/program/sent-as-text";
import { consumerOf } from "../analysis/syntax/ast";
import { insertAt, type Rewrite } from "./edits";
import { asDataView, elementsAsCalls } from "./element-calls";
import { type Alternatives, type Autofix, autofix, type Evidence, type Remedies, type Suggestion } from "./proof";
import { asBytes, asConstructedArray, staysShared, withStatedOrder, withWriteBack } from "./views";
import { writeBackOf } from "./write-back";

export const ORDERS = ["LE", "BE"] as const;

export function hostOrderRemedies(file: Analysis, hazard: HostOrderHazard): Remedies<"useHelper" | "useCalls"> {
  const fix = littleEndianFix(file, hazard);
  if (fix) return { fix };
  if (!("raw" in hazard)) return { suggest: orderSuggestions(file, hazard) };
  const rewrite = (order: Order): Rewrite | undefined => bytesOfRawArray(file, hazard, order);
  return { suggest: ORDERS.map((order) => helperSuggestion(UINT8, order, rewrite(order))) };
}

export function helperSuggestion(element: Scalar, order: Order, fix: Alternatives): Suggestion<"useHelper"> {
  return { messageId: "useHelper", data: { helper: arrayHelperFor(element, order), order: ORDER_NAMES[order] }, fix };
}

export function callsSuggestion(order: Order, fix: Alternatives): Suggestion<"useCalls"> {
  return { messageId: "useCalls", data: { order: ORDER_NAMES[order] }, fix };
}

/** A helper gives a copy on some hosts, so a view that must share its memory is given calls, or is stored back. */
function orderSuggestions(file: Analysis, found: Reinterpretation): Suggestion<"useHelper" | "useCalls">[] {
  const { view, held } = found;
  const calls = ORDERS.map((order) => callsSuggestion(order, sharingRewrites(file, found, order)));
  if (mustShare(view)) return calls;
  const helpers = ORDERS.map((order) => helperSuggestion(view.element, order, withStatedOrder(file, found, order)));
  return held || isHot(view.at) ? [...calls, ...helpers] : helpers;
}

function sharingRewrites(file: Analysis, found: Reinterpretation, order: Order): Alternatives {
  const { view, held } = found;
  const calls = misalignment(view) ? undefined : elementsAsCalls(file, found, order);
  if (held) return calls;
  const { list, isWritten } = touchesOf(view.made);
  const writeBack = isWritten && !isHot(view.at) ? withWriteBack(file, view, order) : undefined;
  const dataView = asDataView(file, view, order);
  const isUsedInLoop = list.some(({ at }) => at.loop);
  return isUsedInLoop ? [writeBack, dataView, calls] : [calls, dataView, writeBack];
}

/** States that the words are little-endian, where everything else in the file that shares their order can follow. */
export function littleEndianFix(file: Analysis, hazard: HostOrderHazard): Autofix | undefined {
  return isFixedTogether(file, wordSizeOf(hazard)) ? ownFix(file, hazard) : undefined;
}

function wordSizeOf(hazard: HostOrderHazard): number {
  return "raw" in hazard ? hazard.raw.element.size : Math.max(hazard.view.element.size, hazard.held?.size ?? 1);
}

const hazardsByNode = perFile((file) => new Map(hostOrderHazardsIn(file).map((hazard) => [hazard.node, hazard])));

export const isFixedTogether = cached((file, size: number): boolean =>
  roundTripOf(file, size).crossings.every(({ node }) => {
    const hazard = hazardsByNode(file).get(node);
    return hazard !== undefined && !isSentAsText(file, node) && ownFix(file, hazard) !== undefined;
  }),
);

const ownFix = cached((file, hazard: HostOrderHazard): Autofix | undefined => {
  // A helper takes a tenth longer than a constructor at best, and `asBytesLE` twice as long.
  if (isHot("raw" in hazard ? hazard.raw.call.at : hazard.view.at)) return undefined;
  const { rewrite, because } = "raw" in hazard ? rawChange(file, hazard) : viewChange(file, hazard);
  return rewrite && autofix({ contract: "the same", because, title: "State the byte order as little-endian", rewrite });
});

interface Change {
  rewrite?: Rewrite;
  because: [Evidence, ...Evidence[]];
}

function rawChange(file: Analysis, hazard: HostOrderArray): Change {
  return { rewrite: bytesOfRawArray(file, hazard, "LE"), because: [hazard, hazard.raw.api] };
}

/** Each rests on a fact that lets the view become a copy on a big-endian host. */
function viewChange(file: Analysis, hazard: HostOrderView): Change {
  const { view, held } = hazard;
  if (view.storage.mayHoldHostWords || !staysShared(hazard)) return { because: [undefined] };
  // A helper takes any offset, so a view that threw would now give the wrong bytes.
  if (misalignment(view) && dropsOffset(view)) return { because: [undefined] };
  // This helper does with any source what the constructor did. A field may be the `buffer` of words like the view's own.
  if (hazard.basis === "hint" && !held && !hazard.holder && !isField(view.memory))
    return { rewrite: asConstructedArray(file, view), because: [copyWouldDo(view)] };
  if (!touchesOf(view.made).isWritten)
    return { rewrite: withStatedOrder(file, hazard, "LE"), because: [hazard, copyWouldDo(view)] };
  // On its own, a writer may have a reader in another file that takes the host's order too.
  const isPaired = !held && roundTripOf(file, view.element.size).hasReader;
  return {
    rewrite: isPaired ? withWriteBack(file, view, "LE") : undefined,
    because: [hazard, writeBackOf(file, view)],
  };
}

function isField(given: Value): boolean {
  const value = plain(given);
  return value.kind === "input" && value.object !== undefined;
}

function bytesOfRawArray(file: Analysis, { raw }: HostOrderArray, order: Order): Rewrite | undefined {
  const { call, node, api } = raw;
  const countsElements = call.name === "copyBytesFrom" && call.args.length > 1;
  const isShorthand = node.parent?.type === "Property" && node.parent.shorthand;
  const isSeenAgain = api.handsBack && takesArrayBack(call);
  if (api.effect !== "read" || countsElements || isSeenAgain) return undefined;
  const rewrite = asBytes(file, node, order);
  return isShorthand ? (helper) => [insertAt(node.range[0], `${api.field ?? ""}: `), ...rewrite(helper)] : rewrite;
}

/** Whether code may look at what `write` hands back, as the `buffer` of its result or the last argument of its callback. */
function takesArrayBack(call: Call): boolean {
  const last = call.args.at(-1);
  const callback = last?.kind === "unknown" ? last.fn : undefined;
  if (callback) return callback.params.length > 2 || callback.params.some(({ type }) => type === "RestElement");
  // A statement that is not awaited may end in a callback that is defined elsewhere.
  if (consumerOf(call.node).type === "ExpressionStatement") return call.args.length > 2;
  return !realUsesOf(call).every(({ role, holder }) => role === "object" && holder?.name === "bytesWritten");
}
