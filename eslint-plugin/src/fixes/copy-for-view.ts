import { touchesOf } from "../analysis/facts/memory/touches";
import { viewOf } from "../analysis/facts/memory/views";
import type { Analysis } from "../analysis/file";
import { objectWith } from "../analysis/graph/match";
import type { ConvertingView, CopyForView } from "../analysis/hazards/copy-for-view";
import type { EmptyCopy } from "../analysis/hazards/empty-copy";
import { type Order, UINT8 } from "../analysis/knowledge/elements";
import { isPure } from "../analysis/syntax/ast";
import { overSameBytes } from "./byte-offsets";
import { hasComments, replace, type Rewrite, surround } from "./edits";
import { helperSuggestion, ORDERS } from "./host-order";
import { PRIMARY, textOf } from "./operands";
import type { Remedies, Suggestion } from "./proof";
import { asBytes, asConversion, asConverted, asOrderedArray, overBytesOf } from "./views";

export type CopyRemedy = "useHelper" | "shareBytes" | "takeBytes" | "convert";

/** Only the author knows which was meant, so there is no autofix. */
export function copyRemedies(file: Analysis, hazard: CopyForView): Remedies<CopyRemedy> {
  if (hazard.kind === "copiedNothing") return { suggest: emptyCopySuggestions(file, hazard) };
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

function emptyCopySuggestions(file: Analysis, { call, source, isDataView, size }: EmptyCopy): Suggestion<CopyRemedy>[] {
  const view = viewOf(call);
  if (size > 1)
    return view ? ORDERS.map((order) => helperSuggestion(view.element, order, asOrderedArray(file, view, order))) : [];
  if (!isDataView) return [{ messageId: "takeBytes", fix: () => surround(source, "new Uint8Array(", ")") }];
  if (!isPure(source) || view?.start || hasComments(file, ...source.range)) return [];
  const name = textOf(file, source, PRIMARY);
  const window = `${name}.buffer, ${name}.byteOffset, ${name}.byteLength`;
  return [{ messageId: "takeBytes", fix: () => [replace(source, view ? window : `new Uint8Array(${window})`)] }];
}
