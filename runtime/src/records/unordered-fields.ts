import * as fields from "./scalar-fields.js";
import type { UnsignedField } from "./scalar.js";
import type { BuiltInField, Unordered } from "./types.js";
import { eitherOrder } from "./unordered.js";

type Unsigned<Value> = Unordered<UnsignedField<Value>>;
type Signed<Value> = Unordered<BuiltInField<Value>>;

export const uint16: Unsigned<number> = /* @__PURE__ */ eitherOrder(fields.uint16LE, fields.uint16BE);
export const int16: Signed<number> = /* @__PURE__ */ eitherOrder(fields.int16LE, fields.int16BE);
export const uint24: Unsigned<number> = /* @__PURE__ */ eitherOrder(fields.uint24LE, fields.uint24BE);
export const int24: Signed<number> = /* @__PURE__ */ eitherOrder(fields.int24LE, fields.int24BE);
export const uint32: Unsigned<number> = /* @__PURE__ */ eitherOrder(fields.uint32LE, fields.uint32BE);
export const int32: Signed<number> = /* @__PURE__ */ eitherOrder(fields.int32LE, fields.int32BE);
export const uint40: Unsigned<number> = /* @__PURE__ */ eitherOrder(fields.uint40LE, fields.uint40BE);
export const int40: Signed<number> = /* @__PURE__ */ eitherOrder(fields.int40LE, fields.int40BE);
export const uint48: Unsigned<number> = /* @__PURE__ */ eitherOrder(fields.uint48LE, fields.uint48BE);
export const int48: Signed<number> = /* @__PURE__ */ eitherOrder(fields.int48LE, fields.int48BE);
export const uint56: Unsigned<number> = /* @__PURE__ */ eitherOrder(fields.uint56LE, fields.uint56BE);
export const int56: Signed<number> = /* @__PURE__ */ eitherOrder(fields.int56LE, fields.int56BE);
export const uint64: Unsigned<number> = /* @__PURE__ */ eitherOrder(fields.uint64LE, fields.uint64BE);
export const int64: Signed<number> = /* @__PURE__ */ eitherOrder(fields.int64LE, fields.int64BE);
export const bigUint56: Unsigned<bigint> = /* @__PURE__ */ eitherOrder(fields.bigUint56LE, fields.bigUint56BE);
export const bigInt56: Signed<bigint> = /* @__PURE__ */ eitherOrder(fields.bigInt56LE, fields.bigInt56BE);
export const bigUint64: Unsigned<bigint> = /* @__PURE__ */ eitherOrder(fields.bigUint64LE, fields.bigUint64BE);
export const bigInt64: Signed<bigint> = /* @__PURE__ */ eitherOrder(fields.bigInt64LE, fields.bigInt64BE);
export const float16: Signed<number> = /* @__PURE__ */ eitherOrder(fields.float16LE, fields.float16BE);
export const float32: Signed<number> = /* @__PURE__ */ eitherOrder(fields.float32LE, fields.float32BE);
export const float64: Signed<number> = /* @__PURE__ */ eitherOrder(fields.float64LE, fields.float64BE);
