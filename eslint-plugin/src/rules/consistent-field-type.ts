import { mismatchedAccessorsIn } from "../analysis/hazards/accessor-pairs";
import { fieldTypeConflictsIn, type TypeHazard } from "../analysis/hazards/field-types";
import { onePerNode } from "../analysis/hazards/hazard";
import { mislabelledTypesIn, misnamedTypesIn } from "../analysis/hazards/named-types";
import { sameWidthBranchesIn } from "../analysis/hazards/same-width";
import { fieldTypeRemedies } from "../fixes/field-types";
import { createRule } from "./create-rule";

export default createRule<TypeHazard["kind"] | "useMethod" | "changeOther", [], TypeHazard>({
  meta: {
    type: "problem",
    docs: { description: "require a field to have one width and sign wherever it is read, written or named" },
    hasSuggestions: true,
    schema: [],
    messages: {
      sign: "`{{name}}` is {{verb}} as {{type}}, but {{otherVerb}} as {{other}} on line {{line}}. Use one sign: {{witness}}.",
      width:
        "`{{name}}` is {{verb}} as {{type}}, but {{otherVerb}} as {{other}} on line {{line}}. Use one type: {{witness}}.",
      twoReadings: "`{{name}}` is read as {{type}}, but as {{other}} on line {{line}}. Use one sign: {{witness}}.",
      name: "`{{name}}` {{verb}} {{type}}, but its name says {{other}}. Use that type, or rename it: {{witness}}.",
      sameWidth:
        "Both branches read {{type}}, but the same test picks {{other}} on line {{line}}. Use that here: {{witness}}.",
      useMethod: "Use `{{name}}`.",
      changeOther: "Use `{{name}}` on line {{line}} instead.",
    },
  },
  hazards(file) {
    const finders = [
      mismatchedAccessorsIn,
      mislabelledTypesIn,
      fieldTypeConflictsIn,
      misnamedTypesIn,
      sameWidthBranchesIn,
    ];
    return onePerNode(finders.flatMap((find) => find(file)));
  },
  remedies: fieldTypeRemedies,
});
