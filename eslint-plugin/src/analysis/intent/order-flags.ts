import { groupBy, isDefined, only } from "../collections";
import { accessesOf, isWide } from "../facts/accesses";
import { originsOf } from "../facts/flow";
import type { Identity } from "../facts/identity";
import { bytesAfter, placeOf } from "../facts/places";
import { type Analysis, perFile, query } from "../file";
import { accessOf, wideAccessesIn } from "../graph/accessors";
import { bodyOfFunction } from "../graph/bodies";
import { slotBehind } from "../graph/definitions";
import { keyOf } from "../graph/equality";
import { branchOf, guardsSince } from "../graph/guards";
import { operationsOn, sliceOf, unaryOf } from "../graph/match";
import { namesOf } from "../graph/names";
import { isUnset, ownConstantOf, plain } from "../graph/plain";
import { bodiesCallingBody, parametersNamed } from "../graph/search";
import { askCallee } from "../graph/summaries";
import type { Access, Body, Call, Point, Value } from "../graph/values";
import type { Basis } from "../knowledge/basis";
import { opposite, type Order } from "../knowledge/elements";
import { mentionsOrder } from "../knowledge/hints/order";
import type { FunctionNode, Node } from "../syntax/ast";
import { namesFlag, orderWhenTrue } from "./order-names";

interface Meaning {
  /** Undefined for a flag that may not be a boolean, such as `byteOrder`. */
  readonly whenTrue: Order | undefined;
  readonly basis: Basis;
}

/** A place where a value decides an order: a call that takes it, or a branch on it. */
export interface FlagUse extends Meaning {
  /** The flag, and how it is spelt there, both without any `!`. */
  readonly flag: Value;
  readonly node: Node;
  readonly at: Point;
  readonly call: Call | undefined;
}

/** Where a function takes its byte order. */
interface FlagParameter extends Meaning {
  readonly index: number;
  /** Whether its default is worked out at run time, as `little = this.little` is. */
  readonly hasOwnDefault?: boolean;
}

/** The order parameter of what a call calls: a DataView's method, or a function that hands it on to one. */
export function flagParameterOf(call: Call): FlagParameter | undefined {
  const access = accessOf(call);
  if (access) return access.flagKind && { index: access.direction === "read" ? 1 : 2, whenTrue: "LE", basis: "proof" };
  return askCallee(call, flagParameterIn);
}

const flagParameterIn = query(undefined, (file, fn: FunctionNode): FlagParameter | undefined => {
  const body = bodyOfFunction(file, fn);
  const found = (body.node === fn ? body.parameters : []).flatMap((parameter, index) => {
    const meaning = meaningOf(parameter);
    const fallback = body.defaults[index];
    const hasOwnDefault = (fallback !== undefined && !ownConstantOf(fallback)) || isTestedForAbsence(parameter);
    return meaning ? { index, hasOwnDefault, whenTrue: meaning.whenTrue, basis: meaning.basis } : [];
  });
  // A function with two orders converts from one to the other.
  return only(found);
});

/** `little ?? this.little`, or a comparison with `undefined`. */
function isTestedForAbsence(flag: Value): boolean {
  const hasFallback = operationsOn(flag).some(
    ({ operator, other }) => ["??", "||"].includes(operator) || isUnset(other),
  );
  return hasFallback || flag.uses.some(({ by }) => unaryOf(by, "typeof"));
}

/** What a value means as a flag, going by what its body uses it for, or else by its name. */
export function meaningOf(value: Value): Meaning | undefined {
  const isPassedOn = value.uses.some(({ role, by }) => role === "argument" || role === "test" || unaryOf(by, "!"));
  const uses = isPassedOn ? flagUsesOf(value.at.body).filter(({ flag }) => flag === value) : [];
  const name = namesOf(value).find(namesFlag);
  const named = name === undefined ? undefined : ({ whenTrue: orderWhenTrue(name), basis: "hint" } as const);
  return uses.find(({ basis }) => basis === "proof") ?? named ?? uses[0];
}

function flagUsesOf(body: Body): FlagUse[] {
  return usesInBody(body.file, body);
}

const usesInBody = query([], (_, body: Body): FlagUse[] => [
  ...body.calls.map(useByCall).filter(isDefined),
  ...branchesOnOrderIn(body.file, body),
]);

function useByCall(call: Call): FlagUse | undefined {
  const parameter = call.args.some(mayBeFlag) ? flagParameterOf(call) : undefined;
  const [flag, node] = [call.args[parameter?.index ?? -1], call.argNodes[parameter?.index ?? -1]];
  if (!parameter || !flag || !node || ownConstantOf(flag)) return undefined;
  return withoutNegation({ flag, node, at: call.at, call, whenTrue: parameter.whenTrue, basis: parameter.basis });
}

/** Asking about a callee may take reading an import, which a constant or a sum is not worth. */
function mayBeFlag(argument: Value): boolean {
  return (
    argument.kind !== "constant" && (argument.kind !== "operation" || !["+", "-", "*"].includes(argument.operator))
  );
}

function withoutNegation(use: FlagUse): FlagUse {
  const not = unaryOf(use.flag, "!");
  // `const littleEndian = !bigEndian` is a flag in its own right.
  const isRenamed = not?.uses.some(({ holder }) => holder?.slot?.kind === "variable" && mentionsOrder(holder.name));
  if (!not || isRenamed) return { ...use, flag: plain(use.flag) };
  const whenTrue = use.whenTrue && opposite(use.whenTrue);
  return withoutNegation({ ...use, flag: not.operand, node: not.operandNode, whenTrue });
}

/** The branches whose arms start with the same access in the two orders. */
const branchesOnOrderIn = query([], (_, body: Body): FlagUse[] => {
  const ordered = mayHaveBothOrders(body) ? accessesOf(body).filter((access) => isWide(access) && access.order) : [];
  const firsts = [...groupBy(ordered, ({ at }) => branchOf(at))].map(([guard, [first]]) => ({ guard, first }));
  const byTest = groupBy(firsts, ({ guard }) => `${guard.test.id} ${guard.depth}`);
  return [...byTest.values()].flatMap((arms) => {
    const [yes, no] = [true, false].map((holds) => arms.find(({ guard }) => guard.holds === holds));
    if (!yes?.first || !no?.first || !areMirrored(yes.first, no.first)) return [];
    const { test } = yes.guard;
    const spelling = test.uses.find(
      ({ role, by, at }) => (role === "test" || unaryOf(by, "!")) && at.guard === yes.guard.outer,
    );
    const use = { flag: plain(test), node: spelling?.node ?? test.node, at: spelling?.at ?? test.at, call: undefined };
    return { ...use, whenTrue: yes.first.order, basis: "proof" } as const;
  });
});

function mayHaveBothOrders({ calls, elements }: Body): boolean {
  return [...calls, ...elements].some(({ at }) => at.guard);
}

function areMirrored(a: Access, b: Access): boolean {
  if (a.order === b.order || a.direction !== b.direction || a.size !== b.size) return false;
  return placeOf(a).offset.terms.length > 0 || bytesAfter(a, b) === 0;
}

/** Whether a point is reached only for one byte order. */
export function isInOrderBranch(at: Point): boolean {
  const flags = branchesOnOrderIn(at.body.file, at.body).map(({ flag }) => keyOf(flag));
  return valuesTestedAt(at).some((value) => flags.includes(keyOf(value)) || wordsOf(value).some(mentionsOrder));
}

/** What the branches that lead to a point look at. They see the result of a call, and not its arguments. */
export function valuesTestedAt(at: Point): Value[] {
  const tests = guardsSince(at).flatMap(({ kind, test }) => (kind === "branch" ? test : []));
  return [...tests, ...sliceOf(tests, ({ kind }) => (kind === "operation" || kind === "unary" ? undefined : []))];
}

function wordsOf(value: Value): string[] {
  const own = value.kind === "constant" ? String(value.value) : value.kind === "call" ? value.name : "";
  return [own, ...namesOf(value)];
}

/** The bodies that give a DataView a flag or have a parameter that is named as one, and those that pass them theirs. */
export const bodiesWithFlags = perFile((file): Body[] => {
  const passing = wideAccessesIn(file).filter(({ flagKind }) => flagKind === "variable");
  const bodies = new Set([...passing, ...flagParametersIn(file).map(({ value }) => value)].map(({ at }) => at.body));
  // The set grows while it is walked, and so reaches the callers' own callers.
  for (const body of bodies) {
    if (body.parameters.some(meaningOf)) for (const caller of bodiesCallingBody(body)) bodies.add(caller);
  }
  return [...bodies];
});

export const flagParametersIn = perFile((file) => parametersNamed(file, namesFlag));

/** The uses of each flag in a file. */
export const flagsIn = perFile((file: Analysis): Map<Identity, FlagUse[]> =>
  groupBy(bodiesWithFlags(file).flatMap(flagUsesOf), ({ flag }) => flagKeyOf(flag)),
);

/** The same for each read of one variable or field. */
export function flagKeyOf(flag: Value): Identity {
  return (flag.kind === "input" ? slotBehind(flag) : undefined) ?? keyOf(flag);
}

/** Whether a flag comes from code that the file does not show, which has only its name to go by. */
export function isSetByOthers(flag: Value): boolean {
  const { origins } = originsOf(flag);
  const parameters = origins.flatMap((origin) => (origin.kind === "input" && origin.parameter ? origin.at.body : []));
  if (parameters.length > 0) return parameters.every((body) => bodiesCallingBody(body).length === 0);
  return origins.every(({ kind }) => kind === "input");
}
