import { type SignSpill, signSpillsIn } from "../analysis/hazards/sign-spill";
import { spillRemedies } from "../fixes/signs";
import { createRule } from "./create-rule";

export default createRule<"spill" | "mask", [], SignSpill>({
  meta: {
    type: "problem",
    docs: { description: "disallow joining a signed byte or word below another without a mask" },
    fixable: "code",
    hasSuggestions: true,
    schema: [],
    messages: {
      spill:
        "A signed {{part}} spills its sign over the bits above it. Mask it with `{{mask}}`, or read it unsigned: {{witness}}.",
      mask: "Mask every signed {{part}} here.",
    },
  },
  hazards: signSpillsIn,
  remedies: spillRemedies,
});
