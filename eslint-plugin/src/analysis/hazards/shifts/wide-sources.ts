import { type Analysis, query } from "../../file";
import { slotOf } from "../../program/fields";
import { globalNameOf } from "../../program/externals";
import { argumentsFor } from "../../program/functions";
import type { Slot } from "../../program/slots";
import { type Node, unwrap } from "../../syntax/ast";
import { BITWISE, comparisonOf, operationOf } from "../../syntax/operations";
import { BUILT_INS, isClock } from "../../values/numbers/built-ins";
import { numberOf } from "../../values/numbers/constants";

const MAX_SOURCES = 16;

/** Whether a clock, or a constant over 32 bits, feeds or limits a value. It rules out most values without asking their number. */
export const hasWideSource = query(false, (file, wrapped: Node): boolean => {
  const node = unwrap(wrapped);
  const operation = operationOf(node);
  if (operation && BITWISE.has(operation.operator)) return false;
  const constant = numberOf(file, node);
  if (constant !== undefined) return Math.abs(constant) >= 2 ** 32;
  if (operation) return operation.operator === "**" || anyIsWide(file, [operation.left, operation.right]);
  if (node.type === "ConditionalExpression") return anyIsWide(file, [node.consequent, node.alternate]);
  if (node.type === "CallExpression")
    return (
      isClock(file, node) || (BUILT_INS.has(globalNameOf(file, node.callee) ?? "") && anyIsWide(file, node.arguments))
    );
  const slot = slotOf(file, node);
  return slot !== undefined && mayHoldWide(file, slot);
});

function anyIsWide(file: Analysis, nodes: readonly Node[]): boolean {
  return nodes.slice(0, MAX_SOURCES).some((node) => hasWideSource(file, node));
}

const mayHoldWide = query(false, (file, { reads, writes }: Slot): boolean => {
  if (writes.length > MAX_SOURCES) return false;
  const isLimit = (read: Node): boolean => (numberOf(file, comparisonOf(read)?.other) ?? 0) >= 2 ** 32 - 1;
  return (
    reads.some(isLimit) ||
    writes.some(({ value, parameter }) =>
      anyIsWide(file, value ? [value] : parameter ? argumentsFor(file, parameter).values : []),
    )
  );
});
