import type { Analysis } from "../analysis/file";
import { type DroppedOffset, droppedOffsetsIn } from "../analysis/hazards/dropped-offset";
import { hostOrderHazard } from "../analysis/hazards/host-order";
import { canBeCopy } from "../analysis/uses/memory/aliasing";
import { numberOf } from "../analysis/values/numbers/constants";
import { overHolder, withByteOffset } from "../fixes/byte-offsets";
import type { Finding } from "../fixes/reporter";
import { arrayHelperFor } from "../fixes/views";
import { createRule } from "./create-rule";
import { quoted } from "./wording";

type MessageId = "dropped" | "misspelt" | "addOffset" | "useHelper";

export default createRule<MessageId>({
  meta: {
    type: "problem",
    docs: { description: "disallow using a view's `buffer` as if the view spanned it" },
    fixable: "code",
    hasSuggestions: true,
    schema: [],
    messages: {
      dropped:
        "`{{holder}}` may be only part of its buffer, as a subarray or a pooled Buffer is: if it is bytes `03 04` of `01 02 03 04`, this starts at `01`. Pass its `byteOffset` and its length too.",
      misspelt: "`{{offset}}` is undefined, so this starts at the beginning of the whole buffer. Use `byteOffset`.",
      addOffset: "Count from `{{holder}}.byteOffset`.",
      useHelper: "Use `{{helper}}`, which counts from the start of `{{holder}}` at any alignment.",
    },
  },
  create({ file, report }) {
    for (const dropped of droppedOffsetsIn(file)) {
      const { holder, misspelt, source } = dropped;
      const data = { holder: quoted(file, holder), offset: misspelt ? quoted(file, misspelt) : "" };
      report({
        node: misspelt ?? (dropped.isOnOnePath ? (holder.parent ?? source) : source),
        messageId: misspelt ? "misspelt" : "dropped",
        data,
        ...remedies(file, dropped),
      });
    }
  },
});

function remedies(file: Analysis, dropped: DroppedOffset): Pick<Finding<MessageId>, "fix" | "suggest"> {
  const { view, length, isOnOnePath, offset, misspelt, isSurelyView, storage, holder } = dropped;
  const data = { holder: quoted(file, holder), helper: view ? arrayHelperFor(view, "LE") : "" };
  const addOffset = { messageId: "addOffset", data, fix: withByteOffset(file, dropped) } as const;
  // An offset that is not a constant may have been meant to count from the start of the buffer.
  const isRelative = !offset || misspelt !== undefined || numberOf(file, offset) !== undefined;
  // So may the start of a known buffer, or a view of unknown origin, be a window on memory that is wanted whole.
  const isMeantPart = isRelative && (misspelt !== undefined || storage.span === "outside" || storage.span === "part");
  // The end of a slice may be undefined or negative, and a source may be a buffer on another path.
  if ((!view && length && numberOf(file, length) === undefined) || isOnOnePath) return { suggest: [addOffset] };
  const staysAligned = !view || view.element.size <= (storage.element?.size ?? 1);
  if (staysAligned) {
    // On an object that is no view, the added arguments are undefined and change nothing.
    const isHarmless = isSurelyView || (view?.element.size === 1 && !offset);
    return isMeantPart && isHarmless ? { fix: addOffset.fix } : { suggest: [addOffset] };
  }
  const hazard = hostOrderHazard(file, view.call);
  const helper = view.isHelper || (hazard && !hazard.held) ? overHolder(file, dropped) : undefined;
  const isCertain = isMeantPart && isSurelyView && (view.isHelper || canBeCopy(file, view));
  if (isCertain && view.isHelper) return { fix: helper ?? addOffset.fix };
  return isCertain && helper
    ? { fix: helper, suggest: [addOffset] }
    : { suggest: [{ messageId: "useHelper", data, fix: helper }, addOffset] };
}
