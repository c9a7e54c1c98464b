import { describeWitness } from "../analysis/bits/witness";
import { lossyNumber } from "../analysis/hazards/lossy-int64";
import type { Node } from "../analysis/syntax/ast";
import { checkedNumber, keptAsBigInt } from "../fixes/wide-numbers";
import { createRule } from "./create-rule";
import { RADIXES, SHIFTS } from "./triggers";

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
  triggers: [SHIFTS, RADIXES, /Big(U?[Ii]nt)/],
  create({ file, report }) {
    function check(node: Node): void {
      const lossy = lossyNumber(file, node);
      if (!lossy) return;
      report({
        node,
        messageId: "lossy",
        data: { bits: lossy.packing.width, witness: describeWitness(lossy.witness) },
        suggest: [
          { messageId: "keepBigInt", fix: keptAsBigInt(file, lossy) },
          { messageId: "check", fix: checkedNumber(file, lossy) },
        ],
      });
    }
    return { CallExpression: check, BinaryExpression: check, AssignmentExpression: check };
  },
});
