import { copyWouldDo, mustShare } from "../analysis/facts/memory/aliasing";
import { touchesOf } from "../analysis/facts/memory/touches";
import type { Analysis } from "../analysis/file";
import { dropsOffset } from "../analysis/hazards/dropped-offset";
import { hostOrderView } from "../analysis/hazards/host-order";
import type { Misalignment } from "../analysis/hazards/misaligned";
import type { Order } from "../analysis/knowledge/elements";
import { asDataView } from "./element-calls";
import { callsSuggestion, helperSuggestion, littleEndianFix, ORDERS } from "./host-order";
import { type Alternatives, type Autofix, autofix, type Remedies } from "./proof";
import { asOrderedArray, withWriteBack } from "./views";

export function misalignmentRemedies(file: Analysis, hazard: Misalignment): Remedies<"useHelper" | "useCalls"> {
  const { kind, view } = hazard;
  if (kind === "length") return {};
  const fix = alignedFix(file, hazard);
  if (fix) return { fix };
  if (!mustShare(view))
    return { suggest: ORDERS.map((order) => helperSuggestion(view.element, order, asOrderedArray(file, view, order))) };
  const { isWritten } = touchesOf(view.made);
  const rewrites = (order: Order): Alternatives => [
    asDataView(file, view, order),
    isWritten ? withWriteBack(file, view, order) : undefined,
  ];
  return { suggest: ORDERS.map((order) => callsSuggestion(order, rewrites(order))) };
}

function alignedFix(file: Analysis, hazard: Misalignment): Autofix | undefined {
  const { kind, view } = hazard;
  // Code that allows for the host's order by itself would have it applied twice.
  const order = hostOrderView(view);
  if (!order || order.held) return undefined;
  // A view that is in the wrong place as well would give wrong values where it threw.
  if (dropsOffset(view)) return undefined;
  // It works for most Buffers, and must stay as right and as fast for those.
  if (kind === "foreign") return littleEndianFix(file, order);
  return autofix({
    contract: "a view at the wrong place",
    because: [hazard, order, copyWouldDo(view)],
    title: "Read the elements at any offset",
    rewrite: asOrderedArray(file, view, "LE"),
  });
}
