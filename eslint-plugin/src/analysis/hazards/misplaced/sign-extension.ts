import { isDefined, only } from "../../collections";
import { mayReach, numberGiven } from "../../facts/evaluate";
import { isData } from "../../facts/lanes";
import { counterOf } from "../../facts/loops";
import { packingOf } from "../../facts/packing";
import { rangeOf } from "../../facts/range";
import { type SignBranch, signBranchesOf } from "../../facts/twos-complement";
import { operationOf, ownStepOf, sliceOf, stepsOn } from "../../graph/match";
import { isSame } from "../../graph/equality";
import { guardsSince } from "../../graph/guards";
import { quantityOf } from "../../intent/quantities";
import { saysNeverNegative } from "../../knowledge/hints/quantities";
import { functionNamesOf } from "../../graph/names";
import { EQUALITIES, exponentOf, ORDERINGS } from "../../graph/operators";
import type { Body, Operation, Value } from "../../graph/values";
import { SAMPLE_WIDTHS, saysTwosComplement } from "../../knowledge/hints/placement";
import type { Node } from "../../syntax/ast";
import { type Correction, inHex, type MisplacedByte, withConstant } from "./misplaced-byte";

// A conversion to two's complement that is off by one or by a power. One that is wrong in another way is missed.

export function wrongSignExtensionsOf(body: Body): MisplacedByte[] {
  const byBranch = signBranchesOf(body).filter(isOfRawBits).map(byTesting);
  return [...byBranch, ...body.operations.map((each) => byShifting(each) ?? byFlipping(each))].filter(isDefined);
}

function describe(
  node: Node,
  bits: number,
  input: number,
  actual: number | undefined,
  correction?: Correction,
): MisplacedByte | undefined {
  const [half, full] = [2 ** (bits - 1), 2 ** bits];
  const meant = input >= half ? input - full : input;
  if (actual === undefined || actual === meant) return undefined;
  const witness = `${inHex(input)} gives ${actual}, not ${meant}`;
  const data = { bits, half: inHex(half), full: inHex(full) };
  return { kind: "signExtension", node, witness, data, correction };
}

/** The width of a value that is read as unsigned. */
function widthOf(value: Value): number | undefined {
  const { lanes, isTiled, width } = packingOf(value);
  return isTiled && lanes.length > 0 && lanes.every((lane) => isData(lane) && lane.signTo === 0) ? width : undefined;
}

function isNamedAsSigned(value: Value): boolean {
  return functionNamesOf(value).some(saysTwosComplement);
}

/** A difference or an index that wraps may do so on either side, and code that tests for more knows of both. */
function isOfRawBits({ raw, bits, negative, limit }: SignBranch): boolean {
  const { min } = rangeOf(raw);
  const mayBeNegative =
    (min < 0 && min > -Infinity) || sliceOf([raw], operandsOnly).some((part) => operationOf(part, "-"));
  const isLikelyField = (SAMPLE_WIDTHS.has(bits) || isNamedAsSigned(negative)) && !mayBeNegative && !counterOf(raw);
  const results = negative.uses.flatMap(({ by }) => (by?.kind === "choice" ? by : []));
  const testsMore = [raw, ...results]
    .flatMap((value) => stepsOn(value, negative.at.body))
    .some(({ operator, amount }) =>
      amount < 0 ? ORDERINGS.has(operator) : EQUALITIES.has(operator) && amount === 2 ** (bits - 1),
    );
  const mayBeFull = mayReach(limit.operation.at, [[raw, 2 ** bits - 1]]);
  return (widthOf(raw) !== undefined || isLikelyField) && !testsMore && mayBeFull;
}

function operandsOnly(value: Value): readonly Value[] | undefined {
  return value.kind === "operation" ? undefined : [];
}

function byTesting(branch: SignBranch): MisplacedByte | undefined {
  const { raw, bits, limit, negative, resultFor } = branch;
  const [half, full] = [2 ** (bits - 1), 2 ** bits];
  const dropAt = (input: number): number => input - (resultFor(input) ?? input);
  const drop = dropAt(full - 1);
  // A test further up is a choice of range, and only what is then taken off a field of that very width can be wrong.
  const dividesAtHalf = dropAt(half + 1) !== 0;
  if (!dividesAtHalf && (widthOf(raw) !== bits || drop !== full - 1)) return undefined;
  if (resultFor(full - 1) === 1 && resultFor(full - 2) === 2) return signLost(branch);
  if (drop <= 0 || dropAt(full - 2) !== drop) return undefined;
  if (drop === full) {
    const input = dropAt(half) === full ? half - 1 : half;
    const correction = withConstant(limit, limit.amount + (input === half ? -1 : 1));
    return describe(limit.otherNode, bits, input, resultFor(input), correction);
  }
  const width = widthOf(raw);
  if (width !== undefined && width > bits && drop === 2 ** width) {
    const correction = branch.isOfValue ? withConstant(limit, drop / 2 + limit.amount - half) : undefined;
    return describe(limit.otherNode, width, half, resultFor(half), correction);
  }
  const isSlip = Math.abs(drop - full) === 1 || isWrongPower(branch, exponentOf(drop), width);
  return isSlip ? describe(negative.node, bits, full - 1, resultFor(full - 1), fullDrop(branch, drop)) : undefined;
}

/** `0x10000 - raw` is the size alone. That is right where the same test also sets a sign, or the size is asked for. */
function signLost({ negative, bits, guard }: SignBranch): MisplacedByte | undefined {
  const { choices, valueAt } = negative.at.body;
  const isUnderTest = ({ at }: Value): boolean => guardsSince(at).includes(guard);
  const steps = sliceOf([negative]);
  const doesMore =
    choices.filter(({ test }) => isSame(test, guard.test)).length > 1 ||
    [...valueAt.values()].some((value) => isUnderTest(value) && !steps.includes(value));
  const { names, isReworked } = quantityOf(negative);
  if (doesMore || isReworked || names.some(({ name }) => saysNeverNegative(name)) || names.length === 0)
    return undefined;
  const found = describe(negative.node, bits, 2 ** bits - 1, 1);
  return found && { ...found, kind: "signLost", correction: { change: "negate", node: negative.node } };
}

function isWrongPower({ bits, negative }: SignBranch, dropped: number | undefined, width: number | undefined): boolean {
  if (dropped === undefined) return false;
  // Taking off only the top bit is also how a flag is cleared.
  if (dropped === bits - 1) return isNamedAsSigned(negative);
  return width === undefined ? isNamedAsSigned(negative) || dropped === bits + 1 : width === bits;
}

function fullDrop({ negative, bits }: SignBranch, drop: number): Correction {
  const step = ownStepOf(negative, "-", "|");
  if (step?.operator === "|") return withConstant(step, 2 ** 32 - 2 ** bits);
  if (step?.amount === drop) return withConstant(step, 2 ** bits);
  return { change: "add", node: negative.node, amount: drop - 2 ** bits };
}

/** `x << n >> n`, where the sign of `x` never gets to bit 31. */
function byShifting(operation: Operation): MisplacedByte | undefined {
  const down = operation.operator === ">>" ? ownStepOf(operation) : undefined;
  const up = ownStepOf(down?.operand, "<<");
  const bits = up && up.amount > 0 && up.amount === down?.amount ? widthOf(up.operand) : undefined;
  if (!up || !down || bits === undefined || bits + up.amount >= 32) return undefined;
  // Compiled code casts a single value to a signed type in this way, whatever a guard has left of it.
  const single = only(packingOf(up.operand).lanes);
  if (single && (bits + up.amount < 31 || (!single.isMasked && up.amount % 8 === 0))) return undefined;
  const input = 2 ** bits - 1;
  const correction: Correction = { change: "useConstant", nodes: [up.otherNode, down.otherNode], value: 32 - bits };
  return describe(operation.node, bits, input, numberGiven(operation, [[up.operand, input]]), correction);
}

/** `(x ^ 0x8000) - 0x8000`, where the two constants differ. */
function byFlipping(operation: Operation): MisplacedByte | undefined {
  const difference = operation.operator === "-" ? ownStepOf(operation) : undefined;
  const flip = ownStepOf(difference?.operand, "^");
  const signBit = exponentOf(flip?.amount) ?? 0;
  if (!difference || !flip || signBit < 7) return undefined;
  const isSlip = Math.abs(difference.amount - flip.amount) === 1 || difference.amount === flip.amount * 2;
  const actual = isSlip ? numberGiven(operation, [[flip.operand, 0]]) : undefined;
  return describe(difference.otherNode, signBit + 1, 0, actual, withConstant(difference, flip.amount));
}
