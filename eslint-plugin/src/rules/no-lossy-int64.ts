import { type LossyNumber, lossyNumbersIn } from "../analysis/hazards/lossy-int64";
import { checkedNumber, keptAsBigInt } from "../fixes/wide-numbers";
import { createRule } from "./create-rule";

export default createRule<"lossy" | "check" | "keepBigInt", [], LossyNumber>({
  meta: {
    type: "problem",
    docs: { description: "disallow making more than 53 bits into a number without a check" },
    hasSuggestions: true,
    schema: [],
    messages: {
      lossy:
        "A number holds 53 bits, and these {{bits}} are rounded silently. Keep a bigint, or check the range: {{witness}}.",
      check: "Throw a RangeError where the value is too large.",
      keepBigInt: "Keep the value as a bigint.",
    },
  },
  hazards: lossyNumbersIn,
  remedies: (file, lossy) => ({
    suggest: [
      { messageId: "keepBigInt", fix: keptAsBigInt(file, lossy) },
      { messageId: "check", fix: checkedNumber(file, lossy) },
    ],
  }),
});
