import { type Analysis, perFile } from "../file";

// Searching the text costs far less than searching the tree, and rules most files out. A match proves nothing.

/** Each match of the pattern must hold one of the words, which are much quicker to look for. */
function inText(words: string, pattern?: RegExp): (file: Analysis) => boolean {
  const list = words.split(" ");
  return perFile(
    ({ sourceCode: { text } }) => list.some((word) => text.includes(word)) && (pattern?.test(text) ?? true),
  );
}

/** A typed array, DataView or Buffer. */
export const mayMakeViews = inText("8Array 6Array 2Array 4Array ClampedArray DataView Buffer");

export const mayUseBufferProperty = inText("buffer", /\.\s*buffer\b|[{,]\s*buffer\s*[,:}]|["'`]buffer["'`]\s*\]/);

/** The end of a nested generic type is seldom followed by an operand. */
const mayShift = inText("<< >>", /<<|>>=?\s*[-+~!\w$(/]/);

const mayRaise = inText("**", /[^/*]\*\*[^/*\r\n]/);
const mayNameRadix = inText(
  "pow( 0x 0X 25 53 21 29",
  /pow\(|0[xX](?:[fF]{2}|[18]_?00|[fF]0|[89a-fA-F][\da-fA-F_]{7})|25[56]\b|53[56]\b|2[19][56]\b|2147483648/,
);

/** A shift, a power, or a constant that stands for whole bytes or has bit 31 set. */
export function mayPlaceBits(file: Analysis): boolean {
  return mayShift(file) || mayNameRadix(file) || mayRaise(file);
}

/** A DataView or Buffer method, or a helper, that has a byte order. */
export const mayCallWithOrder = inText(
  "Uint Int Float LE BE",
  /et(?:Big)?(?:Uint|Int|Float)[136]|(?:read|write)(?:\w+[LB]E|(?:Big)?(?:Uint|Int)\b)/,
);

export const mayUseBigInts = inText("BigInt BigUint BigUInt");

export const mayHaveDocTypes = inText("@param @arg @type @return");

/** Anything that could show a number to need more than 32 bits. */
export const mayHaveWideValues = perFile(({ sourceCode }) =>
  /Date\b|getTime|SAFE_INTEGER|Big|[Ii]nt(?:[LB]E|40|48|56|64)|\*\*\s*(?:\(?[\w$]|\/\*)|pow\(|0[xX][\da-fA-F_]{9}|\d{10}|\de\+?\d|\d_\d{3}_\d{3}_/.test(
    sourceCode.text,
  ),
);
