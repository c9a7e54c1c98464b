import type { Analysis } from "../../file";
import type { Node } from "../../syntax/ast";
import { givenName } from "../../syntax/names";
import type { Linear } from "../../values/numbers/linear";
import type { Whereabouts } from "../data/topics";
import { signed } from "../records/wording";

export function whereabouts(file: Analysis, offset: Linear | undefined, target: Node): Whereabouts {
  return { offset: offset && offsetText(file, offset), target: file.sourceCode.getText(target) };
}

/** 12, or "start + 50 * face + 12". */
export function offsetText(file: Analysis, { constant, unknowns }: Linear): number | string {
  if (unknowns.length === 0) return constant;
  const terms = unknowns
    .toSorted((a, b) => Math.sign(b.factor) - Math.sign(a.factor))
    .map(
      ({ node, factor }) =>
        `${factor < 0 ? "-" : "+"} ${Math.abs(factor) === 1 ? "" : `${Math.abs(factor)} * `}${termText(file, node)}`,
    );
  const text = [...terms, ...(constant === 0 ? [] : [signed(constant)])].join(" ");
  return text.startsWith("+") ? text.slice(2) : text;
}

function termText(file: Analysis, node: Node): string {
  const text = file.sourceCode.getText(node);
  if (node.type === "Identifier" || (node.type === "MemberExpression" && !node.computed)) return text;
  const isHeld = node.parent?.type === "VariableDeclarator" || node.type === "Property";
  const holder = isHeld ? givenName(node.type === "Property" ? node.value : node) : undefined;
  return holder ?? ("operator" in node || node.type === "ConditionalExpression" ? `(${text})` : text);
}
