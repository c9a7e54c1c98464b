import { describe } from "../describe.js";
import { badData, readError, unsafeInteger } from "../errors.js";
import { checkInteger } from "../fit.js";
import { uint8At } from "../scalars/indexing.js";
import type { Codec, Reading } from "./codec.js";
import { type Draft, extend } from "./draft.js";
import { variableSized } from "./from-codec.js";
import type { VariableField } from "./types.js";

// Each byte holds a group of seven bits, the lowest first, and its top bit says that another follows.
// A signed value is in two's complement. Zigzag holds the sign in the lowest bit, and `~value` for a negative one.
type Signing = "unsigned" | "signed" | "zigzag";

/** What 64 bits take. A writer may pad a small value to this length. */
const MAX_NUMBER_BYTES = 10;
/** The time to build a bigint grows with the square of its length. */
const MAX_BIGINT_BYTES = 1024;

/** Passes over one varint, and gives the offset of its last byte. */
function passVarint(reading: Reading, maxBytes: number): number {
  const { bytes, offset, end } = reading;
  for (let at = offset; at < end; at++) {
    if (at - offset === maxBytes) {
      throw badData(bytes, offset, (start) => `The varint at offset ${start} runs past ${maxBytes} bytes`);
    }
    if (uint8At(bytes, at) > 0x7f) continue;
    reading.offset = at + 1;
    return at;
  }
  const wording = (base: number) => `The input ends inside the varint at offset ${base + offset}, length ${base + end}`;
  throw readError("short-input", bytes, offset, wording);
}

function checkSafe(value: number, bytes: Uint8Array, offset: number): number {
  if (Number.isSafeInteger(value)) return value;
  throw unsafeInteger(bytes, offset);
}

function topGroup(byte: number, signing: Signing): number {
  return signing === "signed" ? (byte << 25) >> 25 : byte;
}

// Going from the top group down keeps every step exact whenever the result is a safe integer.
function decodeNumber(reading: Reading, signing: Signing): number {
  const { bytes, offset } = reading;
  const last = passVarint(reading, MAX_NUMBER_BYTES);
  const first = uint8At(bytes, offset) & 0x7f;
  let high = last === offset ? 0 : topGroup(uint8At(bytes, last), signing);
  for (let at = last - 1; at > offset; at--) high = high * 128 + (uint8At(bytes, at) & 0x7f);
  if (signing !== "zigzag")
    return last === offset ? topGroup(first, signing) : checkSafe(high * 128 + first, bytes, offset);
  const magnitude = high * 64 + (first >> 1);
  return checkSafe(first & 1 ? -magnitude - 1 : magnitude, bytes, offset);
}

function decodeBigInt(reading: Reading, signing: Signing): bigint {
  const { bytes, offset } = reading;
  const last = passVarint(reading, MAX_BIGINT_BYTES);
  let value = BigInt(topGroup(uint8At(bytes, last), signing));
  for (let at = last - 1; at >= offset; at--) value = (value << 7n) | BigInt(uint8At(bytes, at) & 0x7f);
  return signing === "zigzag" ? (value >> 1n) ^ -(value & 1n) : value;
}

/** `rest` is what lies above the group, of which only 0 and -1 matter. Gives whether the group was the last. */
function putGroup(draft: Draft, group: number, rest: number, signing: Signing): boolean {
  const isLast = rest === (signing === "signed" && group & 0x40 ? -1 : 0);
  const at = extend(draft, 1);
  draft.bytes[at] = isLast ? group : group | 0x80;
  return isLast;
}

function checkSign(value: number | bigint, signing: Signing): void {
  if (signing === "unsigned" && value < 0)
    throw new RangeError(`${describe(value)} does not fit in an unsigned varint`);
}

function encodeNumber(draft: Draft, value: number, signing: Signing): void {
  checkSign(checkInteger(value, 64, "signed"), signing);
  // Doubling could leave the safe range, so zigzag's first group is put together apart.
  const folded = value < 0 ? -value - 1 : value;
  let group = signing === "zigzag" ? ((folded & 0x3f) << 1) | Number(value < 0) : value & 0x7f;
  let rest = Math.floor(signing === "zigzag" ? folded / 64 : value / 128);
  while (!putGroup(draft, group, rest, signing)) {
    group = rest & 0x7f;
    rest = Math.floor(rest / 128);
  }
}

function encodeBigInt(draft: Draft, value: unknown, signing: Signing): void {
  if (typeof value !== "bigint") throw new TypeError(`Expected a bigint, not ${describe(value)}`);
  checkSign(value, signing);
  let rest = signing === "zigzag" ? (value << 1n) ^ (value < 0n ? -1n : 0n) : value;
  for (let count = 0; count < MAX_BIGINT_BYTES; count++) {
    const group = Number(rest & 0x7fn);
    rest >>= 7n;
    if (putGroup(draft, group, Number(rest), signing)) return;
  }
  throw new RangeError(`The value does not fit in a varint of ${MAX_BIGINT_BYTES} bytes`);
}

function varint<Value>(
  signing: Signing,
  maxSize: number,
  decode: (reading: Reading, signing: Signing) => Value,
  encode: (draft: Draft, value: Value, signing: Signing) => void,
): VariableField<Value> {
  const codec: Codec = {
    minSize: 1,
    decode: (reading) => decode(reading, signing),
    encode(draft, value) {
      encode(draft, value as Value, signing);
    },
  };
  const isBigInt = maxSize === MAX_BIGINT_BYTES;
  return variableSized(1, codec, { kind: "varint", isBigInt, maxSize }) as VariableField<Value>;
}

export const uleb128: VariableField<number> = /* @__PURE__ */ varint(
  "unsigned",
  MAX_NUMBER_BYTES,
  decodeNumber,
  encodeNumber,
);
export const sleb128: VariableField<number> = /* @__PURE__ */ varint(
  "signed",
  MAX_NUMBER_BYTES,
  decodeNumber,
  encodeNumber,
);
export const zigzag: VariableField<number> = /* @__PURE__ */ varint(
  "zigzag",
  MAX_NUMBER_BYTES,
  decodeNumber,
  encodeNumber,
);
export const bigUleb128: VariableField<bigint> = /* @__PURE__ */ varint(
  "unsigned",
  MAX_BIGINT_BYTES,
  decodeBigInt,
  encodeBigInt,
);
export const bigSleb128: VariableField<bigint> = /* @__PURE__ */ varint(
  "signed",
  MAX_BIGINT_BYTES,
  decodeBigInt,
  encodeBigInt,
);
export const bigZigzag: VariableField<bigint> = /* @__PURE__ */ varint(
  "zigzag",
  MAX_BIGINT_BYTES,
  decodeBigInt,
  encodeBigInt,
);
