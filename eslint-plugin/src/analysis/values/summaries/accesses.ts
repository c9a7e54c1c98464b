import type { TSESTree } from "@typescript-eslint/utils";
import { isDefined } from "../../collections";
import { type Analysis, query } from "../../file";
import { objectOf } from "../../program/definitions/objects";
import { likelyMethodOf } from "../../program/functions";
import { parameterBehind } from "../../program/reaching";
import { type FunctionNode, memberOf, type Node } from "../../syntax/ast";
import { scalarAccessOf } from "../../graph/accessors";
import { fixed, type Linear, linearOrZero, plus, times } from "../numbers/linear";
import { constantArgumentsOf, summaryOf } from "./calls";
import { type KeptOrder, keptOrderOf, orderKeptBy } from "./kept-order";
import { mayTransfer, type Transfer, transferBy } from "./transfers";

/** A call of the program's own function or method that amounts to one read or write of a number. */
export interface HelperAccess extends Transfer {
  call: TSESTree.CallExpression;
}

/** A transfer as plain data. Each number is the index of a parameter. */
interface AccessSummary extends Pick<Transfer, "direction" | "scalar" | "order" | "basis"> {
  flag?: number;
  keptOrder?: KeptOrder;
  /** Absent where the bytes are kept in the receiver or a closure. */
  target?: number;
  /** Absent where it rests on more than the parameters, as a cursor does. */
  offset?: { constant: number; terms: { parameter: number; factor: number }[] };
  value?: number;
}

/** What `reader.u16()` or `putWord(bytes, 4, size)` does, as its body says, whichever file that is in. */
export function helperAccessOf(file: Analysis, node: Node): HelperAccess | undefined {
  return node.type === "CallExpression" ? accessOfCall(file, node) : undefined;
}

const accessOfCall = query(undefined, (file, call: TSESTree.CallExpression): HelperAccess | undefined => {
  if (call.arguments.some(({ type }) => type === "SpreadElement") || scalarAccessOf(file, call)?.basis === "proof")
    return undefined;
  const known = objectOf(file, call.callee);
  const callee = known ?? likelyMethodOf(file, call.callee);
  if (!callee) return undefined;
  const general = summaryOf(file, callee, summarise);
  const needsArguments = general
    ? lacksOrder(general)
    : call.arguments.length > 0 && summaryOf(file, callee, mayTransfer);
  const bound = needsArguments ? summaryOf(file, callee, summarise, constantArgumentsOf(file, call)) : undefined;
  // Where an offset is among the constants, only the general summary still knows which parameter it is.
  const summary =
    general && bound ? { ...general, order: bound.order, keptOrder: bound.keptOrder } : (general ?? bound);
  if (!summary) return undefined;

  const passed = (index: number | undefined): Node | undefined =>
    index === undefined ? undefined : call.arguments[index];
  const { direction, scalar, keptOrder } = summary;
  const receiver = memberOf(call.callee)?.object;
  const order = summary.order ?? (keptOrder && orderKeptBy(file, receiver ?? call.callee, keptOrder));
  return {
    call,
    direction,
    scalar,
    basis: known ? summary.basis : "hint",
    order,
    flag: order ? undefined : passed(summary.flag),
    target: summary.target === undefined ? receiver : passed(summary.target),
    offset: summary.offset?.terms.reduce(
      (sum, { parameter, factor }) => plus(sum, times(linearOrZero(file, passed(parameter)), factor)),
      fixed(summary.offset.constant),
    ),
    value: passed(summary.value),
  };
});

function lacksOrder({ scalar, order, keptOrder }: AccessSummary): boolean {
  return scalar.size > 1 && !order && !keptOrder;
}

const summarise = query(undefined, (file, fn: FunctionNode): AccessSummary | undefined => {
  const transfer = transferBy(file, fn);
  if (!transfer) return undefined;
  const indexOf = (node: Node | undefined): number | undefined => {
    const parameter = node && parameterBehind(file, node);
    return parameter?.fn === fn ? parameter.index : undefined;
  };
  const { direction, scalar, order, basis } = transfer;
  const [flag, value] = [indexOf(transfer.flag), indexOf(transfer.value)];
  const keptOrder = transfer.flag && flag === undefined ? keptOrderOf(file, transfer.flag) : undefined;
  const offset = transfer.offset && inParameters(transfer.offset, indexOf);
  return { direction, scalar, order, basis, flag, keptOrder, target: indexOf(transfer.target), offset, value };
});

function inParameters(
  { constant, unknowns }: Linear,
  indexOf: (node: Node) => number | undefined,
): AccessSummary["offset"] {
  const terms = unknowns.map(({ node, factor }) => {
    const parameter = indexOf(node);
    return parameter === undefined ? undefined : { parameter, factor };
  });
  return terms.every(isDefined) ? { constant, terms } : undefined;
}
