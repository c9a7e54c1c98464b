import { followUses } from "../facts/flow";
import { sidesOf } from "../graph/match";
import { EQUALITIES } from "../graph/operators";
import { numberOf, ownConstantOf } from "../graph/plain";
import { storageOfValue } from "../graph/kinds/storage";
import type { Call, Operation, Use, Value } from "../graph/values";
import { ROUNDS_NUMBER } from "../knowledge/number-consumers";

/** What a number that is read comes to stand for. */
export interface Quantity {
  /** Each name that it is given, with what it has been multiplied by until then. */
  readonly names: readonly { name: string; scale: number }[];
  /** Each constant that it is divided by. */
  readonly divisors: readonly number[];
  /** Whether anything may give it another sign than it is read with: an offset, a test, a bit operator, or a callee. */
  readonly isReworked: boolean;
  /** Whether it goes to code that the file does not show before any scale, and so perhaps to be converted. */
  readonly isHandedOver: boolean;
}

const AS_IT_IS: Quantity = { names: [], divisors: [], isReworked: false, isHandedOver: false };
const REWORKED: Quantity = { ...AS_IT_IS, isReworked: true };
const MAX_NAMES = 16;

export const quantityOf: (value: Value) => Quantity = followUses<Quantity>({
  none: AS_IT_IS,
  unknown: REWORKED,
  merge: (a, b) => ({
    names: [...a.names, ...b.names].slice(0, MAX_NAMES),
    divisors: [...a.divisors, ...b.divisors].slice(0, MAX_NAMES),
    isReworked: a.isReworked || b.isReworked,
    isHandedOver: a.isHandedOver || b.isHandedOver,
  }),
  handedOn({ name, values }, later, _, { role }) {
    // What one caller makes of a reader's result is a matter for that call.
    const own = role === "returned" && values.length > 0 ? { ...later, names: [], divisors: [] } : later;
    return name ? { ...own, names: [{ name, scale: 1 }, ...own.names] } : own;
  },
  consumed,
});

function consumed(value: Value, { role, by }: Use): Quantity {
  if (by?.kind === "operation") return ofOperand(value, by);
  if (by?.kind === "call") return ofArgument(by);
  if (by?.kind !== "unary" || by.operator === "!") return role === "index" ? REWORKED : AS_IT_IS;
  return by.operator === "-" || by.operator === "abs" ? REWORKED : quantityOf(by);
}

function ofOperand(value: Value, operation: Operation): Quantity {
  const side = sidesOf(operation).find(({ operand }) => operand === value);
  if (!side || EQUALITIES.has(side.operator)) return AS_IT_IS;
  if (side.operator === "+" && storageOfValue(side.other).kind === "string") return quantityOf(operation);
  const amount = side.isLeft && (side.operator === "*" || side.operator === "/") ? (numberOf(side.other) ?? 0) : 0;
  if (amount <= 0) return REWORKED;
  const factor = side.operator === "*" ? amount : 1 / amount;
  const { names, divisors, isReworked } = quantityOf(operation);
  const scaled = names.map(({ name, scale }) => ({ name, scale: scale * factor }));
  return { names: scaled, divisors: [1 / factor, ...divisors], isReworked, isHandedOver: false };
}

function ofArgument(call: Call): Quantity {
  if (ROUNDS_NUMBER.has(call.name)) return quantityOf(call);
  // As in `setState("temperature", value)`.
  const labels = call.args
    .flatMap((argument) => ownConstantOf(argument)?.value ?? [])
    .filter((label) => typeof label === "string");
  const names = call.global === undefined ? [call.name, ...labels].map((name) => ({ name, scale: 1 })) : [];
  return { ...AS_IT_IS, names, isHandedOver: call.global === undefined };
}
