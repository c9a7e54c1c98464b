import { isDefined } from "../collections";
import { type Analysis, perFile } from "../file";
import { originalOf } from "../graph/copy";
import { fact, perBody } from "../graph/fact";
import { callOf, consumersOf, realUsesOf, type Side, sidesOf, sliceOf } from "../graph/match";
import { exponentOf, JOINS } from "../graph/operators";
import { numberOf, numericOf, plain } from "../graph/plain";
import { bodiesPlacingBits } from "../graph/radices";
import type { Access, Body, Carried, Operation, Point, Value } from "../graph/values";
import type { Node } from "../syntax/ast";
import { isData, topOf } from "./lanes";
import { counterOf } from "./loops";
import { fieldReadBy, type Packing, packingOf } from "./packing";
import { bytesAfter } from "./places";
import { callsAskingFor, type Unrolled, unrolled } from "./unrolling";

/** Two or more values that are joined into one number, in one expression, in steps or in a loop. */
export interface Assembly extends Packing {
  /** The last join that the source spells out, and where it stands. Outside a loop it is `value`. */
  readonly join: Operation;
  readonly node: Node;
  readonly at: Point;
  /** Set where it is all of some adjacent bytes. */
  readonly field: Access | undefined;
  /** Set where the join is the step of a loop, and the lanes are those of all its passes. */
  readonly loop: Unrolled | undefined;
}

/** A shorter shift of a plain number scales an index or packs a few flags. */
const MIN_PLACING_BITS = 7;
const MAX_JOINS = 64;

/** In source order. A part of a larger one is left out, unless it has a use of its own too. */
export const assembliesIn = perFile((file: Analysis): Assembly[] =>
  bodiesPlacingBits(file)
    .flatMap(assembliesOf)
    .sort((a, b) => a.node.range[0] - b.node.range[0]),
);

export function assembliesOf(body: Body): Assembly[] {
  return [...assembliesByJoin(body).values()];
}

/** The assembly whose last join a value is. */
export function assemblyOf(given: Value): Assembly | undefined {
  const value = originalOf(plain(given));
  return assembliesByJoin(value.at.body).get(value);
}

/** The nearest assembly that a value is a part of. */
export function assemblyAround(value: Value): Assembly | undefined {
  let above = joinAbove(originalOf(value));
  for (let depth = 0; above && depth < MAX_JOINS; depth++) {
    const assembly = assemblyOf(above.operation);
    if (assembly) return assembly;
    above = joinAbove(above.operation);
  }
  return undefined;
}

/** False for an operation of an earlier assembly, which this one only builds on. */
export function isMadeIn(assembly: Assembly, operation: Operation | undefined): boolean {
  const nearest = operation && (assemblyOf(operation) ?? assemblyAround(operation));
  return operation !== undefined && (nearest ?? assembly).join === assembly.join;
}

/** The value to ask what becomes of an assembly. For a loop it is what a pass leaves. */
export function resultOfAssembly({ join, loop }: Assembly): Value {
  return loop?.steps.at(-1) ?? join;
}

/** The same without the loop's own use of it. */
export function finishedValuesOf({ join, loop }: Assembly): Value[] {
  if (!loop) return [join];
  return [loop.total, ...loop.steps].flatMap(({ uses }) => uses.flatMap(({ by }) => (by?.kind === "final" ? by : [])));
}

/** Whether each call that asks for more parts than fit in a word drops the result, and so only skips them. */
export function isWideOnlyToSkip({ loop, lanes }: Assembly): boolean {
  const calls = loop ? callsAskingFor(loop, lanes.filter((lane) => topOf(lane) <= 32).length + 1) : [];
  return calls.length > 0 && calls.every(({ uses }) => uses.length === 0);
}

/** The join that takes in a value, through any shift, radix, `BigInt()` or `>>> 0`. Its operand is the part as placed. */
export function joinAbove(value: Value, depth = 0): Side | undefined {
  const sides = consumersOf(value);
  const join = sides.find(({ operator }) => JOINS.has(operator));
  if (join || depth > MAX_JOINS) return join;
  const placed = sides.find(onlyMoves)?.operation ?? value.uses.map(({ by }) => by).find(isConversion);
  return placed && joinAbove(placed, depth + 1);
}

function onlyMoves({ operator, isLeft, other }: Side): boolean {
  if (!isLeft) return false;
  return operator === "<<" || (operator === "*" && isRadix(other)) || (operator === ">>>" && numberOf(other) === 0);
}

function isConversion(value: Value | undefined): boolean {
  return value?.kind === "unary" && (value.operator === "BigInt" || value.operator === "Number");
}

/** The joins, shifts and products that the source spells out for an assembly, in the order in which they run. */
export function operationsOf({ join, loop, lanes }: Assembly): Operation[] {
  const leaves = new Set(lanes.map(({ source }) => originalOf(source.value)));
  const isOpened = (value: Value): boolean => !leaves.has(value) && (value.kind === "operation" || isConversion(value));
  const placingParts = (value: Value): readonly Value[] | undefined => {
    if (!isOpened(value)) return [];
    return value.kind === "operation" && value.operator.startsWith("<<") ? [value.left] : undefined;
  };
  return sliceOf([join, ...(loop?.steps ?? [])], placingParts)
    .filter((value): value is Operation => value.kind === "operation" && value.isWritten && isOpened(value))
    .filter((value) => (JOINS.has(value.operator) || ["<<", "*"].includes(value.operator)) && !numericOf(value))
    .sort((a, b) => a.id - b.id);
}

const assembliesByJoin = perBody((body): Map<Value, Assembly> => {
  const loops = body.loops.flatMap(({ carried }) => carried.map(builtByLoop).filter(isDefined));
  const steps = new Set(loops.flatMap(({ loop }) => loop?.steps ?? []));
  const joins = body.operations.filter((join) => isPlacingJoin(join) && !steps.has(join) && isWhole(join));
  const all = [...loops, ...joins.map((join) => assembled(join, undefined)).filter(isDefined)];
  return new Map(all.map((assembly) => [assembly.join, assembly]));
});

function builtByLoop(total: Carried): Assembly | undefined {
  const loop = placesBits(total.next) ? unrolled(total) : undefined;
  const join = loop?.steps.findLast((step): step is Operation => step.kind === "operation" && JOINS.has(step.operator));
  return join && assembled(join, loop);
}

function assembled(join: Operation, loop: Unrolled | undefined): Assembly | undefined {
  const packing = packingOf(loop?.value ?? join);
  if (!hasSeveralParts(packing)) return undefined;
  const { node, at } = join;
  const read = loop?.passes.kind === "open" ? undefined : fieldReadBy(packing);
  return { ...packing, join, node, at, loop, field: read && { ...read, node } };
}

function hasSeveralParts({ lanes }: Packing): boolean {
  return lanes.length > 1 && lanes.some(({ to }) => to > 0);
}

function isPlacingJoin(value: Value): value is Operation {
  return value.kind === "operation" && JOINS.has(value.operator) && placesBits(value);
}

/** Neither a step on the way to a larger number, nor arithmetic on one that is finished. */
function isWhole(join: Operation): boolean {
  const isFinished = (side: Side): boolean =>
    isPlacingJoin(side.operand) && hasSeveralParts(packingOf(side.operand)) && !goesOn(side);
  if (sidesOf(join).some(isFinished)) return false;
  const above = realUsesOf(join).length === 1 ? joinAbove(join) : undefined;
  if (!above || packingOf(above.operation).lanes.length < packingOf(join).lanes.length) return true;
  return !goesOn(above);
}

function goesOn(side: Side): boolean {
  return side.operator === "|" || extendsAssembly(side);
}

/** Whether a sum or an XOR places one part beside another, as opposed to combining two finished numbers. */
function extendsAssembly({ operand, other }: Side): boolean {
  const [own, theirs] = [packingOf(operand), packingOf(other)];
  const [ownLowest, lowest] = [own.lanes[0]?.to ?? 0, theirs.lanes[0]?.to];
  if (lowest === undefined) return ownLowest > 0;
  const addsData = theirs.lanes.every(isData) && !areSeparateNumbers(own, theirs);
  const isAbove = lowest > 0 && (addsData || lowest >= own.width || own.width === Infinity);
  return ownLowest > 0 || isAbove || (addsData && !own.isTiled);
}

/** Two numbers that are each joined from bytes, at places which have nothing to do with each other. */
function areSeparateNumbers(own: Packing, theirs: Packing): boolean {
  const [a, b] = [own.lanes[0]?.source.access, theirs.lanes[0]?.source.access];
  return own.isTiled && hasSeveralParts(theirs) && !!a && !!b && bytesAfter(a, b) === undefined;
}

/** A quick look for a shift or a radix, so that the bits of ordinary sums and of text are never traced. */
const placesBits: (value: Value) => boolean = fact<Value, boolean>(false, (given) => {
  const value = plain(given);
  switch (value.kind) {
    case "operation":
      if (value.operator === "<<") return !isShortShift(value);
      if (value.operator === "*") return isRadix(value.right) || isRadix(value.left);
      if (value.operator === ">>>") return placesBits(value.left);
      return (JOINS.has(value.operator) || value.operator === "&") && [value.left, value.right].some(placesBits);
    case "unary":
      return isConversion(value) && placesBits(value.operand);
    case "final":
      return placesBits(value.value.kind === "carried" ? value.value.next : value.value);
    case "load": {
      const item = callOf(value.access.memory)?.mapping?.item;
      return item !== undefined && placesBits(item);
    }
    default:
      return false;
  }
});

function isShortShift({ left, right }: Operation): boolean {
  const [{ kind }, count] = [plain(left), numberOf(right) ?? Infinity];
  const takesOneBit = kind === "carried" && count === 1 && !counterOf(left);
  const mayBeData = kind === "load" || kind === "call" || kind === "operation" || kind === "unary";
  return count < MIN_PLACING_BITS && !mayBeData && !takesOneBit;
}

/** A large power of two, a power that varies, or the `scale` of `scale *= 256`. */
function isRadix(given: Value): boolean {
  const value = plain(given);
  const isLarge = (factor: Value): boolean => (exponentOf(numericOf(factor)) ?? 0) >= MIN_PLACING_BITS;
  if (value.kind !== "carried") return isLarge(value) || (value.kind === "operation" && value.operator === "**");
  const next = plain(value.next);
  return next.kind === "operation" && next.operator === "*" && [next.left, next.right].some(isLarge);
}
