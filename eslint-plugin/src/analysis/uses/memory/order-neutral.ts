import { type Analysis, query } from "../../file";
import { storageOf } from "../../values/kinds/storage";
import {
  consumerOf,
  isCall,
  isCondition,
  isElement,
  methodOf,
  nameOf,
  type Node,
  unwrap,
  writerOf,
} from "../../syntax/ast";
import { returnedBy } from "../../syntax/node-index";
import { EQUALITIES, operationOf, operationOn } from "../../syntax/operations";
import { followUses } from "../flow";
import { type Touch, viewUseOf } from "./view-use";
import { numberOf } from "../../values/numbers/constants";
import { argumentsFor, functionOf } from "../../program/functions";
import { originOf, reachingWrites } from "../../program/reaching";
import { isAtomic, scalarAccessOf } from "../../values/memory/accesses";
import { type Reinterpretation, reinterpretationOf } from "./reinterpretations";
import { bufferHolder, type ViewCall, viewCallOf, viewsSharing } from "../../values/memory/views";

/**
 * Whether a view gives the same bytes on any host, because its words are only copied, masked or compared with words
 * from a view like it. Copying or xoring four bytes at a time is such a use.
 */
export function isOrderNeutral(file: Analysis, { view }: Reinterpretation): boolean {
  const { touches, isPartial, escapes } = viewUseOf(file, view.call);
  // Atomics work on the host's own words, shared between its own threads.
  if (touches.some(({ node }) => isAtomic(file, node))) return true;
  if (isRandom(file, view.source) || (touches.length > 0 && touches.every(({ node }) => makesRandomBytes(node))))
    return true;
  const wideViews = wideViewsBeside(file, view);
  if (wideViews.length > 0 && wideViews.every((wide) => isOnlyGivenToHelpers(file, wide))) return true;
  const accesses = touches.filter(({ kind }) => kind !== "measure");
  return !isPartial && !escapes && accesses.length > 0 && accesses.every((touch) => isNeutralTouch(file, touch));
}

/** All the wide views of memory that the file allocates empty. */
export function wideViewsBeside(file: Analysis, view: ViewCall): ViewCall[] {
  const { allocation } = storageOf(file, view.call);
  const size = allocation && isCall(allocation) ? allocation.arguments[0] : undefined;
  const views =
    size && allocation?.type === "NewExpression" && storageOf(file, size).kind === "number"
      ? viewsSharing(file, view)
      : [];
  return views.length > 16 ? [] : views.filter(({ element }) => element.size > 1);
}

/** Random bytes make equally random words in either order. */
function isRandom(file: Analysis, node: Node, depth = 0): boolean {
  const origin = originOf(file, node);
  if (makesRandomBytes(origin)) return true;
  const inner = viewCallOf(file, origin)?.source ?? bufferHolder(file, origin);
  return inner !== undefined && depth < 4 && isRandom(file, inner, depth + 1);
}

function makesRandomBytes(node: Node): boolean {
  return isCall(node) && /^(getRandomValues|(pseudoR|r)andom(Bytes|Fill)(Sync)?)$/.test(nameOf(node.callee) ?? "");
}

function isOnlyGivenToHelpers(file: Analysis, { call }: ViewCall): boolean {
  const { touches, isPartial, escapes } = viewUseOf(file, call);
  const accesses = touches.filter(
    ({ kind, node }) => kind !== "measure" && kind !== "buffer" && !viewCallOf(file, node),
  );
  return (
    !isPartial &&
    !escapes &&
    accesses.length > 0 &&
    accesses.every(({ node }) => scalarAccessOf(file, node)?.api === "runtime")
  );
}

function reinterpretationUnder(file: Analysis, array: Node): Reinterpretation | undefined {
  let origin = originOf(file, array);
  const method = methodOf(origin);
  if (method?.name === "subarray") origin = originOf(file, method.object);
  const view = viewCallOf(file, origin);
  return view && reinterpretationOf(file, view);
}

function isNeutralTouch(file: Analysis, { kind, node }: Touch): boolean {
  if (isElement(node)) {
    if (reinterpretationUnder(file, node.object)?.held) return false;
    if (kind === "read") return wordUseOf(file, node) === "neutral";
    const writer = writerOf(node);
    return (
      writer?.type === "AssignmentExpression" && /^[&|^]?=$/.test(writer.operator) && isHostWord(file, writer.right)
    );
  }
  if (scalarAccessOf(file, node)?.api === "runtime") return true;
  const method = methodOf(node);
  const [argument] = method?.args ?? [];
  if (!method || !argument) return false;
  if (method.name === "fill") return isHostWord(file, argument);
  const [target, source] = [method.object, argument].map((array) => reinterpretationUnder(file, array));
  return (
    method.name === "set" &&
    target !== undefined &&
    target.view.element.size === source?.view.element.size &&
    target.held?.size === source.held?.size
  );
}

type WordUse = "unused" | "neutral" | "seen";

const wordUseOf: (file: Analysis, node: Node) => WordUse = followUses<WordUse>({
  none: "unused",
  unknown: "seen",
  merge: (a, b) => (a === "seen" || b === "unused" ? a : b),
  held: (_, holder, later) => (holder.escape ? "seen" : later),
  stored: (file, list) => (isWordView(file, list) ? "neutral" : "seen"),
  consumed(file, node) {
    if (isCondition(node)) return "neutral";
    const user = consumerOf(node);
    const method = methodOf(user);
    if (method?.name === "fill" && method.args[0] === node) return isWordView(file, method.object) ? "neutral" : "seen";
    if (user.type === "UnaryExpression" && user.operator === "~") return wordUseOf(file, user);
    const operation = operationOn(node);
    if (!operation || !isHostWord(file, operation.other)) return "seen";
    if (EQUALITIES.has(operation.operator)) return "neutral";
    return /^[&|^]$/.test(operation.operator) ? wordUseOf(file, operation.node) : "seen";
  },
});

function isWordView(file: Analysis, array: Node): boolean {
  const found = reinterpretationUnder(file, array);
  return found !== undefined && !found.held && found.view.element.kind !== "float";
}

/** A word that was read from bytes in the host's order, or a constant that is the same in either order. */
const isHostWord: (file: Analysis, node: Node) => boolean = query(
  false,
  (file, wrapped: Node): boolean => {
    const node = unwrap(wrapped);
    const all = (values: (Node | undefined)[]): boolean =>
      values.length > 0 && values.length <= 16 && values.every((value) => value && isHostWord(file, value));
    const constant = numberOf(file, node);
    if (constant !== undefined)
      return Number.isInteger(constant) && /^(..)\1{3}$/.test((constant >>> 0).toString(16).padStart(8, "0"));
    if (isElement(node)) return isWordView(file, node.object);
    if (node.type === "ConditionalExpression") return all([node.consequent, node.alternate]);
    if (node.type === "UnaryExpression") return node.operator === "~" && all([node.argument]);
    const operation = operationOf(node);
    if (operation) return /^[&|^]$/.test(operation.operator) && all([operation.left, operation.right]);
    const fn = node.type === "CallExpression" ? functionOf(file, node.callee) : undefined;
    if (fn) return all(returnedBy(file, fn));
    const writes = reachingWrites(file, node).slice(0, 17);
    return all(
      writes.flatMap(({ value, parameter }) =>
        parameter && !argumentsFor(file, parameter).isOpen ? argumentsFor(file, parameter).values : [value],
      ),
    );
  },
  true,
);
