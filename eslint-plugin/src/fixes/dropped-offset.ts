import { isDefined } from "../analysis/collections";
import { isSameObject } from "../analysis/facts/identity";
import { copyWouldDo, mustShare } from "../analysis/facts/memory/aliasing";
import { anyoneMinds, holderMeasuredBy } from "../analysis/facts/memory/cuts";
import { byteOffsetOf } from "../analysis/facts/memory/extents";
import { isHot } from "../analysis/facts/memory/touches";
import type { View } from "../analysis/facts/memory/views";
import type { Analysis } from "../analysis/file";
import { storageOfReceiver } from "../analysis/graph/kinds/storage";
import { objectWith } from "../analysis/graph/match";
import { functionNamesOf } from "../analysis/graph/names";
import { numberOf } from "../analysis/graph/plain";
import { callsIn, fieldReadsIn } from "../analysis/graph/search";
import type { DroppedOffset, OffsetHazard } from "../analysis/hazards/dropped-offset";
import { hostOrderView } from "../analysis/hazards/host-order";
import { saysItGivesBuffer } from "../analysis/knowledge/hints/memory";
import { arrayHelperFor } from "../analysis/knowledge/platform/runtime-arrays";
import { RESIZING_METHODS } from "../analysis/knowledge/platform/types";
import { inOwnUnit, operandsOfView, overHolder, ownBytesOf, viewItself, withByteOffset } from "./byte-offsets";
import type { Rewrite } from "./edits";
import { asDataView } from "./element-calls";
import { callsSuggestion, isFixedTogether } from "./host-order";
import { type Alternatives, type Autofix, autofix, type Remedies } from "./proof";

export type OffsetRemedy = "addOffset" | "useHelper" | "useCalls" | "passView" | "copyBytes" | "convertLength";

export function offsetRemedies(file: Analysis, hazard: OffsetHazard): Remedies<OffsetRemedy> {
  switch (hazard.kind) {
    case "escaped":
      return {
        suggest: [
          { messageId: "passView", data: hazard.data, fix: viewItself(file, hazard) },
          { messageId: "copyBytes", data: hazard.data, fix: ownBytesOf(file, hazard) },
        ],
      };
    case "bytesAsCount":
    case "countAsBytes":
      return { suggest: [{ messageId: "convertLength", fix: inOwnUnit(file, hazard) }] };
    default:
      return cutRemedies(file, hazard);
  }
}

function cutRemedies(file: Analysis, dropped: DroppedOffset): Remedies<OffsetRemedy> {
  const { view } = dropped;
  const data = { ...dropped.data, helper: view ? arrayHelperFor(view.element, "LE") : "" };
  const addOffset = { messageId: "addOffset", data, fix: withByteOffset(file, dropped) } as const;
  if (!view || staysAligned(view, dropped)) {
    const fix = inItsPlace(file, dropped, addOffset.fix);
    return fix && addOffset.fix ? { fix } : { suggest: [addOffset] };
  }
  // An added offset could make a wide view throw on alignment.
  if (view.isHelper) {
    const rewrite = overHolder(file, dropped) ?? addOffset.fix;
    return { fix: inItsPlace(file, dropped, rewrite), suggest: [{ ...addOffset, fix: rewrite }] };
  }
  const order = hostOrderView(view);
  const helper = order && !order.held ? overHolder(file, dropped) : undefined;
  const fix = wideFix(file, dropped, view, helper);
  if (!mustShare(view))
    return { fix, suggest: fix ? [addOffset] : [{ messageId: "useHelper", data, fix: helper }, addOffset] };
  const operands = helper && operandsOfView(file, dropped, 1);
  return { fix, suggest: [callsSuggestion("LE", operands && asDataView(file, view, "LE", operands)), addOffset] };
}

function staysAligned({ element }: View, { storage }: DroppedOffset): boolean {
  return element.size <= (storage.element?.size ?? 1);
}

function wideFix(file: Analysis, dropped: DroppedOffset, view: View, helper: Rewrite | undefined): Autofix | undefined {
  const order = hostOrderView(view);
  const start = byteOffsetOf(dropped.holder);
  const isAligned = start?.terms.length === 0 && start.constant % view.element.size === 0;
  const inPlace = isAligned ? withByteOffset(file, dropped) : undefined;
  const isAsFast = dropped.storage.span === "part" || !isHot(view.at);
  const mayCopy = helper && isAsFast && isFixedTogether(file, view.element.size) && copyWouldDo(view);
  if (mayCopy && order?.basis === "proof") return inItsPlace(file, dropped, [helper, inPlace]);
  return inPlace && inItsPlace(file, dropped, inPlace);
}

function inItsPlace(file: Analysis, dropped: DroppedOffset, rewrite: Alternatives): Autofix | undefined {
  if (!meansTheView(dropped) || functionNamesOf(dropped.made).some(saysItGivesBuffer)) return undefined;
  if (measuresBuffer(dropped) || anyoneMinds(dropped.holder)) return undefined;
  if (dropped.view && !dropped.length && resizesBuffers(file)) return undefined;
  return autofix({
    contract: "a view at the wrong place",
    because: [dropped],
    title: "Count from the view's own offset",
    rewrite,
  });
}

/** Whether the code can only have meant the bytes of the view, and not what lies around them. */
function meansTheView({ kind, view, start, count, storage, isOnOnePath }: DroppedOffset): boolean {
  if (isOnOnePath) return false;
  if (kind !== "dropped") return true;
  // Code that cut the window itself knows what is around it, and a position that varies may count from anywhere.
  const positions = (view ? [start] : [start, count]).filter(isDefined);
  if (storage.isCut || positions.some((position) => (numberOf(position) ?? -1) < 0)) return false;
  return storage.span === "outside" || storage.span === "part";
}

/** Whether the function takes the size of the buffer, and so may mean all of it. */
function measuresBuffer({ made, holder }: DroppedOffset): boolean {
  const { body } = made.at;
  return fieldReadsIn(body.file, "byteLength").some(
    ({ at, value }) => at.body === body && isSameObject(holderMeasuredBy(value), holder),
  );
}

/** Whether the file changes the size of a buffer in place. A view that is given no length follows such a change. */
function resizesBuffers(file: Analysis): boolean {
  return callsIn(file, (name) => RESIZING_METHODS.has(name)).some(
    (call) => objectWith(call.receiver, "buffer") ?? storageOfReceiver(call).kind === "buffer",
  );
}
