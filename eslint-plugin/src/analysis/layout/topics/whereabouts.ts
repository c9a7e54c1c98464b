import type { Linear } from "../../facts/linear";
import { placeOf } from "../../facts/places";
import { namesOf } from "../../graph/names";
import type { Access, Value } from "../../graph/values";
import type { Whereabouts } from "../data/topics";
import { signed } from "../records/wording";

export function whereabouts(access: Access): Whereabouts {
  return { offset: offsetText(placeOf(access).offset), target: access.at.body.file.sourceCode.getText(access.target) };
}

/** 12, or "start + 50 * face + 12". */
export function offsetText({ constant, terms }: Linear): number | string {
  if (terms.length === 0) return constant;
  const texts = terms
    .toSorted((a, b) => Math.sign(b.factor) - Math.sign(a.factor))
    .map(
      ({ value, factor }) =>
        (Math.abs(factor) === 1 ? signed(factor).slice(0, 2) : `${signed(factor)} * `) + termText(value),
    );
  const text = [...texts, ...(constant === 0 ? [] : [signed(constant)])].join(" ");
  return text.startsWith("+") ? text.slice(2) : text;
}

function termText(value: Value): string {
  if (value.kind === "input") return value.object ? `${termText(value.object)}.${value.name}` : value.name;
  if (value.kind === "carried" && value.isField) return termText(value.start);
  if (value.kind === "final") return termText(value.value);
  const [name] = namesOf(value);
  if (name !== undefined || value.kind === "carried") return name ?? "index";
  const text = value.at.body.file.sourceCode.getText(value.node);
  return value.kind === "operation" || value.kind === "choice" ? `(${text})` : text;
}
