import { fact } from "../../graph/fact";
import { storageOfArgument, storageOfValue } from "../../graph/kinds/storage";
import { callOf, objectWith, realUsesOf } from "../../graph/match";
import { functionCalledBy, originOf } from "../../graph/origins";
import { numberOf, plain } from "../../graph/plain";
import type { Call, Value } from "../../graph/values";
import { positionIn, spelledLengthOf } from "../lengths";
import { asConstant, fixed, type Linear, linearOf, plus, substitute, times } from "../linear";
import { allocationOf, cutFrom, isLaidOverBuffer, type View, viewOf } from "./views";

/** Where a view starts in its buffer, with `x.byteOffset` written out where `x` is a known part of a known allocation. */
export function startOf({ start }: View): Linear {
  return substitute(start ? linearOf(start) : fixed(0), (term) => {
    const array = objectWith(term, "byteOffset");
    return array && byteOffsetOf(array);
  });
}

/** Where an array starts in its buffer, but for a multiple of eight, to which Node aligns what it takes from its pool. */
export const byteOffsetOf: (array: Value) => Linear | undefined = fact(undefined, (array: Value) => {
  const { span, element } = storageOfValue(array);
  const origin = originOf(array);
  if (span === "whole" || allocationOf(array) === origin) return fixed(0);
  const view = viewOf(origin);
  if (view) return isLaidOverBuffer(origin) ? startOf(view) : undefined;
  const whole = cutFrom(origin);
  const base = whole && byteOffsetOf(whole);
  return base && element && plus(base, times(positionIn(whole, callOf(origin)?.args[0]), element.size));
});

/** The size of a buffer, or of the one under a whole array, where the file spells it out. */
export function byteLengthOf(memory: Value): number | undefined {
  const maker = allocationOf(memory) ?? callOf(originOf(memory), "slice");
  if (!maker || functionCalledBy(maker)) return undefined;
  const { kind, element, isBlank } = storageOfValue(maker);
  if (isBlank && kind === "buffer") return numberOf(maker.args[0]);
  const length = spelledLengthOf(maker);
  const unit = kind === "typed" ? (element?.size ?? NaN) : 1;
  return length && !Number.isNaN(unit) ? asConstant(times(length, unit)) : undefined;
}

/** Whether an allocation is given only a length, as in `new Uint8Array(n)`, and so starts empty. */
export function isMadeByLength(allocation: Call | undefined): boolean {
  return allocation?.isNew === true && storageOfArgument(allocation, 0).kind === "number";
}

/** The items that an array is made with, where the call lists them. One that is given a length has none. */
export function initialItemsOf(allocation: Call): readonly Value[] | undefined {
  const { name, args } = allocation;
  if (name === "of") return args;
  return args[0] && (itemsOfLiteral(args[0]) ?? (isMadeByLength(allocation) ? [] : undefined));
}

/** A list that anything else uses may have grown. */
function itemsOfLiteral(given: Value): readonly Value[] | undefined {
  const list = plain(given);
  return list.kind === "list" && list.spreadAt === Infinity && realUsesOf(list).length === 1 ? list.items : undefined;
}
