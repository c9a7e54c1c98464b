// `Buffer.prototype.readInt16LE.call(bytes, at)`, where the method may have been passed in as an argument.
import type { Analysis } from "../../file";
import { scalar } from "../../knowledge/elements";
import { BUFFER_METHODS, DATA_VIEW_METHODS } from "../../knowledge/platform/accessors";
import { originOf } from "../../program/reaching";
import { memberOf, methodOf, type Node } from "../../syntax/ast";
import { stringIn } from "../../syntax/literals";
import { linearOrZero } from "../numbers/linear";
import { orderOfFlag } from "./kept-order";
import type { Transfer } from "./transfers";

/** The name of the accessor that an expression takes from a prototype. */
export function borrowedMethodOf(file: Analysis, node: Node): string | undefined {
  const member = memberOf(originOf(file, node));
  if (!member || memberOf(member.object)?.name !== "prototype") return undefined;
  return BUFFER_METHODS.has(member.name) || DATA_VIEW_METHODS.has(member.name) ? member.name : undefined;
}

export function borrowedTransfer(file: Analysis, node: Node): Transfer | undefined {
  const method = methodOf(node);
  if (method?.name !== "call") return undefined;
  // In the analysis of one call, a method that was passed in stands as its name.
  const name = borrowedMethodOf(file, method.object) ?? stringIn(originOf(file, method.object)) ?? "";
  const isOfBuffer = BUFFER_METHODS.has(name);
  const accessor = BUFFER_METHODS.get(name) ?? DATA_VIEW_METHODS.get(name);
  if (accessor?.size === undefined) return undefined;

  const { direction, kind, size, isBigInt } = accessor;
  const [target, ...operands] = method.args;
  const [value] = direction === "write" ? operands.splice(isOfBuffer ? 0 : 1, 1) : [];
  const [offset, flag] = operands;
  const order = isOfBuffer || size === 1 ? accessor.order : orderOfFlag(file, flag);
  const type = scalar(kind, size, isBigInt);
  return {
    direction,
    scalar: type,
    order,
    flag: isOfBuffer ? undefined : flag,
    target,
    offset: linearOrZero(file, offset),
    value,
    basis: "proof",
  };
}
