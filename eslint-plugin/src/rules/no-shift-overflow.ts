import { type NegativeJoin, negativeJoinsIn } from "../analysis/hazards/negative-join";
import { type NegativeMask, negativeMasksIn } from "../analysis/hazards/negative-mask";
import { type LostBits, lostBitsIn } from "../analysis/hazards/packed-overflow";
import { type RoundedCount, roundedCountsIn } from "../analysis/hazards/rounded-count";
import { type ShiftHazard, shiftHazardsIn, isShiftHazard } from "../analysis/hazards/shift-hazards";
import { type WideMask, wideMasksIn } from "../analysis/hazards/wide-mask";
import { maskAsArithmetic, roundingAsArithmetic } from "../fixes/arithmetic";
import { widenAssembly } from "../fixes/assemblies-widening";
import { shiftRemedies } from "../fixes/shifts";
import { negativeJoinRemedies, negativeMaskRemedies } from "../fixes/signs";
import { createRule } from "./create-rule";
import { SHIFT_MESSAGES } from "./shift-messages";

const SHOWN = "It is then {{seen}} on line {{line}}: {{witness}}.";

const messages = {
  ...SHIFT_MESSAGES,
  negative: `The top bit makes this value negative{{onset}}. Apply \`>>> 0\`, or \`| 0\` if it is meant to be signed. ${SHOWN}`,
  anyLength: `This joins any number of bytes, goes negative at four and loses bits at five. Multiply instead, or apply \`>>> 0\` if four is the most. ${SHOWN}`,
  negativeMask: `\`{{operator}}\` gives a signed result. Apply \`>>> 0\`, or \`| 0\` if it is meant to be signed. ${SHOWN}`,
  wideMask: "This mask needs {{bits}} bits, and `&` keeps 32. Use `%` and `/`, or a bigint: {{witness}}.",
  roundedCount:
    "`&` cuts this count to 32 bits, and it turns negative from {{onset}}. Round it by dividing: {{witness}}.",
  useUnsigned: "Make it unsigned.",
  useSigned: "Keep it signed, and say so with `| 0`.",
  useHelper: "Read it with `{{name}}`.",
};

export default createRule<
  keyof typeof messages,
  [],
  ShiftHazard | LostBits | NegativeJoin | NegativeMask | WideMask | RoundedCount
>({
  meta: {
    type: "problem",
    docs: { description: "disallow shifts that wrap, lose bits, or turn a value negative" },
    fixable: "code",
    hasSuggestions: true,
    schema: [],
    messages,
  },
  hazards: (file) => [
    ...shiftHazardsIn(file),
    ...lostBitsIn(file),
    ...negativeJoinsIn(file),
    ...negativeMasksIn(file),
    ...wideMasksIn(file),
    ...roundedCountsIn(file),
  ],
  remedies(file, hazard) {
    if (isShiftHazard(hazard)) return shiftRemedies(file, hazard);
    if (hazard.kind === "wideMask")
      return { suggest: [{ messageId: "useArithmetic", fix: maskAsArithmetic(file, hazard) }] };
    if (hazard.kind === "roundedCount")
      return { suggest: [{ messageId: "useArithmetic", fix: roundingAsArithmetic(file, hazard) }] };
    if (hazard.kind === "lostBits") return widenAssembly(file, hazard.assembly, hazard);
    return hazard.kind === "negativeMask" ? negativeMaskRemedies(file, hazard) : negativeJoinRemedies(file, hazard);
  },
});
