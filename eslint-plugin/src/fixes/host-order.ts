import { type Analysis, cached, perFile } from "../analysis/file";
import { droppedOffset } from "../analysis/hazards/dropped-offset";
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
import { type Call, consumerOf, isFunction, memberOf, nameOf } from "../analysis/syntax/ast";
import { copyWouldDo, mustShare } from "../analysis/uses/memory/aliasing";
import { isMadeInLoop } from "../analysis/uses/memory/hot";
import type { Reinterpretation } from "../analysis/uses/memory/reinterpretations";
import { roundTripOf } from "../analysis/uses/memory/round-trips";
import { viewUseOf } from "../analysis/uses/memory/view-use";
import { writeBackOf } from "../analysis/uses/memory/write-back";
import { storageOf } from "../analysis/values/kinds/storage";
import { consumerOfArgument } from "../analysis/values/memory/consumers";
import { repetitionsAround } from "../analysis/values/numbers/loops/repetitions";
import type { Rewrite } from "./edits";
import { asDataView, elementsAsCalls } from "./element-calls";
import { type Alternatives, type Autofix, autofix, type Evidence, type Remedies, type Suggestion } from "./proof";
import { asBytes, asConstructedArray, staysShared, withStatedOrder, withWriteBack } from "./views";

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
  if (storageOf(file, view.source).mayHoldHostWords || !staysShared(file, hazard)) return { because: [undefined] };
  // A helper takes any offset, so a view that threw would now give the wrong bytes.
  if (misalignment(file, view) && droppedOffset(file, view.call)) return { because: [undefined] };
  // This helper does with any source what the constructor did. A field may be the `buffer` of words like the view's own.
  if (hazard.basis === "hint" && !held && !hazard.holder && !memberOf(view.source))
    return { rewrite: asConstructedArray(file, view), because: [copyWouldDo(file, view)] };
  if (!viewUseOf(file, view.call).isWritten)
    return { rewrite: withStatedOrder(file, hazard, "LE"), because: [hazard, copyWouldDo(file, view)] };
  // On its own, a writer may have a reader in another file that takes the host's order too.
  const isPaired = !held && roundTripOf(file, view.element.size).hasReader;
  return {
    rewrite: isPaired ? withWriteBack(file, view, "LE") : undefined,
    because: [hazard, writeBackOf(file, view)],
  };
}

function bytesOfRawArray(file: Analysis, { raw }: HostOrderArray, order: Order): Rewrite | undefined {
  const { call, array, effect } = raw;
  const countsElements = nameOf(call.callee) === "copyBytesFrom" && call.arguments.length > 1;
  const isSeenAgain = consumerOfArgument(file, call, array)?.handsBack && takesArrayBack(call);
  return effect === "read" && !countsElements && !isSeenAgain ? asBytes(file, array, order) : undefined;
}

/** Whether code may look at what `write` hands back, as the `buffer` of its result or the last argument of its callback. */
function takesArrayBack(call: Call): boolean {
  const last = call.arguments.at(-1);
  if (last && isFunction(last)) return last.params.length > 2 || last.params.some(({ type }) => type === "RestElement");
  const result = consumerOf(call).type === "AwaitExpression" ? consumerOf(call) : call;
  const user = consumerOf(result);
  // A statement that is not awaited may end in a callback that is defined elsewhere.
  if (user.type === "ExpressionStatement") return result === call && call.arguments.length > 2;
  const pattern = user.type === "VariableDeclarator" && user.id.type === "ObjectPattern" ? user.id : undefined;
  const taken = pattern ? pattern.properties.map((each) => ("key" in each ? each.key : each)) : [user];
  return !taken.every((each) => nameOf(each) === "bytesWritten");
}
