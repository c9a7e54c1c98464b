import { wordSet } from "../../collections";
import { between, type Integer, ofWidth, real } from "../../integers/integer";

/** Milliseconds since 1970, within the limits of a Date. */
const TIMESTAMP = between(0, 8.64e15);

/** What a built-in function gives. A name with a leading dot is a method of any receiver that is not the file's own. */
export const NUMBER_RESULTS: ReadonlyMap<string, Integer> = new Map([
  ["Math.random", real(0, 1 - 2 ** -53)],
  ["parseInt", between(-Infinity, Infinity)],
  ["Number.parseInt", between(-Infinity, Infinity)],
  ["Date.now", TIMESTAMP],
  [".getTime", TIMESTAMP],
  [".charCodeAt", ofWidth(16, false)],
  [".codePointAt", between(0, 0x10ffff)],
]);

/** Global functions that read a number from text. */
export const PARSERS = wordSet("parseInt Number.parseInt parseFloat Number.parseFloat Number");
