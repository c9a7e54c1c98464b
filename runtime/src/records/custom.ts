import { describe } from "../describe.js";
import { checkBytes, checkCount } from "../fit.js";
import { bytesAt } from "../source.js";
import { advance, append, type Codec } from "./codec.js";
import { sharingAllowance } from "./empty-elements.js";
import { checkObject } from "./field.js";
import { variableSized } from "./from-codec.js";
import type { LengthFunction } from "./length.js";
import type { VariableField } from "./types.js";

type EarlierFields = Parameters<LengthFunction>[0];

/** Each `record` holds the earlier fields of the struct around this one, and is empty outside a struct. */
export interface VariableFieldDefinition<Value, Input = Value> {
  /** The size of the value that starts `rest`, which runs to the end of the input. */
  readonly measure: (rest: Uint8Array, record: EarlierFields) => number;
  /** `bytes` has the size that was measured, and shares the source's memory. */
  readonly decode: (bytes: Uint8Array, record: EarlierFields) => Value;
  readonly encode: (value: Input, record: EarlierFields) => Uint8Array;
}

/**
 * A field of your own whose size depends on its data. The size is checked against the input before `decode` runs,
 * and a write throws unless `measure` finds the size that `encode` gave.
 */
export function variableField<Value, Input = Value>(
  definition: VariableFieldDefinition<Value, Input>,
): VariableField<Value, Input> {
  const methods = checkObject(definition, "The definition of a field");
  const missing = ["measure", "decode", "encode"].find((name) => typeof methods[name] !== "function");
  if (missing) throw new TypeError(`The definition of a field needs a function named ${missing}`);
  const codec: Codec = {
    minSize: 0,
    decode(reading, siblings) {
      const { bytes, offset, end } = reading;
      const rest = bytesAt(bytes, offset, end - offset);
      return sharingAllowance(reading, () => {
        const size = checkCount(definition.measure(rest, siblings), `The size of the value at offset ${offset}`);
        advance(reading, size);
        return definition.decode(rest.subarray(0, size), siblings);
      });
    },
    encode(draft, value, siblings) {
      const start = draft.length;
      append(draft, checkBytes(definition.encode(value as Input, siblings)));
      const size = draft.length - start;
      // As in a read, `measure` may look at the bytes that follow.
      function check(rest: Uint8Array): void {
        const measured = definition.measure(rest, siblings);
        if (measured !== size)
          throw new RangeError(`Expected ${describe(measured)} bytes, as measure says, not ${size}`);
      }
      draft.lateChecks.push({ start, check, path: "" });
    },
  };
  return variableSized(1, codec, { kind: "custom" }) as VariableField<Value, Input>;
}
