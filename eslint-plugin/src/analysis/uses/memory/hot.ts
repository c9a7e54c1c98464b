import { type Analysis, query } from "../../file";
import { callersOf } from "../../program/functions";
import { bodyOf, isFunction, type Node } from "../../syntax/ast";
import { repetitionsAround } from "../../values/numbers/loops/repetitions";

/** Only this many calls of a function are looked at. */
const MAX_CALLS = 32;

/** Whether an expression is evaluated on each pass of a loop, in its own function or in one that calls it. */
export function isMadeInLoop(file: Analysis, node: Node): boolean {
  return repetitionsAround(file, node).length > 0 || isCalledInLoop(file, bodyOf(node));
}

const isCalledInLoop = query(false, (file, body: Node): boolean => {
  const calls = isFunction(body) ? callersOf(file, body).calls.slice(0, MAX_CALLS) : [];
  return calls.some((call) => isMadeInLoop(file, call));
});
