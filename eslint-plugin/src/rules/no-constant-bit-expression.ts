import { type ConstantBits, constantBitsIn } from "../analysis/hazards/constant-bits";
import { constantBitsRemedies } from "../fixes/constant-bits";
import { createRule } from "./create-rule";

type MessageId = ConstantBits["kind"] | "useConstant" | "useOperator" | "maskFirst" | "makeUnsigned" | "maskBeforeNot";

export default createRule<MessageId, [], ConstantBits>({
  meta: {
    type: "problem",
    docs: { description: "disallow masks and shifts that always give 0, and comparisons of bits that can never hold" },
    hasSuggestions: true,
    schema: [],
    messages: {
      maskedAway: "This is always 0, as `{{value}}` has only {{bits}}. Check the mask: {{witness}}.",
      shiftedAway: "This is always 0, as `{{value}}` has only {{bits}}. Check the count and direction: {{witness}}.",
      nothingShared: "This is always 0, as the two parts have no bit in common. Join them with `|`: {{witness}}.",
      alwaysTrue: "This condition is always true, as `|` sets bits. Test them with `&`: {{witness}}.",
      neverEquals: "{{verdict}}, as `{{value}}` cannot be `{{constant}}`. Check the mask and shift: {{witness}}.",
      signedNeverEquals: "{{verdict}}, as `{{value}}` is signed. Read it unsigned: {{witness}}.",
      unsignedNeverEquals: "{{verdict}}, as `{{value}}` is unsigned. Compare it with the unsigned value: {{witness}}.",
      useConstant: "Use `{{constant}}`.",
      useOperator: "Use `{{operator}}`.",
      maskFirst: "Shift the mask too, to `{{constant}}`.",
      maskBeforeNot: "Apply the mask before `!`.",
      makeUnsigned: "Make it unsigned with `{{conversion}}`.",
    },
  },
  hazards: constantBitsIn,
  remedies: constantBitsRemedies,
});
