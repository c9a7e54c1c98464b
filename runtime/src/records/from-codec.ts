import { checkedWriteOffset } from "../source.js";
import { type Codec, encodeAlone, fixedDecoder, putEncoded, startReading } from "./codec.js";
import { type Form, withForm } from "./form.js";
import { checkStandsAlone, NO_SIBLINGS } from "./scope.js";
import type { Composite, VariableField, Viewable } from "./types.js";

/** `encode` must add exactly `size` bytes. */
export function fixedComposite(
  { size, alignment, read, view }: Omit<Viewable, "write">,
  { encode, emptyElements }: Pick<Codec, "encode" | "emptyElements">,
  form: Form,
): Composite {
  const codec = { minSize: size, emptyElements, decode: fixedDecoder(size, read), encode };
  const field: Composite = {
    size,
    alignment,
    read,
    write(target, offset, value) {
      return putEncoded(target, checkedWriteOffset(target, offset, size), encodeAlone(codec, value));
    },
    encode: (value) => encodeAlone(codec, value),
    view,
  };
  return withForm(field, { ...form, codec });
}

export function variableSized(alignment: number, codec: Codec, form: Form): VariableField {
  const { sizedBy, selectedBy = [], decode } = codec;
  function encode(value: unknown) {
    checkStandsAlone(codec);
    return encodeAlone(codec, value);
  }
  const field: VariableField = {
    size: undefined,
    alignment,
    variableSize: true,
    ...(sizedBy && { sizedBy, selectedBy }),
    read(source, offset) {
      checkStandsAlone(codec);
      return decode(startReading(source, offset), NO_SIBLINGS);
    },
    write: (target, offset, value) => putEncoded(target, offset, encode(value)),
    encode,
  };
  return withForm(field, { ...form, codec });
}
