import type { Analysis } from "../../file";
import { bitLength, includes, INT32, type Integer, isWithin, UINT32 } from "../../integers/integer";
import { PARSES_TEXT } from "../../knowledge/number-consumers";
import { globalNameOf } from "../../program/externals";
import { originOf, reachingWrites } from "../../program/reaching";
import { contains, isCondition, isElement, type Node, unwrap } from "../../syntax/ast";
import { comparisonOf, EQUALITIES, type Operation, operationOf, operationOn } from "../../syntax/operations";
import { demandOf } from "../../uses/demand";
import { signUseOf } from "../../uses/sign";
import { sourceOf } from "../../values/bits/sources";
import { maskSpan } from "../../values/bits/terms";
import { storageOf } from "../../values/kinds/storage";
import { isMadeByLength } from "../../values/memory/extents";
import { mayHaveAskedForLess } from "../../values/summaries/asked-widths";
import { numberOf } from "../../values/numbers/constants";
import { mayReach } from "../../values/numbers/examples";
import { integerOf, isBigInt } from "../../values/numbers/integer-of";
import { linearOf } from "../../values/numbers/linear";
import type { ShiftHazard } from "./shift-hazard";
import { isStoredInElement, shiftedInPlace, takesLowPart } from "./wide-split";
import { shiftWitness } from "./witness";

/** A shorter shift divides a size or an index, which is never 2^31. A longer one picks a field. */
const MIN_FIELD_SHIFT = 8;
const TOP_BYTE = 24;
const MAX_WRITES = 8;

/** `>>` on an unsigned 32-bit value, where the copies of its top bit are kept. */
export function signedShift(file: Analysis, shift: Operation): ShiftHazard | undefined {
  const { node, left, right } = shift;
  if (isMaskedAtOnce(file, shift) || makesPrefixMask(file, shift)) return undefined;
  const counts = integerOf(file, right);
  // `>> 0` converts on purpose, and `>> 31` spreads the top bit on purpose.
  if (counts.max < 1 || counts.min >= 31) return undefined;
  const count = Math.max(1, Math.ceil(counts.min));
  const word = wordUnderTopMask(file, left, count) ?? left;
  const example =
    topBitConstant(file, word) ??
    topBitFedBack(file, shift) ??
    (count >= MIN_FIELD_SHIFT ? (topBitData(file, word, count) ?? topBitByMask(word !== left, count)) : undefined);
  if (example === undefined || isBigInt(file, node) || !keepsSignBits(file, node, count)) return undefined;
  if (isTakenApart(file, shift, count)) return undefined;
  if (numberOf(file, left) === undefined && !mayReach(file, node, new Map([[word, example]]))) return undefined;
  const witness = shiftWitness(">>", count, [example]);
  return { kind: "signedShift", node, basis: "proof", label: "sign copied", witness, shift, count };
}

/** In `low = n & 0xff; n >>= 8` only the low part of each step is looked at. */
function isTakenApart(file: Analysis, shift: Operation, count: number): boolean {
  if (isStoredInElement(shift.node)) return count % 8 === 0;
  return shiftedInPlace(file, shift)?.reads.some((read) => takesLowPart(file, read, count)) === true;
}

/** The usual `x >> 8 & 0xff`, which needs no deeper question. A mask that is not known may be as narrow. */
function isMaskedAtOnce(file: Analysis, { node, left, right }: Operation): boolean {
  const mask = operationOn(node);
  if (mask?.operator !== "&") return false;
  const bits = numberOf(file, mask.other);
  if (bits === undefined) return numberOf(file, left) === undefined;
  return bits >= 0 && bitLength(bits) + (numberOf(file, right) ?? 0) <= 32;
}

/** `0x80000000 >> n - 1` sets the top `n` bits. */
function makesPrefixMask(file: Analysis, { left, right }: Operation): boolean {
  const { constant, unknowns } = linearOf(file, right);
  return numberOf(file, left) === 2 ** 31 && constant === -1 && unknowns.length > 0;
}

function hasTopBit(value: number): boolean {
  return Number.isInteger(value) && value > INT32.max && value <= UINT32.max;
}

/** As in `0xffffffff >> n`, or the first pass of a loop that starts from `crc = 0xffffffff`. */
function topBitConstant(file: Analysis, operand: Node): number | undefined {
  const node = unwrap(operand);
  const writes = node.type === "Identifier" ? reachingWrites(file, node) : [];
  const values = [node, ...(writes.length <= MAX_WRITES ? writes.map(({ value }) => value) : [])];
  return values.map((value) => numberOf(file, value) ?? 0).find(hasTopBit);
}

/** The step of a reflected CRC, `c = 0xedb88320 ^ c >> 1`, sets the top bit that its next pass shifts. */
function topBitFedBack(file: Analysis, { node, left }: Operation): number | undefined {
  const mix = operationOn(node);
  const polynomial = mix?.operator === "^" ? (numberOf(file, mix.other) ?? 0) : 0;
  const isFedBack =
    hasTopBit(polynomial) && reachingWrites(file, unwrap(left)).some(({ site }) => contains(site, node));
  return isFedBack ? polynomial : undefined;
}

/** The `word` of `(word & 0xf0000000) >> 28`, which takes its top field. */
function wordUnderTopMask(file: Analysis, operand: Node, count: number): Node | undefined {
  const mask = operationOf(unwrap(operand));
  const span = mask?.operator === "&" ? maskSpan(numberOf(file, mask.right) ?? 0, false) : undefined;
  return span?.high === 32 && span.low === count ? mask?.left : undefined;
}

/** A mask of the top byte provides for its top bit. A wider field is as likely a signed immediate of an instruction. */
function topBitByMask(isMasked: boolean, count: number): number | undefined {
  return isMasked && count >= TOP_BYTE ? 2 ** 31 : undefined;
}

function topBitData(file: Analysis, operand: Node, count: number): number | undefined {
  const node = unwrap(operand);
  const origin = originOf(file, node);
  if (mayHaveAskedForLess(file, origin, 4) || (count < TOP_BYTE && isEntryOfTable(file, origin))) return undefined;
  const known = integerOf(file, node);
  const isParsed = origin.type === "CallExpression" && PARSES_TEXT.has(globalNameOf(file, origin.callee) ?? "");
  if (isParsed && sourceOf(file, origin).width === 32) return 2 ** 31;
  const writes = isWithin(known, UINT32) ? [] : reachingWrites(file, node);
  const stored = writes.length <= MAX_WRITES ? writes.flatMap(({ value }) => value ?? []) : [];
  const words = [known, ...stored.map((value) => integerOf(file, value))].filter(isUnsignedWord);
  return words.flatMap(({ max }) => [2 ** 31, max]).find((value) => includes(known, value));
}

/** An array that the program makes for itself holds what it packs there, which seldom fills the word. */
function isEntryOfTable(file: Analysis, value: Node): boolean {
  const { allocation, span } = isElement(value) ? storageOf(file, value.object) : {};
  return span === "whole" && isMadeByLength(file, allocation);
}

function isUnsignedWord(value: Integer): boolean {
  return value.isWhole && isWithin(value, UINT32) && value.max >= 0xf0000000;
}

function keepsSignBits(file: Analysis, node: Node, count: number): boolean {
  if (isCondition(node)) return false;
  const comparison = comparisonOf(node);
  const other = comparison && EQUALITIES.has(comparison.operator) ? numberOf(file, comparison.other) : undefined;
  if (other !== undefined) return other >= 2 ** (31 - count);
  if (demandOf(file, node).mask >>> (32 - count) === 0) return false;
  const { isExpected, isCoerced, isUnknown, seen } = signUseOf(file, node);
  return !isExpected && !isCoerced && (seen !== undefined || !isUnknown);
}
