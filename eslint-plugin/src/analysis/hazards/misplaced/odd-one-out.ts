import { only } from "../../collections";

/** Finds the one value that keeps a list from being `start, start + step, ...`, and what it should be. */
export function oddOneOut(
  values: readonly number[],
  step: number,
  start?: number,
): { index: number; correction: number }[] {
  const starts = start === undefined ? values.map((value, index) => value - index * step) : [start];
  return [...new Set(starts)].flatMap((first) => {
    const odd = only(
      values
        .map((value, index) => ({ index, correction: first + index * step - value }))
        .filter(({ correction }) => correction !== 0),
    );
    return odd ? [odd] : [];
  });
}
