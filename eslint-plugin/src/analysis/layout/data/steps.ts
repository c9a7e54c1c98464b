import type { Scalar } from "../../knowledge/elements";

/** A value in terms of the bytes. Null is one that they do not give, such as a parameter's. */
export type Formula =
  | number
  | string
  | boolean
  | null
  | { bigint: string }
  | { slot: number }
  | { input: "size" }
  | { operator: string; operands: Formula[] };

/** Offsets count from the start of the record. */
interface Located {
  when: Formula;
  offset: Formula;
  size: Formula;
  isLittleEndian: Formula;
}

/** The field with this index lies here. */
export interface FieldStep extends Located {
  kind: "field";
  field: number;
}

/** A later formula needs the value that lies here. */
export interface ReadStep extends Located {
  kind: "read";
  slot: number;
  /** The last two give a size: up to a zero, or up to a byte whose top bit is clear. */
  as: Scalar["kind"] | "text" | "hex" | "uleb128" | "to zero" | "to low byte";
  isBigInt: boolean;
}

export interface LetStep {
  kind: "let";
  slot: number;
  value: Formula;
}

/** After each pass for which `repeats` holds, all variables take their `next` values at once. */
export interface LoopStep {
  kind: "loop";
  when: Formula;
  variables: { slot: number; start: Formula; next: Formula }[];
  steps: Step[];
  repeats: Formula;
}

export type Step = FieldStep | ReadStep | LetStep | LoopStep;
