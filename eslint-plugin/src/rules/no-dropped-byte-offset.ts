import { droppedOffsetsIn, type OffsetHazard } from "../analysis/hazards/dropped-offset";
import { offsetRemedies, type OffsetRemedy } from "../fixes/dropped-offset";
import { createRule } from "./create-rule";

export default createRule<OffsetHazard["kind"] | OffsetRemedy, [], OffsetHazard>({
  meta: {
    type: "problem",
    docs: { description: "disallow using a view's `buffer` as if the view spanned it" },
    fixable: "code",
    hasSuggestions: true,
    schema: [],
    messages: {
      dropped:
        "`{{holder}}` may be only part of its buffer: pass its `byteOffset` and its length too. If it is bytes `03 04` of `01 02 03 04`, as a subarray or a pooled Buffer can be, this counts from `01`.",
      misspelt: "`{{offset}}` is undefined: use `byteOffset`. This starts at the beginning of the whole buffer.",
      lengthAsEnd:
        "`slice` takes an end, not a length: add `{{holder}}.byteOffset` to it. If `{{holder}}` is bytes `03 04` of `01 02 03 04`, this is empty.",
      escaped:
        "`{{holder}}` may be only part of this buffer, which is {{way}}: use the view, or a copy of its bytes. If it is bytes `03 04` of `01 02 03 04`, all four go.",
      bytesAsCount: "The length of this {{name}} counts elements, not bytes: divide it by {{size}}. {{witness}}",
      countAsBytes: "The length of this {{name}} counts bytes: use `{{holder}}.byteLength`. {{witness}}",
      addOffset: "Count from `{{holder}}.byteOffset`.",
      useHelper: "Use `{{helper}}`, which counts from the start of `{{holder}}` at any alignment.",
      useCalls: "Use a DataView of its own bytes, as {{order}} at any alignment.",
      passView: "Pass `{{holder}}` itself.",
      copyBytes: "Use a copy of the bytes of `{{holder}}`.",
      convertLength: "Convert the length to the unit of the view.",
    },
  },
  hazards: droppedOffsetsIn,
  remedies: offsetRemedies,
});
