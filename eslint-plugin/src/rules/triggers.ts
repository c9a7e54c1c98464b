/** A typed array, DataView or Buffer is made. */
export const VIEWS = /(8|16|32|64|Clamped)Array|DataView|Buffer/;

/** Bits are shifted, or multiplied or masked by a constant that stands for whole bytes. */
export const BIT_PLACING =
  /<<|>>|\*\*|pow\(|0x[\da-f_]{2}|\b(25[56]|65_?53[56]|16_?777_?21[56]|4_?294_?967_?29[56])(?!\d)/i;

/** A DataView or Buffer method with a byte order is named. */
export const ORDERED_CALLS = /[gs]et(Big)?(Uint|Int|Float)[136]|(read|write)\w+[LB]E/;

export function anyOf(...patterns: RegExp[]): RegExp {
  return new RegExp(patterns.map(({ source }) => source).join("|"), "i");
}
