import { onePerNode } from "../analysis/hazards/hazard";
import { type OrderConflict, orderConflicts } from "../analysis/hazards/inconsistent-order";
import { type InvertedFlag, invertedFlagsIn } from "../analysis/hazards/inverted-flag";
import { type MisnamedOrder, misnamedOrdersIn } from "../analysis/hazards/misnamed-order";
import { type UnpassedFlag, unpassedFlagsIn } from "../analysis/hazards/unpassed-flag";
import { opposite } from "../analysis/knowledge/elements";
import { unlessDeclared } from "../declarations/overruling";
import { allReordered, negated, withFlagAt } from "../fixes/accesses";
import { createRule } from "./create-rule";

type Found = OrderConflict | MisnamedOrder | UnpassedFlag | InvertedFlag;

export default createRule<Found["kind"] | "useOrder" | "passFlag" | "negate", [], Found>({
  meta: {
    type: "problem",
    docs: { description: "disallow handling one piece of data in two byte orders" },
    hasSuggestions: true,
    schema: [],
    messages: {
      sameBytes:
        "These bytes are read {{order}}, but line {{line}} writes them {{otherOrder}}. Use one order for both: {{witness}}.",
      pair: "This reads {{order}}, but its counterpart on line {{line}} writes {{otherOrder}}. Use one order: {{witness}}.",
      stream:
        "This is the {{share}} to this data. Make it {{otherOrder}}, as on line {{line}}, or say in a comment that it is {{order}}: {{witness}}.",
      misnamed: "This is {{order}}, but `{{name}}` is named {{otherOrder}}. Make it {{otherOrder}}: {{witness}}.",
      fixedFlag: "`{{callee}}` gets the order `{{constant}}`, whatever `{{flag}}` says. Pass the flag on.{{witness}}",
      missingFlag:
        "`{{callee}}` takes a byte order and gets none, whatever `{{flag}}` says. Pass the flag on.{{witness}}",
      fixedHelper: "`{{callee}}` is always {{order}}, whatever `{{flag}}` says. Let it take the flag.{{witness}}",
      invertedFlag: "This is {{order}} where `{{flag}}` is true, against its name. Turn the flag round, or rename it.",
      negate: "Turn the flag round.",
      useOrder: "Make it {{otherOrder}}.",
      passFlag: "Pass `{{flag}}` on.",
    },
  },
  hazards(file) {
    // Where a call is wrong in two ways, the later list has the plainer reason.
    const found = [
      ...unlessDeclared(file, orderConflicts(file), "order"),
      ...misnamedOrdersIn(file),
      ...unpassedFlagsIn(file),
      ...invertedFlagsIn(file),
    ];
    return onePerNode(found);
  },
  remedies(file, hazard) {
    const { data } = hazard;
    if (hazard.kind === "invertedFlag") return { suggest: [{ messageId: "negate", fix: negated(hazard.node) }] };
    if ("index" in hazard) {
      const fix = hazard.index === undefined ? undefined : withFlagAt(file, hazard.node, hazard.index, hazard.flag);
      return { suggest: [{ messageId: "passFlag", data, fix }] };
    }
    const accesses = [hazard.access, ...(("also" in hazard && hazard.also) || [])];
    return {
      suggest: [{ messageId: "useOrder", data, fix: allReordered(file, accesses, opposite(hazard.access.order)) }],
    };
  },
});
