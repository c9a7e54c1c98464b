import { isDefined } from "../../collections";
import type { Analysis } from "../../file";
import { isWithin } from "../../integers/integer";
import { MOVING_METHODS } from "../../knowledge/platform/types";
import { originOf } from "../../program/reaching";
import { type Call, isCall, methodOf, nameOf, type Node, unwrap, writerOf } from "../../syntax/ast";
import { operationOf, operationOn, shiftOf } from "../../syntax/operations";
import { isByteArray } from "../../values/kinds/kinds";
import { storageOf } from "../../values/kinds/storage";
import { numberOf } from "../../values/numbers/constants";
import { integerOf } from "../../values/numbers/integer-of";
import { viewUseOf } from "./view-use";

const BYTE = { min: -128, max: 255 };

/** Whether a wide array was just brought into the range of a byte, or only ever holds such values. */
export function holdsOnlyBytes(file: Analysis, array: Node): boolean {
  const origin = originOf(file, array);
  const method = methodOf(origin);
  if (method?.name === "map" || (method?.name === "from" && method.args.length > 1)) return true;
  // An array that is made from something unknown and then filled was given its length.
  const { allocation = origin.type === "NewExpression" ? origin : undefined } = storageOf(file, array);
  if (!allocation || !isCall(allocation)) return false;
  const [first] = allocation.arguments;
  if (first && isByteArray(storageOf(file, first))) return true;
  const listed = valuesListedIn(file, allocation);
  const { touches, isPartial } = viewUseOf(file, allocation);
  if (touches.some(({ kind, node }) => kind === "read" && isInShiftCount(node))) return true;
  const stored = touches.filter(({ kind }) => kind === "write").flatMap(({ node }) => valuesStoredBy(node));
  if (!listed || isPartial || listed.length + stored.length === 0) return false;
  return [...listed, ...stored].every((value) => value && fitsByte(file, value));
}

/** Code lengths and other widths give themselves away in a count such as `1 << most - lengths[i]`. */
function isInShiftCount(element: Node): boolean {
  const operation = operationOn(element);
  if (operation?.operator === "+" || operation?.operator === "-") return isInShiftCount(operation.node);
  return operation !== undefined && !operation.isLeft && shiftOf(operation.node) !== undefined;
}

/** What an array starts with. Only a list that is written in the call counts, as one in a variable may have grown. */
function valuesListedIn(file: Analysis, allocation: Call): (Node | null)[] | undefined {
  const [first] = allocation.arguments;
  const name = nameOf(allocation.callee);
  if (name === "of") return allocation.arguments;
  if (first?.type === "ArrayExpression") return first.elements;
  const isSized = allocation.type === "NewExpression" && (!first || storageOf(file, first).kind !== "array");
  return isSized ? [] : undefined;
}

function valuesStoredBy(write: Node): (Node | undefined)[] {
  const method = methodOf(write);
  const [argument] = method?.args ?? [];
  if (method?.name === "fill") return [argument];
  if (method?.name === "set" && argument?.type === "ArrayExpression") return argument.elements.filter(isDefined);
  if (method && (MOVING_METHODS.has(method.name) || method.name === "sort")) return [];
  const writer = writerOf(write);
  if (writer?.type !== "AssignmentExpression") return [undefined];
  return [writer.operator === "=" ? writer.right : writer];
}

function fitsByte(file: Analysis, value: Node): boolean {
  return isWithin(integerOf(file, value), BYTE) || isScaledToByte(file, value);
}

/** `Math.round(x * 255)` and the like. */
function isScaledToByte(file: Analysis, wrapped: Node): boolean {
  const node = unwrap(wrapped);
  if (node.type === "CallExpression") return node.arguments.some((argument) => isScaledToByte(file, argument));
  const operation = operationOf(node);
  const sides = operation ? [operation.left, operation.right] : [];
  if (operation?.operator === "*" && sides.some((side) => numberOf(file, side) === BYTE.max)) return true;
  return sides.some((side) => isScaledToByte(file, side));
}
