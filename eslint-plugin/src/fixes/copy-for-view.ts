import { touchesOf } from "../analysis/facts/memory/touches";
import type { Analysis } from "../analysis/file";
import { objectWith } from "../analysis/graph/match";
import type { ConvertingView, CopyForView } from "../analysis/hazards/copy-for-view";
import { type Order, UINT8 } from "../analysis/knowledge/elements";
import { overSameBytes } from "./byte-offsets";
import type { Rewrite } from "./edits";
import { helperSuggestion, ORDERS } from "./host-order";
import type { Remedies, Suggestion } from "./proof";
import { asBytes, asConversion, asConverted, asOrderedArray, overBytesOf } from "./views";

export type CopyRemedy = "useHelper" | "shareBytes" | "convert";

/** Only the author knows which was meant, so there is no autofix. */
export function copyRemedies(file: Analysis, hazard: CopyForView): Remedies<CopyRemedy> {
  if (hazard.kind === "narrowedBySet") {
    const helpers = ORDERS.map((order) => helperSuggestion(UINT8, order, asBytes(file, hazard.node, order)));
    return { suggest: [...helpers, { messageId: "convert", fix: asConverted(file, hazard.node) }] };
  }
  const { kind, view } = hazard;
  // A wide view of the same bytes takes the host's order, so it is offered only where no helper will do.
  const last: Suggestion<CopyRemedy> =
    kind === "ignoredArguments"
      ? { messageId: "shareBytes", fix: overBytes(file, hazard, "LE") ? undefined : overSameBytes(file, view) }
      : { messageId: "convert", fix: asConversion(file, view) };
  const helpers = ORDERS.map((order) => helperSuggestion(view.element, order, overBytes(file, hazard, order)));
  return { suggest: [...helpers, last] };
}

function overBytes(file: Analysis, { kind, view }: ConvertingView, order: Order): Rewrite | undefined {
  if (kind === "narrowed") return overBytesOf(file, view, view.source, order);
  // A helper counts from the start of its source, and what is written to it may not reach that.
  const isUnfit = objectWith(view.start, "byteOffset") !== undefined || touchesOf(view.made).isWritten;
  return view.element.size === 1 || isUnfit ? undefined : asOrderedArray(file, view, order);
}
