import { type Analysis, perFile } from "../file";
import { UINT32 } from "../integers/integer";
import { originOf } from "../program/reaching";
import { contains, type Node, unwrap } from "../syntax/ast";
import { nodeIndex } from "../syntax/node-index";
import { type Operation, operationOf } from "../syntax/operations";
import { mayHaveWideValues } from "../syntax/signs-in-text";
import { demandedBits } from "../uses/demand";
import { maskSpan } from "../values/bits/terms";
import { numberOf, numericOf } from "../values/numbers/constants";
import { valueGiven } from "../values/numbers/examples";
import { integerOf } from "../values/numbers/integer-of";
import type { Hazard } from "./hazard";
import { shiftHazardsIn } from "./shift-hazards";

/** A mask with bits above the 32 that `&` keeps. */
export interface WideMask extends Hazard<"wideMask"> {
  operation: Operation;
  /** The run of ones in the mask, where it is the right operand and has just one. */
  span?: { low: number; high: number };
}

export const wideMasksIn = perFile((file): WideMask[] =>
  mayHaveWideValues(file) ? nodeIndex(file).placing.mask.flatMap((node) => wideMask(file, node) ?? []) : [],
);

function wideMask(file: Analysis, node: Node): WideMask | undefined {
  const operation = operationOf(node);
  if (!operation) return undefined;
  const { left, right } = operation;
  const [value, amount] = numberOf(file, right) === undefined ? [right, left] : [left, right];
  const mask = numericOf(file, amount);
  if (typeof mask !== "number" || mask <= UINT32.max || !Number.isInteger(mask)) return undefined;
  if (numberOf(file, value) !== undefined || isShiftedPastWord(file, node)) return undefined;
  // A mask that has a low word still gives that word rightly.
  if (mask >>> 0 !== 0 && (demandedBits(file, node) <= 32 || integerOf(file, value).max <= UINT32.max))
    return undefined;

  const bits = BigInt(mask);
  const high = bits >> 32n;
  const input = Number((high & -high) << 32n);
  const actual = valueGiven(file, node, new Map([[value, input]]));
  if (actual === undefined || followsShiftHazard(file, value)) return undefined;
  return {
    kind: "wideMask",
    node,
    basis: "proof",
    label: "cut to 32 bits",
    witness: `${input} gives ${actual}, not ${input}`,
    data: { bits: bits.toString(2).length },
    operation,
    span: amount === right && BigInt.asUintN(53, bits) === bits ? maskSpan(bits, true) : undefined,
  };
}

/** In `(x & 0xff00000000) >> 32` the count is reported, and that is the same mistake. */
function isShiftedPastWord(file: Analysis, node: Node): boolean {
  return shiftHazardsIn(file).some(({ shift }) => unwrap(shift.left) === node);
}

function followsShiftHazard(file: Analysis, value: Node): boolean {
  return shiftHazardsIn(file).some(({ node }) => contains(originOf(file, value), node));
}
