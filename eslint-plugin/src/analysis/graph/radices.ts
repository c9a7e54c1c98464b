import { type Analysis, perFile } from "../file";
import { CONSTANT_NAME } from "../knowledge/hints/readers";
import { variableSlot } from "../program/slots";
import { nameOf, type Node, unwrap } from "../syntax/ast";
import { placingOperations } from "../syntax/node-index";
import { bodiesAround } from "./bodies";
import { operationsAt } from "./search";
import type { Body, Operation } from "./values";

// Most products and quotients are ordinary arithmetic, which is not worth a graph. A match here proves nothing.

const MIN_RADIX = 128;

/** A power, or a constant that is a large power of two or one short of it. */
function mayBeRadix(file: Analysis, wrapped: Node, isNamed = false): boolean {
  const node = unwrap(wrapped);
  switch (node.type) {
    case "Literal": {
      const value = Number(node.value);
      return value >= MIN_RADIX && [value, value + 1].map(Math.log2).some(Number.isInteger);
    }
    case "BinaryExpression":
      return node.operator === "**" || node.operator === "<<" || mayBeRadix(file, node.left, isNamed);
    case "CallExpression":
      return nameOf(node.callee) === "pow" || nameOf(node.callee) === "BigInt";
    default: {
      const definition = node.type === "Identifier" ? variableSlot(file, node)?.writes[0]?.value : undefined;
      return definition ? !isNamed && mayBeRadix(file, definition, true) : CONSTANT_NAME.test(nameOf(node) ?? "");
    }
  }
}

function scalingsBy(file: Analysis, wanted: string): Node[] {
  return placingOperations(file, "scale").filter(
    ({ operator, left, right }) =>
      operator.startsWith(wanted) && (mayBeRadix(file, right) || (wanted === "*" && mayBeRadix(file, left))),
  );
}

function shiftsBy(file: Analysis, wanted: string): Node[] {
  return placingOperations(file, "shift").filter(({ operator }) => operator.startsWith(wanted));
}

/** The graphs that shift something up, or multiply it by what may be a radix. */
export const bodiesPlacingBits = perFile((file): Body[] =>
  bodiesAround(file, [...shiftsBy(file, "<<"), ...scalingsBy(file, "*")]),
);

/** The graphs that shift something down, or divide it by what may be a radix. */
export const bodiesTakingBits = perFile((file): Body[] =>
  bodiesAround(file, [...shiftsBy(file, ">>"), ...scalingsBy(file, "/")]),
);

/** Each product and quotient that may be by a radix. */
export function radixScalingsIn(file: Analysis): Operation[] {
  return operationsAt(file, [...scalingsBy(file, "*"), ...scalingsBy(file, "/")]);
}
