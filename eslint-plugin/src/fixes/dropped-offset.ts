import { isDefined } from "../analysis/collections";
import type { Analysis } from "../analysis/file";
import type { DroppedOffset, OffsetHazard } from "../analysis/hazards/dropped-offset";
import { hostOrderView } from "../analysis/hazards/host-order";
import { saysItGivesBuffer } from "../analysis/knowledge/hints/memory";
import { arrayHelperFor } from "../analysis/knowledge/platform/runtime-arrays";
import { functionNameAround } from "../analysis/syntax/names";
import { copyWouldDo, mustShare } from "../analysis/uses/memory/aliasing";
import { isMadeInLoop } from "../analysis/uses/memory/hot";
import { anyoneMinds, measuresBuffer } from "../analysis/uses/memory/offset-aware";
import { resizesBuffers } from "../analysis/uses/memory/resizing";
import { provenView } from "../analysis/values/kinds/proofs";
import { byteOffsetOf } from "../analysis/values/memory/extents";
import type { ViewCall } from "../analysis/values/memory/views";
import { numberOf } from "../analysis/values/numbers/constants";
import { inOwnUnit, operandsOfView, overHolder, ownBytesOf, viewItself, withByteOffset } from "./byte-offsets";
import type { Rewrite } from "./edits";
import { asDataView } from "./element-calls";
import { callsSuggestion, isFixedTogether } from "./host-order";
import { type Alternatives, autofix, type Autofix, type Remedies } from "./proof";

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
  const order = hostOrderView(file, view);
  const helper = order && !order.held ? overHolder(file, dropped) : undefined;
  const fix = wideFix(file, dropped, view, helper);
  if (!mustShare(file, view))
    return { fix, suggest: fix ? [addOffset] : [{ messageId: "useHelper", data, fix: helper }, addOffset] };
  const operands = helper && operandsOfView(file, dropped, 1);
  return { fix, suggest: [callsSuggestion("LE", operands && asDataView(file, view, "LE", operands)), addOffset] };
}

function staysAligned({ element }: ViewCall, { storage }: DroppedOffset): boolean {
  return element.size <= (storage.element?.size ?? 1);
}

function wideFix(
  file: Analysis,
  dropped: DroppedOffset,
  view: ViewCall,
  helper: Rewrite | undefined,
): Autofix | undefined {
  const order = hostOrderView(file, view);
  const start = byteOffsetOf(file, dropped.holder);
  const isAligned = start?.unknowns.length === 0 && start.constant % view.element.size === 0;
  const inPlace = isAligned ? withByteOffset(file, dropped) : undefined;
  const isAsFast = dropped.storage.span === "part" || !isMadeInLoop(file, view.call);
  const mayCopy = helper && isAsFast && isFixedTogether(file, view.element.size) && copyWouldDo(file, view);
  if (mayCopy && order?.basis === "proof") return inItsPlace(file, dropped, [helper, inPlace]);
  return inPlace && inItsPlace(file, dropped, inPlace);
}

function inItsPlace(file: Analysis, dropped: DroppedOffset, rewrite: Alternatives): Autofix | undefined {
  if (!meansTheView(file, dropped) || saysItGivesBuffer(functionNameAround(dropped.call))) return undefined;
  if (measuresBuffer(file, dropped.holder, dropped.call) || anyoneMinds(file, dropped.holder)) return undefined;
  if (dropped.view && !dropped.length && resizesBuffers(file)) return undefined;
  const because = [dropped, provenView(file, dropped.holder)] as const;
  return autofix({
    contract: "a view at the wrong place",
    because,
    title: "Count from the view's own offset",
    rewrite,
  });
}

/** Whether the code can only have meant the bytes of the view, and not what lies around them. */
function meansTheView(file: Analysis, { kind, view, offset, length, storage, isOnOnePath }: DroppedOffset): boolean {
  if (isOnOnePath) return false;
  if (kind !== "dropped") return true;
  // Code that cut the window itself knows what is around it, and a position that varies may count from anywhere.
  const positions = (view ? [offset] : [offset, length]).filter(isDefined);
  if (storage.isCut || positions.some((position) => (numberOf(file, position) ?? -1) < 0)) return false;
  return storage.span === "outside" || storage.span === "part";
}
