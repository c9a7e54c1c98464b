import { only } from "../../collections";
import { type Analysis, cached } from "../../file";
import { isWithin } from "../../integers/integer";
import { slotOf } from "../../program/fields";
import { originOf, readsReachedBy, writeAt } from "../../program/reaching";
import { operationsOn } from "../../program/same-spelling";
import type { Slot } from "../../program/slots";
import { bodyOf, consumerOf, isCondition, isElement, type Node, unwrap } from "../../syntax/ast";
import { operationsIn } from "../../syntax/node-index";
import { comparisonOf, isJoin, type Operation, operationOf, operationOn, shiftOf } from "../../syntax/operations";
import { spellingOf } from "../../syntax/text";
import { scalarAccessOf } from "../../graph/accessors";
import { numberOf } from "../../values/numbers/constants";
import type { Example } from "../../values/numbers/examples";
import { comparisonsNear } from "../../values/numbers/guards";
import { integerOf } from "../../values/numbers/integer-of";
import { linearOf, plus } from "../../values/numbers/linear";

/** A wider mask or a looser bound than this picks a field out of a table, and says nothing about a count. */
const MAX_MEANT_COUNT = 255;
const MAX_DOUBLE_WORD_COUNT = 64;
const SMALL = { min: 0, max: 0xffff };

/** Whether the code shows that it relies on a count being taken modulo 32, or that the example is not meant as a count. */
export function isMeantToWrap(file: Analysis, shift: Operation, example: Example): boolean {
  const count = Math.trunc(example.value);
  if (isRotation(file, shift)) return true;
  if (numberOf(file, shift.right) !== undefined)
    return count < 0
      ? isUndoneNearby(file, shift, count)
      : extendsSignOfLong(file, shift, count) || onlyConverts(file, shift, count);

  if (count < 0 && isRemainderOfWord(file, shift.right)) return true;
  const { min, max } = integerOf(file, shift.right);
  const isLoose = Math.abs(count) > MAX_MEANT_COUNT || (count === MAX_MEANT_COUNT && max > count);
  // After `if (n >= 32)`, a shift by `n` is the usual way to write a shift by `n - 32`.
  const isUpperHalf = (min === 32 || min === 33) && max > min;
  if (isLoose || isUpperHalf || isTableField(file, shift, example)) return true;
  const passed = example.inputs.flatMap(({ call }) => call?.arguments ?? []);
  return allowsForWrap(file, shift.right, count) || passed.some((argument) => picksWord(file, argument, 1));
}

/** `(3 - i) % 4 * 8` is negative for a large `i`, but by a whole word, which the wrap takes off again. */
function isRemainderOfWord(file: Analysis, count: Node): boolean {
  const { constant, unknowns } = linearOf(file, count);
  const part = constant === 0 ? only(unknowns) : undefined;
  const remainder = part && operationOf(part.node);
  return remainder?.operator === "%" && (numberOf(file, remainder.right) ?? 0) * (part?.factor ?? 0) === 32;
}

function goesOtherWay(a: Operation, b: Operation | undefined): b is Operation {
  return b !== undefined && (a.operator === "<<") !== (b.operator === "<<");
}

/** Whether a shift has a partner that moves the rest of a word the other way. */
export function isRotation(file: Analysis, shift: Operation): boolean {
  const isConstant = numberOf(file, shift.right) !== undefined;
  const completes = (other: Operation | undefined): boolean => {
    if (!goesOtherWay(shift, other)) return false;
    const { constant, unknowns } = plus(linearOf(file, shift.right), linearOf(file, other.right));
    const isOneValue = [unwrap, (node: Node) => originOf(file, node)].some(
      (through) => spellingOf(file, through(shift.left)) === spellingOf(file, through(other.left)),
    );
    return unknowns.length === 0 && constant % 32 === 0 && (!isConstant || (constant <= 32 && isOneValue));
  };
  if (completes(joinedWith(file, shift))) return true;
  return !isConstant && operationsOn(file, shift.left).some(({ node }) => completes(shiftOf(node)));
}

function joinedWith(file: Analysis, { node }: Operation): Operation | undefined {
  const outer = operationOn(node);
  const join = outer?.operator === ">>>" ? operationOn(outer.node) : outer;
  const other = join && isJoin(join.operator) ? shiftOf(originOf(file, join.other)) : undefined;
  return other && numberOf(file, other.right) === 0 ? shiftOf(unwrap(other.left)) : other;
}

/** `x << 48 >> 48`, as written for a 64-bit integer, keeps the same low bits here. */
function extendsSignOfLong(file: Analysis, shift: Operation, count: number): boolean {
  const isUp = shift.operator === "<<";
  const partner = isUp ? shiftAfter(file, shift) : shiftOf(originOf(file, shift.left));
  return count < MAX_DOUBLE_WORD_COUNT && goesOtherWay(shift, partner) && numberOf(file, partner.right) === count;
}

/** Where a true shift by 32 would plainly leave nothing, it is a spelling of a shift by 0: of a small sum, or into a word. */
function onlyConverts(file: Analysis, { node, operator, left }: Operation, count: number): boolean {
  if (count !== 32 || numberOf(file, left) !== undefined) return false;
  if (operator !== "<<") return operationOf(unwrap(left))?.operator === "+" && isWithin(integerOf(file, left), SMALL);
  const write = scalarAccessOf(file, consumerOf(node));
  return write?.value === node && write.scalar.size === 4 && write.scalar.kind !== "float";
}

/** The one shift that takes the result of another, directly or through a variable. */
function shiftAfter(file: Analysis, { node, left }: Operation): Operation | undefined {
  const direct = operationOn(node);
  if (direct) return direct.isLeft ? shiftOf(direct.node) : undefined;
  const slot = node.type === "AssignmentExpression" ? slotOf(file, left) : undefined;
  const write = slot && writeAt(file, slot, node);
  const read = slot && write && only(readsReachedBy(file, slot, write).flat());
  const next = read && operationOn(read);
  return next?.isLeft ? shiftOf(next.node) : undefined;
}

/** `x >>> -16` with `y << -16` swaps halves as well as 16 would. */
function isUndoneNearby(file: Analysis, shift: Operation, count: number): boolean {
  return operationsIn(file, bodyOf(shift.node))
    .map(shiftOf)
    .some((other) => goesOtherWay(shift, other) && numberOf(file, other.right) === count);
}

/** A wide mask says how large a count may be only where it is cut from a register. In a packed entry it just ends the field. */
function isTableField(file: Analysis, { left }: Operation, { inputs }: Example): boolean {
  return inputs.some(({ source, node, value }) => {
    const entry = source === "mask" && value > MAX_DOUBLE_WORD_COUNT ? operationOf(node)?.left : undefined;
    if (!entry) return false;
    if (numberOf(file, left) !== undefined || isElement(unwrap(entry)) || shiftOf(originOf(file, entry))) return true;
    return operationsOn(file, entry).some(({ operator }) => operator.startsWith(">>"));
  });
}

/** Whether the code picks a word by the same variable, as a bit set does, or treats the failing count apart. */
function allowsForWrap(file: Analysis, countNode: Node, count: number): boolean {
  const { constant, unknowns } = linearOf(file, countNode);
  const variables = [
    { node: unwrap(countNode), factor: 1, offset: 0 },
    ...unknowns.map(({ node, factor }) => ({ node, factor, offset: constant })),
  ];
  const treatsApart = ({ node, factor, offset }: (typeof variables)[number]): boolean => {
    const [failing, boundary] = [(count - offset) / factor, (32 - offset) / factor];
    return comparisonsNear(file, node).some(({ operator, other }) => {
      const limit = numberOf(file, other);
      if (operator.endsWith("==")) return limit === failing;
      return count > 32 && limit === (operator === "<" || operator === ">=" ? boundary : boundary - 1);
    });
  };
  return variables.some(
    (variable) => treatsApart(variable) || picksWord(file, variable.node, Math.abs(variable.factor)),
  );
}

/** Whether a function divides a variable by the number of its steps that fill a word, or tests its bits. */
function picksWord(file: Analysis, variable: Node, bitsPerStep: number): boolean {
  const slot = slotOf(file, variable);
  const divisors = slot && divisorsByBody(file, slot).get(bodyOf(variable));
  return divisors !== undefined && (divisors.has(32 / bitsPerStep) || divisors.has("tested"));
}

const divisorsByBody = cached((file, { reads }: Slot): Map<Node, Set<number | "tested">> => {
  const bodies = new Map<Node, Set<number | "tested">>();
  for (const read of reads) {
    const divisor = divisorOf(file, read);
    if (divisor !== undefined) bodies.set(bodyOf(read), (bodies.get(bodyOf(read)) ?? new Set()).add(divisor));
  }
  return bodies;
});

function divisorOf(file: Analysis, read: Node): number | "tested" | undefined {
  const operation = operationOn(read);
  if (operation?.operator === "&")
    return isCondition(operation.node) || comparisonOf(operation.node) ? "tested" : undefined;
  const amount = operation?.isLeft ? numberOf(file, operation.other) : undefined;
  if (!operation || amount === undefined) return undefined;
  if (operation.operator.startsWith(">>")) return 2 ** amount;
  return operation.operator === "/" || operation.operator === "%" ? amount : undefined;
}
