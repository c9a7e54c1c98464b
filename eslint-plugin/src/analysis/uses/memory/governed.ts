import { wordSet } from "../../collections";
import { type Analysis, perFile, query } from "../../file";
import { saysAssertion, saysPassThrough } from "../../knowledge/hints/memory";
import { slotOf } from "../../program/fields";
import { callersOf, functionOf, slotHolding } from "../../program/functions";
import type { Slot } from "../../program/slots";
import {
  bodyOf,
  callOf,
  consumerOf,
  isCall,
  isElement,
  isFunction,
  isWrapper,
  memberOf,
  methodOf,
  nameOf,
  type Node,
  statementOf,
} from "../../syntax/ast";
import { exitOf } from "../../syntax/control-flow";
import { isGetter } from "../../syntax/declarations";
import { between, nodeIndex } from "../../syntax/node-index";
import { storageOf } from "../../values/kinds/storage";
import { type ViewCall, viewsSharing } from "../../values/memory/views";
import { numberOf } from "../../values/numbers/constants";
import { probesIn } from "./probes";
import { viewUseOf } from "./view-use";

/** Where a file takes the host's byte order into account. */
interface Awareness {
  /** The functions, and the top-level statements, that use a probe or something derived from one. */
  regions: Set<Node>;
  /** Whether the module exports a probe, or refuses to load on one kind of host. */
  coversModule: boolean;
  /** The groups of views that probes work through. */
  probeViews: Set<readonly ViewCall[]>;
}

/** How many variables and calls a probe is followed through. */
const MAX_HOPS = 4;

function regionOf(node: Node): Node {
  let region = node;
  while (region.parent && region.parent.type !== "Program" && region.type !== "PropertyDefinition") {
    region = region.parent;
    if (isFunction(region) && !callOf(region)) break;
  }
  return region;
}

const awarenessOf = perFile((file): Awareness => {
  const probes = probesIn(file);
  const awareness: Awareness = {
    regions: new Set(),
    coversModule: false,
    probeViews: new Set(probes.map(({ views }) => views)),
  };
  const seen = new Set<unknown>();
  let frontier = probes.map(({ node, views }) => ({ node, isFlag: views.length > 0 || callOf(node) !== undefined }));
  for (let hops = 0; hops <= MAX_HOPS; hops++) {
    frontier = frontier.flatMap(({ node, isFlag }) => {
      awareness.regions.add(regionOf(node));
      const value = enclosingValue(node);
      const staysFlag = isFlag && isFlagFrom(file, node, value);
      if (staysFlag && (isExportedValue(file, value) || refusesToLoad(value))) awareness.coversModule = true;
      const reads = derivedReads(file, value).filter((list) => !seen.has(list) && seen.add(list));
      return reads.flat().map((read) => ({ node: read, isFlag: staysFlag }));
    });
  }
  return awareness;
});

const COMPOUND = wordSet(
  "BinaryExpression LogicalExpression UnaryExpression ConditionalExpression CallExpression MemberExpression",
);

/** The whole expression around a node: what a declaration, assignment, property or statement takes. */
function enclosingValue(node: Node): Node {
  let value = node;
  while (value.parent && (COMPOUND.has(value.parent.type) || isWrapper(value.parent))) value = value.parent;
  return value;
}

/** Whether a value still says nothing but the order: a comparison of a probe, or a choice between constants. */
function isFlagFrom(file: Analysis, probe: Node, value: Node): boolean {
  for (let node = probe; node !== value && node.parent; node = node.parent) {
    const above = node.parent;
    if (
      above.type === "ConditionalExpression" &&
      ![above.consequent, above.alternate].every((arm) => arm.type === "Literal" || numberOf(file, arm) !== undefined)
    )
      return false;
    if (above.type === "CallExpression" && above.callee !== node && !saysPassThrough(nameOf(above.callee)))
      return false;
  }
  return true;
}

function returningFunction(value: Node): Node | undefined {
  const holder = value.parent;
  return holder && (holder.type === "ReturnStatement" || isFunction(holder)) ? bodyOf(value) : undefined;
}

function isExportedValue(file: Analysis, value: Node): boolean {
  const fn = returningFunction(value);
  if (fn && callOf(fn)) return false;
  const exported = fn ?? value;
  const holder = consumerOf(exported);
  if (holder.type.startsWith("Export")) return true;
  const slot = slotHolding(file, exported);
  if (slot?.kind === "variable" && slot.isExposed) return true;
  if (slot?.kind === "variable" && fn) return slot.reads.some((read) => isExportedValue(file, read));
  if (holder.type === "AssignmentExpression")
    return [holder.left, memberOf(holder.left)?.object].some((part) => part && nameOf(part) === "exports");
  if (holder.type === "Property") return isExportedValue(file, holder.parent);
  return (
    (holder.type === "MethodDefinition" || holder.type === "PropertyDefinition") &&
    holder.static &&
    isExportedValue(file, holder.parent.parent)
  );
}

function refusesToLoad(value: Node): boolean {
  const statement = statementOf(value);
  if (statement.parent?.type !== "Program") return false;
  if (statement.type === "IfStatement") return exitOf(statement.consequent) !== undefined;
  return value.type === "CallExpression" && saysAssertion(nameOf(value.callee));
}

/** The variable or field that takes a value, or the table that takes a number as an entry. */
function slotTaking(file: Analysis, value: Node): Slot | undefined {
  const method = methodOf(value);
  if (method?.name === "push" || method?.name === "fill")
    return slotHolding(file, value) ?? slotOf(file, method.object);
  if (storageOf(file, value).kind !== "number") return slotHolding(file, value);
  const holder = consumerOf(value);
  if (holder.type === "AssignmentExpression" && isElement(holder.left)) return slotOf(file, holder.left.object);
  const callback = returningFunction(value);
  const table = callback ? consumerOf(callback) : holder.type === "ArrayExpression" ? holder : undefined;
  if (!table || !(isCall(table) || table === holder)) return slotHolding(file, value);
  return slotHolding(file, consumerOf(table).type === "NewExpression" ? consumerOf(table) : enclosingValue(table));
}

/** The reads of whatever takes its value from, or is decided by, an expression that involves a probe. */
function derivedReads(file: Analysis, value: Node): (readonly Node[])[] {
  const holder = value.parent;
  const isDecision = holder?.type === "IfStatement" || holder?.type === "SwitchStatement";
  const decided = isDecision ? between(nodeIndex(file).operations, ...holder.range).slice(0, 32) : [];
  const values = [value, ...decided.flatMap((node) => (node.type === "AssignmentExpression" ? [node.right] : []))];
  const reads = values.map((each): readonly Node[] => slotTaking(file, each)?.reads ?? []);
  const fn = bodyOf(value);
  if (!isFunction(fn)) return reads;
  const results = isGetter(fn) ? (slotHolding(file, fn)?.reads ?? []) : callersOf(file, fn).calls;
  const mayDependOnIt = isDecision || returningFunction(value) !== undefined || holder?.type === "ExpressionStatement";
  return mayDependOnIt && (returningFunction(value) !== undefined || fn.range[1] - fn.range[0] < 600)
    ? [...reads, results]
    : reads;
}

/** Whether a view is a host-order probe, or is made or used in code that a probe governs. */
export function isGoverned(file: Analysis, view: ViewCall): boolean {
  const { regions, coversModule, probeViews } = awarenessOf(file);
  if (regions.size === 0) return false;
  if (coversModule || probeViews.has(viewsSharing(file, view))) return true;
  const { touches, escapes } = viewUseOf(file, view.call);
  const sites = [view.call, ...touches.map(({ node }) => node)];
  return (
    sites.some((site) => isAware(file, regionOf(site))) || (escapes && handsWorkToAwareCode(file, regionOf(view.call)))
  );
}

/** Whether a probe governs the code around a node. */
export function isGovernedAt(file: Analysis, node: Node): boolean {
  const { regions, coversModule } = awarenessOf(file);
  return regions.size > 0 && (coversModule || isAware(file, regionOf(node)));
}

/** Whether a function calls aware code, directly or through one that only dispatches. */
const handsWorkToAwareCode = query(false, (file, region: Node): boolean => {
  const { regions } = awarenessOf(file);
  const calledBy = (fn: Node): Node[] =>
    between(nodeIndex(file).calls, ...fn.range)
      .slice(0, 64)
      .flatMap(({ callee }) => (callee.type === "Identifier" ? (functionOf(file, callee) ?? []) : []));
  return (
    isFunction(region) && calledBy(region).some((callee) => [callee, ...calledBy(callee)].some((fn) => regions.has(fn)))
  );
});

/** A function that is only ever chosen or called by aware code is governed by it too. */
const isAware = query(false, (file, region: Node): boolean => {
  if (awarenessOf(file).regions.has(region)) return true;
  if (!isFunction(region)) return false;
  const { references } = callersOf(file, region);
  if (references.length === 0) return region.type !== "FunctionDeclaration" && isAware(file, regionOf(region));
  return references.length <= 16 && references.every((reference) => awarenessOf(file).regions.has(regionOf(reference)));
});
