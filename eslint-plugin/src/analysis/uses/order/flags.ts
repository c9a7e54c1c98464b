import { groupBy, isDefined } from "../../collections";
import { type Analysis, perFile, query } from "../../file";
import type { Basis } from "../../knowledge/basis";
import type { Order } from "../../knowledge/elements";
import { slotOf } from "../../program/fields";
import { argumentsFor } from "../../program/functions";
import type { Slot } from "../../program/slots";
import { type Call, consumerOf, type FunctionNode, isCall, nameOf, type Node, unwrap } from "../../syntax/ast";
import { parameterPattern, parametersOf } from "../../syntax/declarations";
import { comparisonOf } from "../../syntax/operations";
import { scalarAccessOf, wideAccessesIn } from "../../graph/accessors";
import { constantOf } from "../../values/numbers/constants";
import { summaryOfCallee } from "../../values/summaries/calls";
import { orderOfFirstArm } from "./chosen-order";
import { functionsIn, namesFlag, opposite, orderWhenTrue } from "./named-order";

/** Only this many reads of one flag are looked at. */
const MAX_READS = 64;

/** A place where a flag decides an order: a call that takes it, or a branch on it. */
export interface FlagUse {
  node: Node;
  /** The flag as it is spelt there, without any `!`. */
  read: Node;
  whenTrue?: Order;
  basis: Basis;
}

/** A variable, parameter or field that holds a byte order. */
export interface OrderFlag {
  slot: Slot;
  uses: FlagUse[];
  /** Undefined for a flag that may not be a boolean, such as `byteOrder`. */
  whenTrue?: Order;
  basis: Basis;
}

/** The flag that a slot holds, going by what it is used for, or else by its name. */
export const flagIn = query(undefined, (file, slot: Slot): OrderFlag | undefined => {
  const uses = slot.reads
    .slice(0, MAX_READS)
    .map((read) => useOf(file, read))
    .filter(isDefined);
  const proven = uses.find(({ basis }) => basis === "proof");
  if (proven) return { slot, uses, whenTrue: proven.whenTrue, basis: "proof" };
  const whenTrue = orderWhenTrue(slot.name) ?? uses[0]?.whenTrue;
  return uses.length > 0 || namesFlag(slot.name) ? { slot, uses, whenTrue, basis: "hint" } : undefined;
});

/** The flag that an expression names, with or without `!`. */
export function flagNamedBy(file: Analysis, node: Node): OrderFlag | undefined {
  const plain = unwrap(node);
  if (plain.type === "UnaryExpression" && plain.operator === "!") return flagNamedBy(file, plain.argument);
  const slot = slotOf(file, plain);
  return slot && flagIn(file, slot);
}

function useOf(file: Analysis, read: Node, value = read, isNegated = false): FlagUse | undefined {
  const node = consumerOf(value);
  if (node.type === "UnaryExpression") return node.operator === "!" ? useOf(file, read, node, !isNegated) : undefined;
  const taken = isCall(node) ? argumentMeaning(file, node, value) : testMeaning(file, node, value);
  if (!taken) return undefined;
  const { whenTrue, basis } = taken;
  return { node, read, basis, whenTrue: whenTrue && isNegated ? opposite(whenTrue) : whenTrue };
}

type Meaning = Pick<OrderFlag, "whenTrue" | "basis">;

function argumentMeaning(file: Analysis, call: Call, value: Node): Meaning | undefined {
  const parameter = flagParameterOf(file, call);
  const argument = parameter && call.arguments[parameter.index];
  return argument && unwrap(argument) === value ? parameter : undefined;
}

function testMeaning(file: Analysis, branch: Node, value: Node): Meaning | undefined {
  const isTest = "test" in branch && branch.test && unwrap(branch.test) === value;
  const whenTrue = isTest ? orderOfFirstArm(file, branch) : undefined;
  return whenTrue && { whenTrue, basis: "proof" };
}

/** Where a function takes its byte order. */
export interface FlagParameter extends Meaning {
  index: number;
  /** Whether its default is worked out at run time, as `little = this.little` is. */
  hasOwnDefault?: boolean;
}

/** The order parameter of what a call calls: a DataView's method, or a function that hands it on to one. */
export function flagParameterOf(file: Analysis, call: Call): FlagParameter | undefined {
  const access = scalarAccessOf(file, call);
  if (access) return access.flagKind && { index: access.direction === "read" ? 1 : 2, whenTrue: "LE", basis: "proof" };
  if (call.arguments.some(({ type }) => type === "SpreadElement")) return undefined;
  return summaryOfCallee(file, call, flagParameterIn);
}

/** `little ?? this.little`, or a comparison with `undefined`. */
function isTestedForAbsence(read: Node): boolean {
  const user = consumerOf(read);
  if (user.type === "LogicalExpression") return user.operator !== "&&";
  return user.type === "UnaryExpression"
    ? user.operator === "typeof"
    : nameOf(comparisonOf(read)?.other ?? user) === "undefined";
}

const flagParameterIn = query(undefined, (file, fn: FunctionNode): FlagParameter | undefined => {
  const found = parametersOf(fn).flatMap((parameter, index): FlagParameter[] => {
    const flag = flagNamedBy(file, parameterPattern(parameter));
    if (!flag) return [];
    const isReplaced = flag.slot.writes.length > 1 || flag.slot.reads.some(isTestedForAbsence);
    const hasOwnDefault = isReplaced || (parameter.type === "AssignmentPattern" && !constantOf(file, parameter.right));
    return [{ index, hasOwnDefault, whenTrue: flag.whenTrue, basis: flag.basis }];
  });
  // A function with two orders converts from one to the other.
  return found.length === 1 ? found[0] : undefined;
});

/** The flags of a file, and the expressions that are passed where one is taken. */
const flagsAndArguments = perFile((file) => {
  const passed = wideAccessesIn(file).flatMap(({ flag, flagKind }) => (flag && flagKind === "variable" ? [flag] : []));
  const named = functionsIn(file).flatMap(({ params }) => params.filter(isNamedAsFlag).map(parameterPattern));
  const flags = new Set([...passed, ...named].map((node) => flagNamedBy(file, node)).filter(isDefined));
  // The set grows while it is walked, and so reaches the callers' own callers.
  for (const { slot, whenTrue } of flags) {
    const parameter = slot.writes[0]?.parameter;
    for (const argument of parameter ? argumentsFor(file, parameter).values : []) {
      if (constantOf(file, argument)) continue;
      if (whenTrue) passed.push(argument);
      const flag = flagNamedBy(file, argument);
      if (flag) flags.add(flag);
    }
  }
  return { flags: [...flags], passed };
});

/** The flags that reach a DataView, and the parameters that are named as flags. */
export function flagsIn(file: Analysis): readonly OrderFlag[] {
  return flagsAndArguments(file).flags;
}

/** The expressions, other than constants, that are passed as a boolean flag. */
export function flagArgumentsIn(file: Analysis): readonly Node[] {
  return flagsAndArguments(file).passed;
}

function isNamedAsFlag(parameter: Node): boolean {
  const name = parameterPattern(parameter);
  return name.type === "Identifier" && namesFlag(name.name);
}

/** The functions that are given a flag, as a parameter or as a property of one. */
export const flagsByFunction = perFile((file) =>
  groupBy(flagsIn(file), ({ slot }) => {
    const name = slot.kind === "parameter" ? slot.declaration : undefined;
    return name && file.sourceCode.getScope(name).variableScope.block;
  }),
);
