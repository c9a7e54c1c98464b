export const GLYPHS = { empty: "·", taken: "█", lost: "x", smeared: "s", collides: "#" };

/** The bits from `low` up to but not including `high`. */
export interface BitSpan {
  low: number;
  high: number;
  glyph: string;
}

const MAX_CELLS = 32;
const MAX_WIDTH = 128;

/** Draws a value from its top bit down, a group to a byte. Later spans cover earlier ones. Past 32 bits a cell is several. */
export function bitPicture(width: number, spans: BitSpan[]): string {
  if (width > MAX_WIDTH) return "";
  const byteCount = Math.ceil(width / 8);
  const bitsPerCell = width <= MAX_CELLS ? 1 : width <= MAX_CELLS * 2 ? 2 : 8;
  const groups = Array.from({ length: byteCount }, (_, byte) =>
    Array.from({ length: 8 / bitsPerCell }, (_, cell) => {
      const top = (byteCount - byte) * 8 - cell * bitsPerCell;
      return (
        spans.findLast(({ low, high }) => low < high && low < top && high > top - bitsPerCell)?.glyph ?? GLYPHS.empty
      );
    }).join(""),
  );
  return groups.join(" ");
}
