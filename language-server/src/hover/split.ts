import { ORDER_NAMES, type SplitTopic, typeName } from "./analysis";
import { bitPicture, GLYPHS } from "./bit-picture";
import { code, type HoverContent } from "./content";
import { labelOf, type Mark, marksIn, sentencesOf } from "./marks";
import { table } from "./table";
import { capitalised } from "./text";
import { bitRange, placeWords } from "./wording";

export function splitHover(split: SplitTopic, marks: readonly Mark[]): HoverContent {
  const { whole, parts, value } = split;
  const width = Math.max(...parts.map(({ high }) => high));
  const rows = parts.map((part) => {
    const isDoubled = parts.some((other) => other !== part && other.low === part.low);
    const picture = bitPicture(width, [{ ...part, glyph: isDoubled ? GLYPHS.collides : GLYPHS.taken }]);
    return [String(part.offset), bitRange(part), picture, labelOf(marksIn(marks, [part])) ?? ""];
  });
  return {
    title: whole ? capitalised(`${ORDER_NAMES[whole.order]} ${typeName(whole.scalar)}`) : `${parts.length} parts`,
    subtitle: whole ? [" written", ...placeWords(split), ", from ", code(value)] : [" of ", code(value)],
    diagram: table([["offset", "takes bits"], ...rows]),
    warnings: sentencesOf(marksIn(marks, parts)),
  };
}
