import { copiesForViewsIn, type CopyForView } from "../analysis/hazards/copy-for-view";
import { copyRemedies, type CopyRemedy } from "../fixes/copy-for-view";
import { createRule } from "./create-rule";

export default createRule<CopyForView["kind"] | CopyRemedy, [], CopyForView>({
  meta: {
    type: "problem",
    docs: { description: "disallow converting elements where their bytes are meant" },
    hasSuggestions: true,
    schema: [],
    messages: {
      narrowed: "This cuts each {{bits}}-bit element to one byte: use `asBytesLE` for all its bytes. {{witness}}.",
      narrowedBySet:
        "`set` cuts each {{bits}}-bit element to one byte: use `asBytesLE` for all its bytes. {{witness}}.",
      widened:
        "This makes an element of each byte: use `{{helper}}` to join {{size}} bytes in each. Bytes `01 02` become 1 and 2.",
      ignoredArguments:
        "Offset and length are ignored on a typed array: pass its `buffer` and `byteOffset`, or use `subarray`. All of it is copied, element by element.",
      copiedNothing: "{{type}} has no elements, so this copies nothing: lay a Uint8Array over its bytes. {{witness}}.",
      takeBytes: "Take its bytes.",
      useHelper: "Use `{{helper}}`, for {{order}} bytes.",
      shareBytes: "Lay it over the source's own bytes.",
      convert: "Convert element by element on purpose, with `from`.",
    },
  },
  hazards: copiesForViewsIn,
  remedies: copyRemedies,
});
