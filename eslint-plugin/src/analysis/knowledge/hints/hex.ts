import { says } from "../../words";

/** A value, or a list of values, that has one hex digit. */
export const saysDigit = says(/\b(digits?|nibbles?|nybbles?|hexits?|half bytes?)\b/);

/** Calls whose results go into an identifier that nobody takes apart again. */
export const saysChance = says(/^(random|rand|now|get time|hrtime)$|^random (int|number)|^get random values$/);

/** Methods that leave the number of digits as it is. */
export const CASE_METHODS: ReadonlySet<string> = new Set(["toUpperCase", "toLowerCase", "toLocaleUpperCase", "trim"]);

/** Methods that are given hex digits and give hex digits. */
export const PADDING_METHODS: ReadonlySet<string> = new Set([
  ...CASE_METHODS,
  "padStart",
  "slice",
  "substr",
  "substring",
]);

/** A channel of a colour, or a byte or half of a number. */
export const saysPartOfNumber = says(
  /^[rgba]$|\b(red|green|blue|alpha|hi|high|lo|low|upper|lower|[lm]sb|byte|word|octet|reg(ister)?)( ?\d+)?\b/,
);

/** An imported function that is worth a parse, to see whether it pads its digits. */
export const saysHex = (name: string | undefined): boolean => name !== undefined && /hex/i.test(name);
