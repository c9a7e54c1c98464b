import { mismatchedAccessorsIn } from "../analysis/hazards/accessor-pairs";
import { fieldTypeConflictsIn, type TypeHazard } from "../analysis/hazards/field-types";
import { onePerNode } from "../analysis/hazards/hazard";
import { mislabelledTypesIn, misnamedTypesIn } from "../analysis/hazards/named-types";
import { sameWidthBranchesIn } from "../analysis/hazards/same-width";
import { type CommentHazard, commentedTypesIn } from "../declarations/comments";
import { fieldTypeRemedies } from "../fixes/field-types";
import { retyped } from "../fixes/retyping";
import { createRule } from "./create-rule";

export default createRule<
  TypeHazard["kind"] | "useMethod" | "changeOther" | "comment" | "useCommented",
  [],
  TypeHazard | CommentHazard
>({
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
      comment:
        "This {{verb}} {{type}}, but the comment on its line says {{other}}. Use that, or mend the comment: {{witness}}.",
      useCommented: "Use {{other}}, as the comment says.",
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
    return onePerNode([...commentedTypesIn(file), ...finders.flatMap((find) => find(file))]);
  },
  remedies(file, hazard) {
    if (hazard.kind !== "comment") return fieldTypeRemedies(file, hazard);
    const { change, data } = hazard;
    return { suggest: [{ messageId: "useCommented", data, fix: retyped(file, change.nodes, change.from, change.to) }] };
  },
});
