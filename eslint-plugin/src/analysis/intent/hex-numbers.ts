import { isData } from "../facts/lanes";
import { packingOf } from "../facts/packing";
import { rangeOf } from "../facts/range";
import { callOf, partsOf, sliceOf } from "../graph/match";
import { namesOf } from "../graph/names";
import { numberOf, plain } from "../graph/plain";
import type { Value } from "../graph/values";
import { saysChance, saysDigit, saysPartOfNumber } from "../knowledge/hints/hex";

/** Whether a number that is printed in hex is a byte or a word, as opposed to one digit or a part of a name. */
export function isLikelyBytes(given: Value, digits: number | undefined): boolean {
  const number = plain(given);
  // A clock or a random number goes into a name, which need not be read back.
  const isChance = sliceOf([number]).some((part) => part.kind === "call" && saysChance(part.name));
  if (isChance || namesOf(number).some(saysDigit)) return false;
  return digits !== undefined || (mayBeByteOrWord(number) && !mayBeOneDigit(number));
}

/** A property or a result of which nothing is known is as likely a size or a time, joined into a key. */
function mayBeByteOrWord(number: Value): boolean {
  // `parseInt(bits, 2)` is how a string of bits becomes hex, four at a time.
  const parsed = callOf(number, "parseInt");
  if (parsed) return numberOf(parsed.args[1]) !== 2;
  const isOpaque = number.kind === "call" || (number.kind === "input" && number.object !== undefined);
  return !isOpaque || namesOf(number).some(saysPartOfNumber) || packingOf(number).lanes.some(isData);
}

function mayBeOneDigit(number: Value): boolean {
  if (number.kind === "load") return namesOf(number.access.memory).some(saysDigit);
  if (number.kind === "choice") return partsOf(number).some((arm) => rangeOf(arm).max === 15);
  // What is worked out from a number of unknown width, as `byte >> 4` is, unless it is shifted up.
  return (
    number.kind === "operation" && !["min", "max"].includes(number.operator) && !packingOf(number).lanes.at(-1)?.to
  );
}
