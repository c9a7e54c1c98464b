import { isDefined, only, wordSet } from "../../collections";
import { accessOf } from "../../graph/accessors";
import { fact } from "../../graph/fact";
import { storageOfValue } from "../../graph/kinds/storage";
import { callOf, realUsesOf, stepOf } from "../../graph/match";
import { EQUALITIES } from "../../graph/operators";
import { originOf, possibleValuesOf, sourcesOf } from "../../graph/origins";
import { numberOf, plain } from "../../graph/plain";
import type { Call, Value } from "../../graph/values";
import { KEYED_METHODS } from "../../knowledge/platform/consumers";
import { MOVING_METHODS, SEARCHING_METHODS, VISITING_METHODS } from "../../knowledge/platform/types";
import { isByteArray } from "../../program/types/storage";
import { followUses } from "../flow";
import { rangeOf } from "../range";
import { reinterpretationOf } from "./reinterpretations";
import { type Touch, touchesOf } from "./touches";
import { cutFrom, type View, viewOf, viewsSharing } from "./views";

// A piece is an element that was loaded from a reinterpreting view. While it is only moved to, combined with or compared
// with pieces that were cut in the same way, nobody sees its value, and the host's order makes no difference.

/** How pieces are cut: "4" for four bytes taken as a word, and "1/4" for one byte of a 32-bit element. */
type Grain = string;

/** That of a constant which is the same in either order, and of what a helper is given in several grains. */
const ANY_GRAIN = "any";

/** Operators that work on each bit alone. */
const LANEWISE = wordSet("& | ^");

function commonGrain(grains: readonly (Grain | undefined)[]): Grain | undefined {
  const distinct = [...new Set(grains)].filter((grain) => grain !== ANY_GRAIN);
  return distinct.length === 0 && grains.length > 0 ? ANY_GRAIN : only(distinct);
}

const grainOfArray = fact<Value, Grain | undefined>(
  undefined,
  (array) => {
    const stepBack = (value: Value): readonly Value[] =>
      cutFrom(value) ? [cutFrom(value) ?? value] : sourcesOf(value);
    const options = possibleValuesOf(array, stepBack).filter((option) => option.kind !== "input" || option === array);
    const grains = options.map((option) => grainOfView(viewOf(option)));
    if (options.length === 1) return grains[0];
    // A helper may serve views of several widths, and arrays of bytes as well.
    const isServed = options.every((option, index) => grains[index] ?? isByteArray(storageOfValue(option)));
    return isServed && grains.some(isDefined) ? (commonGrain(grains.filter(isDefined)) ?? ANY_GRAIN) : undefined;
  },
  ANY_GRAIN,
);

function grainOfView(view: View | undefined): Grain | undefined {
  if (!view || view.isHelper) return undefined;
  const { storage, element, made } = view;
  if (element.size === 1) {
    const words = storage.isBlank ? viewsSharing(view).map((each) => each.element) : [storage.element];
    const size = only([...new Set(words.map((word) => word?.size ?? 1))].filter((each) => each > 1));
    return size && storage.kind === "buffer" ? `1/${size}` : undefined;
  }
  const found = reinterpretationOf(view);
  if (found) return found.held ? `${element.size}/${found.held.size}` : String(element.size);
  // An array that is filled with pieces, and whose numbers nobody looks at, merely carries them.
  const mayCarry = storage.isBlank === true || storage.kind === "unknown" || storage.kind === "number";
  return mayCarry && touchesOf(made).isWritten && isOnlyMoved(made) ? String(element.size) : undefined;
}

const grainOfPiece: (value: Value) => Grain | undefined = fact<Value, Grain | undefined>(
  undefined,
  (given) => {
    const value = plain(given);
    const constant = numberOf(value);
    if (constant !== undefined)
      return constant >>> 0 === (constant & 0xff) * 0x01010101 && constant % 1 === 0 ? ANY_GRAIN : undefined;
    // A NaN may change on its way through a float.
    if (value.kind === "load")
      return value.access.scalar?.kind === "float" ? undefined : grainOfArray(value.access.memory);
    const repeated = stepOf(value, "*");
    if (repeated?.amount === 0x01010101) return rangeOf(repeated.operand).max <= 0xff ? ANY_GRAIN : undefined;
    const isLanewise = value.kind === "operation" && LANEWISE.has(value.operator);
    return commonGrain((isLanewise ? [value.left, value.right] : sourcesOf(value)).map(grainOfPiece));
  },
  ANY_GRAIN,
);

function fitsInto(piece: Value | undefined, array: Value): boolean {
  return piece !== undefined && commonGrain([grainOfPiece(piece), grainOfArray(array)]) !== undefined;
}

/** Whether something looks at the value of a piece. */
const isSeen: (piece: Value) => boolean = followUses<boolean>({
  none: false,
  unknown: true,
  merge: (a, b) => a || b,
  consumed(piece, { role, by, access }) {
    if (role === "test") return false;
    if (role === "stored" && access) return !fitsInto(piece, access.memory);
    if (by?.kind === "unary") return by.operator !== "!";
    // The right side of `[w[i], w[j]] = [w[j], w[i]]`.
    if (by?.kind === "list") return by.uses.length > 0;
    if (by?.kind === "call") return !by.receiver || !(takesPiece(by, by.receiver) || isKeyedByPieces(by.receiver));
    if (by?.kind !== "operation") return true;
    if (by.operator === "&&") return false;
    if (commonGrain([by.left, by.right].map(grainOfPiece)) === undefined) return true;
    return LANEWISE.has(by.operator) ? isSeen(by) : !EQUALITIES.has(by.operator);
  },
});

function takesPiece({ name, args }: Call, array: Value): boolean {
  return (name === "fill" || SEARCHING_METHODS.has(name)) && fitsInto(args[0], array);
}

/** A Map or Set of the file's own, whose keys are all pieces and never come out again. */
function isKeyedByPieces(collection: Value): boolean {
  const made = callOf(originOf(collection), "Map", "Set");
  if (!made || made.args.length > 0) return false;
  const { list, escapes } = touchesOf(made);
  const keys = list.map(({ call }) => (call && KEYED_METHODS.has(call.name) ? call.args[0] : undefined));
  return !escapes && commonGrain(keys.map((key) => key && grainOfPiece(key))) !== undefined;
}

/** Whether an array's elements are used, and only as pieces. Copying or xoring four bytes at a time is such a use. */
export const isOnlyMoved: (array: Value) => boolean = fact<Value, boolean>(
  false,
  (array) => {
    const { list, isPartial, escapes } = touchesOf(array);
    const accesses = list.filter(({ kind }) => kind !== "buffer" && kind !== "viewed");
    return !isPartial && !escapes && accesses.length > 0 && accesses.every((touch) => movesPieces(touch, array));
  },
  true,
);

function movesPieces({ element, call, consumer, use: { by } }: Touch, array: Value): boolean {
  if (element?.written) return fitsInto(element.written, array);
  // What is read and not used here may be a global that another script looks at.
  if (element) return by !== undefined && realUsesOf(by).length > 0 && !isSeen(by);
  if (!call) return false;
  const { name, receiver, args, mapping } = call;
  if (statesOrder(call)) return true;
  if (name === "set" && receiver && args[0]) return commonGrain([receiver, args[0]].map(grainOfArray)) !== undefined;
  if (name === "fill" || SEARCHING_METHODS.has(name)) return takesPiece(call, array);
  if (grainOfArray(array)?.includes("/")) return false;
  // The bytes go out as they came in.
  if (consumer?.sees === "bytes" || MOVING_METHODS.has(name)) return true;
  if (name === "slice")
    return realUsesOf(call).every(({ by, holder }) => holder?.name === "buffer" || by?.uses.length === 0);
  // The items that its callback gets are touches of their own.
  return mapping !== undefined && VISITING_METHODS.has(name);
}

/** Whether all that the file writes to an array is pieces, or numbers in a stated order. */
export function isFilledWithPieces(array: Value): boolean {
  const { list, isPartial, escapes } = touchesOf(array);
  // Once it is handed on, what others write is for their own views.
  const writes = list.filter(({ kind, at }) => kind === "write" && (!escapes || at.body === array.at.body));
  const grains = writes.map(({ element, call }) => {
    if (element?.written) return grainOfPiece(element.written);
    return statesOrder(call) ? "stated" : call?.name === "set" && call.args[0] ? grainOfArray(call.args[0]) : undefined;
  });
  return !isPartial && ![undefined, ANY_GRAIN].includes(commonGrain(grains));
}

/** The runtime's accessors take any view as its bytes. */
function statesOrder(call: Call | undefined): boolean {
  return call !== undefined && accessOf(call)?.api === "runtime";
}
