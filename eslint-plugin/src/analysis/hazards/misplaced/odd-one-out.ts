import { only } from "../../collections";

/** Finds the one item whose number keeps a list from being `start, start + step, ...`, and how far out it is. */
export function oddOneOut<Item>(
  items: readonly Item[],
  numberOf: (item: Item) => number,
  step: number,
  start?: number,
): { item: Item; correction: number }[] {
  const implied = items.map((item, index) => ({ item, first: numberOf(item) - index * step }));
  const starts = start === undefined ? new Set(implied.map(({ first }) => first)) : [start];
  return [...starts].flatMap((meant) => {
    const odd = only(implied.filter(({ first }) => first !== meant));
    return odd ? { item: odd.item, correction: meant - odd.first } : [];
  });
}
