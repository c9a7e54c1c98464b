// The names of the built-in methods whose calls are looked at even if no operand has a tag. A name only selects a call:
// the watcher checks what the object is.

/** They give one character or element. */
export const CHARACTER_METHODS: ReadonlySet<string> = new Set(["charCodeAt", "codePointAt", "charAt", "at"]);

/** Which argument is the function that they call with each element. */
export const CALLBACK_POSITIONS: ReadonlyMap<string, number> = new Map([
  ..."map forEach reduce reduceRight every some find findIndex findLast findLastIndex filter flatMap"
    .split(" ")
    .map((name) => [name, 0] as const),
  ["from", 1],
]);

/** They cut, copy, compare or decode a run of bytes. */
export const SEQUENCE_METHODS: ReadonlySet<string> = new Set(
  `slice subarray substr substring splice shift unshift pop concat set copy from map reverse
  toReversed swap16 swap32 swap64 toString utf8Slice latin1Slice asciiSlice hexSlice ucs2Slice toHex decode join toJSON
  indexOf equals compare startsWith split values entries call apply`.split(/\s+/),
);
