import { groupBy, isDefined } from "../collections";
import { type Analysis, cached, perFile } from "../file";
import { MAY_MOVE_NUMBER } from "../knowledge/hints/readers";
import { GENERIC_READERS } from "../knowledge/hints/signs";
import { RUNTIME_ARRAYS } from "../knowledge/platform/runtime-arrays";
import { globalNameOf } from "../program/externals";
import { callersOf, slotHolding } from "../program/functions";
import { namesImport } from "../program/imports/questions";
import {
  type Call as CallNode,
  consumerOf,
  type FunctionNode,
  isElement,
  isFunction,
  memberOf,
  nameOf,
  type Node,
  unwrap,
  writerOf,
} from "../syntax/ast";
import { CUTS_WINDOW } from "../knowledge/list-methods";
import { MAY_NAME_QUANTITY } from "../knowledge/hints/quantities";
import { parameterPattern } from "../syntax/declarations";
import { givenName, ownerName } from "../syntax/names";
import { nodeIndex, placingOperations } from "../syntax/node-index";
import { mayHaveWideValues, mayMakeViews, mayUseBigInts } from "../syntax/signs-in-text";
import { callsWhere, scalarAccessesIn, withoutUnderscores } from "./accessors";
import { bodiesAround, pointOf, valueOf } from "./bodies";
import { mayBeChosen } from "./kinds/constructors";
import { isSpeltInHex } from "./names";
import { bodiesPlacingBits } from "./radices";
import type { Body, Call, Operation, Point, Use, Value } from "./values";

// Where a hazard starts. Each looks at the index of the syntax first, so that ordinary code gets no graph.

export function operationsAt(file: Analysis, nodes: readonly Node[]): Operation[] {
  return nodes.flatMap((node) => {
    const value = valueOf(file, node);
    return value.kind === "operation" && value.node === node ? value : [];
  });
}

/** Each `<<`, `>>` and `>>>`, in source order. */
export const shiftsIn = perFile((file) => operationsAt(file, placingOperations(file, "shift")));

/** Each `&`, in source order. */
export const masksIn = perFile((file) => operationsAt(file, nodeIndex(file).placing.mask));

/** The graphs that have one of JavaScript's bit operators in them. */
export const bodiesWithBitOperators = perFile((file): Body[] => {
  const { placing, complements } = nodeIndex(file);
  const joins = placing.join.filter(({ operator }) => !operator.startsWith("+"));
  return bodiesAround(file, [...placing.shift, ...placing.mask, ...joins, ...complements]);
});

/** The calls whose callee has a last name that passes a test, in source order. Those that are operators are left out. */
export function callsIn(file: Analysis, isWanted: (name: string) => boolean): Call[] {
  return callsAt(file, callsWhere(file, isWanted));
}

export function callsWithOneArgumentIn(file: Analysis, isWanted: (name: string) => boolean): Call[] {
  const nodes = callsWhere(file, isWanted).filter((call) => call.arguments.length === 1);
  return callsAt(file, nodes);
}

function callsAt(file: Analysis, nodes: readonly Node[]): Call[] {
  return nodes.flatMap((node) => {
    const value = valueOf(file, node);
    return value.kind === "call" && value.node === node ? value : [];
  });
}

/** The graphs in which something with such a name is called. */
export function bodiesCalling(file: Analysis, isWanted: (name: string) => boolean): Body[] {
  return bodiesAround(file, callsWhere(file, isWanted));
}

/** The graphs that call the function of another. */
export function bodiesCallingBody({ file, node }: Body): Body[] {
  return isFunction(node) ? bodiesAround(file, callersOf(file, node).calls) : [];
}

/** The graphs that call, more than once, an imported function which is named for a number and is told where it lies. */
export function bodiesWithImportedReaders(file: Analysis): Body[] {
  const repeated = [...nodeIndex(file).callsByName].flatMap(([name, calls]) =>
    calls.length > 1 && MAY_MOVE_NUMBER.test(name) ? calls : [],
  );
  return bodiesAround(
    file,
    repeated.filter((call) => call.arguments.length > 1 && namesImport(file, call.callee)),
  );
}

const MAX_READS = 64;

/** Within one of a power of two, or of one that is taken off another, as the limits and masks of a field are. */
function isFieldLimit(value: number): boolean {
  const power = 2 ** Math.round(Math.log2(value));
  return Math.abs(value - power) <= 1 || value < 0x100;
}

/** The graphs that may work on the bits of a number: with a bit operator, an accessor, or a constant such as 0x7fff. */
export const bodiesWithBits = perFile((file): Body[] => {
  const limits = nodeIndex(file).wideLiterals.filter(
    (literal) => "value" in literal && isFieldLimit(Number(literal.value)),
  );
  const mentions = limits.flatMap((literal) => slotHolding(file, literal)?.reads.slice(0, MAX_READS) ?? literal);
  const operands = mentions.filter((mention) => "operator" in consumerOf(mention) || "test" in consumerOf(mention));
  const accesses = scalarAccessesIn(file);
  const readers = accesses.filter(({ made }) => made.uses.some(({ role }) => role === "returned" || role === "arm"));
  const accessing = [...accesses.map(({ at }) => at.body), ...readers.flatMap(({ at }) => bodiesCallingBody(at.body))];
  return [...new Set([...bodiesWithBitOperators(file), ...bodiesAround(file, operands), ...accessing])];
});

/** The graphs that may store a number in a typed array, by an index or from a list with a wide number in it. */
export function bodiesStoring(file: Analysis): Body[] {
  if (!mayMakeViews(file)) return [];
  const { operations, wideLiterals } = nodeIndex(file);
  const stores = operations.filter(({ operator, left }) => operator === "=" && isElement(unwrap(left)));
  return bodiesAround(file, [...stores, ...wideLiterals]);
}

/** Each `&` of a file that may have a number of more than 32 bits. */
export function wideMaskCandidatesIn(file: Analysis): Operation[] {
  return mayHaveWideValues(file) ? masksIn(file) : [];
}

/** The graphs with an `&&` before a number in hexadecimal, or a `||` beside a shift. */
export function bodiesWithLogicOnBits(file: Analysis): Body[] {
  const masks = nodeIndex(file).logicals.filter(({ operator, right }) => operator === "&&" && isSpeltInHex(right));
  return [...new Set([...bodiesAround(file, masks), ...bodiesWithBits(file), ...bodiesPlacingBits(file)])];
}

/** The graphs that call `Number`, in a file that has bigints. */
export function bodiesConvertingBigInts(file: Analysis): Body[] {
  return mayUseBigInts(file) ? bodiesCalling(file, (name) => name === "Number") : [];
}

const functionsIn = perFile((file): FunctionNode[] =>
  [...new Set<Node>(file.sourceCode.scopeManager?.scopes.map(({ block }) => block))].filter(isFunction),
);

/** The functions that have such a name, or that are the `get` or `read` of an object which has. */
export function functionsNamed(
  file: Analysis,
  isWanted: (name: string) => boolean,
): { fn: FunctionNode; name: string }[] {
  return functionsIn(file).flatMap((fn) => {
    const own = givenName(fn);
    const names = [own, fn.id?.name, GENERIC_READERS.has(own ?? "") ? ownerName(fn) : undefined];
    const name = names.filter(isDefined).find(isWanted);
    return name === undefined ? [] : { fn, name };
  });
}

/** The parameters with such a name, each with what it holds. */
export function parametersNamed(
  file: Analysis,
  isWanted: (name: string) => boolean,
): { fn: FunctionNode; node: Node; value: Value }[] {
  return functionsIn(file).flatMap((fn) =>
    fn.params
      .map(parameterPattern)
      .filter((node) => node.type === "Identifier" && isWanted(node.name))
      .map((node) => ({ fn, node, value: valueOf(file, node) })),
  );
}

/** Each `x || true`, also as a minifier spells it. */
export function defaultsToTrueIn(file: Analysis): Operation[] {
  const isTrue = (node: Node): boolean =>
    node.type === "Literal" ? node.value === true : node.type === "UnaryExpression" && node.argument.type === "Literal";
  return operationsAt(
    file,
    nodeIndex(file).logicals.filter(({ operator, right }) => operator === "||" && isTrue(right)),
  );
}

/** Whether a file has a function, a call or a member with such a name. */
export function hasNameThat(file: Analysis, isWanted: (name: string) => boolean): boolean {
  const { properties, callsByName } = nodeIndex(file);
  return [...properties.keys(), ...callsByName.keys()].some(isWanted) || functionsNamed(file, isWanted).length > 0;
}

/** False in a file that has no clock, wide read or number of more than 32 bits. */
export function mayBeWide({ at }: Value): boolean {
  return mayHaveWideValues(at.body.file);
}

/** The calls that may make a typed array, a DataView or a Buffer out of something other than a literal. */
export const viewCandidatesIn = perFile((file): Call[] => {
  const mayMakeView = ({ type, callee, arguments: [source] }: CallNode): boolean => {
    if (!source || source.type === "Literal" || source.type === "ArrayExpression") return false;
    const name = withoutUnderscores(nameOf(callee) ?? "");
    if (type === "NewExpression") return VIEW_CLASS.test(name) || mayBeChosen(file, callee);
    return RUNTIME_ARRAYS.has(name) || (globalNameOf(file, callee)?.startsWith("Buffer") ?? false);
  };
  return callsAt(file, mayMakeViews(file) ? nodeIndex(file).calls.filter(mayMakeView) : []);
});

const VIEW_CLASS = /(\d|Clamped)Array$|^DataView$|Buffer$/;

/** The calls of `set` that may be a typed array's. Most of a Map's or a vector's are ruled out by their arguments. */
export function bulkCopiesIn(file: Analysis): Call[] {
  const mayCopy = ({ arguments: args }: CallNode): boolean =>
    args.length <= 2 && args[0]?.type !== "Literal" && !args.some(isWrittenOut);
  return callsAt(file, mayMakeViews(file) ? (nodeIndex(file).callsByName.get("set") ?? []).filter(mayCopy) : []);
}

/** Each `Array.from` and `Uint8Array.from` and their kin, in a file that may have a buffer or a DataView. */
export function listConversionsIn(file: Analysis): Call[] {
  const calls = mayMakeViews(file) ? (nodeIndex(file).callsByName.get("from") ?? []) : [];
  const mayCopy = ({ callee, arguments: [source] }: CallNode): boolean =>
    source !== undefined && !isWrittenOut(source) && (globalNameOf(file, callee)?.endsWith("Array.from") ?? false);
  return callsAt(file, calls.filter(mayCopy));
}

function isWrittenOut({ type }: Node): boolean {
  return /^(Template|Array|Object|Arrow)/.test(type);
}

/** One place where a field is read. All reads that see the same thing are one value. */
export interface FieldRead {
  readonly node: Node;
  readonly at: Point;
  readonly value: Value;
  readonly object: Value;
  readonly objectNode: Node;
  /** Those uses of the value that come from this read. */
  readonly uses: Use[];
}

/** Each read of a field of this name, but of `this`, in source order. */
export const fieldReadsIn = cached((file, name: string): FieldRead[] => {
  const reads = (nodeIndex(file).properties.get(name) ?? []).flatMap((node): FieldRead[] => {
    const objectNode = memberOf(node)?.object;
    if (!objectNode || objectNode.type === "ThisExpression" || (node.type !== "Property" && writerOf(node))) return [];
    const [value, object] = [valueOf(file, node), valueOf(file, objectNode)];
    return [{ node, at: pointOf(file, node), value, object, objectNode, uses: [] }];
  });
  for (const [value, group] of groupBy(reads, (read) => read.value)) shareUses(value, group);
  return reads;
});

/** A use that does not spell out a read belongs to the latest one that was given a name. */
function shareUses({ uses, node }: Value, reads: FieldRead[]): void {
  const byNode = new Map(reads.map((read) => [read.node, read]));
  let named = reads[0];
  for (const use of uses) {
    // Where two paths meet, nothing is spelt, and the use has the value's own node.
    const own = use.role === "arm" && use.node === node ? undefined : byNode.get(unwrap(use.node));
    if (own && (use.role === "named" || use.role === "kept")) named = own;
    (own ?? named)?.uses.push(use);
  }
}

/** Whether the file writes a field of this name on any object. */
export const assignsField = cached((file, field: string): boolean =>
  (nodeIndex(file).properties.get(field) ?? []).some((mention) => writerOf(mention)),
);

/** Like `callsIn`, but none in a file that names no typed array, DataView or Buffer. */
export function callsBesideViewsIn(file: Analysis, isWanted: (name: string) => boolean): Call[] {
  return mayMakeViews(file) ? callsIn(file, isWanted) : [];
}

/** The graphs that cut a list between two plain numbers, the second of which is no greater. */
export function bodiesWithEmptyCuts(file: Analysis): Body[] {
  const isEmpty = ({ arguments: [start, end] }: CallNode): boolean =>
    start?.type === "Literal" && end?.type === "Literal" && Number(end.value) <= Number(start.value);
  return bodiesAround(file, callsWhere(file, (name) => CUTS_WINDOW.has(name)).filter(isEmpty));
}

/** The graphs that call `parseInt` with a radix of 16. */
export function bodiesParsingHex(file: Analysis): Body[] {
  const isOfHex = ({ arguments: [, radix] }: CallNode): boolean => radix?.type === "Literal" && radix.value === 16;
  return bodiesAround(file, callsWhere(file, (name) => name === "parseInt").filter(isOfHex));
}

export function mayNameQuantity(file: Analysis): boolean {
  return MAY_NAME_QUANTITY.test(file.sourceCode.text);
}
