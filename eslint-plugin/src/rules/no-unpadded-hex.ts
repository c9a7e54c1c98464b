import { type UnpaddedHex, unpaddedHexIn } from "../analysis/hazards/unpadded-hex";
import { padded } from "../fixes/padding";
import { createRule } from "./create-rule";

/** A byte, a 16-bit word and a 32-bit one. */
const USUAL_WIDTHS = [2, 4, 8];

export default createRule<"unpadded" | "pad", [], UnpaddedHex>({
  meta: {
    type: "problem",
    docs: { description: "disallow joining hex digits that lack their leading zeros" },
    hasSuggestions: true,
    schema: [],
    messages: {
      unpadded: "`{{piece}}` drops leading zeros. Pad it, since line {{line}} joins it to other digits: {{witness}}.",
      pad: "Pad to {{width}} digits.",
    },
  },
  hazards: unpaddedHexIn,
  remedies(file, { node, digits }) {
    const known = digits.find(({ piece }) => piece === node)?.width;
    const widths = known === undefined ? USUAL_WIDTHS : [known];
    return {
      suggest: widths.map((width) => ({ messageId: "pad", data: { width }, fix: padded(file, digits, width) })),
    };
  },
});
