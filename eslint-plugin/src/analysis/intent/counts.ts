// What the code around a shift says about its count.
import { only } from "../collections";
import { joinAbove } from "../facts/assemblies";
import { type Example, examplesWith } from "../facts/examples";
import { asConstant, linearOf, plus } from "../facts/linear";
import { counterOf } from "../facts/loops";
import { guardsOn } from "../facts/narrowing";
import { rangeAt } from "../facts/range";
import type { Setting } from "../facts/scenarios";
import { consumersOf, isOnlyTested, operationOf, operationsOn, sliceOf, type Step, stepsOn } from "../graph/match";
import { functionNamesOf, namesOf } from "../graph/names";
import { SHIFTS } from "../graph/operators";
import { numberOf } from "../graph/plain";
import type { Operation, Value } from "../graph/values";
import { NETWORK_PREFIX, PREFIX } from "../knowledge/hints/numbers";
import { saysWideVarint } from "../knowledge/hints/signs";
import { CUTS_TEXT } from "../knowledge/list-methods";
import { PARSERS } from "../knowledge/platform/numbers";

/** Whether the code shows that it relies on a count being taken modulo 32. */
export function isMeantToWrap(shift: Operation, count: number, settings: readonly Setting[]): boolean {
  const { right, at } = shift;
  if (isRotation(shift)) return true;
  if (numberOf(right) !== undefined) return isUndone(shift, count);
  // After `if (n >= 32)`, a shift by `n` is the usual way to write a shift by `n - 32`.
  const { min, max } = rangeAt(right, at);
  if ((min === 32 || min === 33) && max > min) return true;

  const { constant, terms } = linearOf(right);
  const variables = [{ value: right, factor: 1, offset: 0 }, ...terms.map((term) => ({ ...term, offset: constant }))];
  const passed = settings.flatMap(({ call }) => call?.args ?? []);
  return (
    variables.some(({ value, factor, offset }) =>
      stepsOn(value, at.body).some(
        (step) => picksWord(step, factor) || (treatsApart(step, factor, offset, count) && !isGuardOf(shift, step)),
      ),
    ) || passed.some((argument) => stepsOn(argument).some((step) => picksWord(step, 1)))
  );
}

function goesOtherWay(shift: Operation, other: Operation): boolean {
  return SHIFTS.has(other.operator) && (shift.operator === "<<") !== (other.operator === "<<");
}

/** Whether a shift has a partner that moves the rest of a word the other way. */
export function isRotation(shift: Operation): boolean {
  const completes = (other: Operation | undefined): boolean => {
    const total = other && goesOtherWay(shift, other) && asConstant(plus(linearOf(shift.right), linearOf(other.right)));
    return total === 0 || total === 32;
  };
  if (operationsOn(shift.left, shift.at.body).some(({ operation }) => completes(operation))) return true;
  // With a count that varies, the partner may take the next word of a longer number.
  return numberOf(shift.right) === undefined && completes(operationOf(joinAbove(shift)?.other));
}

/** `x << 48 >> 48` keeps the low bits that it would of a 64-bit integer, and `>>> -16` with `<< -16` swaps halves. */
function isUndone(shift: Operation, count: number): boolean {
  const chained = [operationOf(shift.left), ...consumersOf(shift).map(({ operation }) => operation)];
  const partners = count < 0 ? shift.at.body.operations : chained;
  return count < 64 && partners.some((other) => other && goesOtherWay(shift, other) && numberOf(other.right) === count);
}

/** As a bit set does with `words[i >> 5]`, or a pair of words with `i & 32`. */
function picksWord({ operation, operator, amount }: Step, bitsPerStep: number): boolean {
  const stepsPerWord = 32 / Math.abs(bitsPerStep);
  if (operator === "&") return amount === stepsPerWord || isOnlyTested(operation);
  if (operator.startsWith(">>")) return 2 ** amount === stepsPerWord;
  return (operator === "/" || operator === "%") && amount === stepsPerWord;
}

/** A test for the failing count, or for where the first word ends. The count is `factor * variable + offset`. */
function treatsApart({ operator, amount }: Step, factor: number, offset: number, count: number): boolean {
  const countAt = (variable: number): number => factor * variable + offset;
  if (operator.endsWith("==")) return countAt(amount) === count;
  if (operator === "<" || operator === ">=") return count > 32 && countAt(amount) === 32;
  return (operator === ">" || operator === "<=") && count > 32 && countAt(amount + 1) === 32;
}

/** A test that leads to the shift has let the count through. */
function isGuardOf({ at }: Operation, { operation, operand }: Step): boolean {
  return (
    operation.operator.endsWith("==") && sliceOf(guardsOn(operand, at).map(({ test }) => test)).includes(operation)
  );
}

/** A count of 32 or more that the file does not state, but that goes with what the code is for. */
export function impliedCount(shift: Operation): Example | undefined {
  return emptyPrefix(shift) ?? sixthGroup(shift);
}

/** `32 - prefix`, where the prefix comes from text or is named as one, and nothing rules out 0. */
function emptyPrefix(shift: Operation): Example | undefined {
  const { constant, terms } = linearOf(shift.right);
  const prefix = only(terms);
  if (constant !== 32 || prefix?.factor !== -1) return undefined;
  if (!isParsedFromText(prefix.value) && !isNamedAsPrefix(shift, prefix.value)) return undefined;
  return examplesWith(shift.right, shift.at, prefix.value, 0).find(({ value }) => value === 32);
}

/** A prefix that is not said to be a network's may be a code's, and counts only where it makes a mask. */
function isNamedAsPrefix(shift: Operation, prefix: Value): boolean {
  const isParameter = prefix.kind === "input" && prefix.parameter !== undefined;
  const names = [...namesOf(prefix), ...(isParameter ? functionNamesOf(shift) : [])].join(" ");
  return NETWORK_PREFIX.test(names) || (PREFIX.test(names) && numberOf(shift.left) !== undefined);
}

function isParsedFromText(value: Value): boolean {
  const sourcesOf = (part: Value): readonly Value[] | undefined => {
    if (part.kind === "choice") return [part.yes, part.no];
    if (part.kind === "load") return [part.access.memory];
    if (part.kind === "call") return part.name === "map" ? undefined : [];
    return part.kind === "operation" && part.operator === "??" ? undefined : [];
  };
  return sliceOf([value], sourcesOf).some((part) =>
    part.kind === "call"
      ? PARSERS.has(part.global ?? "") || CUTS_TEXT.has(part.name)
      : part.kind === "unary" && part.operator === "Number",
  );
}

const GROUP_BITS = 7;

/** The count of a varint loop that nothing bounds, in a function that is named for more than 32 bits. */
function sixthGroup(shift: Operation): Example | undefined {
  const { operator, right, at } = shift;
  const isVarint = operator === "<<" && counterOf(right)?.step === GROUP_BITS;
  if (!isVarint || !functionNamesOf(shift).some(saysWideVarint)) return undefined;
  const isUnbounded = guardsOn(right, at).length === 0 && rangeAt(right, at).max === Infinity;
  return isUnbounded ? { value: 5 * GROUP_BITS, settings: [] } : undefined;
}
