import { isDefined, wordSet } from "../collections";
import { followUses } from "../facts/flow";
import { lengthOf } from "../facts/lengths";
import { initialItemsOf } from "../facts/memory/extents";
import { type Touch, touchesOf } from "../facts/memory/touches";
import { allocationOf, type View } from "../facts/memory/views";
import { rangeOf } from "../facts/range";
import { storageOfArgument, storageOfValue } from "../graph/kinds/storage";
import { callOf, consumersOf, operationOf, sliceOf, stepOf } from "../graph/match";
import { SHIFTS } from "../graph/operators";
import { originOf } from "../graph/origins";
import { constantOf, numberOf } from "../graph/plain";
import type { Value } from "../graph/values";
import { isWithin } from "../integers/integer";
import { BINARY_ENCODINGS, BYTE_SCALES } from "../knowledge/hints/memory";
import { FILE_READERS } from "../knowledge/platform/results";
import { MOVING_METHODS } from "../knowledge/platform/types";
import { isByteArray } from "../program/types/storage";

// What the uses of an array's elements show of how wide the author takes them to be.

const BYTE_RANGE = { min: -128, max: 255 };

/** Whether a wide array was just brought into the range of a byte, or only ever holds such values. */
export function holdsOnlyBytes(array: Value): boolean {
  const origin = callOf(originOf(array));
  if (origin?.name === "map" || (origin?.name === "from" && origin.args.length > 1)) return true;
  const allocation = allocationOf(array) ?? (origin?.isNew ? origin : undefined);
  if (!allocation) return false;
  const source = storageOfArgument(allocation, 0);
  if (isByteArray(source)) return true;
  const { list, isPartial } = touchesOf(allocation);
  if (list.some(({ use: { by } }) => by?.kind === "load" && isInShiftCount(by))) return true;
  // An array that is made from something unknown and then filled was given its length.
  const listed = initialItemsOf(allocation) ?? (allocation.isNew && source.kind === "unknown" ? [] : [undefined]);
  const values = [...listed, ...list.filter(({ kind }) => kind === "write").flatMap(valuesStoredBy)];
  return !isPartial && values.length > 0 && values.every((value) => value && fitsByte(value));
}

/** Code lengths and other widths give themselves away in a count such as `1 << most - lengths[i]`. */
function isInShiftCount(value: Value): boolean {
  return consumersOf(value).some(({ operation, operator, isLeft }) =>
    operator === "+" || operator === "-" ? isInShiftCount(operation) : SHIFTS.has(operator) && !isLeft,
  );
}

function valuesStoredBy({ element, call }: Touch): readonly (Value | undefined)[] {
  const [argument] = call?.args ?? [];
  if (call?.name === "set" && argument?.kind === "list") return argument.items;
  if (call && (MOVING_METHODS.has(call.name) || call.name === "sort")) return [];
  return [call?.name === "fill" ? argument : element?.written];
}

/** It does by its range, or is scaled as in `Math.round(x * 255)`. */
function fitsByte(value: Value): boolean {
  return (
    isWithin(rangeOf(value), BYTE_RANGE) ||
    sliceOf([value]).some((part) => stepOf(part, "*")?.amount === BYTE_RANGE.max)
  );
}

/** Whether the elements of an array that was made from bytes are taken to be wider than a byte. */
export function isUsedAsWords({ made, memory, element }: View): boolean {
  const { list, isWritten } = touchesOf(made);
  const widths = list.map(({ use: { by } }) => (by?.kind === "load" ? widthTakenOf(by) : undefined));
  if (isWritten || widths.includes("byte")) return false;
  if (widths.includes("word") || isCutToWords(memory, element.size)) return true;
  if (list.some((touch) => countsWords(touch.element?.position, element.size))) return true;
  // Nobody decodes base64 or reads a file to get one number per byte as a float.
  return element.kind === "float" && isLoadedBinary(memory);
}

function isLoadedBinary(bytes: Value): boolean {
  const call = storageOfValue(bytes).isNodeBuffer ? callOf(originOf(bytes)) : undefined;
  const encoding = call?.args[1] && constantOf(call.args[1])?.value;
  return call !== undefined && (FILE_READERS.has(call.name) || BINARY_ENCODINGS.includes(encoding));
}

/** `bytes.subarray(at, at + count * 4)` for elements of four bytes. */
function isCutToWords(bytes: Value, size: number): boolean {
  const [, end] = callOf(originOf(bytes), "subarray", "slice")?.args ?? [];
  const sum = operationOf(end, "+");
  const products = (sum ? [sum.left, sum.right] : [end]).map((part) => operationOf(part, "*")).filter(isDefined);
  const isScaled = products.some(({ left, right }) => numberOf(left) === size || numberOf(right) === size);
  return isScaled && lengthOf(originOf(bytes)).constant % size === 0;
}

/** An index such as `offset / 4` or `offset >> 2`. */
function countsWords(index: Value | undefined, size: number): boolean {
  return stepOf(index, "/")?.amount === size || stepOf(index, ">>", ">>>")?.amount === Math.log2(size);
}

type Width = "word" | "byte" | undefined;

const TESTS_OF_WORDS = wordSet("& === !== > >=");

/** Whether an element is treated as wider than a byte, or plainly as a byte. */
const widthTakenOf = followUses<Width>({
  none: undefined,
  unknown: undefined,
  merge: (a, b) => (a === "byte" || !b ? a : b),
  consumed(_, { by }): Width {
    if (operationOf(by, "<<")) return "byte";
    const { operator = "", amount = 0 } = stepOf(by) ?? {};
    if (operator.startsWith(">>")) return amount >= 8 ? "word" : undefined;
    if (operator !== "/") return TESTS_OF_WORDS.has(operator) && Math.abs(amount) > 0xff ? "word" : undefined;
    // Dividing by the top of a range scales a value to 1, and so shows how wide it is taken to be.
    if (BYTE_SCALES.includes(amount)) return "byte";
    return amount >= 32767 && Number.isInteger(Math.log2(amount + (amount % 2))) ? "word" : undefined;
  },
});
