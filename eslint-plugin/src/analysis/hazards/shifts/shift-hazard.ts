import type { Operation } from "../../graph/values";
import type { Fixable } from "../hazard";

const LABELS = {
  count: "count wraps",
  reachableCount: "count wraps",
  lostBits: "bits lost",
  truncated: "cut to 32 bits",
  wideSplit: "cut to 32 bits",
  signedShift: "sign copied",
};

type ShiftKind = keyof typeof LABELS;

/** A single shift that gives a wrong value. */
export interface ShiftHazard extends Fixable<ShiftKind> {
  shift: Operation;
  /** The count that goes wrong. */
  count: number;
  /** For a split: each of its shifts. */
  steps?: readonly Operation[];
}

export function shiftHazard(kind: ShiftKind, shift: Operation, count: number, witness: string, data = {}): ShiftHazard {
  const named = { operator: shift.operator, count, ...data };
  return { kind, node: shift.node, basis: "proof", label: LABELS[kind], witness, data: named, shift, count };
}
