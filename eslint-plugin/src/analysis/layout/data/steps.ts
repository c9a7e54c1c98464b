import type { Scalar } from "../../knowledge/elements";

/** A value in terms of the bytes. Null is one that they do not give. A slot is an index into the record's `formulas`. */
export type Formula = number | string | boolean | null | { slot: number };

/** One value of the graph, as plain data. `loop` is the slot of the loop on whose passes it may differ. */
export type Definition = { loop?: number | undefined } &
  /**
   * The graph's operators, and these: "?" chooses by its first operand, "assumed" holds unless the bytes say otherwise,
   * "size" is the number of bytes from the start of the record, and "nothing" is `undefined`.
   */
  (
    | { kind: "operation" | "call"; operator: string; operands: Formula[] }
    | ReadDefinition
    /** A value from the caller, which the user may give by its name. */
    | { kind: "given"; name: string; otherwise: Formula }
    | { kind: "variable"; start: Formula; next: Formula }
    | LoopDefinition
  );

/** Offsets count from the start of the record. */
export interface Located {
  offset: Formula;
  size: Formula;
  isLittleEndian: Formula;
}

export interface ReadDefinition extends Located {
  kind: "read";
  /** The last two give a size: up to a zero, or up to a byte whose top bit is clear. */
  as: Scalar["kind"] | "text" | "uleb128" | "to zero" | "to low byte";
  isBigInt: boolean;
  encoding?: string | undefined;
}

/** After each pass for which `repeats` holds, all variables take their `next` values at once. */
export interface LoopDefinition {
  kind: "loop";
  variables: number[];
  repeats: Formula;
  line: number;
}

/** The field with this index lies here. */
export interface FieldStep extends Located {
  kind: "field";
  field: number;
  when: Formula;
  /** Whether the code goes on to give it its name. */
  named?: Formula;
  /** What the code makes of it under that name. */
  decoded?: Formula;
  /** The loop on each pass of which that is worked out. */
  decodedIn?: number | undefined;
  /** The slot from which `decoded` has the field's own value, and how many bits up it has it. */
  raw?: { slot: number; shift: number; isBigInt: boolean };
}

export interface LoopStep {
  kind: "loop";
  slot: number;
  when: Formula;
  steps: Step[];
}

/** The code throws here, or with a `reason`, goes on in code that is not followed. */
interface StopStep {
  kind: "stop";
  when: Formula;
  line: number;
  reason?: string | undefined;
}

export type Step = FieldStep | LoopStep | StopStep;
