import { counted, type StructTopic } from "./analysis";
import type { HoverContent } from "./content";
import { drawAround, type Line, linesOf, orderWords, usualOrderOf } from "./field-table";
import { bitWords } from "./wording";

/** For a call of the runtime's `struct`, or a name that holds one. */
export function structHover(struct: StructTopic): HoverContent {
  const { record, size, isVariable, bitFields } = struct;
  const { fields } = record;
  const lines = linesOf(record, { usualOrder: usualOrderOf(fields), gapWord: "(padding)" }).flatMap((line): Line[] => {
    const name = line.field?.name ?? "";
    const parts = Object.hasOwn(bitFields, name) ? (bitFields[name] ?? []) : [];
    return [
      line,
      ...parts.map((part) => ({
        cells: ["", "", bitWords(part), `${name}.${part.name}`, part.isSigned ? "signed" : ""],
      })),
    ];
  });
  const [start, end] = [Number(fields[0]?.offset), Number(fields.at(-1)?.offset) + Number(fields.at(-1)?.size)];
  const padding = (from: number, to: number) =>
    to > from ? [{ cells: [String(from), String(to - from), "(padding)"] }] : [];
  const extent = size === undefined ? (isVariable ? " of variable size" : "") : ` of ${counted(size, "byte")}`;
  return {
    title: "Struct",
    subtitle: [extent, alignmentWords(struct), orderWords(fields)],
    diagram: drawAround([...padding(0, start), ...lines, ...padding(end, size ?? NaN)], 0),
    hasLayout: true,
  };
}

function alignmentWords({ isNatural, alignment }: StructTopic): string {
  if (isNatural === undefined) return "";
  if (!isNatural) return ", packed";
  return alignment ? `, aligned to ${alignment}` : ", aligned naturally";
}
