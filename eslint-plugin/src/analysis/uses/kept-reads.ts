import { addTo, only } from "../collections";
import { type Analysis, perFile } from "../file";
import { slotOf } from "../program/fields";
import { callersOf } from "../program/functions";
import { operationsOn } from "../program/same-spelling";
import {
  bodyOf,
  consumerOf,
  isElement,
  isFunction,
  memberOn,
  methodOf,
  type Node,
  unwrap,
  writerOf,
} from "../syntax/ast";
import { returnedBy } from "../syntax/node-index";
import { BITWISE, EQUALITIES, operationOn } from "../syntax/operations";
import { assembliesIn } from "../values/bits/assembly";
import { sourceOf } from "../values/bits/sources";
import { nextStep } from "../values/bits/steps";
import { storageOf } from "../values/kinds/storage";
import { scalarAccessesIn, wideAccessesIn } from "../values/memory/accesses";
import { type Place, placeOfAccess, placeOfElement } from "../values/memory/places";
import { numberOf } from "../values/numbers/constants";

/** A read whose whole value is kept as one field: it is stored, listed or returned, at most after some scaling. */
export interface KeptRead {
  node: Node;
  place: Place;
  /** The declarator, assignment, property, list, call or `return` that takes it. */
  holder: Node;
}

const SCALINGS = new Set(["*", "/", "+", "-"]);

/** What takes the value of a read, unless it is first taken apart, compared or handed to a function. */
export function holderOf(file: Analysis, read: Node): Node | undefined {
  let value = read;
  for (let above = operationOn(value); above; above = operationOn(value)) {
    if (!SCALINGS.has(above.operator)) return undefined;
    if (above.node.type === "AssignmentExpression") return above.node;
    if (numberOf(file, above.other) === undefined) return undefined;
    value = above.node;
  }
  const holder = consumerOf(value);
  switch (holder.type) {
    case "VariableDeclarator":
      return isTakenApart(file, holder.id) ? undefined : holder;
    case "AssignmentExpression":
      return unwrap(holder.right) !== value || isTakenApart(file, holder.left) ? undefined : holder;
    case "Property":
    case "ArrayExpression":
    case "ReturnStatement":
    case "ArrowFunctionExpression":
      return holder;
    default:
      return methodOf(holder)?.name === "push" ? holder : undefined;
  }
}

/** A word that is masked, shifted or held against a signature may be read for only some of its bits, or be one guess of several. */
function isTakenApart(file: Analysis, name: Node): boolean {
  const mention = name.type === "Identifier" ? (slotOf(file, name)?.reads[0] ?? name) : name;
  return operationsOn(file, mention).some(
    ({ operator, other }) =>
      BITWISE.has(operator) ||
      operator === "%" ||
      (EQUALITIES.has(operator) && !((numberOf(file, other) ?? Infinity) <= 0xff)),
  );
}

type Read = Pick<KeptRead, "node" | "place">;

/** The calls of a helper in this file that returns a read. */
function callsReturning(file: Analysis, read: Node): Read[] {
  const fn = bodyOf(read);
  if (!isFunction(fn) || unwrap(only(returnedBy(file, fn)) ?? fn) !== read) return [];
  return callersOf(file, fn).calls.flatMap((node) => {
    const { place } = sourceOf(file, node);
    return place ? [{ node, place }] : [];
  });
}

/** The single bytes that are read by index from what some wider reads are made on. */
function bytesBeside(file: Analysis, wide: readonly Read[]): Read[] {
  const slots = new Set(wide.map(({ place }) => slotOf(file, place.target)));
  return [...slots]
    .flatMap((slot) => slot?.reads ?? [])
    .flatMap((mention) => {
      const node = memberOn(mention);
      const isByte = node && isElement(node) && !writerOf(node) && (storageOf(file, mention).element?.size ?? 1) === 1;
      return isByte && holderOf(file, node) ? [{ node, place: placeOfElement(file, node) }] : [];
    });
}

/** For each view from which the file reads several bytes at once: its kept reads, in source order. */
export const keptReadsIn = perFile((file): KeptRead[][] => {
  const joins = assembliesIn(file).flatMap(({ node, field }) =>
    field && !nextStep(file, node) ? [{ node, place: field.place }] : [],
  );
  if (joins.length === 0 && wideAccessesIn(file).length === 0) return [];
  const calls = scalarAccessesIn(file)
    .filter(({ direction, call }) => direction === "read" && holderOf(file, call))
    .map((access) => ({ node: access.call, place: placeOfAccess(file, access) }));
  const direct = [...joins, ...calls];
  const wide = [...direct, ...direct.flatMap(({ node }) => callsReturning(file, node))];
  const byView = new Map<string, KeptRead[]>();
  for (const read of [...wide, ...bytesBeside(file, wide)].sort((a, b) => a.node.range[0] - b.node.range[0])) {
    const holder = holderOf(file, read.node);
    if (holder) addTo(byView, read.place.targetKey, { ...read, holder });
  }
  return [...byView.values()];
});
