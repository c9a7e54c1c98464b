import { type Analysis, cached, perFile } from "../analysis/file";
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
import { nameOf } from "../analysis/syntax/ast";
import { copyWouldDo, mustShare } from "../analysis/uses/memory/aliasing";
import { isMadeInLoop } from "../analysis/uses/memory/hot";
import type { Reinterpretation } from "../analysis/uses/memory/reinterpretations";
import { roundTripOf } from "../analysis/uses/memory/round-trips";
import { viewUseOf } from "../analysis/uses/memory/view-use";
import { writeBackOf } from "../analysis/uses/memory/write-back";
import { storageOf } from "../analysis/values/kinds/storage";
import { repetitionsAround } from "../analysis/values/numbers/loops/repetitions";
import type { Rewrite } from "./edits";
import { asDataView, elementsAsCalls } from "./element-calls";
import { type Alternatives, type Autofix, autofix, type Evidence, type Remedies, type Suggestion } from "./proof";
import { asBytes, staysShared, withStatedOrder, withWriteBack } from "./views";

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
export function orderSuggestions(file: Analysis, found: Reinterpretation): Suggestion<"useHelper" | "useCalls">[] {
  const { view, held } = found;
  const calls = ORDERS.map((order) => callsSuggestion(order, sharingRewrites(file, found, order)));
  if (mustShare(file, view)) return calls;
  const helpers = ORDERS.map((order) => helperSuggestion(view.element, order, withStatedOrder(file, found, order)));
  return held || isMadeInLoop(file, view.call) ? [...calls, ...helpers] : helpers;
}

function sharingRewrites(file: Analysis, found: Reinterpretation, order: Order): Alternatives {
  const { view, held } = found;
  const calls = misalignment(file, view) ? undefined : elementsAsCalls(file, found, order);
  if (held) return calls;
  const { touches, isWritten } = viewUseOf(file, view.call);
  const writeBack = isWritten && !isMadeInLoop(file, view.call) ? withWriteBack(file, view, order) : undefined;
  const dataView = asDataView(file, view, order);
  const isHot = touches.some(({ node }) => repetitionsAround(file, node).length > 0);
  return isHot ? [writeBack, dataView, calls] : [calls, dataView, writeBack];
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
  if (isMadeInLoop(file, hazard.node)) return undefined;
  const [rewrite, copy] =
    "raw" in hazard ? [bytesOfRawArray(file, hazard, "LE"), hazard.raw.api] : viewRewrite(file, hazard);
  const title = "State the byte order as little-endian";
  return rewrite && autofix({ contract: "the same", because: [hazard, copy], title, rewrite });
});

/** The rewrite, and the fact that lets the view become a copy. */
function viewRewrite(file: Analysis, hazard: HostOrderView): [Rewrite | undefined, Evidence] {
  const { view, held } = hazard;
  if (storageOf(file, view.source).mayHoldHostWords || !staysShared(file, hazard)) return [undefined, undefined];
  if (!viewUseOf(file, view.call).isWritten) return [withStatedOrder(file, hazard, "LE"), copyWouldDo(file, view)];
  // On its own, a writer may have a reader in another file that takes the host's order too.
  const isPaired = !held && roundTripOf(file, view.element.size).hasReader;
  return isPaired ? [withWriteBack(file, view, "LE"), writeBackOf(file, view)] : [undefined, undefined];
}

function bytesOfRawArray(file: Analysis, { raw }: HostOrderArray, order: Order): Rewrite | undefined {
  const { call, array, effect } = raw;
  const countsElements = nameOf(call.callee) === "copyBytesFrom" && call.arguments.length > 1;
  return effect === "read" && !countsElements ? asBytes(file, array, order) : undefined;
}
