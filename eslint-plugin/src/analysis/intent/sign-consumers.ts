import { isSame } from "../graph/equality";
import { PARSERS } from "../knowledge/platform/numbers";
import { packingAt, packingOf } from "../facts/packing";
import { rangeAt, rangeOf } from "../facts/range";
import { accessOf, type ScalarAccess } from "../graph/accessors";
import { isBigInt, storageOfValue } from "../graph/kinds/storage";
import { itemsOf } from "../graph/lists";
import {
  callOf,
  consumersOf,
  isOnlyTested,
  objectWith,
  operationsOn,
  type Side,
  sidesOf,
  sliceOf,
} from "../graph/match";
import { namesOf } from "../graph/names";
import { BITWISE, EQUALITIES, exponentOf, ORDERINGS } from "../graph/operators";
import { numberOf, plain } from "../graph/plain";
import type { Access, Call, Point, Unary, Use, Value } from "../graph/values";
import { INT32, isWithin, UINT32 } from "../integers/integer";
import { elementTypeNamed } from "../knowledge/elements";
import { MOVES, SIGNED_SCALES } from "../knowledge/hints/signs";
import { LENGTHS } from "../knowledge/list-methods";
import { ALLOCATES, PRINTS, TAKES_KEY, TAKES_SIZE, TAKES_WINDOW } from "../knowledge/number-consumers";
import type { Node } from "../syntax/ast";
import { signUsesOf } from "./sign-flow";
import { declaresSigned, signAskedAt } from "./sign-names";
import { has, indirectly, isNeed, meaningOf, merge, showing, type SignUses, used } from "./sign-uses";

const WORD = 2 ** 32;
const MAX_LISTED = 64;

/** What one use that consumes a word says about its sign. */
export function consumed(value: Value, { role, by, access, node }: Use): SignUses {
  if (role === "test") return used("signless", node);
  if (role === "index" && access) return ofIndex(access);
  if (role === "receiver" || role === "object")
    return merge(used("printed", by?.node ?? node), by ? namesGiven(by) : []);
  if (by?.kind === "call") return role === "argument" ? ofArgument(by, value) : used("unknown", by.node);
  if (by?.kind === "unary") return ofUnary(by);
  const side = by?.kind === "operation" ? sidesOf(by).find(({ operand }) => operand === value) : undefined;
  if (!side) return used("unknown", node);
  if (EQUALITIES.has(side.operator)) return ofEquality(side.operation.node, side.other, side.operation.at);
  if (ORDERINGS.has(side.operator)) return ofOrdering(side);
  if (!BITWISE.has(side.operator)) return ofArithmetic(side);
  return isBigInt(side.operation) ? ofBigIntOperator(side) : ofWordOperator(side);
}

function ofUnary(result: Unary): SignUses {
  const { operator, node } = result;
  if (operator === "!" || operator === "typeof") return used("signless", node);
  if (operator === "abs") return used("signTested", node);
  if (operator === "clz32") return used("bitwise", node);
  return operator === "-" || operator === "BigInt" ? ofSum(result) : signUsesOf(result);
}

function ofEquality(node: Node, other: Value, at: Point): SignUses {
  const constant = numberOf(other);
  if (constant !== undefined)
    return used(constant < 0 ? "signTested" : constant > INT32.max ? "comparedHigh" : "matched", node, other);
  const { kind } = storageOfValue(other);
  if (kind === "nothing" || kind === "string") return used("signless", node);
  const range = rangeAt(other, at);
  if (range.min >= 0 && range.max > INT32.max) return used("equalsUnsigned", node, other);
  const isSignedToo = isWithin(range, INT32) || isSignedWord(other, at) || namesOf(other).some(declaresSigned);
  return used(isSignedToo ? "equalsSigned" : "equalsUnknown", node);
}

/** Whether, on some path, a value is a word that can be negative, or a sum with such a part. */
function isSignedWord(value: Value, at: Point): boolean {
  const addends = (part: Value): readonly Value[] | undefined => {
    if (part.kind === "operation") return part.operator === "+" ? undefined : [];
    return part.kind === "choice"
      ? [part.yes, part.no]
      : part.kind === "carried" || part.kind === "final"
        ? undefined
        : [];
  };
  return rangeAt(value, at).min < 0 && sliceOf([value], addends).some((part) => rangeOf(part).min === INT32.min);
}

function ofOrdering(side: Side): SignUses {
  const { operation, operator, other } = side;
  const { node, at } = operation;
  if (isRangeCheck(side)) return used("signTested", node);
  const bound = numberOf(other);
  if (bound === undefined) return used(isSignedWord(other, at) ? "orderedSigned" : "ordered", node, other);
  const lowestAbove = operator === "<" || operator === ">=" ? bound : bound + 1;
  if (lowestAbove <= 0 || bound < 0) return used("signTested", node);
  // `n <= 0` and `n < 1` provide for a negative value. `n > 0` only fails on one.
  if (lowestAbove <= 1) return used(operator.startsWith("<") ? "guarded" : "orderedSigned", node, other);
  return used(lowestAbove > INT32.max && lowestAbove <= UINT32.max ? "comparedHigh" : "ordered", node, other);
}

/** As in `n < 1 || n > 100`, which turns a word away whether it is taken for negative or for huge. */
function isRangeCheck({ operation, operand }: Side): boolean {
  const isSmall = (limit: Value): boolean =>
    objectWith(limit, ...LENGTHS) !== undefined || (numberOf(limit) ?? Infinity) <= INT32.max;
  const limits = operationsOn(operand, operation.at.body).filter(
    ({ operator, other }) => ORDERINGS.has(operator) && isSmall(other),
  );
  const isLimit = (test: Value): boolean => limits.some((limit) => limit.operation === test);
  return isLimit(operation) && consumersOf(operation).some(({ other }) => isLimit(other));
}

function ofWordOperator(side: Side): SignUses {
  const { operation, operator, other, otherNode, isLeft } = side;
  const amount = isLeft ? numberOf(other) : undefined;
  const takesSignBit = operator === "&" ? amount === 2 ** 31 : operator.startsWith(">>") && amount === 31;
  const testsSign = (takesSignBit || (operator === "^" && amount === -1)) && isOnlyTested(operation);
  if (testsSign || (operator === ">>>" && amount === 0 && keepsSignInView(side)))
    return used("signTested", operation.node);
  const bitwise = used("bitwise", operation.node);
  // A total that starts as 0 asks for nothing.
  const isCoercion = operator === "|" && amount === 0 && other.node === otherNode;
  if (isCoercion) return merge(bitwise, used("coerced", operation.node));
  return takesSignBit && operator !== "&" ? merge(bitwise, used("guarded", operation.node)) : bitwise;
}

/** As in `isSigned ? v : v >>> 0`, or in `n >>> 0 > limit`, the usual way to test both ends of a range at once. */
function keepsSignInView({ operation, operand }: Side): boolean {
  const isOtherArm = ({ by }: Use): boolean => by?.kind === "choice" && (by.yes === operand || by.no === operand);
  const isNamed = operand.uses.some(({ role }) => role === "named");
  return (
    operation.uses.some(isOtherArm) ||
    signAskedAt(operation.at) !== undefined ||
    (isNamed && consumersOf(operation).some(({ operator }) => ORDERINGS.has(operator)))
  );
}

function ofBigIntOperator(side: Side): SignUses {
  const { operator, operation } = side;
  if (operator === "<<") return ofHighWord(operation);
  return operator === "&" ? used("bitwise", operation.node) : (ofLowWord(side) ?? used("arithmetic", operation.node));
}

function ofArithmetic(side: Side): SignUses {
  const { operation, operator, other, isLeft } = side;
  const { node } = operation;
  const amount = isLeft ? numberOf(other) : undefined;
  // Adding 2^32 repairs the sign, and taking it off makes an unsigned value signed.
  if (amount === WORD && (operator === "+" || operator === "-"))
    return used(operator === "+" ? "expectsNegative" : "madeSigned", node);
  switch (operator) {
    case "+":
      if (storageOfValue(other).kind === "string") return used("printed", node);
      if (isStepOfWord(operation)) return used("bitwise", node);
      if (amount === undefined && isOnlyIndex(operation)) return used("signless", node);
      return (showing(ofSum(operation)) && ofLowWord(side)) ?? ofSum(operation);
    case "-":
      // Two words of the same sign are as far apart either way.
      return rangeOf(other).min === INT32.min && rangeOf(other).max <= INT32.max
        ? used("signless", node)
        : ofSum(operation);
    case "%":
      return used(isBroughtIntoRange(side) ? "guarded" : "arithmetic", node);
    case "*":
      if ((exponentOf(amount) ?? 0) >= 32) return ofHighWord(operation);
      return Number.isInteger(amount ?? 0) ? ofSum(operation) : ofScaled(operation, 1 / (amount ?? 1));
    case "/":
      return amount === undefined ? used("arithmetic", node) : ofScaled(operation, amount);
    case "max":
      return used(amount === 0 ? "guarded" : "arithmetic", node);
    case "imul":
    case "asIntN":
    case "asUintN":
      return used("bitwise", node);
    case "&&":
      return used("signless", node);
    default:
      return used(operator === "in" ? "key" : "arithmetic", node);
  }
}

/** In `memory[base + step]` the step may go either way. */
function isOnlyIndex(sum: Value): boolean {
  const uses = signUsesOf(sum);
  return has(uses, "index") && uses.every(({ kind }) => kind === "index");
}

/** As in `(n % 8 + 8) % 8`. */
function isBroughtIntoRange({ operation, other: modulus }: Side): boolean {
  return consumersOf(operation).some(({ operator, other }) => operator === "+" && isSame(other, modulus));
}

function ofScaled(result: Value, divisor: number): SignUses {
  if (isSignedScale(result, divisor)) return used("expectsNegative", result.node);
  return merge(used("scaled", result.node), namesGiven(result));
}

/** A quantity keeps its sign when it is scaled, rounded or printed, so what the result is called says something of it. */
function namesGiven(result: Value): SignUses {
  return signUsesOf(result).filter(({ kind }) => kind === "namedSigned");
}

/** Besides the usual scales: a word divided by 2^32 lies around 0 if a half is then added to bring it to 0..1. */
function isSignedScale(quotient: Value, divisor: number): boolean {
  // A divisor that is worked out from a factor has been rounded.
  if (divisor !== WORD) return SIGNED_SCALES.some((scale) => Math.abs(divisor - scale) < 1e-3);
  return consumersOf(quotient).some(({ operator, other }) => operator === "+" && numberOf(other) === 0.5);
}

/** A sum that puts parts of one word side by side. */
function isStepOfWord(sum: Value): boolean {
  const { width, isDisjoint, lanes } = packingOf(sum);
  return width <= 32 && isDisjoint && lanes.length > 1;
}

function ofSum(result: Value): SignUses {
  const later = indirectly(signUsesOf(result));
  return showing(later) || has(later, "unknown") ? merge(used("arithmetic", result.node), later) : later;
}

/** The sign of a high word is that of the wider number, so it shows only where that must be unsigned. */
function ofHighWord(product: Value): SignUses {
  const join = consumersOf(product).find(({ operator }) => operator === "+" || operator === "|");
  const needs = signUsesOf(join?.operation ?? product).filter((use) => isNeed(use) || meaningOf(use).expectsNegative);
  const uses = merge(used("highWord", product.node), indirectly(needs));
  return has(needs, "declaredUnsigned") ? merge(uses, used("arithmetic", product.node)) : uses;
}

/** Whatever the wider number is compared with or named, its low word is unsigned. */
function ofLowWord({ operation: { node, at }, other }: Side): SignUses | undefined {
  const { lanes, constant } = packingAt(other, at);
  return lanes[0]?.to === 32 && constant === 0n ? merge(used("arithmetic", node), used("lowWord", node)) : undefined;
}

/** A negative number is as good a key as any, so only what is known to be a list, or is read like one, needs an index. */
function ofIndex({ storage: { kind }, direction, memory, node }: Access): SignUses {
  if (kind === "typed" || kind === "string") return used("index", node);
  const list = plain(memory);
  if (list.kind === "fields" && list.fields.size === 0 && list.uses.every(isByKeyOrName)) return used("signless", node);
  const mayBeList = kind === "array" || (kind !== "object" && list.kind === "input" && !list.object);
  return used(mayBeList && direction === "read" ? "index" : "key", node);
}

function isByKeyOrName({ role, access, holder }: Use): boolean {
  return access !== undefined || (role === "named" && holder?.slot?.isExposed === false);
}

function ofArgument(call: Call, value: Value): SignUses {
  const access = accessOf(call);
  if (access?.position === value) return used(access.basis === "proof" ? "offset" : "index", call.node);
  if (access?.written === value) return ofWritten(access);
  const known = ofGlobalArgument(call, value) ?? ofMethodArgument(call, value);
  return known ?? used(declaresSigned(call.name) ? "expectsNegative" : "unknown", call.node);
}

function ofWritten({ api, scalar: { kind, size }, node }: ScalarAccess): SignUses {
  if (kind === "float") return used("stored", node);
  // Node's writers throw on a value out of range, where DataView's wrap it.
  if (api === "Buffer")
    return used(kind === "int" ? "expectsNegative" : size < 4 ? "unknown" : "writtenUnsigned", node);
  return used(size > 4 && kind === "uint" ? "stored" : "signless", node);
}

function ofGlobalArgument(call: Call, value: Value): SignUses | undefined {
  const { global, args, node } = call;
  if (global === undefined) return undefined;
  if (global === "Math.sign") return used("signTested", node);
  if (global === "String.fromCharCode") return used("signless", node);
  if (global === "Date") return used("dated", node);
  if (PARSERS.has(global)) return merge(used("unknown", node), namesGiven(call));
  if (global.startsWith("Math.")) return used("arithmetic", node);
  if (PRINTS.has(global) || global.startsWith("console.")) return used("printed", node);
  // What follows a Buffer's size fills it, and what stands beside an Array's is an item.
  const isSize = global.startsWith("Buffer.") ? args[0] === value : global !== "Array" || args.length === 1;
  return isSize && (ALLOCATES.has(global) || elementTypeNamed(global)) ? used("size", node) : undefined;
}

function ofMethodArgument({ name, receiver, args, node, at }: Call, value: Value): SignUses | undefined {
  if (!receiver) return undefined;
  const { kind } = storageOfValue(receiver);
  if (TAKES_WINDOW.has(name)) return used(kind === "array" || kind === "string" ? "position" : "bound", node);
  if (TAKES_SIZE.has(name)) return used("bound", node);
  if (name === "at") return used("signless", node);
  if (MOVES.has(name)) return used("position", node);
  if (args[0] !== value) return undefined;
  const listed = name === "includes" || name === "indexOf" ? itemsOf(receiver)?.slice(0, MAX_LISTED) : undefined;
  if (listed) return listed.map((item) => ofEquality(node, item, at)).reduce(merge, []);
  return TAKES_KEY.has(name) && callOf(receiver, "Map", "Set") ? used("signless", node) : undefined;
}
