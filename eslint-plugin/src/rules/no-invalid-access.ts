import { type InvalidAccess, invalidAccessesIn } from "../analysis/hazards/invalid-access";
import { type AccessRemedy, invalidAccessRemedies } from "../fixes/invalid-access";
import { createRule } from "./create-rule";

export default createRule<InvalidAccess["kind"] | AccessRemedy, [], InvalidAccess>({
  meta: {
    type: "problem",
    docs: { description: "disallow reads and writes that must throw, or give nothing" },
    hasSuggestions: true,
    schema: [],
    messages: {
      noWidth: "`{{name}}` has no default width. Pass the number of bytes: {{witness}}.",
      badWidth: "`{{name}}` takes from 1 to 6 bytes. Use a bigint method for 8: {{witness}}.",
      booleanOffset: "`{{name}}` has its order in its name, and takes this flag for an offset. Remove it: {{witness}}.",
      pastEnd: "This goes past the end of `{{memory}}`, which has {{length}}. Check the offset: {{witness}}.",
      emptyCut: "`{{name}}` takes an end, and not a length. Add the start to it: {{witness}}.",
      notABuffer: "A DataView needs an ArrayBuffer, and `{{value}}` is none. Pass its buffer: {{witness}}.",
      needsBigInt: "`{{name}}` takes a bigint, and `{{value}}` is a number. Convert it: {{witness}}.",
      needsNumber: "`{{name}}` takes a number, and `{{value}}` is a bigint. Convert it: {{witness}}.",
      passWidth: "Pass a width of {{width}}.",
      useBigInt: "Use `{{name}}`, which works with a bigint.",
      removeFlag: "Remove the flag.",
      endAt: "End at `{{end}}`.",
      viewBuffer: "View the same bytes of its buffer.",
      convert: "Convert it with `{{name}}`.",
    },
  },
  hazards: invalidAccessesIn,
  remedies: invalidAccessRemedies,
});
