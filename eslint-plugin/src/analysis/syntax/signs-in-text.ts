import { type Analysis, perFile } from "../file";

// Searching the text costs far less than searching the tree, and rules most files out. A match proves nothing.

function inText(pattern: RegExp): (file: Analysis) => boolean {
  return perFile(({ sourceCode }) => pattern.test(sourceCode.text));
}

/** A typed array, DataView or Buffer. */
export const mayMakeViews = inText(/(?:8|16|32|64|Clamped)Array|DataView|Buffer/);

export const mayUseBufferProperty = inText(/\.buffer\b|[{,]\s*buffer\s*[,:}]|["']buffer["']\]/);

/** The end of a nested generic type is seldom followed by an operand. */
export const mayShift = inText(/<<|>>=?\s*[-+~!\w$(/]/);

/** A power, or a constant that stands for whole bytes. The stars of a comment do not count. */
export const mayUseRadix = inText(
  /\*\*(?<![/*]\*\*)(?![/*\r\n])|pow\(|0[xX](?:[fF]{2}|[18]_?00|[fF]0)|25[56]\b|53[56]\b|2[19][56]\b/,
);

/** A DataView or Buffer method, or a helper, that has a byte order. */
export const mayCallWithOrder = inText(/et(?:Big)?(?:Uint|Int|Float)[136]|(?:read|write)\w+[LB]E/);

export const mayUseBigInts = inText(/Big(?:U?[Ii]nt)/);

/** Anything that could show a number to need more than 32 bits. */
export const mayHaveWideValues = inText(
  /Date\b|getTime|SAFE_INTEGER|Big|[Ii]nt(?:[LB]E|40|48|56|64)|\*\*\s*\(?[\w$]|pow\(|0[xX][\da-fA-F_]{9}|\d{10}|\de\+?\d|\d_\d{3}_\d{3}_/,
);
