import { wordSet } from "../collections";

/** How a built-in method calls its callback once for each item of a list. Numbers are positions in a list of arguments or parameters. */
export interface Iteration {
  callback: number;
  /** Where the list is an argument and not the receiver. */
  list?: number;
  /** The callback's parameter for the item. The index comes next, and then the list. */
  item: number;
  /** Whether the callback's result is handed to its next call, as the first parameter. */
  accumulates?: boolean;
  isReversed?: boolean;
  /** Whether the callback's result can end the loop. */
  mayStop?: boolean;
}

export const ITERATIONS: ReadonlyMap<string, Iteration> = new Map([
  ["forEach", { callback: 0, item: 0 }],
  ["map", { callback: 0, item: 0 }],
  ["flatMap", { callback: 0, item: 0 }],
  ["filter", { callback: 0, item: 0 }],
  ["some", { callback: 0, item: 0, mayStop: true }],
  ["every", { callback: 0, item: 0, mayStop: true }],
  ["reduce", { callback: 0, item: 1, accumulates: true }],
  ["reduceRight", { callback: 0, item: 1, accumulates: true, isReversed: true }],
  ["from", { callback: 1, list: 0, item: 0 }],
]);

/** Methods whose result has as many items as their receiver. */
export const KEEPS_LENGTH = wordSet("map reverse toReversed sort toSorted fill keys values entries");

export const CUTS_WINDOW = wordSet("slice subarray");

/** Methods that give a list of the parts of a string. */
export const CUTS_TEXT = wordSet("split match exec");

export const CHANGES_LENGTH = wordSet("push pop shift unshift splice");

/** Members through which a list cannot be changed. */
export const ONLY_READS = wordSet(`
  length at includes indexOf lastIndexOf join slice concat map flatMap filter forEach some every find findIndex
  reduce reduceRight toReversed toSorted keys values entries
`);

export const LENGTHS = wordSet("length byteLength byteOffset");

/** Static functions that make a list of the length that they are given. */
export const ALLOCATES = wordSet("alloc allocUnsafe allocUnsafeSlow");
