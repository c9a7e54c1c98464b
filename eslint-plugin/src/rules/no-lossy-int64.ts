import { describeWitness } from "../analysis/values/bits/witness";
import { lossyNumbersIn } from "../analysis/hazards/lossy-int64";
import { checkedNumber, keptAsBigInt } from "../fixes/wide-numbers";
import { createRule } from "./create-rule";

export default createRule({
  meta: {
    type: "problem",
    docs: { description: "disallow making more than 53 bits into a number without a check" },
    hasSuggestions: true,
    schema: [],
    messages: {
      lossy:
        "A number holds 53 bits, and these {{bits}} are rounded silently: {{witness}}. Keep a bigint, or check the range.",
      check: "Throw a RangeError where the value is too large.",
      keepBigInt: "Keep the value as a bigint.",
    },
  },
  create({ file, report }) {
    for (const lossy of lossyNumbersIn(file)) {
      report({
        node: lossy.node,
        messageId: "lossy",
        data: { bits: lossy.packing.width, witness: describeWitness(lossy.witness) },
        suggest: [
          { messageId: "keepBigInt", fix: keptAsBigInt(file, lossy) },
          { messageId: "check", fix: checkedNumber(file, lossy) },
        ],
      });
    }
  },
});
