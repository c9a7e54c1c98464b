import type { Analysis } from "../analysis/file";
import { type CopyForView, copyForView } from "../analysis/hazards/copy-for-view";
import { viewsIn } from "../analysis/values/memory/views";
import { ORDER_NAMES } from "../analysis/knowledge/elements";
import { overSameBytes } from "../fixes/byte-offsets";
import type { Suggestion } from "../fixes/reporter";
import { arrayHelperFor, asConversion, asOrderedArray, overBytesOf } from "../fixes/views";
import { createRule } from "./create-rule";

type MessageId = CopyForView["fault"] | "useHelper" | "shareBytes" | "convert";

export default createRule<MessageId>({
  meta: {
    type: "problem",
    docs: { description: "disallow converting elements where their bytes are meant" },
    hasSuggestions: true,
    schema: [],
    messages: {
      narrowed:
        "This cuts each {{bits}}-bit element to one byte: 4660 (0x1234) becomes the single byte `34`. Use `asBytesLE` for all its bytes.",
      widened:
        "This makes an element of each byte, so bytes `01 02` become 1 and 2 and are never joined. Use `{{helper}}` to read {{size}} bytes to an element.",
      ignoredArguments:
        "Offset and length are ignored when the source is a typed array, so all of it is copied, element by element. Pass its `buffer` and `byteOffset`, or use `subarray`.",
      useHelper: "Use `{{helper}}`, for {{order}} bytes.",
      shareBytes: "Lay it over the source's own bytes.",
      convert: "Convert element by element on purpose, with `from`.",
    },
  },
  create({ file, report }) {
    for (const { call: node } of viewsIn(file)) {
      const copy = copyForView(file, node);
      if (!copy) continue;
      const { view, fault, from } = copy;
      const data = { bits: (from?.size ?? 1) * 8, size: view.element.size, helper: arrayHelperFor(view, "LE") };
      report({ node, messageId: fault, data, suggest: suggestions(file, copy) });
    }
  },
});

function suggestions(file: Analysis, { view, fault }: CopyForView): Suggestion<MessageId>[] {
  const isBytes = view.element.size === 1;
  if (fault === "ignoredArguments" && isBytes) return [{ messageId: "shareBytes", fix: overSameBytes(file, view) }];
  const helpers = (["LE", "BE"] as const).map((order) => ({
    messageId: "useHelper" as const,
    data: { helper: arrayHelperFor(view, order), order: ORDER_NAMES[order] },
    fix: isBytes ? overBytesOf(file, view, view.source, order) : asOrderedArray(file, view, order),
  }));
  return [
    ...helpers,
    fault === "ignoredArguments"
      ? { messageId: "shareBytes", fix: overSameBytes(file, view) }
      : { messageId: "convert", fix: asConversion(file, view) },
  ];
}
