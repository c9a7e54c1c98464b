import { wordSet } from "../collections";

export const PRINTS = wordSet("String JSON.stringify Error RangeError TypeError");

/** Globals whose numeric arguments are sizes or offsets. Those of typed arrays are too. */
export const ALLOCATES = wordSet(
  "Array ArrayBuffer SharedArrayBuffer DataView Buffer.alloc Buffer.allocUnsafe Buffer.allocUnsafeSlow",
);

/** Methods that take a start and an end. */
export const TAKES_WINDOW = wordSet("slice subarray substring");

export const TAKES_SIZE = wordSet("substr alloc allocUnsafe allocUnsafeSlow repeat");

export const ADDS_ITEM = wordSet("push unshift");

/** Methods of a Map or Set whose first argument is a key. */
export const TAKES_KEY = wordSet("get set has add delete");

/** Methods of a list that give one of its items. */
export const GIVES_ITEM = wordSet("pop shift at");

/** Methods of a list whose result holds its items. */
export const KEEPS_ITEMS = wordSet("slice concat reverse toReversed splice filter");

/** Methods whose result holds what their callback returns. */
export const COLLECTS_RESULTS = wordSet("map from");

/** Global functions that read a number out of text. */
export const PARSES_TEXT = wordSet("parseInt Number.parseInt");

/** Methods whose arguments each become one item, or one character. */
export const LISTS_ARGUMENTS = wordSet("push of fromCharCode");

/** Encodings that give one character for each byte. */
export const BINARY_ENCODINGS = wordSet("binary latin1");

export const MAKES_TEXT = wordSet("String.fromCharCode String.fromCodePoint");

/** Calls that give back the number that they are given or called on, perhaps with fewer digits or as text. */
export const ROUNDS_NUMBER = wordSet("toFixed toPrecision toString parseFloat parseInt round");
