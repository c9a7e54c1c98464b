import { type Assembly, assemblyAround, stepsFrom } from "../bits/assembly";
import { packingOf } from "../bits/packing";
import { termOf } from "../bits/term-of";
import { COUNTING, describeWitness, witnessFor } from "../bits/witness";
import { type Analysis, cached, perFile } from "../file";
import { isElement } from "../memory/places";
import {
  bodyOf,
  isCondition,
  type Node,
  type Operation,
  operationOf,
  operationOn,
  SHIFTS,
  unwrap,
} from "../syntax/ast";
import { givenName, saysHash } from "../syntax/names";
import { spellingOf } from "../syntax/nodes";
import { demandedBits } from "../use/demand";
import { signUseOf } from "../use/sign";
import { applyOperator, exponentOf, numberOf } from "../values/constants";
import { slotOf } from "../values/fields";
import { comparisonOf, comparisonsNear } from "../values/guards";
import { bitLength } from "../values/intervals";
import { linearOf, plus } from "../values/linear";
import { isBigInt, rangeOf } from "../values/range";
import { originOf, reachingWrites } from "../values/reaching";
import type { Slot } from "../values/slots";
import { misbracketing } from "./misbracketed";

/** A shift whose count is taken modulo 32. */
export interface WrappedShift extends Operation {
  /** The count that goes wrong. */
  count: number;
  isConstant: boolean;
  /** The assembly that the shift places a part of. */
  assembly?: Assembly;
  /** False where an earlier shift already spoils the same assembly. */
  isFirst: boolean;
}

/** A wider mask or a looser bound than this picks a field out of a table, and says nothing about a count. */
const MAX_MEANT_COUNT = 255;

function shiftOf(node: Node): Operation | undefined {
  const operation = operationOf(node);
  return operation && SHIFTS.has(operation.operator) ? operation : undefined;
}

export function wrappedShift(file: Analysis, node: Node): WrappedShift | undefined {
  const shift = shiftOf(node);
  if (!shift || (shift.right.type === "Literal" && Number(shift.right.value) < 32)) return undefined;
  const { min, max, reachMin = 0, reachMax = 0 } = rangeOf(file, shift.right);
  const count = reachMax >= 32 ? reachMax : reachMin < 0 ? reachMin : undefined;
  if (count === undefined || !Number.isFinite(count) || isBigInt(file, node) || isBigInt(file, shift.right))
    return undefined;
  const isConstant = numberOf(file, shift.right) !== undefined;
  if (isRotation(file, shift, isConstant) || misbracketing(file, node)) return undefined;
  // After `if (n >= 32)`, a shift by `n` is the usual way to write a shift by `n - 32`.
  if (
    !isConstant &&
    (Math.abs(count) > MAX_MEANT_COUNT || (min === 32 && max !== 32) || allowsForWrap(file, shift.right, count))
  )
    return undefined;
  const assembly = shift.operator === "<<" ? assemblyAround(file, node) : undefined;
  const isEarlier = (other: Node | undefined): boolean => other !== undefined && other.range[1] <= node.range[0];
  const isFirst = !assembly?.lanes.some(({ wrappedAt }) => isEarlier(wrappedAt));
  return { ...shift, count: Math.floor(count), isConstant, assembly, isFirst };
}

/** Shows a shift going wrong, on the data of its assembly where it has one. */
export function shiftWitness(
  file: Analysis,
  shift: Operation & { count: number; assembly?: Assembly; example?: number },
): string {
  const { operator, count, assembly, node } = shift;
  const whole =
    assembly?.isDisjoint && assembly.lanes.some(({ wrappedAt }) => wrappedAt === node)
      ? stepsFrom(file, assembly).at(-1)
      : undefined;
  const witness = whole && witnessFor(file, whole, COUNTING);
  if (witness) return describeWitness(witness);
  const goesLeft = (operator === "<<") === count >= 0;
  const outcomes = [shift.example, numberOf(file, shift.left), goesLeft ? 1 : 2 ** Math.abs(count)].flatMap((value) => {
    if (value === undefined || !Number.isInteger(value) || Math.abs(count) > MAX_MEANT_COUNT) return [];
    const expected = operator === "<<" ? BigInt(value) << BigInt(count) : BigInt(value) >> BigInt(count);
    return [{ value: BigInt(value), expected, actual: BigInt(applyOperator(operator, value, count) ?? 0) }];
  });
  const outcome = outcomes.find(({ actual, expected }) => actual !== expected);
  if (!outcome) return `only the low five bits of ${count} count`;
  return `\`${short(outcome.value)} ${operator} ${count}\` gives ${outcome.actual}, not ${short(outcome.expected)}`;
}

function short(value: bigint): string {
  return value > 2n ** 64n && exponentOf(value) !== undefined ? `2 ** ${String(exponentOf(value))}` : String(value);
}

function isRotation(file: Analysis, shift: Operation, isConstant: boolean): boolean {
  const outer = operationOn(shift.node);
  const join = outer?.operator === ">>>" ? operationOn(outer.node) : outer;
  let opposite = join && /^[|^+]$/.test(join.operator) ? shiftOf(unwrap(join.other)) : undefined;
  if (opposite && numberOf(file, opposite.right) === 0) opposite = shiftOf(unwrap(opposite.left)) ?? opposite;
  if (!opposite || (opposite.operator === "<<") === (shift.operator === "<<")) return false;
  const total = plus(linearOf(file, shift.right), linearOf(file, opposite.right));
  const isOneValue = spellingOf(file, shift.left) === spellingOf(file, opposite.left);
  return total.unknowns.length === 0 && (isConstant ? total.constant === 32 && isOneValue : total.constant % 32 === 0);
}

/** Whether the code picks a word by the same count, as a bit set does, tests its bits, or special-cases the failing one. */
function allowsForWrap(file: Analysis, countNode: Node, count: number): boolean {
  const { constant, unknowns } = linearOf(file, countNode);
  const names = [
    { node: unwrap(countNode), failing: count },
    ...unknowns.map(({ node, factor }) => ({ node, failing: (count - constant) / factor })),
  ];
  return names.some(({ node, failing }) => {
    const slot = slotOf(file, node);
    const isSpecialCase = comparisonsNear(file, node).some(
      ({ operator, other }) => operator.endsWith("==") && numberOf(file, other) === failing,
    );
    return isSpecialCase || (slot !== undefined && bodiesPickingWords(file, slot).has(bodyOf(node)));
  });
}

const bodiesPickingWords = cached((file, slot: Slot): Set<Node> => {
  const picks = slot.reads.filter((read) => {
    const operation = operationOn(read);
    const amount = operation?.isLeft ? numberOf(file, operation.other) : undefined;
    if (operation?.operator === "&") return isCondition(operation.node) || comparisonOf(operation.node) !== undefined;
    return amount === (operation?.operator.startsWith(">>") ? 5 : operation?.operator === "/" ? 32 : NaN);
  });
  return new Set(picks.map(bodyOf));
});

/** A right shift of a value that is known to need more than 32 bits, where the high bits are wanted. */
export function truncatingShift(
  file: Analysis,
  node: Node,
): (Operation & { count: number; example: number }) | undefined {
  const shift = shiftOf(node);
  const count = shift && shift.operator !== "<<" ? numberOf(file, shift.right) : undefined;
  if (!shift || count === undefined || count < 1 || count > 31) return undefined;
  const mask = operationOn(node);
  if (mask?.operator === "&" && count + bitLength(numberOf(file, mask.other) ?? Infinity) <= 32) return undefined;
  if (isElement(unwrap(shift.left)) || isRotation(file, shift, true) || !mayHaveWideValues(file)) return undefined;
  const candidates =
    node.type === "AssignmentExpression"
      ? reachingWrites(file, unwrap(shift.left))
          .slice(0, 4)
          .map(({ value }) => value)
      : [];
  const example = [shift.left, ...candidates]
    .map((value) => value && value !== node && wideExample(file, value))
    .find(Boolean);
  return example && !isBigInt(file, node) && count + demandedBits(file, node) > 32
    ? { ...shift, count, example }
    : undefined;
}

/** A left shift of a constant or a wide value, whose high bits fall off although the whole number is wanted. */
export function overflowingShift(
  file: Analysis,
  node: Node,
): (Operation & { count: number; example: number }) | undefined {
  const shift = shiftOf(node);
  const count = shift?.operator === "<<" ? numberOf(file, shift.right) : undefined;
  if (!shift || count === undefined || count < 1 || count > 31) return undefined;
  const constant = numberOf(file, shift.left);
  const example =
    constant ??
    (mayHaveWideValues(file) && count >= 8 && !isElement(unwrap(shift.left))
      ? reachedExample(file, shift.left)
      : undefined);
  if (example === undefined || example * 2 ** count < 2 ** 32 || isBigInt(file, node)) return undefined;
  const assembly = assemblyAround(file, node);
  const { seen, isBitwise, isExpected, isCoerced } = signUseOf(file, assembly?.node ?? node);
  // A mask such as `0xffffffff << 8` is meant to lose its top.
  const isMask = constant !== undefined && constant > 1 && exponentOf(constant + 1) !== undefined && constant >= 0xff;
  const isMixed = assembly?.joins.includes("^") === true || saysHash(givenName(assembly?.node ?? node));
  return seen === undefined || isBitwise || isExpected || isCoerced || isMask || isMixed
    ? undefined
    : { ...shift, count, example };
}

/** Whether anything in the file could show a number to need more than 32 bits. */
const mayHaveWideValues = perFile(({ sourceCode }) =>
  /Date\b|getTime|SAFE_INTEGER|Big|[Ii]nt(?:[LB]E|40|48|56|64)|\*\*\s*\(?[\w$]|pow\(|0[xX][\da-fA-F_]{9}|\d{10}|\de\+?\d|\d_\d{3}_\d{3}_/.test(
    sourceCode.text,
  ),
);

function wideExample(file: Analysis, value: Node): number | undefined {
  const reached = reachedExample(file, value);
  if (reached !== undefined || rangeOf(file, value).max <= 2 ** 32) return reached;
  const { lanes, width, isTiled } = packingOf(termOf(file, value));
  const isWideRead = isTiled && width > 32 && lanes.every(({ source, lostAt }) => source.origin !== "value" && !lostAt);
  return isWideRead ? 2 ** 32 : undefined;
}

function reachedExample(file: Analysis, value: Node): number | undefined {
  const { min, reachMax = 0 } = rangeOf(file, value);
  // A limit of 2^31 or 2^32 with a little added is a loose check on a size, and no sign of a wide value.
  if (min < 2 ** 32 && reachMax < 2 ** 33) return undefined;
  // Multiplying by an odd constant and keeping part of the low word is how hashes and bit counts are written.
  const product = operationOf(originOf(file, value));
  if (product?.operator === "*" && [product.left, product.right].some((side) => (numberOf(file, side) ?? 0) % 2 === 1))
    return undefined;
  return min >= 2 ** 32 ? Math.ceil(min) : Math.min(Math.floor(reachMax), Number.MAX_SAFE_INTEGER);
}
