import {
  type Analysis,
  type FieldOrder,
  isPosition,
  type Linear,
  nameOfResult,
  type Node,
  ORDER_NAMES,
  type Unknown,
} from "./analysis";
import { code, type Inline } from "./content";

const ORDER_WORDS: Record<FieldOrder, string> = {
  ...ORDER_NAMES,
  default: "big-endian (default)",
  host: "host order",
  variable: "set at run time",
};

export function orderWords(order: FieldOrder | undefined): string {
  return order ? ORDER_WORDS[order] : "";
}

/** The bits from `low` up to but not including `high`, as "15-8". */
export function bitRange(low: number, high: number): string {
  if (high === Infinity) return `${low} up`;
  return high - low === 1 ? String(low) : `${high - 1}-${low}`;
}

export function sourceText(file: Analysis, node: Node): string {
  return file.sourceCode.getText(node);
}

/** "12", or "start + 50 * face + 12". */
export function linearText(file: Analysis, { constant, unknowns }: Linear): string {
  const terms = unknowns
    .toSorted((a, b) => Math.sign(b.factor) - Math.sign(a.factor))
    .map((unknown) => {
      const scale = Math.abs(unknown.factor) === 1 ? "" : `${Math.abs(unknown.factor)} * `;
      return `${unknown.factor < 0 ? "-" : "+"} ${scale}${unknownText(file, unknown)}`;
    });
  if (terms.length === 0) return String(constant);
  if (constant !== 0) terms.push(`${constant < 0 ? "-" : "+"} ${Math.abs(constant)}`);
  return terms.join(" ").replace(/^\+ /, "");
}

function unknownText(file: Analysis, unknown: Unknown): string {
  if (isPosition(unknown)) return unknown.timeline.label;
  const { node } = unknown;
  const isName = node.type === "Identifier" || (node.type === "MemberExpression" && !node.computed);
  if (isName) return sourceText(file, node);
  const holder =
    node.parent?.type === "VariableDeclarator" || node.type === "Property"
      ? nameOfResult(file, node.type === "Property" ? node.value : node)
      : undefined;
  return (
    holder ?? (/Binary|Conditional|Logical/.test(node.type) ? `(${sourceText(file, node)})` : sourceText(file, node))
  );
}

/** " at offset 4 of `bytes`". */
export function placeWords(file: Analysis, offset: Linear, target: Node): Inline[] {
  const text = linearText(file, offset);
  return [" at offset ", offset.unknowns.length === 0 ? text : code(text), " of ", code(sourceText(file, target))];
}
