export * from "./arrays/read.js";
export * from "./arrays/shared.js";
export { type TypedArray } from "./arrays/types.js";
export * from "./arrays/write.js";
export * from "./conversion.js";
export { ByteReader } from "./cursors/reader.js";
export { ByteWriter } from "./cursors/writer.js";
export { type ByteOrder, hostOrder } from "./order.js";
export { array } from "./records/array.js";
export { type BitOrder, bits, type BitWidths } from "./records/bits.js";
export { bytes, text } from "./records/bytes.js";
export { type AnyField, type Field, type Filler, type InputOf, type ValueOf, type Viewable } from "./records/field.js";
export { magic, padding } from "./records/fillers.js";
export * from "./records/scalar-fields.js";
export { type UnsignedField } from "./records/scalar.js";
export { type Struct, struct, type StructFields, type StructOptions } from "./records/struct.js";
export {
  readBigInt,
  readBigUint,
  readInt,
  readUint,
  writeBigInt,
  writeBigUint,
  writeInt,
  writeUint,
} from "./scalars/any-width.js";
export * from "./scalars/data-view.js";
export { joinWords } from "./scalars/join.js";
export * from "./scalars/read.js";
export * from "./scalars/write.js";
export { type ByteSource, type ScalarSource, type ScalarTarget } from "./source.js";
export { type TextEncoding } from "./text.js";
