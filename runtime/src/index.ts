export * from "./arrays/construct.js";
export * from "./arrays/read.js";
export * from "./arrays/shared.js";
export { type TypedArray } from "./arrays/types.js";
export * from "./arrays/write.js";
export * from "./conversion.js";
export { ByteReader } from "./cursors/reader.js";
export { ByteWriter } from "./cursors/writer.js";
export { type ReadError, type ReadErrorCode } from "./errors.js";
export { type ByteOrder, hostOrder } from "./order.js";
export { array } from "./records/array.js";
export { type BitOrder, bits, type BitWidths } from "./records/bits.js";
export { bytes, type BytesOptions } from "./records/bytes.js";
export { choice, type TagFunction } from "./records/choice.js";
export { variableField, type VariableFieldDefinition } from "./records/custom.js";
export { alignTo, magic, padding } from "./records/fillers.js";
export {
  type AdjustedLength,
  type Length,
  type LengthFunction,
  type LengthPrefix,
  type ToEnd,
  toEnd,
  type Until,
  until,
} from "./records/length.js";
export * from "./records/scalar-fields.js";
export { type UnsignedField } from "./records/scalar.js";
export { sized } from "./records/sized.js";
export { cstring, text } from "./records/strings.js";
export {
  type DependentStruct,
  type RecordFields,
  type Struct,
  type StructFields,
  type StructMembers,
  type StructOptions,
  type UnorderedStruct,
  type VariableStruct,
} from "./records/struct-types.js";
export { struct } from "./records/struct.js";
export { type Unlisted } from "./records/tagged-types.js";
export {
  type AnyField,
  type Composite,
  type CursorField,
  type DependentField,
  type DerivedFiller,
  type Field,
  type FieldType,
  type Filler,
  type InputOf,
  type Unordered,
  type ValueOf,
  type VariableField,
  type Viewable,
} from "./records/types.js";
export * from "./records/unordered-fields.js";
export { eitherOrder } from "./records/unordered.js";
export * from "./records/varints.js";
export { type Selection } from "./records/varying-types.js";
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
export { type Chunks } from "./streams/chunks.js";
export { readStream, type StreamOptions } from "./streams/read-stream.js";
export { type TextEncoding } from "./text.js";
