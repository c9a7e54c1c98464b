import { advance, type Codec } from "./codec.js";
import { append } from "./draft.js";
import type { RunForm } from "./form.js";
import { variableSized } from "./from-codec.js";
import { composedWithLength, countReader, countWriter, type Extent, needsOf, prefixSize } from "./length.js";
import type { FieldType } from "./types.js";

/** Bytes that stand for one value, and whose count comes from the data. */
export function runOfBytes(
  declared: Extent,
  alignment: number,
  { take, isText }: Pick<RunForm, "take" | "isText">,
  toBytes: (value: never) => Uint8Array,
): FieldType {
  return composedWithLength(declared, [], (extent) => {
    const readCount = countReader(extent);
    const writeCount = countWriter(extent, "bytes");
    const codec: Codec = {
      minSize: prefixSize(extent),
      runsToEnd: extent.kind === "toEnd",
      ...needsOf(extent),
      decode(reading, siblings) {
        const start = advance(reading, readCount(reading, siblings));
        return take(reading.bytes, start, reading.offset);
      },
      encode(draft, value, siblings) {
        const encoded = toBytes(value as never);
        writeCount(draft, encoded.length, siblings);
        append(draft, encoded);
      },
    };
    return variableSized(alignment, codec, { kind: "run", extent, take, isText });
  });
}
