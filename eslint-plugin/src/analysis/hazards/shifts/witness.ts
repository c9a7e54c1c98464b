import { applyOperator, exponentOf } from "../../graph/operators";

/** A larger count would make a number too long to print. */
const MAX_SHOWN_COUNT = 255;

/** The first of some operands on which a shift differs from a shift of unlimited width. */
export function shiftWitness(operator: string, count: number, operands: (number | undefined)[]): string {
  for (const operand of Math.abs(count) > MAX_SHOWN_COUNT ? [] : operands) {
    if (operand === undefined || !Number.isInteger(operand)) continue;
    const value = BigInt(operand);
    const exact = operator === "<<" ? value << BigInt(count) : value >> BigInt(count);
    // A mask that fills the word is meant to lose what is shifted out of it.
    const meant = operator === "<<" && (operand | 0) === -1 ? BigInt.asIntN(32, exact) : exact;
    const actual = BigInt(applyOperator(operator, operand, count) ?? 0);
    if (actual !== meant) return `\`${short(value)} ${operator} ${count}\` gives ${actual}, not ${short(meant)}`;
  }
  return `a count is taken modulo 32`;
}

function short(value: bigint): string {
  const exponent = value > 2n ** 64n ? exponentOf(value) : undefined;
  return exponent === undefined ? String(value) : `2 ** ${exponent}`;
}
