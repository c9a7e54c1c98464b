import { hostOrderHazard } from "../analysis/hazards/host-order";
import { misalignment } from "../analysis/hazards/misaligned";
import { canBeCopy } from "../analysis/uses/memory/aliasing";
import { viewsIn } from "../analysis/values/memory/views";
import { arrayHelperFor, asOrderedArray } from "../fixes/views";
import { createRule } from "./create-rule";

export default createRule({
  meta: {
    type: "problem",
    docs: { description: "disallow wide views at an offset or length that makes them throw" },
    fixable: "code",
    hasSuggestions: true,
    schema: [],
    messages: {
      offset:
        "Offset {{bytes}} is not a multiple of {{size}}, so this {{name}} throws a RangeError. Use `{{helper}}` or a DataView, which work at any offset.",
      stride:
        "The offset moves by {{bytes}}, which is not a multiple of {{size}}, so this {{name}} throws a RangeError on the first or second record. Use `{{helper}}` or a DataView, which work at any offset.",
      foreign:
        "A Buffer can start at any `byteOffset`, and this {{name}} throws a RangeError unless it is a multiple of {{size}}, as after `subarray(1)`. Check it, or use `{{helper}}`, which works at any offset.",
      length:
        "{{bytes}} bytes are not a multiple of {{size}}, so this {{name}} throws a RangeError. Pass a length, or correct the size of the buffer.",
      useHelper: "Use `{{helper}}`, which copies the elements where they are not aligned.",
    },
  },
  create({ file, report }) {
    for (const { call: node } of viewsIn(file)) {
      const found = misalignment(file, node);
      if (!found) continue;
      const { view, fault, bytes = 0 } = found;
      const data = { bytes, size: view.element.size, name: view.name, helper: arrayHelperFor(view, "LE") };
      const finding = { node: fault === "length" ? node : (view.offset ?? node), messageId: fault, data };
      // Code that allows for the host's order by itself would have it applied twice.
      const hazard = fault === "length" ? undefined : hostOrderHazard(file, node);
      const isCertain = hazard !== undefined && !hazard.held && canBeCopy(file, view);
      const suggest = (fault === "length" ? [] : (["LE", "BE"] as const)).map((order) => ({
        messageId: "useHelper" as const,
        data: { helper: arrayHelperFor(view, order) },
        fix: asOrderedArray(file, view, order),
      }));
      report(isCertain ? { ...finding, fix: asOrderedArray(file, view, "LE") } : { ...finding, suggest });
    }
  },
});
