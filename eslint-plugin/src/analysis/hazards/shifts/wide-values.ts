// A shift of a value that is known to need more than 32 bits, or to need them afterwards. It misses a value that is
// wide only by what the data happens to hold.
import { assemblyAround } from "../../facts/assemblies";
import { demandedBits } from "../../facts/demand";
import { mayReach } from "../../facts/evaluate";
import { examplesOutside, isClock } from "../../facts/examples";
import { passesAt } from "../../facts/loops";
import { guardsOn } from "../../facts/narrowing";
import { rangeAt } from "../../facts/range";
import { readingOf } from "../../facts/sources";
import { suppliesOf } from "../../graph/definitions";
import { consumersOf, sliceOf, stepOf } from "../../graph/match";
import { namesOf } from "../../graph/names";
import { BITWISE, exponentOf } from "../../graph/operators";
import { numberOf, plain } from "../../graph/plain";
import { mayBeWide } from "../../graph/search";
import type { Operation, Value } from "../../graph/values";
import { bitLength, UINT32 } from "../../integers/integer";
import { isRotation } from "../../intent/counts";
import { largeCountIn } from "../../intent/large-counts";
import { signUsesOf } from "../../intent/sign-flow";
import { has } from "../../intent/sign-uses";
import { seenSign } from "../../intent/signs";
import { saysScrambling } from "../../knowledge/hints/placement";
import { shiftHazard, type ShiftHazard } from "./shift-hazard";
import { isStoredInElement } from "./wide-split";
import { shiftWitness } from "./witness";

/** A limit of 2^31 or 2^32 with a little added is a loose check on a size, and no sign of a wide value. */
const CLEARLY_WIDE = 2 ** 33;
/** A longer shift of a count takes the top of its low word on purpose. */
const TOP_BYTE = 24;

/** A right shift of a wide value, where its high bits are wanted. */
export function truncatingShift(shift: Operation, count: number): ShiftHazard | undefined {
  const { operator } = shift;
  if (count + demandedBits(shift) <= 32) return undefined;
  const size = count < TOP_BYTE ? largeCountIn(shift.left) : undefined;
  const limit = operator === ">>" ? 2 ** 31 : 2 ** 32;
  const mayExceedWord = !size && mayBeWide(shift) && rangeAt(shift.left, shift.at).max > 2 ** 32;
  const example = size ? limit : mayExceedWord ? (wideExample(shift) ?? wideRead(shift)) : undefined;
  if (example === undefined || isRotation(shift)) return undefined;
  if (!mayReach(shift.at, size ? [[shift.left, example]] : [])) return undefined;
  if (isMixedIn(shift) || (count % 8 === 0 && isStoredInElement(shift))) return undefined;
  const onset = size ? `, which goes wrong from ${size(limit)}` : "";
  return shiftHazard("truncated", shift, count, shiftWitness(operator, count, [example]), { onset });
}

/** A left shift of a constant or a wide value, whose high bits fall off although the whole number is wanted. */
export function overflowingShift(shift: Operation, count: number): ShiftHazard | undefined {
  const constant = numberOf(shift.left);
  const example = constant ?? (count >= 8 && mayBeWide(shift) ? wideExample(shift) : undefined);
  if (example === undefined || example * 2 ** count < 2 ** 32) return undefined;
  if (isMask(constant) || !isWantedWhole(shift)) return undefined;
  const bits = bitLength(example) + count;
  return shiftHazard("lostBits", shift, count, shiftWitness("<<", count, [example]), { bits });
}

/** The `scale <<= 8` of a loop that multiplies each part by it, for more passes than a word has room for. */
export function lostPlaceValue(shift: Operation, count: number): ShiftHazard | undefined {
  const scale = plain(shift.left);
  if (scale.kind !== "carried" || plain(scale.next) !== shift) return undefined;
  const product = consumersOf(scale).find(({ operator }) => operator === "*")?.operation;
  const start = numberOf(scale.start) ?? 0;
  const bits = product && start > 0 ? bitLength(start) + count * (passesAt(scale.loop, product.at).count - 1) : 0;
  if (bits < 32 || bits === Infinity) return undefined;
  const lastThatFits = start * 2 ** (count * Math.floor((31 - bitLength(start)) / count));
  return shiftHazard("lostBits", shift, count, shiftWitness("<<", count, [lastThatFits]), { bits });
}

/** A seed or a hash that folds a value into another wants no particular bits. */
function isMixedIn(shift: Operation): boolean {
  return consumersOf(shift).some(({ operator }) => operator === "^");
}

/** A mask such as `0xffffffff << 8` is meant to lose its top. */
function isMask(constant: number | undefined): boolean {
  return constant !== undefined && constant >= 0xff && exponentOf(constant + 1) !== undefined;
}

function isWantedWhole(shift: Operation): boolean {
  const assembly = assemblyAround(shift);
  const whole = assembly?.join ?? shift;
  if (assembly?.joins.includes("^") || namesOf(whole).some(saysScrambling)) return false;
  return seenSign(whole) !== undefined && !has(signUsesOf(whole), "bitwise");
}

function wideRead({ left }: Operation): number | undefined {
  const value = plain(left);
  const { width = 0, origin } = readingOf(value.kind === "carried" ? value.start : value);
  return origin === "read" && width > 32 ? 2 ** 32 : undefined;
}

function wideExample({ left, at }: Operation): number | undefined {
  const limits = guardsOn(left, at).map(({ test }) => test);
  if (!sliceOf([left, ...limits], feeding).some(isWideSource) || isScrambled(left)) return undefined;
  const highest = examplesOutside(left, at, { min: -Infinity, max: UINT32.max }).at(-1)?.value ?? 0;
  const isWide = highest >= CLEARLY_WIDE || (highest > 0 && rangeAt(left, at).min > UINT32.max);
  return isWide ? Math.min(Math.floor(highest), Number.MAX_SAFE_INTEGER) : undefined;
}

/** The values whose size goes into that of another. */
function feeding(value: Value): readonly Value[] | undefined {
  if (value.kind === "input") return suppliesOf(value).supplies.map((supply) => supply.value);
  const isWord = value.kind === "operation" && BITWISE.has(value.operator);
  return isWord || value.kind === "load" || value.kind === "call" ? [] : undefined;
}

function isWideSource(value: Value): boolean {
  const isPower = value.kind === "operation" && value.operator === "**";
  return isClock(value) || isPower || Math.abs(numberOf(value) ?? 0) >= 2 ** 32;
}

/** Multiplying by an odd constant and keeping part of the low word is how hashes and bit counts are written. */
function isScrambled(value: Value): boolean {
  return (stepOf(value, "*")?.amount ?? 0) % 2 === 1;
}
