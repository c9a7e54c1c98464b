import { describe } from "../describe.js";
import { fromUserCode, type ReadErrorCode } from "../errors.js";
import { checkBytes, checkCount } from "../fit.js";
import { bytesAt } from "../source.js";
import { advance, type Codec, type Reading } from "./codec.js";
import { append } from "./draft.js";
import { sharingAllowance } from "./empty-elements.js";
import { checkObject } from "./field.js";
import { variableSized } from "./from-codec.js";
import type { EarlierFields } from "./length.js";
import { checkWhenWritten, type Siblings } from "./scope.js";
import type { VariableField } from "./types.js";

/** Each `record` holds the earlier fields of the structs around this one, and is empty outside any. */
export interface VariableFieldDefinition<Value, Input = Value> {
  /** The size of the value that starts `rest`, which runs to the end of the input or of the region. */
  readonly measure: (rest: Uint8Array, record: EarlierFields) => number;
  /** `bytes` has the size that was measured, and shares the source's memory. */
  readonly decode: (bytes: Uint8Array, record: EarlierFields) => Value;
  readonly encode: (value: Input, record: EarlierFields) => Uint8Array;
}

/** The fields, the cursors and the scalar helpers all say so where `measure` has read past the end. */
function codeOfMeasuring(error: unknown): ReadErrorCode {
  const { code, message } = (error ?? {}) as { code?: unknown; message?: unknown };
  const isShort = code === undefined ? String(message).startsWith("Out of range: ") : code === "short-input";
  return isShort ? "short-input" : "bad-data";
}

function decodeOwn<Value>(
  definition: VariableFieldDefinition<Value, never>,
  reading: Reading,
  siblings: Siblings,
): Value {
  const { bytes, offset, end } = reading;
  const rest = bytesAt(bytes, offset, end - offset);
  let size: number;
  try {
    size = checkCount(definition.measure(rest, siblings), `The size of the value at offset ${offset}`);
  } catch (error) {
    throw fromUserCode(error, bytes, offset, rest.length === 0 ? "short-input" : codeOfMeasuring(error));
  }
  advance(reading, size);
  try {
    return definition.decode(rest.subarray(0, size), siblings);
  } catch (error) {
    throw fromUserCode(error, bytes, offset);
  }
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
    seesAll: true,
    decode: (reading, siblings) => sharingAllowance(reading, () => decodeOwn(definition, reading, siblings)),
    encode(draft, value, siblings) {
      const start = draft.length;
      append(draft, checkBytes(definition.encode(value as Input, siblings)));
      const size = draft.length - start;
      // As in a read, `measure` may look at the bytes that follow.
      checkWhenWritten(draft, start, siblings, (known, rest) => {
        const measured = definition.measure(rest, known);
        if (measured !== size)
          throw new RangeError(`Expected ${describe(measured)} bytes, as measure says, not ${size}`);
      });
    },
  };
  const measure = (rest: Uint8Array, siblings: Siblings) => definition.measure(rest, siblings);
  return variableSized(1, codec, { kind: "custom", measure }) as VariableField<Value, Input>;
}
