import * as reads from "../scalars/read.js";
import * as writes from "../scalars/write.js";
import type { BuiltInField } from "./types.js";
import { bigSigned, bigUnsigned, float, signed, unsigned, type UnsignedField } from "./scalar.js";

export const uint8: UnsignedField<number> = /* @__PURE__ */ unsigned(8, "BE", reads.readUint8, writes.writeUint8);
export const int8: BuiltInField<number> = /* @__PURE__ */ signed(8, "BE", reads.readInt8, writes.writeInt8);
export const uint16LE: UnsignedField<number> = /* @__PURE__ */ unsigned(
  16,
  "LE",
  reads.readUint16LE,
  writes.writeUint16LE,
);
export const uint16BE: UnsignedField<number> = /* @__PURE__ */ unsigned(
  16,
  "BE",
  reads.readUint16BE,
  writes.writeUint16BE,
);
export const int16LE: BuiltInField<number> = /* @__PURE__ */ signed(16, "LE", reads.readInt16LE, writes.writeInt16LE);
export const int16BE: BuiltInField<number> = /* @__PURE__ */ signed(16, "BE", reads.readInt16BE, writes.writeInt16BE);
export const uint24LE: UnsignedField<number> = /* @__PURE__ */ unsigned(
  24,
  "LE",
  reads.readUint24LE,
  writes.writeUint24LE,
);
export const uint24BE: UnsignedField<number> = /* @__PURE__ */ unsigned(
  24,
  "BE",
  reads.readUint24BE,
  writes.writeUint24BE,
);
export const int24LE: BuiltInField<number> = /* @__PURE__ */ signed(24, "LE", reads.readInt24LE, writes.writeInt24LE);
export const int24BE: BuiltInField<number> = /* @__PURE__ */ signed(24, "BE", reads.readInt24BE, writes.writeInt24BE);
export const uint32LE: UnsignedField<number> = /* @__PURE__ */ unsigned(
  32,
  "LE",
  reads.readUint32LE,
  writes.writeUint32LE,
);
export const uint32BE: UnsignedField<number> = /* @__PURE__ */ unsigned(
  32,
  "BE",
  reads.readUint32BE,
  writes.writeUint32BE,
);
export const int32LE: BuiltInField<number> = /* @__PURE__ */ signed(32, "LE", reads.readInt32LE, writes.writeInt32LE);
export const int32BE: BuiltInField<number> = /* @__PURE__ */ signed(32, "BE", reads.readInt32BE, writes.writeInt32BE);
export const uint40LE: UnsignedField<number> = /* @__PURE__ */ unsigned(
  40,
  "LE",
  reads.readUint40LE,
  writes.writeUint40LE,
);
export const uint40BE: UnsignedField<number> = /* @__PURE__ */ unsigned(
  40,
  "BE",
  reads.readUint40BE,
  writes.writeUint40BE,
);
export const int40LE: BuiltInField<number> = /* @__PURE__ */ signed(40, "LE", reads.readInt40LE, writes.writeInt40LE);
export const int40BE: BuiltInField<number> = /* @__PURE__ */ signed(40, "BE", reads.readInt40BE, writes.writeInt40BE);
export const uint48LE: UnsignedField<number> = /* @__PURE__ */ unsigned(
  48,
  "LE",
  reads.readUint48LE,
  writes.writeUint48LE,
);
export const uint48BE: UnsignedField<number> = /* @__PURE__ */ unsigned(
  48,
  "BE",
  reads.readUint48BE,
  writes.writeUint48BE,
);
export const int48LE: BuiltInField<number> = /* @__PURE__ */ signed(48, "LE", reads.readInt48LE, writes.writeInt48LE);
export const int48BE: BuiltInField<number> = /* @__PURE__ */ signed(48, "BE", reads.readInt48BE, writes.writeInt48BE);
export const uint56LE: UnsignedField<number> = /* @__PURE__ */ unsigned(
  56,
  "LE",
  reads.readUint56LE,
  writes.writeUint56LE,
);
export const uint56BE: UnsignedField<number> = /* @__PURE__ */ unsigned(
  56,
  "BE",
  reads.readUint56BE,
  writes.writeUint56BE,
);
export const int56LE: BuiltInField<number> = /* @__PURE__ */ signed(56, "LE", reads.readInt56LE, writes.writeInt56LE);
export const int56BE: BuiltInField<number> = /* @__PURE__ */ signed(56, "BE", reads.readInt56BE, writes.writeInt56BE);
export const uint64LE: UnsignedField<number> = /* @__PURE__ */ unsigned(
  64,
  "LE",
  reads.readUint64LE,
  writes.writeUint64LE,
);
export const uint64BE: UnsignedField<number> = /* @__PURE__ */ unsigned(
  64,
  "BE",
  reads.readUint64BE,
  writes.writeUint64BE,
);
export const int64LE: BuiltInField<number> = /* @__PURE__ */ signed(64, "LE", reads.readInt64LE, writes.writeInt64LE);
export const int64BE: BuiltInField<number> = /* @__PURE__ */ signed(64, "BE", reads.readInt64BE, writes.writeInt64BE);
export const bigUint56LE: UnsignedField<bigint> = /* @__PURE__ */ bigUnsigned(
  56,
  "LE",
  reads.readBigUint56LE,
  writes.writeBigUint56LE,
);
export const bigUint56BE: UnsignedField<bigint> = /* @__PURE__ */ bigUnsigned(
  56,
  "BE",
  reads.readBigUint56BE,
  writes.writeBigUint56BE,
);
export const bigInt56LE: BuiltInField<bigint> = /* @__PURE__ */ bigSigned(
  56,
  "LE",
  reads.readBigInt56LE,
  writes.writeBigInt56LE,
);
export const bigInt56BE: BuiltInField<bigint> = /* @__PURE__ */ bigSigned(
  56,
  "BE",
  reads.readBigInt56BE,
  writes.writeBigInt56BE,
);
export const bigUint64LE: UnsignedField<bigint> = /* @__PURE__ */ bigUnsigned(
  64,
  "LE",
  reads.readBigUint64LE,
  writes.writeBigUint64LE,
);
export const bigUint64BE: UnsignedField<bigint> = /* @__PURE__ */ bigUnsigned(
  64,
  "BE",
  reads.readBigUint64BE,
  writes.writeBigUint64BE,
);
export const bigInt64LE: BuiltInField<bigint> = /* @__PURE__ */ bigSigned(
  64,
  "LE",
  reads.readBigInt64LE,
  writes.writeBigInt64LE,
);
export const bigInt64BE: BuiltInField<bigint> = /* @__PURE__ */ bigSigned(
  64,
  "BE",
  reads.readBigInt64BE,
  writes.writeBigInt64BE,
);
export const float16LE: BuiltInField<number> = /* @__PURE__ */ float(
  16,
  "LE",
  reads.readFloat16LE,
  writes.writeFloat16LE,
);
export const float16BE: BuiltInField<number> = /* @__PURE__ */ float(
  16,
  "BE",
  reads.readFloat16BE,
  writes.writeFloat16BE,
);
export const float32LE: BuiltInField<number> = /* @__PURE__ */ float(
  32,
  "LE",
  reads.readFloat32LE,
  writes.writeFloat32LE,
);
export const float32BE: BuiltInField<number> = /* @__PURE__ */ float(
  32,
  "BE",
  reads.readFloat32BE,
  writes.writeFloat32BE,
);
export const float64LE: BuiltInField<number> = /* @__PURE__ */ float(
  64,
  "LE",
  reads.readFloat64LE,
  writes.writeFloat64LE,
);
export const float64BE: BuiltInField<number> = /* @__PURE__ */ float(
  64,
  "BE",
  reads.readFloat64BE,
  writes.writeFloat64BE,
);
