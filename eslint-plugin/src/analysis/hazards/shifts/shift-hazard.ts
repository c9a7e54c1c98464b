import type { Operation } from "../../graph/values";
import type { Hazard } from "../hazard";

type ShiftKind = "count" | "reachableCount" | "lostBits" | "truncated" | "wideSplit" | "signedShift";

/** A single shift that gives a wrong value. */
export interface ShiftHazard extends Hazard<ShiftKind> {
  shift: Operation;
  /** The count that goes wrong. */
  count: number;
  /** For a split: each of its shifts. */
  steps?: readonly Operation[];
}
