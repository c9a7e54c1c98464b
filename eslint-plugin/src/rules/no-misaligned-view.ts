import { type Misalignment, misalignmentsIn } from "../analysis/hazards/misaligned";
import { misalignmentRemedies } from "../fixes/misaligned";
import { createRule } from "./create-rule";

export default createRule<Misalignment["kind"] | "useHelper" | "useCalls", [], Misalignment>({
  meta: {
    type: "problem",
    docs: { description: "disallow wide views at an offset or length that makes them throw" },
    fixable: "code",
    hasSuggestions: true,
    schema: [],
    messages: {
      offset:
        "Offset {{bytes}} is not a multiple of {{size}}: use `{{helper}}` or a DataView. This {{name}} throws a RangeError.",
      stride:
        "The offset moves by {{bytes}}, not a multiple of {{size}}: use `{{helper}}` or a DataView. This {{name}} throws a RangeError on the first or second record.",
      foreign:
        "A Buffer can start at any `byteOffset`: check it, or use `{{helper}}`. This {{name}} throws a RangeError unless it is a multiple of {{size}}, as after `subarray(1)`.",
      length:
        "{{bytes}} bytes are not a multiple of {{size}}: pass a length, or correct the size of the buffer. This {{name}} throws a RangeError.",
      useHelper: "Use `{{helper}}`, which copies the elements where they are not aligned.",
      useCalls: "Read and write the elements as {{order}}, at any offset.",
    },
  },
  hazards: misalignmentsIn,
  remedies: misalignmentRemedies,
});
