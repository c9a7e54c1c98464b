import { type TruncatedWrite, truncatedWritesIn } from "../analysis/hazards/truncated-write";
import { truncatedWriteRemedies } from "../fixes/field-writes";
import { createRule } from "./create-rule";

export default createRule<
  TruncatedWrite["kind"] | "useMethod" | "shiftDown" | "keepLowBits" | "clamp",
  [],
  TruncatedWrite
>({
  meta: {
    type: "problem",
    docs: { description: "disallow writing a value that is known not to fit its field" },
    hasSuggestions: true,
    schema: [],
    messages: {
      cut: "`{{value}}` needs {{needed}} bits, and this field keeps {{bits}}. Use a wider field: {{witness}}.",
      nothingKept: "`{{value}}` has only zeros in the {{bits}} bits that this field keeps. Shift it down: {{witness}}.",
      tooWide: "`{{value}}` can need {{needed}} bits, and this writer takes {{bits}}. Use a wider one: {{witness}}.",
      wrongSign: "`{{value}}` is out of range for this {{sign}} writer. Use the {{other}} one: {{witness}}.",
      complement: "`{{value}}` is negative, and this writer is unsigned. Mask it to {{bits}} bits: {{witness}}.",
      pastPeak: "At its peak, `{{value}}` is one more than this field holds. Keep it to {{limit}}: {{witness}}.",
      clamp: "Keep it to {{limit}}.",
      useMethod: "Write it with `{{name}}`.",
      shiftDown: "Shift it down by {{count}}.",
      keepLowBits: "Keep the low bits, and say so with `{{conversion}}`.",
    },
  },
  hazards: truncatedWritesIn,
  remedies: truncatedWriteRemedies,
});
