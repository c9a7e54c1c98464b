import { type ImplausibleSign, implausibleSignsIn } from "../analysis/hazards/implausible-sign";
import { unlessDeclared } from "../declarations/overruling";
import { withOtherSign } from "../fixes/other-sign";
import { createRule } from "./create-rule";

export default createRule<ImplausibleSign["kind"] | "readSigned" | "readUnsigned", [], ImplausibleSign>({
  meta: {
    type: "problem",
    docs: { description: "disallow reading a quantity with a sign that it is unlikely to have" },
    hasSuggestions: true,
    schema: [],
    messages: {
      needsSign:
        "{{quantity}} can be negative, and this is read unsigned with no offset taken off. Read it signed: {{witness}}.",
      halfScale:
        "Dividing {{bits}} bits by {{quantity}} is the scale of a signed value, and this is unsigned. Read it signed: {{witness}}.",
      needsNoSign: "{{quantity}} can be too large for {{bits}} signed bits. Read it unsigned: {{witness}}.",
      readSigned: "Read it as signed.",
      readUnsigned: "Read it as unsigned.",
    },
  },
  hazards: (file) => unlessDeclared(file, implausibleSignsIn(file), "sign"),
  // Only the format can tell, so there is no autofix.
  remedies: (file, { field }) => ({
    suggest: [{ messageId: field.isSigned ? "readUnsigned" : "readSigned", fix: withOtherSign(file, field) }],
  }),
});
