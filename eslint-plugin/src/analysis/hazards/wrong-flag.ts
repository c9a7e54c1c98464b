import { isDefined } from "../collections";
import { accessAt } from "../facts/accesses";
import { originsOf } from "../facts/flow";
import type { Analysis } from "../file";
import { accessOf, type ScalarAccess, wideAccessesIn } from "../graph/accessors";
import { isSame } from "../graph/equality";
import { storageOfValue } from "../graph/kinds/storage";
import { operationOf, unaryOf } from "../graph/match";
import { namesOf, textOf } from "../graph/names";
import { constantOf, ownConstantOf, plain } from "../graph/plain";
import { defaultsToTrueIn } from "../graph/search";
import { signatureAt, sitesOf } from "../graph/sites";
import type { Call, Value } from "../graph/values";
import { bodiesWithFlags, flagParameterOf, flagsIn, meaningOf } from "../intent/order-flags";
import { orderWhenTrue } from "../intent/order-names";
import type { Order } from "../knowledge/elements";
import { BIG_ENDIAN_TEXT } from "../knowledge/hints/order";
import { DATA_VIEW_METHODS, dataViewMethodFor } from "../knowledge/platform/accessors";
import type { Node } from "../syntax/ast";
import { type Hazard, onePerNode } from "./hazard";
import { reversedOne } from "./order-witness";

export type WrongFlag =
  | (Hazard<"string"> & { access: ScalarAccess; order: Order })
  | (Hazard<"misplaced"> & { call: Call })
  | Hazard<"alwaysTrue">
  /** `node` is a default that also replaces `false`. */
  | Hazard<"neverFalse">;

export function wrongFlagsIn(file: Analysis): WrongFlag[] {
  const named = defaultsToTrueIn(file).filter((each) => [each, each.left].flatMap(namesOf).some(orderWhenTrue));
  const passed = [...flagsIn(file).values()].flatMap((uses) => uses.filter(({ whenTrue }) => whenTrue));
  const origins = new Set([...new Set(passed.map(({ flag }) => flag))].flatMap((flag) => originsOf(flag).origins));
  const found = [
    ...wideAccessesIn(file).map(wrongArgument),
    ...[...named, ...origins].map(neverFalse),
    ...bodiesWithFlags(file).flatMap(({ calls }) => calls.map(onePlaceEarly)),
  ];
  return onePerNode(found.filter(isDefined));
}

function wrongArgument(access: ScalarAccess): WrongFlag | undefined {
  const { flag, isLittle, flagKind, basis, made } = access;
  if (!flag || !isLittle || flagKind === "constant") return undefined;
  if (flagKind === "misplaced") return misplaced(made, made.argNodes.indexOf(flag));
  const common = { node: flag, label: "wrong flag", data: { flag: textOf(access, flag) } };
  if (flagKind === "string") {
    const order = BIG_ENDIAN_TEXT.test(String(constantOf(isLittle)?.value)) ? "BE" : "LE";
    return { ...common, kind: "string", access, order };
  }
  // A wrapper may well take an object of options.
  if (basis !== "proof" || !isAlwaysTrue(plain(isLittle))) return undefined;
  return { ...common, kind: "alwaysTrue", witness: reversedOne(access.scalar, access.direction, "BE") };
}

/** An object, or a function that is not called. */
function isAlwaysTrue(value: Value): boolean {
  return value.kind === "fields" || (value.kind === "unknown" && value.fn !== undefined);
}

function isTruthy(value: Value): boolean {
  return Boolean(ownConstantOf(value)?.value);
}

function neverFalse(value: Value): WrongFlag | undefined {
  const node = defaultOverFalse(value);
  return node && { kind: "neverFalse", node, label: "wrong flag", data: { flag: textOf(value, node) } };
}

/** `flag || true`, `flag ? flag : true`, or the test of `if (!flag) flag = true`. */
function defaultOverFalse(value: Value): Node | undefined {
  const or = operationOf(value, "||");
  if (or) return isTruthy(or.right) && !ownConstantOf(or.left) ? or.node : undefined;
  if (value.kind !== "choice") return undefined;
  const { test, yes, no } = value;
  if (isSame(test, yes) && isTruthy(no)) return value.node;
  const flag = unaryOf(test, "!")?.operand;
  if (!flag || !isSame(flag, no) || !isTruthy(yes)) return undefined;
  return flag.uses.map(({ by }) => unaryOf(by, "!")).findLast((not) => not && not.id < value.id)?.node;
}

/** A call whose last argument is a flag that is taken for the offset or the value, since one before it was left out. */
function onePlaceEarly(call: Call): WrongFlag | undefined {
  const index = call.args.findLastIndex(({ kind }) => kind !== "constant");
  const flag = call.args[index];
  if (flag?.kind !== "input" || !meaningOf(flag)?.whenTrue) return undefined;
  const [access, parameter] = [accessAt(call), flagParameterOf(call)];
  const isLeftOut = sitesOf(call, parameter?.index).some((site) => site.index !== undefined && !site.argument);
  if (access && parameter?.index === index + 1 && isLeftOut) {
    const isTakenAsNumber = access.basis === "proof" || sitesOf(call, index).length > 1 || !accessOf(call);
    const isMoved = isSame(access.written ?? access.position, flag);
    return isTakenAsNumber && isMoved ? misplaced(call, index) : undefined;
  }
  return index === 1 && standsInForReader(call) ? misplaced(call, index) : undefined;
}

/** A function that is named as a DataView's method, and is given one. */
function standsInForReader({ name, args: [view, ...others], receiver }: Call): boolean {
  if (!view || receiver || others.length !== 1 || DATA_VIEW_METHODS.get(name)?.direction !== "read") return false;
  return storageOfValue(view).kind === "dataview";
}

function misplaced(call: Call, index: number): WrongFlag | undefined {
  const [site, flag] = [sitesOf(call, index).findLast(({ argument }) => argument), call.args[index]];
  if (!site?.argument || !flag) return undefined;
  const access = accessOf(call);
  const isWrite = accessAt(call)?.direction === "write";
  const operands = `${access ? "" : "view, "}offset, ${isWrite ? "value, " : ""}littleEndian`;
  const signature =
    signatureAt(call.at.body.file, site) ?? `${access ? dataViewMethodFor(access) : call.name}(${operands})`;
  const role = isWrite && index > 0 ? "value" : "offset";
  const known = constantOf(flag);
  const data = { flag: textOf(call, site.argument), role, number: known ? Number(known.value) : "0 or 1", signature };
  return { kind: "misplaced", node: site.argument, call, label: "wrong flag", data };
}
