import { assembliesIn } from "../analysis/values/bits/assembly";
import { describeWitness } from "../analysis/values/bits/witness";
import { signSpill } from "../analysis/hazards/sign-spill";
import { asHelper } from "../fixes/assemblies";
import { withMasks } from "../fixes/signs";
import { createRule } from "./create-rule";

export default createRule({
  meta: {
    type: "problem",
    docs: { description: "disallow joining a signed byte or word below another without a mask" },
    fixable: "code",
    hasSuggestions: true,
    schema: [],
    messages: {
      spill:
        "A signed {{part}} spills its sign over the bits above it: {{witness}}. Mask it with `{{mask}}`, or read it unsigned.",
      mask: "Mask every {{part}}, the first one too.",
    },
  },
  create({ file, report }) {
    for (const { node } of assembliesIn(file)) {
      const spill = signSpill(file, node);
      const lowest = spill?.lanes[0];
      if (!spill || !lowest) continue;
      const { assembly, lanes, witness, includesTop } = spill;
      const part = lowest.width === 8 ? "byte" : "word";
      const mask = lowest.width === 32 ? ">>> 0" : `& 0x${"f".repeat(Math.ceil(lowest.width / 4))}`;
      const masks = withMasks(file, lanes);
      // A helper would change the sign of an unsigned top part that wraps, and would throw past 53 bits.
      const helper = assembly.wrapsAt || assembly.width > 48 ? undefined : asHelper(file, assembly);
      report({
        node: lanes.length === 1 ? lowest.leaf : node,
        messageId: "spill",
        data: { part, mask, witness: describeWitness(witness) },
        ...(includesTop
          ? { fix: helper, suggest: [{ messageId: "mask", data: { part }, fix: masks }] }
          : { fix: [helper, masks] }),
      });
    }
  },
});
