import { says } from "../../words";

/** Code that scrambles bits on purpose. */
export const saysScrambling = says(
  /\b(hash|mix|crc\d*|checksum|digest|seed|rand(om)?|prng|rng|murmur\d*|fnv\d*a?|key)\b/,
);

/** Channels are copied, widened and narrowed on purpose. */
export const saysChannels = says(
  /\b(pixels?|px|gr[ae]y(scale)?|luma|alpha|rgba?\d*|bgra?\d*|image|img|colou?rs?|palette)\b/,
);

export const saysShiftCount = says(
  /\b(shift|bits?|nbits|pos|offset|exp|exponent|log2?|depth|level|scale|precision)\b|^[ijkns]$/,
);

export const saysLowHalf = says(/\b(lo|low|lower|lsb)\b/);

/** A field that is read again on its own, after the word that holds it. */
export const saysPart = says(/\b(lo|low|lower|lsb|hi|high|upper|msb|byte ?\d?)$/);

/** A constant from elsewhere: `FLAG_SYN`, or the `Syn` of `Flags.Syn`. */
export const CONSTANT_NAME = /^_*[A-Z]\w{2,}$/;

export const saysTwosComplement = says(
  /\b(signed|sign extend|twos? complement|sint ?\d*|(to|read|get) (int|short)|[is]\d+|int ?\d+)\b/,
);

export const saysFixedPoint = says(/\b(s ?fixed|fixed|f2 ?dot ?14|q\d+)/);

/** The largest value of a part, which is taken for the number of its values, and the bits of that part. */
export const ALL_ONES: ReadonlyMap<number, number> = new Map([8, 16, 24, 32].map((bits) => [2 ** bits - 1, bits]));

/** Text and variable-length numbers are cut into groups of this many bits. */
export const GROUP_WIDTHS: ReadonlySet<number> = new Set([6, 7]);

/** Calls that give a number, or its character, and lose none of it. */
export const NUMBER_KEEPERS: ReadonlySet<string> = new Set([
  "Number",
  "BigInt",
  "abs",
  "fromCharCode",
  "fromCodePoint",
]);

/** Code that reads a word at every byte on purpose. */
export const saysWindow = says(/\b(hash(es)?|\w*grams?|window|rolling|sliding|fingerprints?|pairs?)\b/);

/** The widths that a signed number is likely to have, where nothing shows its own. */
export const SAMPLE_WIDTHS: ReadonlySet<number> = new Set([8, 12, 14, 16, 20, 24, 32, 48]);

/** Fields that come in sets, and are never each other's alias. */
export const saysOneOfSeveral = says(
  /(\b[xyzwuvrgba]|width|height|depth|min|max|left|right|top|bottom|start|end|major|minor|rows|columns|lat|lon|lo|hi|low|high)$/,
);

/** A method that looks at what comes next, and leaves it there. */
export const saysLookAhead = says(/\b(peek|look|ahead|current|check|test|try|is|has|at|without|no|keep|stay)\b/);
