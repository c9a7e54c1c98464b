import { countUpTo, groupBy, isDefined, only } from "../../collections";
import { type Analysis, cached, perFile } from "../../file";
import { isVisibleAt } from "../../program/scopes";
import {
  bodyOf,
  type Call,
  closest,
  contains,
  isCall,
  isCondition,
  isFunction,
  memberOf,
  type Node,
  statementOf,
} from "../../syntax/ast";
import { exitOf, unconditionalRegion } from "../../syntax/control-flow";
import { comparisonOf } from "../../syntax/operations";
import { storageOf } from "../../values/kinds/storage";
import { scalarAccessOf } from "../../graph/accessors";
import { type Identity, identityOf } from "../../values/memory/places";
import { constantOf } from "../../values/numbers/constants";
import { flagParameterOf, flagsByFunction, flagsIn, type FlagUse, type OrderFlag } from "./flags";

/** How many of the nearest earlier uses of a flag are looked at. */
const MAX_EARLIER = 16;

/** A flag that decides the order of the data which a call handles. */
export interface FlagInForce {
  flag: OrderFlag;
  /** The flag, spelt as it can be at the call. */
  read: Node;
  /** Its uses on the same data, in source order. */
  uses: readonly FlagUse[];
}

/** What a call works on: its view, or for a helper its first argument that may be one, or its receiver. */
export const dataOf = cached((file, call: Call): Identity | undefined => {
  const target = scalarAccessOf(file, call)?.target ?? dataArgumentOf(file, call) ?? memberOf(call.callee)?.object;
  return target && identityOf(file, target);
});

function dataArgumentOf(file: Analysis, call: Call): Node | undefined {
  return call.arguments
    .slice(0, flagParameterOf(file, call)?.index)
    .find((argument) => !constantOf(file, argument) && storageOf(file, argument).kind !== "number");
}

interface Use extends FlagUse {
  flag: OrderFlag;
}

const usesByData = perFile((file) => {
  const uses = flagsIn(file).flatMap((flag) => flag.uses.map((use): Use => ({ ...use, flag })));
  uses.sort((a, b) => a.node.range[0] - b.node.range[0]);
  return groupBy(uses, ({ node }) => (isCall(node) ? dataOf(file, node) : undefined));
});

export function flagInForce(file: Analysis, call: Call): FlagInForce | undefined {
  const data = dataOf(file, call);
  const uses = (data && usesByData(file).get(data)) ?? [];
  const found = usedJustBefore(file, call, uses) ?? givenToFunction(file, call, uses) ?? keptInField(file, call, uses);
  if (!found || isDecidedAt(found.flag, call) || !isVisibleAt(file, found.read, call)) return undefined;
  return { ...found, uses: found.flag.uses.filter(({ node }) => !isCall(node) || dataOf(file, node) === data) };
}

type Found = Pick<FlagInForce, "flag" | "read">;

/** The flag has always been used on this data by the time that the call runs. */
function usedJustBefore(file: Analysis, call: Call, uses: readonly Use[]): Found | undefined {
  const before = countUpTo(uses, call.range[0], ({ node }) => node.range[0]);
  return uses
    .slice(Math.max(0, before - MAX_EARLIER), before)
    .findLast(({ node }) => bodyOf(node) === bodyOf(call) && contains(unconditionalRegion(file, node), call));
}

/** A function around the call is told the order, and does not keep it for some other data. */
function givenToFunction(file: Analysis, call: Call, uses: readonly Use[]): Found | undefined {
  let fn = closest(call, isFunction);
  while (fn && !flagsByFunction(file).has(fn)) fn = closest(fn, isFunction);
  const flag = fn && only(flagsByFunction(file).get(fn));
  const read = flag?.slot.declaration;
  if (!flag || !read) return undefined;
  const { reads } = flag.slot;
  const isForThisData =
    uses.slice(0, MAX_EARLIER).some((use) => use.flag === flag) || flag.uses.some(({ node }) => !isCall(node));
  const isOnlyTested = !scalarAccessOf(file, call) && reads.every(isCondition);
  return reads.length === 0 || isForThisData || isOnlyTested ? { flag, read } : undefined;
}

/** The object keeps the order, and this function is not the one that finds it out. */
function keptInField(file: Analysis, call: Call, uses: readonly Use[]): Found | undefined {
  const [use] = uses;
  const takesData = scalarAccessOf(file, call) !== undefined || dataArgumentOf(file, call) !== undefined;
  if (use?.flag.slot.kind !== "field" || !takesData || !flagParameterOf(file, call)?.whenTrue) return undefined;
  return use.flag.slot.writes.some(({ site }) => bodyOf(site) === bodyOf(call)) ? undefined : use;
}

/** Whether the call is part of working the flag out, or runs for only one of its values. */
function isDecidedAt({ slot }: OrderFlag, call: Call): boolean {
  if (slot.writes.some(({ site }) => contains(site, call))) return true;
  return slot.reads
    .slice(0, MAX_EARLIER * 4)
    .map(branchOn)
    .filter(isDefined)
    .some((branch) => contains(branch, call) || leavesBefore(branch, call));
}

/** The `if`, `switch`, ternary or `&&` that tests a value. */
function branchOn(read: Node): Node | undefined {
  const statement = statementOf(read);
  if (statement.type === "IfStatement" || statement.type === "SwitchStatement") {
    const isTested = isCondition(read) || comparisonOf(read) !== undefined || read.parent === statement;
    if (isTested) return statement;
  }
  const isChoice = (node: Node): node is Node =>
    node.type === "ConditionalExpression" || node.type === "LogicalExpression";
  const choice = isCondition(read) || comparisonOf(read) ? closest(read, isChoice) : undefined;
  return choice && contains(statement, choice) ? choice : undefined;
}

function leavesBefore(branch: Node, call: Call): boolean {
  return (
    branch.type === "IfStatement" &&
    exitOf(branch.consequent) !== undefined &&
    branch.range[1] <= call.range[0] &&
    contains(branch.parent, call)
  );
}
