import { countUpTo } from "../../collections";
import type { Analysis } from "../../file";
import { originOf } from "../../program/reaching";
import { bodyOf, type Node } from "../../syntax/ast";
import { bytesAfter } from "../../values/memory/places";
import { orderedAccesses } from "./ordered";

/** How many accesses on each side may hold the other word. */
const MAX_NEIGHBOURS = 2;

/** Whether a value is read from where its own byte order puts the low word of a pair, and not the high one. */
export function liesAsLowWord(file: Analysis, value: Node): boolean {
  const read = originOf(file, value);
  const all = orderedAccesses(file);
  const index = countUpTo(all, read.range[0] - 1, ({ node }) => node.range[0]);
  const word = all[index];
  if (word?.node !== read) return false;
  const gaps = all
    .slice(Math.max(0, index - MAX_NEIGHBOURS), index + MAX_NEIGHBOURS + 1)
    .filter(({ node }) => bodyOf(node) === bodyOf(read))
    .map(({ place }) => bytesAfter(place, word.place));
  const toHigherWord = word.order === "LE" ? word.place.size : -word.place.size;
  return gaps.includes(toHigherWord) && !gaps.includes(-toHigherWord);
}
