import { isDefined } from "../collections";
import type { Analysis } from "../file";
import { type Basis, weakest } from "../knowledge/basis";
import type { Order } from "../knowledge/elements";
import { BIG_ENDIAN_TEXT } from "../knowledge/hints/order";
import { DATA_VIEW_METHODS, dataViewMethodFor } from "../knowledge/platform/accessors";
import { slotOf } from "../program/fields";
import { functionOf, parameterFor } from "../program/functions";
import { originOf } from "../program/reaching";
import type { Slot } from "../program/slots";
import type { Write } from "../program/writes";
import { type Call, consumerOf, isCall, isFunction, nameOf, type Node, statementOf, unwrap } from "../syntax/ast";
import { parameterPattern } from "../syntax/declarations";
import { givenName } from "../syntax/names";
import { nodeIndex } from "../syntax/node-index";
import { quoted } from "../syntax/quoted";
import { spellingOf } from "../syntax/text";
import { flagArgumentsIn, flagParameterOf, flagsIn, type OrderFlag } from "../uses/order/flags";
import { orderWhenTrue } from "../uses/order/named-order";
import { provenDataView } from "../values/kinds/proofs";
import { scalarAccessOf, type ScalarAccess, wideAccessesIn } from "../graph/accessors";
import { constantOf } from "../values/numbers/constants";
import { integerOf } from "../values/numbers/integer-of";
import { type Hazard, onePerNode } from "./hazard";
import { reversedOne } from "./order-witness";

/** A flag that is given, and does not do what it seems to. */
export type WrongFlag =
  | (Hazard<"string"> & { access: ScalarAccess; order: Order })
  | Hazard<"misplaced" | "alwaysTrue">
  /** `node` is a default that also replaces `false`. */
  | Hazard<"neverFalse">;

export function wrongFlagsIn(file: Analysis): WrongFlag[] {
  const found = [
    ...wideAccessesIn(file).map((access) => wrongArgument(file, access)),
    ...flagArgumentsIn(file)
      .map((argument) => originOf(file, argument))
      .map((origin) => (swallowsFalse(file, origin) ? neverFalse(file, origin, "proof") : undefined)),
    ...nodeIndex(file).logicals.map((node) => namedDefault(file, node)),
    ...flagsIn(file).flatMap((flag) => [...overridingDefaults(file, flag), ...flagsAsOffsets(file, flag)]),
  ].filter(isDefined);
  return onePerNode(found);
}

function wrongArgument(file: Analysis, access: ScalarAccess): WrongFlag | undefined {
  const { flag, flagKind, basis } = access;
  if (!flag || flagKind === "constant") return undefined;
  const common = { node: flag, basis, label: "wrong flag", data: { flag: quoted(file, flag) } };
  if (flagKind === "misplaced") return misplaced(file, flag, access);
  if (flagKind === "string") {
    const order = BIG_ENDIAN_TEXT.test(String(constantOf(file, flag)?.value)) ? "BE" : "LE";
    return { ...common, kind: "string", access, order };
  }
  // A wrapper may well take an object of options.
  if (basis !== "proof" || !isAlwaysTrue(file, originOf(file, flag))) return undefined;
  return { ...common, kind: "alwaysTrue", witness: reversedOne(access.scalar, access.direction, "BE") };
}

/** An object, a function that is not called, a number that is never 0, or a choice between two truthy values. */
function isAlwaysTrue(file: Analysis, value: Node): boolean {
  if (value.type === "ObjectExpression" || value.type === "ArrayExpression") return true;
  if (value.type === "ConditionalExpression")
    return isTruthy(file, value.consequent) && isTruthy(file, value.alternate);
  return isFunction(value)
    ? functionOf(file, value) !== undefined
    : integerOf(file, value).min > 0 && !constantOf(file, value);
}

function isTruthy(file: Analysis, node: Node): boolean {
  return Boolean(constantOf(file, node)?.value);
}

/** `flag || true`, `flag ||= true` or `flag ? flag : true`. */
function swallowsFalse(file: Analysis, node: Node): boolean {
  if (node.type === "ConditionalExpression")
    return isTruthy(file, node.alternate) && spellingOf(file, node.test) === spellingOf(file, node.consequent);
  const isOr =
    (node.type === "LogicalExpression" && node.operator === "||") ||
    (node.type === "AssignmentExpression" && node.operator === "||=");
  return isOr && isTruthy(file, node.right) && !constantOf(file, node.left);
}

function neverFalse(file: Analysis, node: Node, basis: Basis): WrongFlag {
  return { kind: "neverFalse", node, basis, label: "wrong flag", data: { flag: quoted(file, node) } };
}

/** A default on something that is named as a flag, whose use may be in another file. */
function namedDefault(file: Analysis, node: Node): WrongFlag | undefined {
  if (node.type !== "LogicalExpression" || node.operator !== "||") return undefined;
  const isTrue = node.right.type === "Literal" ? node.right.value === true : node.right.type === "UnaryExpression";
  if (!isTrue || !(orderWhenTrue(nameOf(node.left)) ?? orderWhenTrue(givenName(node)))) return undefined;
  return swallowsFalse(file, node) ? neverFalse(file, node, "hint") : undefined;
}

/** The writes of a flag that turn `false` into `true`. */
function overridingDefaults(file: Analysis, { slot, whenTrue, basis }: OrderFlag): WrongFlag[] {
  if (!whenTrue) return [];
  return slot.writes.flatMap((write) => {
    const node = [write.site, write.value && unwrap(write.value)].find((each) => each && swallowsFalse(file, each));
    const found = node ?? guardAgainstFalse(file, slot, write);
    return found ? [neverFalse(file, found, basis)] : [];
  });
}

/** The test of `if (!flag) flag = true`. */
function guardAgainstFalse(file: Analysis, slot: Slot, { site, value }: Write): Node | undefined {
  if (!value || !isTruthy(file, value)) return undefined;
  const statement = statementOf(site);
  const arm =
    statement.parent?.type === "BlockStatement" && statement.parent.body.length === 1 ? statement.parent : statement;
  const branch = arm.parent;
  if (branch?.type !== "IfStatement" || branch.consequent !== arm || branch.alternate) return undefined;
  const { test } = branch;
  return test.type === "UnaryExpression" && test.operator === "!" && slotOf(file, test.argument) === slot
    ? test
    : undefined;
}

function misplaced(file: Analysis, flag: Node, access: ScalarAccess): WrongFlag {
  const method = dataViewMethodFor(access);
  const parameters = access.direction === "read" ? "offset, littleEndian" : "offset, value, littleEndian";
  const role = flag === access.offset ? "offset" : "value";
  return takenAs(file, flag, role, `${method}(${parameters})`, access.basis);
}

function takenAs(file: Analysis, node: Node, role: string, signature: string, basis: Basis): WrongFlag {
  const constant = constantOf(file, node);
  const number = constant ? String(Number(constant.value)) : "0 or 1";
  return {
    kind: "misplaced",
    node,
    basis,
    label: "wrong flag",
    data: { flag: quoted(file, node), role, number, signature },
  };
}

/** The calls that get a flag one place early, because an argument before it was left out. */
function flagsAsOffsets(file: Analysis, { slot, whenTrue, basis }: OrderFlag): WrongFlag[] {
  if (!whenTrue) return [];
  return slot.reads.flatMap((read) => {
    const call = consumerOf(read);
    const found = isCall(call) && call.arguments.at(-1) === read ? tooEarly(file, call, read) : undefined;
    return found ? [{ ...found, basis: weakest(basis, found.basis) }] : [];
  });
}

function tooEarly(file: Analysis, call: Call, flag: Node): WrongFlag | undefined {
  const access = scalarAccessOf(file, call);
  if (access)
    return access.flagKind === "omitted" && access.basis === "proof" ? misplaced(file, flag, access) : undefined;
  const fn = functionOf(file, call.callee);
  const name = nameOf(call.callee) ?? "";
  if (fn) {
    const isOneShort = flagParameterOf(file, call)?.index === call.arguments.length;
    const signature = `${name}(${fn.params.map((parameter) => nameOf(parameterPattern(parameter)) ?? "…").join(", ")})`;
    return isOneShort && isOffset(file, parameterFor(file, call, flag))
      ? takenAs(file, flag, "offset", signature, "proof")
      : undefined;
  }
  // A function that is named as a DataView's method, and is given one, stands in for that method.
  const [view, offset] = call.arguments;
  const isStandIn = DATA_VIEW_METHODS.get(name)?.direction === "read" && view && provenDataView(file, view);
  return isStandIn && offset === flag
    ? takenAs(file, flag, "offset", `${name}(view, offset, littleEndian)`, "hint")
    : undefined;
}

function isOffset(file: Analysis, parameter: Slot | undefined): boolean {
  return parameter?.reads.some((read) => scalarAccessOf(file, consumerOf(read))?.offset === read) ?? false;
}
