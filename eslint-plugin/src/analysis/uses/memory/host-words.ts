import { isDefined, only, wordSet } from "../../collections";
import { type Analysis, query } from "../../file";
import { KEYED_METHODS } from "../../knowledge/platform/consumers";
import { SEARCHING_METHODS, VISITING_METHODS } from "../../knowledge/platform/types";
import { globalNameOf } from "../../program/externals";
import { slotOf } from "../../program/fields";
import { argumentsFor, functionOf } from "../../program/functions";
import { originOf, reachingWrites } from "../../program/reaching";
import type { Write } from "../../program/writes";
import {
  callOf,
  consumerOf,
  isCondition,
  isElement,
  memberOn,
  methodOf,
  nameOf,
  type Node,
  unwrap,
  writerOf,
} from "../../syntax/ast";
import { returnedBy } from "../../syntax/node-index";
import { EQUALITIES, operationOf, operationOn } from "../../syntax/operations";
import { isByteArray } from "../../values/kinds/kinds";
import { storageOf } from "../../values/kinds/storage";
import { cutFrom, type ViewCall, viewCallOf } from "../../values/memory/views";
import { numberOf } from "../../values/numbers/constants";
import { integerOf } from "../../values/numbers/integer-of";
import { followUses } from "../flow";
import { type Reinterpretation, reinterpretationOf } from "./reinterpretations";
import { type Touch, viewUseOf } from "./view-use";

// A host word is some bytes that were loaded together. While nobody looks at its value, their order does not matter.

/** Operators that work on each bit alone. */
export const LANEWISE = wordSet("& | ^");

/** A value that may come from more places than this is not followed. */
const MAX_SOURCES = 16;

/** The view behind an array, if it shows other memory as words. */
export const wordsUnder: (file: Analysis, array: Node) => Pick<Reinterpretation, "view" | "held"> | undefined = query(
  undefined,
  (file, array: Node) => {
    const origin = originOf(file, array);
    const view = viewCallOf(file, origin);
    if (view)
      return (
        reinterpretationOf(file, view) ?? (isWriteOnly(file, view) || carriesWords(file, view) ? { view } : undefined)
      );
    const whole = cutFrom(file, origin);
    if (whole) return wordsUnder(file, whole);
    const values = valuesOf(file, origin).filter(isDefined);
    const views = values.map((value) => wordsUnder(file, value));
    // A helper may serve arrays of bytes as well.
    const isOther = (value: Node, index: number): boolean => !views[index] && !isByteArray(storageOf(file, value));
    return values.some(isOther) ? undefined : views.find(isDefined);
  },
);

/** An array that is filled, and then neither read nor handed on, can only be a view of memory that someone else has. */
export function isWriteOnly(file: Analysis, view: ViewCall): boolean {
  const { kind, isBlank } = storageOf(file, view.source);
  if (view.isHelper || (kind !== "unknown" && !isBlank)) return false;
  const { touches, escapes, isWritten } = viewUseOf(file, view.call);
  return isWritten && !escapes && touches.every(({ kind }) => kind === "write" || kind === "measure");
}

/** A new wide array that is only filled with elements of others, and then handed on as bytes. */
export function carriesWords(file: Analysis, view: ViewCall): boolean {
  if (view.element.size === 1 || storageOf(file, view.source).kind !== "number") return false;
  const { touches, isPartial, escapes, showsBuffer } = viewUseOf(file, view.call);
  const isCopy = (element: Node): boolean => {
    const writer = isElement(element) ? writerOf(element) : undefined;
    const source =
      writer?.type === "AssignmentExpression" && writer.operator === "=" ? unwrap(writer.right) : undefined;
    const from = source && isElement(source) ? viewCallOf(file, originOf(file, source.object)) : undefined;
    const found = from && reinterpretationOf(file, from);
    return found !== undefined && !found.held && found.view.element.name === view.element.name;
  };
  const writes = touches.filter(({ kind }) => kind === "write");
  const isHandedOnAsBytes = ({ kind, node }: Touch): boolean =>
    kind !== "read" || viewCallOf(file, node)?.element.size === 1;
  return (
    showsBuffer &&
    !isPartial &&
    !escapes &&
    writes.length > 0 &&
    writes.every(({ node }) => isCopy(node)) &&
    touches.every(isHandedOnAsBytes)
  );
}

/** What the file gives a variable or parameter. Undefined stands for a value that it does not spell out. */
function valuesOf(file: Analysis, name: Node): (Node | undefined)[] {
  const values = reachingWrites(file, name)
    .slice(0, MAX_SOURCES + 1)
    .flatMap(({ value, parameter }) => (parameter ? argumentsFor(file, parameter).values : [value]));
  return values.length > MAX_SOURCES ? [undefined] : values;
}

function isWordView(file: Analysis, array: Node): boolean {
  const found = wordsUnder(file, array);
  return found !== undefined && !found.held && found.view.element.kind !== "float";
}

/** Whether a word is only copied, masked, compared with other host words, or used as a key among them. */
export function isWordUnseen(file: Analysis, word: Node): boolean {
  return wordUseOf(file, word) === "unseen";
}

type WordUse = "unused" | "unseen" | "seen";

const unseenIf = (holds: boolean): WordUse => (holds ? "unseen" : "seen");

const wordUseOf: (file: Analysis, node: Node) => WordUse = followUses<WordUse>({
  none: "unused",
  unknown: "seen",
  merge: (a, b) => (a === "seen" || b === "unused" ? a : b),
  held: (_, holder, later) => (holder.escape ? "seen" : later),
  stored: (file, list) => unseenIf(isWordView(file, list)),
  consumed(file, node) {
    if (isCondition(node)) return "unseen";
    const user = consumerOf(node);
    const method = methodOf(user);
    if (method?.args[0] === node) {
      const takesWord = method.name === "fill" || SEARCHING_METHODS.has(method.name);
      return unseenIf(takesWord ? isWordView(file, method.object) : isKeyedByHostWords(file, method.object));
    }
    if (user.type === "ArrayExpression") return unseenIf(isSwappedIntoWords(file, user));
    if (user.type === "UnaryExpression" && user.operator === "~") return wordUseOf(file, user);
    const operation = operationOn(node);
    if (!operation || !isHostWord(file, operation.other)) return "seen";
    if (EQUALITIES.has(operation.operator)) return "unseen";
    return LANEWISE.has(operation.operator) ? wordUseOf(file, operation.node) : "seen";
  },
});

/** The right side of `[w[i], w[j]] = [w[j], w[i]]`. */
function isSwappedIntoWords(file: Analysis, values: Node): boolean {
  const swap = consumerOf(values);
  const targets = swap.type === "AssignmentExpression" && swap.left.type === "ArrayPattern" ? swap.left.elements : [];
  return (
    targets.length > 0 && targets.every((target) => target && isElement(target) && isWordView(file, target.object))
  );
}

/** A Map or Set of the file's own, whose keys are all host words and never come out again. */
function isKeyedByHostWords(file: Analysis, collection: Node): boolean {
  const slot = slotOf(file, collection);
  const origin = originOf(file, collection);
  if (!slot || slot.isExposed || slot.reads.length > MAX_SOURCES) return false;
  if (origin.type !== "NewExpression" || origin.arguments.length > 0) return false;
  const name = globalNameOf(file, origin.callee);
  const isKeyedUse = (read: Node): boolean => {
    const member = memberOn(read);
    const [key] = (member && callOf(member))?.arguments ?? [];
    const method = (member && nameOf(member)) ?? "";
    return method === "size" || (KEYED_METHODS.has(method) && key !== undefined && isHostWord(file, key));
  };
  return (name === "Map" || name === "Set") && slot.reads.every(isKeyedUse);
}

/** A word that was read from bytes in the host's order, or a constant that is the same in either order. */
export const isHostWord: (file: Analysis, node: Node) => boolean = query(
  false,
  (file, wrapped: Node): boolean => {
    const node = unwrap(wrapped);
    const all = (values: (Node | undefined)[]): boolean =>
      values.length > 0 && values.length <= MAX_SOURCES && values.every((value) => value && isHostWord(file, value));
    const constant = numberOf(file, node);
    if (constant !== undefined) return Number.isInteger(constant) && constant >>> 0 === (constant & 0xff) * 0x01010101;
    if (isElement(node)) return isWordView(file, node.object);
    if (node.type === "ConditionalExpression") return all([node.consequent, node.alternate]);
    if (node.type === "UnaryExpression") return node.operator === "~" && all([node.argument]);
    const operation = operationOf(node);
    if (operation?.operator === "*" && numberOf(file, operation.right) === 0x01010101)
      return integerOf(file, operation.left).max <= 0xff;
    if (operation) return LANEWISE.has(operation.operator) && all([operation.left, operation.right]);
    const fn = node.type === "CallExpression" ? functionOf(file, node.callee) : undefined;
    if (fn) return all(returnedBy(file, fn));
    const write = only(reachingWrites(file, node));
    const list = write && listWalkedBy(write);
    return list ? isWordView(file, list) : all(valuesOf(file, node));
  },
  true,
);

/** The array whose elements a variable takes in turn, in a loop or a callback. */
function listWalkedBy({ element, parameter }: Write): Node | undefined {
  const method = parameter?.index === 0 ? methodOf(consumerOf(parameter.fn)) : undefined;
  return element?.list ?? (method && VISITING_METHODS.has(method.name) ? method.object : undefined);
}
