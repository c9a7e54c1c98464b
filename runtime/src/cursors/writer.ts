import { checkBigInteger, checkBytes, checkCount, checkFloat, checkInteger } from "../fit.js";
import { type ByteOrder, isLittleEndian } from "../order.js";
import { withCapacity } from "../records/draft.js";
import { checkField, isFixed } from "../records/field.js";
import { cstring } from "../records/strings.js";
import type { CursorField, Filler, InputOf, Unordered, VariableField } from "../records/types.js";
import { lendOrder } from "../records/unordered.js";
import { bigSleb128, bigUleb128, bigZigzag, sleb128, uleb128, zigzag } from "../records/varints.js";
import { checkedWidth, writeBigInt } from "../scalars/any-width.js";
import { encodeFloat16 } from "../scalars/float16.js";
import { putInt16, putInt32 } from "../scalars/indexing.js";
import { putInt24, setBigInt56, setWideInteger } from "../scalars/odd-widths.js";
import { setBigInt64, setFloat32, setFloat64 } from "../scalars/words.js";
import { encodeText, type TextEncoding } from "../text.js";
import type { NewArray } from "../arrays/types.js";
import { checkSeek, distanceToBoundary } from "./position.js";

/** Grows as needed. A call that throws leaves the bytes, the length and the position as they were. */
export class ByteWriter {
  /** Holds only zeros past `#length`. `#claim` may replace it, so read it after that call. */
  #bytes: Uint8Array;
  #littleEndian: boolean;
  #offset = 0;
  #length = 0;

  constructor(order: ByteOrder, initialCapacity = 64) {
    this.#littleEndian = isLittleEndian(order);
    this.#bytes = new Uint8Array(checkCount(initialCapacity, "The initial capacity"));
  }

  get order(): ByteOrder {
    return this.#littleEndian ? "LE" : "BE";
  }

  set order(order: ByteOrder) {
    this.#littleEndian = isLittleEndian(order);
  }

  get offset(): number {
    return this.#offset;
  }

  get length(): number {
    return this.#length;
  }

  /** A copy of all that was written, which spans its whole buffer. */
  toBytes(): NewArray<"Uint8"> {
    return this.#bytes.slice(0, this.#length);
  }

  seek(offset: number): void {
    this.#offset = checkSeek(offset, this.#length);
  }

  /** Passes over bytes that are already written, and adds zeros past the end. */
  skip(byteLength: number): void {
    this.#claim(checkCount(byteLength, "The number of bytes to skip"));
  }

  align(boundary: number): void {
    this.#claim(distanceToBoundary(this.#offset, boundary));
  }

  writeUint8(value: number): void {
    this.#putInteger(checkInteger(value, 8, "unsigned"), 1);
  }

  writeInt8(value: number): void {
    this.#putInteger(checkInteger(value, 8, "signed"), 1);
  }

  writeUint16(value: number): void {
    this.#putInteger(checkInteger(value, 16, "unsigned"), 2);
  }

  writeInt16(value: number): void {
    this.#putInteger(checkInteger(value, 16, "signed"), 2);
  }

  writeUint24(value: number): void {
    this.#putInteger(checkInteger(value, 24, "unsigned"), 3);
  }

  writeInt24(value: number): void {
    this.#putInteger(checkInteger(value, 24, "signed"), 3);
  }

  writeUint32(value: number): void {
    this.#putInteger(checkInteger(value, 32, "unsigned"), 4);
  }

  writeInt32(value: number): void {
    this.#putInteger(checkInteger(value, 32, "signed"), 4);
  }

  writeUint40(value: number): void {
    this.#putInteger(checkInteger(value, 40, "unsigned"), 5);
  }

  writeInt40(value: number): void {
    this.#putInteger(checkInteger(value, 40, "signed"), 5);
  }

  writeUint48(value: number): void {
    this.#putInteger(checkInteger(value, 48, "unsigned"), 6);
  }

  writeInt48(value: number): void {
    this.#putInteger(checkInteger(value, 48, "signed"), 6);
  }

  writeUint56(value: number): void {
    this.#putInteger(checkInteger(value, 56, "unsigned"), 7);
  }

  writeInt56(value: number): void {
    this.#putInteger(checkInteger(value, 56, "signed"), 7);
  }

  writeUint64(value: number): void {
    this.#putInteger(checkInteger(value, 64, "unsigned"), 8);
  }

  writeInt64(value: number): void {
    this.#putInteger(checkInteger(value, 64, "signed"), 8);
  }

  writeBigUint56(value: bigint): void {
    this.#putBigInteger(checkBigInteger(value, 56, "unsigned"), 7);
  }

  writeBigInt56(value: bigint): void {
    this.#putBigInteger(checkBigInteger(value, 56, "signed"), 7);
  }

  writeBigUint64(value: bigint): void {
    this.#putBigInteger(checkBigInteger(value, 64, "unsigned"), 8);
  }

  writeBigInt64(value: bigint): void {
    this.#putBigInteger(checkBigInteger(value, 64, "signed"), 8);
  }

  writeFloat16(value: number): void {
    this.#putInteger(encodeFloat16(checkFloat(value, 16)), 2);
  }

  writeFloat32(value: number): void {
    checkFloat(value, 32);
    const start = this.#claim(4);
    setFloat32(this.#bytes, start, value, this.#littleEndian);
  }

  writeFloat64(value: number): void {
    checkFloat(value, 64);
    const start = this.#claim(8);
    setFloat64(this.#bytes, start, value, this.#littleEndian);
  }

  writeUint(value: number, byteLength: number): void {
    this.#putInteger(checkInteger(value, checkedWidth(byteLength) * 8, "unsigned"), byteLength);
  }

  writeInt(value: number, byteLength: number): void {
    this.#putInteger(checkInteger(value, checkedWidth(byteLength) * 8, "signed"), byteLength);
  }

  writeBigUint(value: bigint, byteLength: number): void {
    this.#putBigInteger(checkBigInteger(value, checkCount(byteLength, "The byte length") * 8, "unsigned"), byteLength);
  }

  writeBigInt(value: bigint, byteLength: number): void {
    this.#putBigInteger(checkBigInteger(value, checkCount(byteLength, "The byte length") * 8, "signed"), byteLength);
  }

  writeUleb128(value: number): void {
    this.write(uleb128, value);
  }

  writeSleb128(value: number): void {
    this.write(sleb128, value);
  }

  writeZigzag(value: number): void {
    this.write(zigzag, value);
  }

  writeBigUleb128(value: bigint): void {
    this.write(bigUleb128, value);
  }

  writeBigSleb128(value: bigint): void {
    this.write(bigSleb128, value);
  }

  writeBigZigzag(value: bigint): void {
    this.write(bigZigzag, value);
  }

  writeBytes(bytes: Uint8Array): void {
    const start = this.#claim(checkBytes(bytes).length);
    this.#bytes.set(bytes, start);
  }

  /** Writes no length and no terminator. */
  writeText(text: string, encoding: TextEncoding = "utf-8"): void {
    this.writeBytes(encodeText(text, encoding));
  }

  /** Writes the NUL too. */
  writeCString(text: string, encoding: TextEncoding = "utf-8"): void {
    this.write(cstring(encoding), text);
  }

  /** A field with no byte order of its own takes the writer's. */
  write(type: Filler | Unordered<Filler>): void;
  write<Type extends CursorField>(type: Type, value: InputOf<Type>): void;
  write(type: CursorField, value?: unknown): void {
    const field = lendOrder(checkField(type, "The type to write"), this.order);
    if (isFixed(field)) {
      this.#reserve(this.#offset + field.size);
      field.write(this.#bytes, this.#offset, value);
      this.#claim(field.size);
    } else {
      this.writeBytes((field as VariableField).encode(value));
    }
  }

  #putInteger(value: number, size: number): void {
    const start = this.#claim(size);
    if (size === 1) this.#bytes[start] = value;
    else if (size === 2) putInt16(this.#bytes, start, value, this.#littleEndian);
    else if (size === 3) putInt24(this.#bytes, start, value, this.#littleEndian);
    else if (size === 4) putInt32(this.#bytes, start, value, this.#littleEndian);
    else setWideInteger(this.#bytes, start, value, size, this.#littleEndian);
  }

  #putBigInteger(value: bigint, size: number): void {
    const start = this.#claim(size);
    if (size === 7) setBigInt56(this.#bytes, start, value, this.#littleEndian);
    else if (size === 8) setBigInt64(this.#bytes, start, value, this.#littleEndian);
    else writeBigInt(this.#bytes, start, value, size, this.order);
  }

  #claim(size: number): number {
    const start = this.#offset;
    const end = start + size;
    this.#reserve(end);
    this.#offset = end;
    if (end > this.#length) this.#length = end;
    return start;
  }

  #reserve(capacity: number): void {
    if (capacity > this.#bytes.length) this.#bytes = withCapacity(this.#bytes, capacity);
  }
}
