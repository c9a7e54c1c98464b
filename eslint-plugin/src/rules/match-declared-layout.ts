import { type LayoutHazard, layoutHazardsIn } from "../declarations/hazards";
import { retyped } from "../fixes/retyping";
import { createRule } from "./create-rule";

const AS_TYPE = "{{subject}} is {{verb}} as {{type}}, but `{{member}}` ({{place}}) is {{declared}}";
const AT_OFFSET = "{{subject}} is {{verb}} at offset {{offset}}, but `{{member}}` ({{place}}) is at {{declaredOffset}}";

export default createRule<LayoutHazard["kind"] | "useDeclared", [], LayoutHazard>({
  meta: {
    type: "problem",
    docs: { description: "require reads and writes to match the struct that a `@layout` tag names" },
    hasSuggestions: true,
    schema: [],
    messages: {
      sign: `${AS_TYPE}. Use its sign: {{witness}}.`,
      width: `${AS_TYPE}. Use its type: {{witness}}.`,
      order: `${AS_TYPE}. Use its byte order: {{witness}}.`,
      offset: `${AT_OFFSET}. Use its offset: {{witness}}.`,
      padding: `${AT_OFFSET}, after {{padding}} of padding. Use its offset: {{witness}}.`,
      gap: "{{subject}} is {{verb}} at offset {{offset}}, which is padding. The nearest member is `{{member}}` ({{place}}), at {{declaredOffset}}. Use its offset: {{witness}}.",
      bits: "{{subject}} is {{verb}} as {{type}} at offset {{offset}}, but `{{member}}` ({{place}}) is {{declared}} at {{declaredOffset}}. Use its bits: {{witness}}.",
      name: "{{subject}} is {{verb}} at offset {{offset}}, which holds `{{other}}`, but `{{member}}` ({{place}}) is at {{declaredOffset}}. Use that offset, or rename it: {{witness}}.",
      stride:
        "The loop steps by {{step}} bytes, but `{{member}}` ({{place}}) comes again after {{declaredStep}}. Step by that: {{witness}}.",
      unresolved: "This layout cannot be checked: {{cause}}",
      useDeclared: "Use {{declared}} at offset {{declaredOffset}}, as `{{member}}` is declared.",
    },
  },
  hazards: layoutHazardsIn,
  // The declaration may be the side that is out of date, so there is no autofix.
  remedies: (file, { change, data }) => ({
    suggest: change
      ? [{ messageId: "useDeclared", data, fix: retyped(file, change.nodes, change.from, change.to) }]
      : [],
  }),
});
