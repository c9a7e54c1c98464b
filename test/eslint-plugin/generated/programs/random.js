import fc from "fast-check";

/** The choices of one seed. */
export function randomFrom(seed) {
  const [stream] = fc.sample(fc.noBias(fc.infiniteStream(fc.nat())), { seed, numRuns: 1 });
  const below = (limit) => stream.next().value % limit;
  const pick = (list) => list[below(list.length)];
  return {
    below,
    pick,
    oneIn: (count) => below(count) === 0,
    some: (list, most) => Array.from({ length: 1 + below(most) }, () => pick(list)),
  };
}

/** Numbers that no index, count, mask or size should be. */
export const ODD_NUMBERS = [
  ...["0.5", "1.5", "8.5", "255.5", "256.5", "(-0.5)", "1e-7", "4294967296.5"],
  ...["(-1)", "(-8)", "(-33)", "(-0)", "(-(2 ** 31))", "(-1e21)"],
  ...["NaN", "(0 / 0)", "Infinity", "(-Infinity)", "1e999"],
  ...["300", "1024", "1e9", "(2 ** 32)", "(2 ** 53)", "(2 ** 64)", "1e21", "1e308"],
  ...["0n", "8n", "32n", "(-1n)", "0xffn", "(2n ** 64n)"],
];

/** Mostly one of the usual numbers. */
export function usually(random, usual, rarity = 6) {
  return String(random.pick(random.oneIn(rarity) ? ODD_NUMBERS : usual));
}
