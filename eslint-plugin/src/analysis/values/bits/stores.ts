import type { TSESTree } from "@typescript-eslint/utils";
import { isDefined, only } from "../../collections";
import { type Analysis, cached, query } from "../../file";
import { scalarAccessOf } from "../../graph/accessors";
import { storageOf } from "../../graph/kinds/storage";
import { BYTE_APPENDER } from "../../knowledge/hints/readers";
import { LISTS_ARGUMENTS } from "../../knowledge/number-consumers";
import { functionOf } from "../../program/functions";
import { type FunctionNode, isElement, methodOf, nameOf, type Node, unwrap } from "../../syntax/ast";
import { callsIn, operationsIn } from "../../syntax/node-index";
import { spellingOf } from "../../syntax/text";
import { bytesAfter, type Place, placeAtCall, placeOfAccess, placeOfElement } from "../memory/places";
import { fixed, linearKey, plus, unknownValue } from "../numbers/linear";
import { splitsIn } from "./splits";

/** One value put into memory, by an element assignment, a call, or its position in a list. */
export interface Store {
  node: Node;
  place: Place;
  value?: Node;
  /** Whether the size is known, as opposed to assumed for an untyped array. */
  isSized: boolean;
}

export function storeAt(file: Analysis, wrapped: Node): Store | undefined {
  const node = unwrap(wrapped);
  if (node.type === "AssignmentExpression") {
    const left = unwrap(node.left);
    // `list[list.length] = x` appends, so its index is never the same twice.
    if (node.operator !== "=" || !isElement(left) || nameOf(left.property) === "length") return undefined;
    const { kind, element } = storageOf(file, left.object);
    if (kind === "object" || (element && element.size > 1)) return undefined;
    return { node, place: placeOfElement(file, left), value: node.right, isSized: element !== undefined };
  }
  if (node.type !== "CallExpression") return undefined;
  const access = scalarAccessOf(file, node);
  if (access)
    return access.direction === "write"
      ? { node, place: placeOfAccess(file, access), value: access.value, isSized: true }
      : undefined;
  const fn = node.arguments.length >= 2 ? functionOf(file, node.callee) : undefined;
  const written = fn && placeWrittenBy(file, fn);
  const place = written && placeAtCall(file, written, fn, node);
  return place && { node, place, isSized: true };
}

/** The one place that a small helper writes, whichever branch it takes. */
const placeWrittenBy = query(undefined, (file, fn: FunctionNode): Place | undefined => {
  if (fn.range[1] - fn.range[0] > 1000) return undefined;
  const stores = [...callsIn(file, fn), ...operationsIn(file, fn)].map((node) => storeAt(file, node)).filter(isDefined);
  const split = only(splitsIn(file, stores));
  if (split?.field && split.parts.length === stores.length) return split.field.place;
  const [first] = stores;
  const isSame = ({ place, isSized }: Store): boolean =>
    isSized && first?.place.size === place.size && bytesAfter(place, first.place) === 0;
  if (!first || !stores.every(isSame)) return undefined;
  return stores.every(({ place }) => place.order === first.place.order)
    ? first.place
    : { ...first.place, order: undefined };
});

/**
 * The runs of stores that follow each other directly in a block, a list of bytes, or the arguments of `push` or `of`.
 * Only declarations and cursor moves may stand between them.
 */
export const storeRunsIn = cached((file, container: Node): Store[][] => {
  if (container.type === "ArrayExpression") return [listed(file, container, container.elements)];
  if (container.type === "CallExpression") {
    return LISTS_ARGUMENTS.has(methodOf(container)?.name ?? "") ? [listed(file, container, container.arguments)] : [];
  }
  const runs: Store[][] = [[]];
  for (const step of stepsOf(container)) {
    const store = storeAt(file, step) ?? appended(file, step, runs.at(-1)?.at(-1));
    if (store) runs.at(-1)?.push(store);
    else if (!isCursorMove(step) && runs.at(-1)?.length !== 0) runs.push([]);
  }
  return runs.filter((run) => run.length > 1);
});

function stepsOf(container: Node): Node[] {
  const isBlock = container.type === "BlockStatement" || container.type === "Program";
  const statements = isBlock ? container.body : container.type === "SwitchCase" ? container.consequent : [];
  return statements.flatMap((statement): Node[] => {
    if (statement.type !== "ExpressionStatement") return [statement];
    return statement.expression.type === "SequenceExpression"
      ? statement.expression.expressions
      : [statement.expression];
  });
}

/** `out.push(x)` or `writer.u8(x)`, which puts one byte after that of the same call before it. */
function appended(file: Analysis, step: Node, previous: Store | undefined): Store | undefined {
  const value = step.type === "CallExpression" ? only(step.arguments) : undefined;
  if (step.type !== "CallExpression" || !value || !BYTE_APPENDER.test(nameOf(step.callee) ?? "")) return undefined;
  const targetKey = spellingOf(file, step.callee);
  const before = previous?.place.targetKey === targetKey ? previous.place.offset : undefined;
  const offset = before ? plus(before, fixed(1)) : unknownValue(step);
  return { node: step, value, place: { target: step.callee, targetKey, offset, size: 1 }, isSized: false };
}

function isCursorMove(step: Node): boolean {
  if (step.type === "UpdateExpression") return true;
  return step.type === "AssignmentExpression" && step.operator !== "=" && !isElement(step.left);
}

function listed(file: Analysis, list: Node, items: (TSESTree.Node | null)[]): Store[] {
  if (items.some((item) => !item || item.type === "SpreadElement")) return [];
  const holder = list.type === "ArrayExpression" && list.parent.type !== "VariableDeclarator" ? list.parent : list;
  const size = storageOf(file, holder).element?.size;
  if (size !== undefined && size > 1) return [];
  const targetKey = linearKey(fixed(list.range[0]));
  return items.filter(isDefined).map((node, index) => ({
    node,
    value: node,
    place: { target: list, targetKey, offset: fixed(index), size: 1 },
    isSized: size === 1,
  }));
}

/** The block, list or call that a store stands in. */
export function containerOf(store: Node): Node {
  let container = store.parent ?? store;
  while (container.type === "ExpressionStatement" || container.type === "SequenceExpression")
    container = container.parent;
  return container;
}

export function runAround(file: Analysis, store: Node): Store[] | undefined {
  return storeRunsIn(file, containerOf(store)).find((run) => run.some(({ node }) => node === store));
}
