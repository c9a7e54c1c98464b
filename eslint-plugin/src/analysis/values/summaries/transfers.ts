import { isDefined, neighbours, only } from "../../collections";
import { type Analysis, cached, query } from "../../file";
import { scalarAccessOf } from "../../graph/accessors";
import { storageOf } from "../../graph/kinds/storage";
import { type Basis, weakest } from "../../knowledge/basis";
import { type Order, type Scalar, scalar } from "../../knowledge/elements";
import { originOf, parameterBehind } from "../../program/reaching";
import { bodyOf, type FunctionNode, isElement, isFunction, memberOf, type Node, unwrap } from "../../syntax/ast";
import { callsIn, operationsIn, returnedBy } from "../../syntax/node-index";
import { hasMoreNodesThan } from "../../syntax/size";
import { someNode } from "../../syntax/walk";
import { type Field, fieldReadBy, isWholeSource, type Packing, packingOf } from "../bits/packing";
import { splitsIn } from "../bits/splits";
import { runAround, type Store, storeAt } from "../bits/stores";
import { placeOfElement } from "../memory/places";
import { isStaged } from "../memory/staging";
import { constantOf } from "../numbers/constants";
import { type Linear, linearKey, linearOrZero } from "../numbers/linear";
import { passesOf } from "../numbers/loops/passes";
import { repetitionsAround } from "../numbers/loops/repetitions";
import { helperAccessOf } from "./accesses";
import { borrowedTransfer } from "./borrowed-methods";
import { mayRun, outcomeOf } from "./live-code";

/** One number that is read or written, in the terms of the function that does it. */
export interface Transfer {
  direction: "read" | "write";
  scalar: Scalar;
  /** Undefined for a single byte, and where the order is decided at run time. */
  order: Order | undefined;
  /** What decides the order at run time, where it is little-endian if this is true and big-endian if not. */
  flag?: Node;
  /** The bytes, or the reader or writer that holds them. */
  target?: Node;
  /** Absent where the target keeps a position of its own. */
  offset?: Linear;
  value?: Node;
  basis: Basis;
}

/** A function of more nodes does more than move one number. */
const MAX_HELPER_NODES = 400;

/** Rules out, by its syntax, a function that moves no number whatever it is called with. */
export const mayTransfer = cached((file, fn: FunctionNode): boolean => {
  if (fn.async || fn.generator || hasMoreNodesThan(file, fn, MAX_HELPER_NODES)) return false;
  return someNode(file, fn.body, (node) => node.type === "CallExpression" || isElement(node));
});

/** The one number that a function reads and returns, or else the one that it writes. */
export const transferBy = query(undefined, (file, fn: FunctionNode): Transfer | undefined => {
  if (!mayTransfer(file, fn)) return undefined;
  // Readers often return a constant at the end of their input.
  const returned = returnedBy(file, fn).filter((value) => !constantOf(file, value) && mayRun(file, value));
  return merged(returned.map((value) => readBy(file, value))) ?? merged(writesIn(file, fn));
});

function readBy(file: Analysis, value: Node): Transfer | undefined {
  const node = originOf(file, value);
  if (node.type === "ConditionalExpression") {
    const outcome = outcomeOf(file, node.test);
    if (outcome !== undefined) return readBy(file, outcome ? node.consequent : node.alternate);
    const [first, second] = [readBy(file, node.consequent), readBy(file, node.alternate)];
    const either = merged([first, second]);
    return either && first?.order === "LE" && second?.order === "BE" ? { ...either, flag: node.test } : either;
  }
  const called = transferAt(file, node);
  if (called) return called.direction === "read" && !isStaged(file, { ...called, node }) ? called : undefined;
  if (isElement(node)) return elementTransfer(file, node, "read");
  if (node.type === "CallExpression" && node.arguments.length === 0) return undefined;
  if (!hasExactLength(file, value)) return undefined;
  const packing = packingOf(file, node);
  const field = fieldReadBy(packing);
  return field ? fieldTransfer(file, field, "read") : readInTurn(file, packing);
}

/** A loop is written out to the most passes that any caller asks for, which need not be this one. */
function hasExactLength(file: Analysis, inside: Node): boolean {
  const operations = operationsIn(file, bodyOf(inside)).filter(({ type }) => type === "AssignmentExpression");
  return [
    ...operations,
    ...callsIn(file, bodyOf(inside)).flatMap(({ arguments: [callback] }) =>
      callback && isFunction(callback) ? callback.body : [],
    ),
  ].every((step) => repetitionsAround(file, step).every((loop) => passesOf(file, loop, step).kind === "known"));
}

function transferAt(file: Analysis, node: Node): Transfer | undefined {
  const own = helperAccessOf(file, node) ?? borrowedTransfer(file, node);
  const access = own ? undefined : scalarAccessOf(file, node);
  if (!access) return own;
  const { direction, scalar, order, target, value, basis } = access;
  const offset = access.offset === access.call ? undefined : linearOrZero(file, access.offset);
  const flag = access.flagKind === "variable" ? access.flag : undefined;
  return { direction, scalar, order, flag, target, offset, value, basis };
}

function elementTransfer(file: Analysis, node: Node, direction: Transfer["direction"]): Transfer | undefined {
  if (!isElement(node)) return undefined;
  const { element, basis } = storageOf(file, node.object);
  if (element?.size !== 1) return undefined;
  const { target, offset } = placeOfElement(file, node);
  return { direction, scalar: element, order: undefined, target, offset, basis };
}

function fieldTransfer(file: Analysis, { place, scalar }: Field, direction: Transfer["direction"]): Transfer {
  const { target, offset, order } = place;
  return { direction, scalar, order, target, offset, basis: storageOf(file, target).basis };
}

/** `this.u8() << 8 | this.u8()`: the parts have no offsets, and lie in the order in which they are read. */
function readInTurn(file: Analysis, { lanes, isTiled, constant, width }: Packing): Transfer | undefined {
  if (!isTiled || constant !== 0n || lanes.length < 2 || !lanes.every(isWholeSource)) return undefined;
  const calls = lanes.map(({ source }) => originOf(file, source.node));
  const parts = calls.map((call) => transferAt(file, call)).filter(isDefined);
  const isAtOneCursor =
    parts.length === lanes.length && parts.every(({ offset }) => !offset) && haveOneReceiver(file, calls);
  if (!isAtOneCursor) return undefined;
  const isRising = neighbours(calls).map(([low, high]) => low.range[0] < high.range[0]);
  const order = isRising[0] ? "LE" : "BE";
  if (isRising.includes(!isRising[0]) || parts.some((part) => part.scalar.size > 1 && part.order !== order))
    return undefined;
  const type = scalar(lanes.at(-1)?.signTo === Infinity ? "int" : "uint", width / 8);
  return {
    direction: "read",
    scalar: type,
    order,
    target: parts[0]?.target,
    basis: weakest(...parts.map(({ basis }) => basis)),
  };
}

function haveOneReceiver(file: Analysis, calls: readonly Node[]): boolean {
  const receivers = calls.map((call) => (call.type === "CallExpression" ? memberOf(call.callee)?.object : undefined));
  return new Set(receivers.map((receiver) => receiver && file.sourceCode.getText(receiver))).size === 1;
}

/** Each number that a function writes. A store that is not understood is listed as undefined. */
function writesIn(file: Analysis, fn: FunctionNode): (Transfer | undefined)[] {
  if (fn.params.length === 0) return [];
  const writes = new Map<object, Transfer | undefined>();
  for (const node of [...callsIn(file, fn), ...operationsIn(file, fn)]) {
    const store = storeAt(file, node);
    const mayWrite = store ?? (node.type === "CallExpression" && passesParameter(file, node.arguments, fn));
    if (!mayWrite || !mayRun(file, node)) continue;
    const split = store && splitAround(file, store);
    const write = split ? split.transfer : writeAt(file, node, store);
    if (store ?? write) writes.set(split?.key ?? node, write);
  }
  return [...writes.values()];
}

function passesParameter(file: Analysis, args: readonly Node[], fn: FunctionNode): boolean {
  return args.some((argument) => parameterBehind(file, argument)?.fn === fn);
}

function splitAround(file: Analysis, { node }: Store): { key: object; transfer: Transfer | undefined } | undefined {
  const run = runAround(file, node);
  const split = run && splitsIn(file, run).find(({ parts }) => parts.some(({ store }) => store.node === node));
  const value = split?.parts[0]?.lane.source.node;
  return split && { key: split, transfer: split.field && { ...fieldTransfer(file, split.field, "write"), value } };
}

function writeAt(file: Analysis, node: Node, store: Store | undefined): Transfer | undefined {
  if (node.type !== "AssignmentExpression") {
    const transfer = transferAt(file, node);
    return transfer?.direction === "write" && !isStaged(file, { ...transfer, node }) ? transfer : undefined;
  }
  const transfer = elementTransfer(file, unwrap(node.left), "write");
  return transfer && { ...transfer, value: store?.value };
}

/** The one transfer that all paths make, in whichever order. */
function merged(transfers: readonly (Transfer | undefined)[]): Transfer | undefined {
  const [first] = transfers;
  if (!first || only(transfers)) return first;
  const all = transfers.filter(isDefined);
  if (all.length < transfers.length || !all.every((other) => isAlike(first, other))) return undefined;
  const order = all.every((other) => other.order === first.order) ? first.order : undefined;
  return { ...first, order, flag: undefined, basis: weakest(...all.map(({ basis }) => basis)) };
}

function isAlike(a: Transfer, b: Transfer): boolean {
  const keyOf = ({ scalar, offset, value }: Transfer): string =>
    [scalar.name, offset && linearKey(offset), value?.type === "Identifier" ? value.name : value?.range].join();
  return keyOf(a) === keyOf(b);
}
