import { advance, append, type Codec } from "./codec.js";
import type { RunForm } from "./form.js";
import { variableSized } from "./from-codec.js";
import { checkExtent, type Extent, needsOf } from "./length.js";
import type { VariableField } from "./types.js";

/** Bytes, counted by the siblings or running to the end, that stand for one value. */
export function runOfBytes(
  extent: Extent,
  alignment: number,
  take: RunForm["take"],
  toBytes: (value: never) => Uint8Array,
): VariableField {
  const codec: Codec = {
    minSize: 0,
    ...needsOf(extent),
    decode(reading, siblings) {
      const { bytes, offset, end } = reading;
      advance(reading, extent.kind === "counted" ? extent.countIn(siblings, offset) : end - offset);
      return take(bytes, offset, reading.offset);
    },
    encode(draft, value, siblings) {
      const encoded = toBytes(value as never);
      checkExtent(extent, encoded.length, "bytes", siblings, draft.length);
      append(draft, encoded);
    },
  };
  return variableSized(alignment, codec, { kind: "run", extent, take });
}
