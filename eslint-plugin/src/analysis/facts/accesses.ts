import { isDefined } from "../collections";
import { perFile } from "../file";
import { accessOf, wideAccessesIn } from "../graph/accessors";
import { valueOf } from "../graph/bodies";
import { perBody } from "../graph/fact";
import { bodiesCallingBody, bodiesParsingHex, bodiesWithImportedReaders } from "../graph/search";
import { ownInstanceOf } from "../graph/summaries";
import type { Access, Body, Call, Value } from "../graph/values";
import { MAY_MOVE_NUMBER } from "../knowledge/hints/readers";
import type { Node } from "../syntax/ast";
import { assembliesIn, assembliesOf } from "./assemblies";
import { accessAt } from "./helper-accesses";
import { hexAccessOf } from "./hex-reads";
import { splitsIn, splitsOf } from "./splits";

export { accessAt, type CallAccess } from "./helper-accesses";

/**
 * Each number that a body reads or writes, in the order of evaluation: elements, calls of accessors and helpers, joins
 * and splits. The bytes of a join or a split are not listed beside it, but are its `parts`.
 */
export const accessesOf = perBody((body): readonly Access[] => {
  const joins = assembliesOf(body).flatMap(({ field, join }) => (field ? { ...field, id: join.id } : []));
  const wholes = [...joins, ...splitsOf(body).map(({ field }) => field)].filter(isDefined);
  const taken = new Set(wholes.flatMap((whole) => whole.parts?.flatMap(nodesOf) ?? []));
  const singles = [
    ...body.elements,
    ...body.calls.map(hexAccessOf).filter(isDefined),
    ...body.calls.filter(mayMoveNumber).map(accessAt).filter(isDefined),
  ];
  const isWhole = ({ node, api }: Access): boolean => api === "split" || !taken.has(node);
  return [...wholes, ...singles].filter(isWhole).sort((a, b) => a.id - b.id);
});

function nodesOf({ node, parts = [] }: Access): Node[] {
  return [node, ...parts.flatMap(nodesOf)];
}

/** The number that an access writes, or the value that stands for what it reads. */
export function numberMovedBy({ written, node, at }: Pick<Access, "written" | "node" | "at">): Value {
  return written ?? valueOf(at.body.file, node);
}

/** An imported callee costs a parse of its file, and so needs a name that speaks for it. */
function mayMoveNumber(call: Call): boolean {
  return accessOf(call) !== undefined || MAY_MOVE_NUMBER.test(call.name) || ownInstanceOf(call) !== undefined;
}

/** A function with more accesses than this handles a record, and is no helper for one number. */
const MAX_IN_HELPER = 8;

/** The bodies that handle numbers of several bytes, themselves or through helpers, in source order. */
export const bodiesWithFields = perFile((file): Body[] => {
  const wholes = [...assembliesIn(file), ...splitsIn(file)].map(({ field }) => field).filter(isDefined);
  const bodies = new Set([...wideAccessesIn(file), ...wholes].map(({ at }) => at.body));
  for (const body of [...bodiesWithImportedReaders(file), ...bodiesParsingHex(file)]) bodies.add(body);
  // The set grows while it is walked, and so reaches the callers of helpers that call helpers.
  for (const body of bodies) {
    const wide = accessesOf(body).filter(isWide);
    if (wide.length === 0 || wide.length > MAX_IN_HELPER || wide.some(({ size }) => size !== wide[0]?.size)) continue;
    for (const caller of bodiesCallingBody(body)) bodies.add(caller);
  }
  return [...bodies].sort((a, b) => a.node.range[0] - b.node.range[0]);
});

/** Whether an access is of several bytes in an order that the code states, as an element of a wide array is not. */
export function isWide({ size, api }: Access): boolean {
  return size > 1 && api !== "element" && api !== "item";
}

/** The accesses of a file that are wide, body by body. */
export const fieldsIn = perFile((file): Access[] => bodiesWithFields(file).flatMap(accessesOf).filter(isWide));
