import { type Analysis, counted, type Node, type Shape, shapeOf } from "./analysis";
import type { HoverContent } from "./content";
import { table } from "./table";
import { bitRange, orderWords, sourceText } from "./wording";

const MAX_ROWS = 80;

/** For a call of the runtime's `struct`, or a name that holds one. */
export function structHover(file: Analysis, node: Node): HoverContent | undefined {
  const shape = shapeOf(file, node);
  if (!shape?.members) return undefined;
  const rows = [];
  for (const row of rowsOf(file, shape, 0, "")) {
    rows.push(rows.length < MAX_ROWS ? row : "… and more");
    if (rows.length > MAX_ROWS) break;
  }
  const { size, isNatural, alignment } = shape;
  const layout = isNatural
    ? `, aligned ${alignment ? `to ${alignment}` : "naturally"}`
    : isNatural === false
      ? ", packed"
      : "";
  return {
    title: "Struct",
    hasLayout: true,
    subtitle: [size === undefined ? "" : ` of ${counted(size, "byte")}`, layout],
    diagram: table([["offset", "size", "type", "order", "name"], ...rows], { alignRight: [0, 1] }),
    notes: size === undefined ? [["A ? stands for what this file does not show."]] : [],
  };
}

function* rowsOf(file: Analysis, struct: Shape, start: number, path: string): Generator<string[]> {
  const known = (value: number | undefined) => (value === undefined || Number.isNaN(value) ? "?" : String(value));
  const padding = (from: number, to = NaN) => (to > from ? [[known(start + from), known(to - from), "(padding)"]] : []);
  let end = 0;
  for (const { name, offset = NaN, shape } of struct.members ?? []) {
    yield* padding(end, offset);
    if (shape.members?.length) {
      yield* rowsOf(file, shape, start + offset, `${path}${name}.`);
    } else {
      const expected = shape.expected ? ` = ${sourceText(file, shape.expected)}` : "";
      yield [known(start + offset), known(shape.size), shape.type, orderWords(shape.order), path + name + expected];
    }
    for (const { name: part, low, width, isSigned } of shape.bitFields ?? []) {
      const type = `${width === 1 ? "bit" : "bits"} ${bitRange(low, low + width)}`;
      yield ["", "", type, isSigned ? "signed" : "", `${path}${name}.${part}`];
    }
    end = offset + (shape.size ?? NaN);
  }
  yield* padding(end, struct.size);
}
