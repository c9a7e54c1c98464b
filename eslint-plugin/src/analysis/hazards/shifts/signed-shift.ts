// `>>` on an unsigned 32-bit value, where the copies of its top bit are kept. It misses a value that nothing shows to
// be an unsigned word.
import { demandOf } from "../../facts/demand";
import { mayReach } from "../../facts/evaluate";
import { originsOf } from "../../facts/flow";
import { spelledLengthOf } from "../../facts/lengths";
import { linearOf } from "../../facts/linear";
import { packingOf } from "../../facts/packing";
import { rangeAt, rangeOf } from "../../facts/range";
import { readingOf } from "../../facts/sources";
import { callOf, consumersOf, isOnlyTested, sliceOf, soleConsumerOf, stepOf } from "../../graph/match";
import { maskSpan } from "../../graph/operators";
import { numberOf } from "../../graph/plain";
import { resultOf } from "../../graph/summaries";
import type { Operation, Value } from "../../graph/values";
import { includes, INT32, isWithin, UINT32 } from "../../integers/integer";
import { signUsesOf } from "../../intent/sign-flow";
import { has } from "../../intent/sign-uses";
import { isMeantSigned, sightingOf } from "../../intent/signs";
import { shiftHazard, type ShiftHazard } from "./shift-hazard";
import { isStoredInElement, lowPartTaken } from "./wide-split";
import { shiftWitness } from "./witness";

/** A shorter shift divides a size or an index, which is never 2^31. A longer one picks a field. */
const MIN_FIELD_SHIFT = 8;
const TOP_BYTE = 24;

export function signedShift(shift: Operation): ShiftHazard | undefined {
  const { operator, left, right, at } = shift;
  if (operator !== ">>") return undefined;
  const counts = rangeAt(right, at);
  const count = Math.max(1, Math.ceil(counts.min));
  // `>> 0` converts on purpose, and `>> 31` spreads the top bit on purpose.
  if (counts.max < 1 || count >= 31 || !keepsSignBits(shift, count)) return undefined;

  const word = wordUnderTopMask(left, count) ?? left;
  // A mask of the top byte provides for its top bit. A wider field is as likely a signed immediate of an instruction.
  const byMask = word !== left && count >= TOP_BYTE ? 2 ** 31 : undefined;
  const given = topBitConstant(word) ?? topBitData(word, count) ?? byMask;
  const example = given !== undefined && mayReach(at, [[word, given]]) ? given : topBitFedBack(shift);
  if (example === undefined) return undefined;
  if (isTakenApart(shift, count) || makesPrefixMask(shift) || !showsSign(shift)) return undefined;
  return shiftHazard("signedShift", shift, count, shiftWitness(">>", count, [example]));
}

function keepsSignBits(shift: Operation, count: number): boolean {
  const { operator, other } = soleConsumerOf(shift) ?? {};
  const constant = numberOf(other);
  // A mask that is not known may well be narrow.
  if (operator === "&" && constant === undefined && numberOf(shift.left) === undefined) return false;
  if (operator?.endsWith("==") && constant !== undefined) return constant >= 2 ** (31 - count);
  return demandOf(shift).mask >>> (32 - count) !== 0 && !isOnlyTested(shift);
}

function showsSign(shift: Operation): boolean {
  return !isMeantSigned(shift) && (sightingOf(shift) !== undefined || !has(signUsesOf(shift), "unknown"));
}

/** In `low = n & 0xff; n >>= 8` only the low part of each step is looked at. */
function isTakenApart(shift: Operation, count: number): boolean {
  if (isStoredInElement(shift)) return count % 8 === 0;
  const next = shift.uses.flatMap(({ by }) => (by?.kind === "carried" ? by : []));
  return [shift, ...next].some((rest) => lowPartTaken(rest, count));
}

/** `0x80000000 >> n - 1` sets the top `n` bits. */
function makesPrefixMask({ left, right }: Operation): boolean {
  const { constant, terms } = linearOf(right);
  return numberOf(left) === 2 ** 31 && constant === -1 && terms.length > 0;
}

/** The `word` of `(word & 0xf0000000) >> 28`, which takes its top field. */
function wordUnderTopMask(operand: Value, count: number): Value | undefined {
  const mask = stepOf(operand, "&");
  const span = mask && maskSpan(mask.amount);
  return span?.high === 32 && span.low === count ? mask?.operand : undefined;
}

function hasTopBit(value: number | undefined): boolean {
  return value !== undefined && Number.isInteger(value) && value > INT32.max && value <= UINT32.max;
}

/** As in `0xffffffff >> n`, or the first pass of a loop that starts from `crc = 0xffffffff`. */
function topBitConstant(word: Value): number | undefined {
  const isHandedOn = ({ kind }: Value): boolean => kind === "carried" || kind === "choice" || kind === "final";
  return sliceOf([word], (part) => (isHandedOn(part) ? undefined : []))
    .map(numberOf)
    .find(hasTopBit);
}

/** The step of a reflected CRC, `c = 0xedb88320 ^ c >> 1`, sets the top bit that its next pass shifts. */
function topBitFedBack(shift: Operation): number | undefined {
  const mix = consumersOf(shift).find(({ operator, other }) => operator === "^" && hasTopBit(numberOf(other)));
  return mix && sliceOf([shift.left]).includes(shift) ? numberOf(mix.other) : undefined;
}

/** An array that the program makes for itself holds what it packs there, which seldom fills the word. */
function isOwnTable(memory: Value): boolean {
  return originsOf(memory).origins.some((list) => callOf(list)?.args.length === 1 && spelledLengthOf(list));
}

/** As a reader does that is asked for two or three, whatever their type. */
function joinsFewBytes(word: Value): boolean {
  const { lanes } = packingOf((word.kind === "call" ? resultOf(word) : undefined) ?? word);
  return lanes.length > 1 && lanes.length < 4 && lanes.every(({ to }, index) => to === 8 * index);
}

function topBitData(word: Value, count: number): number | undefined {
  const { width = Infinity, isSigned, access } = readingOf(word);
  if (count < MIN_FIELD_SHIFT || width < 32 || joinsFewBytes(word)) return undefined;
  if (count < TOP_BYTE && access?.api === "element" && isOwnTable(access.memory)) return undefined;
  if (width === 32 && !isSigned && !isWithin(rangeOf(word), INT32)) return 2 ** 31;
  const origins = word.kind === "input" && word.parameter ? [word] : originsOf(word).origins;
  const range = origins.map(rangeOf).find((each) => each.isWhole && isWithin(each, UINT32) && each.max >= 0xf0000000);
  return range && (includes(range, 2 ** 31) ? 2 ** 31 : range.max);
}
