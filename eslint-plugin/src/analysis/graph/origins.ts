import { isDefined, only } from "../collections";
import { slotOf } from "../program/fields";
import { callersOf, functionOf } from "../program/functions";
import type { Slot } from "../program/slots";
import { isDeclaredOptional } from "../program/types/annotations";
import { contains, type FunctionNode, isFunction, type Node } from "../syntax/ast";
import { isTried } from "../syntax/control-flow";
import { isGetter } from "../syntax/declarations";
import { pointOf, valueOf } from "./bodies";
import { slotBehind, suppliesOf } from "./definitions";
import { fact } from "./fact";
import { functionAround } from "./hosts";
import { armsOf } from "./match";
import { LOGICAL } from "./operators";
import { isUnset, plain } from "./plain";
import { resultsOf } from "./sites";
import type { Body, Call, Input, Point, Value } from "./values";

/** A value that may come from more places than this is not followed to them. */
const MAX_SOURCES = 32;

/** Like `plain`, but also through a field or a shared variable that the file writes only once. */
export function originOf(given: Value): Value {
  const value = plain(given);
  return (value.kind === "input" && !value.parameter && soleSupplyOf(value)) || value;
}

const soleSupplyOf = fact<Input, Value | undefined>(undefined, (value) => {
  const write = only(slotBehind(value)?.writes);
  return write?.value && !isGetter(write.value) ? originOf(valueOf(value.at.body.file, write.value)) : undefined;
});

/** What a value may be, one step back: the arms of a choice, what is put in an input, or what a callee returns. */
export function sourcesOf(value: Value): readonly Value[] {
  const { file } = value.at.body;
  switch (value.kind) {
    case "operation":
      return !LOGICAL.has(value.operator) ? [] : value.operator === "&&" ? [value.right] : [value.left, value.right];
    case "input":
      return suppliesOf(value).supplies.flatMap(({ value: supplied }) =>
        supplied.kind === "unknown" && supplied.fn && isGetter(supplied.fn) ? resultsOf(file, supplied.fn) : supplied,
      );
    case "call":
      return resultsOf(file, functionCalledBy(value));
    default:
      return armsOf(value);
  }
}

export function functionCalledBy({ at, calleeNode, isNew, global, copied }: Call): FunctionNode | undefined {
  return isNew || copied || global !== undefined ? undefined : functionOf(at.body.file, calleeNode);
}

/** All that a value may be, as far back as the file shows. An input that others may supply is among them itself. */
export function possibleValuesOf(start: Value, stepBack = sourcesOf): Value[] {
  const seen = new Set([plain(start)]);
  const found: Value[] = [];
  for (const value of seen) {
    const sources = stepBack(value);
    if (seen.size + sources.length > MAX_SOURCES) return [start];
    if (sources.length === 0 || (value.kind === "input" && suppliesOf(value).isOpen)) found.push(value);
    for (const source of sources) seen.add(plain(source));
  }
  return found.filter((value) => !isUnset(value));
}

/** The variables and fields that a value is read from or put in. */
export const slotsOf = fact<Value, readonly Slot[]>([], (value) => {
  const { file } = value.at.body;
  const own = value.kind === "input" ? slotBehind(value) : undefined;
  const given = value.uses.map(({ role, holder }) =>
    role === "kept" && holder ? slotOf(file, holder.node) : holder?.slot,
  );
  return [...new Set([own, ...given])].filter(isDefined);
});

/** Whether a caller may leave an argument out, going by its type or by the calls in the file. */
export function mayBeOmitted(given: Value): boolean {
  const value = plain(given);
  if (value.kind !== "input" || !value.parameter) return isUnset(value);
  const { fn, index } = value.parameter;
  const { file, defaults } = value.at.body;
  if (isDeclaredOptional(value.node)) return true;
  return !defaults[index] && callersOf(file, fn).calls.some((call) => call.arguments.length <= index);
}

/** Only this many mentions of a name, and calls of a function, are looked at. */
const MAX_MENTIONS = 32;
const MAX_CALLS = 256;

/** A value, and what the other reads of its field or shared variable see. */
export function mentionsOf(given: Value): Value[] {
  const value = plain(given);
  const slot = value.kind === "input" && !value.parameter ? slotBehind(value) : undefined;
  const reads = (slot?.reads ?? []).slice(0, MAX_MENTIONS).map((read) => valueOf(value.at.body.file, read));
  return [...new Set([given, value, ...reads])];
}

/** The file's calls of the function of a body. */
export function callsOf({ file, node }: Body): Call[] {
  const calls = isFunction(node) ? callersOf(file, node).calls.slice(0, MAX_CALLS) : [];
  return calls.map((call) => valueOf(file, call)).filter((call) => call.kind === "call");
}

/** Where the file names the function of a body, or for one that has no name, where it is written. */
export function mentionSitesOf({ file, node }: Body): Point[] {
  if (!isFunction(node)) return [];
  const { references } = callersOf(file, node);
  const sites = references.length > 0 || node.type === "FunctionDeclaration" ? references : [node];
  return sites.length > MAX_MENTIONS ? [] : sites.map((site) => pointOf(file, site));
}

export function isTopLevel({ body }: Point): boolean {
  return body.node.type === "Program";
}

/** Whether two things are spelt in one function, and neither in a helper that is built as part of it. */
export function isInSameFunction(a: { node: Node }, b: { node: Node }): boolean {
  return functionAround(a.node) === functionAround(b.node);
}

/** Whether its own function catches what a call throws. */
export function isCaught({ node }: Call): boolean {
  return isTried(node);
}

export function isSpeltWithin(inner: { node: Node }, outer: { node: Node }): boolean {
  return contains(outer.node, inner.node);
}
