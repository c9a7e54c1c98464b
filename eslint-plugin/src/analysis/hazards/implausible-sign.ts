import { isDefined } from "../collections";
import { bodiesWithFields } from "../facts/accesses";
import { assembliesOf } from "../facts/assemblies";
import { isWholeSource, packingOf } from "../facts/packing";
import { rangeAt } from "../facts/range";
import { readingOf } from "../facts/sources";
import { signBranchesOf } from "../facts/twos-complement";
import { type Analysis, perFile } from "../file";
import { operationsOn, ownStepOf, realUsesOf } from "../graph/match";
import { ORDERINGS } from "../graph/operators";
import { bodiesWithBits, mayNameQuantity } from "../graph/search";
import type { Body, Value } from "../graph/values";
import { includes } from "../integers/integer";
import { type Quantity, quantityOf } from "../intent/quantities";
import { saysNeverNegative, SIGNED_QUANTITIES, UNSIGNED_QUANTITIES } from "../knowledge/hints/quantities";
import { hexOf } from "../numerals";
import type { Hazard } from "./hazard";

// A field that is read with a sign which its quantity cannot have. It rests on hints: a scale of half the field's range,
// or a name that a scale or a sibling backs up. A field whose sign the code touches in any way is left alone.

export interface ImplausibleSign extends Hazard<"needsSign" | "halfScale" | "needsNoSign"> {
  field: Field;
}

/** A whole number as it comes out of the bytes. */
interface Field {
  value: Value;
  bits: number;
  isSigned: boolean;
  quantity: Quantity;
}

const QUANTITY_NAMES = [SIGNED_QUANTITIES, ...Object.values(UNSIGNED_QUANTITIES)].flatMap((table) =>
  Object.values(table),
);

export const implausibleSignsIn = perFile((file: Analysis): ImplausibleSign[] =>
  bodiesReading(file).flatMap((body) => {
    const fields = fieldsOf(body);
    const signed = [...fields.filter(({ isSigned }) => isSigned).map(({ value }) => value), ...convertedIn(body)];
    const siblings = signed.flatMap((value) => quantityOf(value).names.map(({ name }) => quantityNamed(name)));
    return fields
      .filter(isTakenAsRead)
      .map((field) => (field.isSigned ? needsNoSign(field) : (halfScale(field) ?? needsSign(field, siblings))))
      .filter(isDefined);
  }),
);

function bodiesReading(file: Analysis): Body[] {
  const bodies = new Set([...bodiesWithBits(file), ...bodiesWithFields(file)]);
  return bodies.size > 0 && mayNameQuantity(file) ? [...bodies] : [];
}

function fieldsOf(body: Body): Field[] {
  const joins = assembliesOf(body).filter(({ isTiled, lanes, loop }) => isTiled && !loop && lanes.every(isWholeSource));
  return [...joins.map(({ join }) => join), ...body.calls.filter(mayBeQuantity)].flatMap((value) => {
    const { origin, width: bits = 0, isSigned } = readingOf(value);
    // A word that its top bit turns negative has its sign, meant or not.
    const isField = origin === "read" && bits % 8 === 0 && bits <= 32 && !(bits === 32 && packingOf(value).wrapsAt);
    return isField ? { value, bits, isSigned, quantity: quantityOf(value) } : [];
  });
}

/** Asked before what a call reads, which may cost the parse of another file. */
function mayBeQuantity(call: Value): boolean {
  const { names, divisors } = quantityOf(call);
  return divisors.length > 0 || names.some(({ name }) => QUANTITY_NAMES.some((isNamed) => isNamed(name)));
}

/** The values to which a body gives a sign by hand. */
function convertedIn(body: Body): Value[] {
  const byShift = body.operations.filter((shift) => shift.operator === ">>" && ownStepOf(shift.left, "<<"));
  return [...byShift, ...signBranchesOf(body).map(({ negative }) => negative)];
}

/** Nothing changes its sign, nor looks at the top bit in the byte that it came from. */
function isTakenAsRead({ value, bits, isSigned, quantity }: Field): boolean {
  const top = packingOf(value).lanes.at(-1)?.source.value ?? value;
  const isTopTested = operationsOn(top, value.at.body).some(
    ({ operator }) => ORDERINGS.has(operator) || operator.startsWith(">>") || (operator === "&" && top.uses.length > 1),
  );
  const extreme = isSigned ? -1 : 2 ** bits - 2;
  const uses = realUsesOf(value);
  const mayBeExtreme = uses.length === 0 || uses.some(({ at }) => includes(rangeAt(value, at), extreme));
  return !quantity.isReworked && !quantity.isHandedOver && !isTopTested && mayBeExtreme;
}

function quantityNamed(name: string): string | undefined {
  return Object.entries(SIGNED_QUANTITIES).find(([, isNamed]) => isNamed(name))?.[0];
}

function describe(kind: ImplausibleSign["kind"], field: Field, quantity: string, scale: number): ImplausibleSign {
  const { value, bits, isSigned } = field;
  const negative = bits === 8 ? -106 : -100;
  const raw = 2 ** bits + negative;
  const [actual, meant] = (isSigned ? [negative, raw] : [raw, negative]).map((each) =>
    Number((each * scale).toPrecision(12)),
  );
  const witness = `${hexOf(raw)} gives ${String(actual)}, not ${String(meant)}`;
  return { kind, node: value.node, label: "unlikely sign", witness, data: { quantity, bits }, field };
}

/** A word over 32768 runs from -1 to 1. */
function halfScale(field: Field): ImplausibleSign | undefined {
  const { names, divisors } = field.quantity;
  const half = 2 ** (field.bits - 1);
  const divisor = divisors.find((each) => field.bits > 8 && (each === half || each === half - 1));
  const scale = names.at(-1)?.scale ?? 1;
  return divisor ? describe("halfScale", field, String(divisor), scale === 1 ? 1 / divisor : scale) : undefined;
}

/** One byte of a temperature is as often a setting, or has its offset taken off by the device. */
function needsSign(field: Field, siblings: (string | undefined)[]): ImplausibleSign | undefined {
  const { names } = field.quantity;
  if (field.bits === 8 || names.some(({ name }) => saysNeverNegative(name))) return undefined;
  const last = names.findLast(({ name }) => quantityNamed(name));
  const quantity = last && quantityNamed(last.name);
  // A name that a later one replaces was that of a temporary.
  const isTemporary = last?.name === "temp" && last !== names.at(-1);
  const scale = names.at(-1)?.scale ?? 1;
  const isBackedUp = scale !== 1 || siblings.includes(quantity);
  return quantity && isBackedUp && !isTemporary ? describe("needsSign", field, quantity, scale) : undefined;
}

function needsNoSign(field: Field): ImplausibleSign | undefined {
  const { names } = field.quantity;
  const [quantity] =
    Object.entries(UNSIGNED_QUANTITIES[field.bits] ?? {}).find(([, isNamed]) =>
      names.some(({ name }) => isNamed(name)),
    ) ?? [];
  return quantity === undefined ? undefined : describe("needsNoSign", field, quantity, names.at(-1)?.scale ?? 1);
}
