import { isDefined, only } from "../../collections";
import { type Analysis, query } from "../../file";
import { isMisspeltOffset, saysAddress, saysHeap, saysView } from "../../knowledge/hints/memory";
import { slotOf } from "../../program/fields";
import { argumentsFor, callersOf, functionOf } from "../../program/functions";
import { originOf, reachingWrites } from "../../program/reaching";
import type { Write } from "../../program/writes";
import { isCall, isFunction, memberOf, nameOf, type Node, unwrap } from "../../syntax/ast";
import { annotationOn } from "../../syntax/declarations";
import { returnedBy } from "../../syntax/node-index";
import { operationOf } from "../../syntax/operations";
import { spellingOf } from "../../syntax/text";
import { isView, sharesOnSlice } from "../kinds/kinds";
import { storageOf } from "../kinds/storage";
import { numberOf } from "../numbers/constants";
import { linearOf } from "../numbers/linear";
import { type Identity, identityOf } from "./places";
import { anyViewCallOf, memoryOf } from "./views";
import type { Window } from "./windows";

/** Something in an offset that may make it count from the start of a buffer. */
type Anchor =
  /** `owner.byteOffset`, or Buffer's old `owner.offset`, in the same function. */
  | { owner: Node }
  /** Some view's `byteOffset`, which came through a parameter, a field or a call. */
  | "carried"
  | "address";

const MAX_ANCHORS = 8;
const MAX_VALUES = 8;

/** Whether an offset into `x.buffer` takes `x`'s own place in it into account. */
export function countsFromBuffer(file: Analysis, offset: Node, window: Window): boolean {
  if (numberOf(file, offset) !== undefined) return false;
  if (repeatsOffsetOf(file, offset, window.holder)) return true;
  return anchorsOf(file, offset).some((anchor) => {
    if (anchor === "address") return mayBeHeap(window);
    return anchor === "carried" || mayShareBuffer(file, anchor.owner, window.holder);
  });
}

/** Whether an offset has in it the very value at which the view was made, which is the view's `byteOffset`. */
function repeatsOffsetOf(file: Analysis, offset: Node, holder: Node): boolean {
  const start = anyViewCallOf(file, originOf(file, holder))?.offset;
  const own = start ? linearOf(file, start).unknowns : [];
  const given = own.length > 0 ? linearOf(file, offset).unknowns : [];
  return (
    own.length > 0 && own.every(({ key, factor }) => given.some((each) => each.key === key && each.factor === factor))
  );
}

function mayBeHeap({ holder, storage }: Window): boolean {
  return saysHeap(nameOf(holder)) || (!isView(storage) && !saysView(nameOf(holder)));
}

export function isSameView(file: Analysis, a: Node, b: Node): boolean {
  return identityOf(file, a) === identityOf(file, b) || spellingOf(file, unwrap(a)) === spellingOf(file, unwrap(b));
}

function mayShareBuffer(file: Analysis, a: Node, b: Node): boolean {
  if (isSameView(file, a, b) || memoryOf(file, a) === memoryOf(file, b)) return true;
  return isMadeFrom(file, a, b) || isMadeFrom(file, b, a) || isAlwaysOver(file, a, memoryOf(file, b));
}

/** Whether every view that a variable is given lies in the same memory, as one that a loop moves along does. */
function isAlwaysOver(file: Analysis, variable: Node, memory: Identity): boolean {
  const writes = reachingWrites(file, variable);
  const isOver = ({ value }: Write): boolean => value !== undefined && memoryOf(file, value) === memory;
  return writes.length > 1 && writes.length <= MAX_VALUES && writes.every(isOver);
}

/** Whether a view is what a call gave for another, and so may be a part of it. */
function isMadeFrom(file: Analysis, view: Node, other: Node): boolean {
  const origin = originOf(file, view);
  if (!isCall(origin) || storageOf(file, origin).allocation === origin) return false;
  const inputs = [memberOf(origin.callee)?.object, ...origin.arguments].filter(isDefined);
  return inputs.some((input) => isSameView(file, input, other));
}

const anchorsOf: (file: Analysis, offset: Node) => readonly Anchor[] = query(
  [],
  (file, wrapped: Node): readonly Anchor[] => {
    const node = unwrap(wrapped);
    const member = memberOf(node);
    const isOwnMember = member?.name === "byteOffset" || member?.name === "offset";
    const anchors: Anchor[] = isOwnMember ? [{ owner: member.object }] : [];
    if (saysAddress(nameOf(isCall(node) ? node.callee : node))) anchors.push("address");
    for (const part of partsOf(file, node)) anchors.push(...anchorsOf(file, part));
    for (const value of valuesCarriedTo(file, node).slice(0, MAX_VALUES))
      anchors.push(...anchorsOf(file, value).flatMap((anchor) => carried(file, anchor)));
    return [...new Set(anchors)].slice(0, MAX_ANCHORS);
  },
);

function carried(file: Analysis, anchor: Anchor): Anchor[] {
  if (typeof anchor === "string") return [anchor];
  return storageOf(file, anchor.owner).kind === "object" ? [] : ["carried"];
}

/** The values within one function that an offset is made of. */
function partsOf(file: Analysis, offset: Node): Node[] {
  const operation = operationOf(offset);
  if (operation) return [operation.left, operation.right];
  if (offset.type === "LogicalExpression") return [offset.left, offset.right];
  if (offset.type === "ConditionalExpression") return [offset.consequent, offset.alternate];
  if (offset.type === "UpdateExpression") return [offset.argument];
  if (offset.type === "CallExpression") return offset.arguments;
  const writes = offset.type === "Identifier" ? reachingWrites(file, offset).slice(0, MAX_VALUES) : [];
  return writes.flatMap(({ value }) => value ?? []);
}

function valuesCarriedTo(file: Analysis, offset: Node): Node[] {
  const fn = offset.type === "CallExpression" ? functionOf(file, offset.callee) : undefined;
  if (fn) return returnedBy(file, fn);
  return reachingWrites(file, offset)
    .slice(0, MAX_VALUES)
    .flatMap(({ value, parameter }) => {
      if (parameter) return argumentsFor(file, parameter).values.slice(0, MAX_VALUES);
      if (!value || offset.type === "Identifier") return [];
      return isFunction(value) ? returnedBy(file, value) : [value];
    });
}

/** Whether an offset is a member of the view that no view has, such as `bytes.bytesOffset`. */
export function isMisspeltByteOffset(file: Analysis, offset: Node, { holder, storage }: Window): boolean {
  const member = memberOf(offset);
  if (!member || member.name === "byteOffset" || !isSameView(file, member.object, holder)) return false;
  // Node's Buffer has `offset` as an old name for `byteOffset`.
  if (member.name === "offset") return isView(storage) && !sharesOnSlice(storage);
  return isMisspeltOffset(member.name) && storage.kind !== "object" && !slotOf(file, offset)?.writes.length;
}

/** Whether a caller may leave an argument out, going by its type or by the calls in the file. */
export function mayBeOmitted(file: Analysis, node: Node): boolean {
  const origin = originOf(file, node);
  const declaration = slotOf(file, origin)?.declaration;
  if (declaration && "optional" in declaration && declaration.optional) return true;
  const type = annotationOn(declaration);
  if (type?.type === "TSUnionType") return type.types.some((option) => option.type === "TSUndefinedKeyword");
  const parameter = only(reachingWrites(file, origin))?.parameter;
  if (!parameter || declaration?.parent?.type === "AssignmentPattern") return false;
  return callersOf(file, parameter.fn).calls.some((call) => call.arguments.length <= parameter.index);
}
