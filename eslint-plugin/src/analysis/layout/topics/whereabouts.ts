import { asConstant, type Linear } from "../../facts/linear";
import { placeOf } from "../../facts/places";
import { namesOf, speltName } from "../../graph/names";
import type { Access, Value } from "../../graph/values";
import type { Whereabouts } from "../data/topics";
import { sumText } from "../records/wording";

export function whereabouts(access: Access): Whereabouts {
  return { offset: offsetText(placeOf(access).offset), target: access.at.body.file.sourceCode.getText(access.target) };
}

/** 12, or "start + 50 * face + 12". */
export function offsetText(sum: Linear): number | string {
  return asConstant(sum) ?? sumText(sum, termText) ?? "?";
}

function termText(value: Value): string | undefined {
  if (value.kind === "input") return value.object ? `${termText(value.object) ?? "?"}.${value.name}` : value.name;
  if (value.kind === "carried" && value.isField) return termText(value.start);
  if (value.kind === "final") return termText(value.value);
  const [name] = namesOf(value);
  if (name !== undefined || value.kind === "carried") return name ?? "index";
  // What a variable holds after a branch has the whole statement as its node, and is spelt only where it is used.
  if (value.kind === "choice" && value.node.type !== "ConditionalExpression")
    return speltName(value.uses.find(({ role }) => role !== "arm")?.node);
  const text = value.at.body.file.sourceCode.getText(value.node);
  return value.kind === "operation" || value.kind === "choice" ? `(${text})` : text;
}
