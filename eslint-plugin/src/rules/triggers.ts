import { type Analysis, cached } from "../analysis/file";

/** A typed array, DataView or Buffer is made. */
export const VIEWS = /(?:8|16|32|64|Clamped)Array|DataView|Buffer/;

export const BUFFER_PROPERTY = /\.buffer\b|[{,]\s*buffer\s*[,:}]|["']buffer["']\]/;

export const SHIFTS = /<<|>>/;

/** A power, or a constant that stands for whole bytes. The stars of a comment do not count. */
export const RADIXES =
  /\*\*(?<![/*]\*\*)(?![/*\r\n])|pow\(|0[xX](?:[fF]{2}|[18]_?00|[fF]0)|25[56]\b|53[56]\b|2[19][56]\b/;

/** A DataView or Buffer method with a byte order is named. */
export const ORDERED_CALLS = /et(?:Big)?(?:Uint|Int|Float)[136]|(?:read|write)\w+[LB]E/;

/** Rules share triggers, so each is searched for once a file. */
export const isIn = cached((file: Analysis, trigger: RegExp): boolean => trigger.test(file.sourceCode.text));
