import { type Analysis, type Node, ORDER_NAMES, runAround, type Split, splitsIn, storeAt, typeName } from "./analysis";
import { bitPicture, GLYPHS } from "./bit-picture";
import { code, type HoverContent, WARNING_MARK } from "./content";
import { type Mark, marksIn, sentencesOf } from "./marks";
import { table } from "./table";
import { capitalised } from "./text";
import { bitRange, linearText, placeWords, sourceText } from "./wording";

const MAX_PARTS = 32;

/** For one of several writes, or items of a list, that each take some bytes of one value. */
export function splitHover(file: Analysis, node: Node, marks: readonly Mark[]): HoverContent | undefined {
  const isListed = node.parent?.type === "ArrayExpression" || node.parent?.type === "CallExpression";
  const run = isListed || storeAt(file, node) ? runAround(file, node) : undefined;
  const split = run && splitsIn(file, run).find(({ parts }) => parts.some(({ store }) => store.node === node));
  const source = split?.parts[0]?.lane.source.node;
  if (!split || !source || split.parts.length > MAX_PARTS || split.parts.every(({ shift }) => shift === 0))
    return undefined;

  const { field, parts } = split;
  const value = code(sourceText(file, source));
  const where = field && !isListed ? placeWords(file, field.place.offset, field.place.target) : [];
  return {
    title: field ? capitalised(`${ORDER_NAMES[field.place.order]} ${typeName(field.scalar)}`) : `${parts.length} parts`,
    subtitle: field ? [" written", ...where, ", from ", value] : [" of ", value],
    diagram: table([["offset", "takes bits"], ...rowsOf(file, split, marks)]),
    warnings: sentencesOf(
      marksIn(
        marks,
        parts.map(({ store }) => store.node),
      ),
    ),
  };
}

function rowsOf(file: Analysis, { parts }: Split, marks: readonly Mark[]): string[][] {
  const width = Math.max(...parts.map(({ shift, store }) => shift + store.place.size * 8));
  const inMemoryOrder = parts.toSorted((a, b) => a.store.place.offset.constant - b.store.place.offset.constant);
  return inMemoryOrder.map((part) => {
    const { shift, store } = part;
    const high = shift + store.place.size * 8;
    const isDoubled = parts.some((other) => other !== part && other.shift === shift);
    const picture = bitPicture(width, [{ low: shift, high, glyph: isDoubled ? GLYPHS.collides : GLYPHS.taken }]);
    const [mark] = marksIn(marks, [store.node]);
    return [
      linearText(file, store.place.offset),
      bitRange(shift, high),
      picture,
      mark ? `${WARNING_MARK} ${mark.label}` : "",
    ];
  });
}
