import { offsetToRead, readError, unsafeInteger } from "../errors.js";
import { checkCount } from "../fit.js";
import { type ByteOrder, isLittleEndian } from "../order.js";
import { codecOf, readerOf, startReading } from "../records/codec.js";
import { checkField, isFixed } from "../records/field.js";
import { checkStandsAlone, NO_SIBLINGS } from "../records/scope.js";
import { cstring } from "../records/strings.js";
import type { CursorField, ValueOf } from "../records/types.js";
import { lendOrder } from "../records/unordered.js";
import { bigSleb128, bigUleb128, bigZigzag, sleb128, uleb128, zigzag } from "../records/varints.js";
import { readBigInt, readBigUint, readInt, readUint } from "../scalars/any-width.js";
import { decodeFloat16 } from "../scalars/float16.js";
import { bytesHolding } from "../scalars/indexing.js";
import { getBigUint56, getUint24 } from "../scalars/odd-widths.js";
import { getBigInt64, getBigUint64, getFloat32, getFloat64, getInt32, getUint16, getUint8 } from "../scalars/words.js";
import { type ByteSource, bytesAt, checkRange, holds } from "../source.js";
import { decodeText, type TextEncoding } from "../text.js";
import { checkSeek, distanceToBoundary } from "./position.js";

/** A call that throws leaves the position where it was. */
export class ByteReader {
  readonly #source: ByteSource;
  readonly #bytes: Uint8Array;
  readonly #length: number;
  #littleEndian: boolean;
  #offset = 0;

  constructor(source: ByteSource, order: ByteOrder) {
    checkRange(source, 0, 0);
    this.#bytes = source instanceof Uint8Array ? source : bytesAt(source, 0, source.byteLength);
    this.#source = source instanceof DataView ? source : this.#bytes;
    this.#length = source.byteLength;
    this.#littleEndian = isLittleEndian(order);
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

  get remaining(): number {
    return this.#length - this.#offset;
  }

  seek(offset: number): void {
    this.#offset = checkSeek(offset, this.#length);
  }

  skip(byteLength: number): void {
    this.#take(checkCount(byteLength, "The number of bytes to skip"), "a skip");
  }

  /** Skips to the next multiple of `boundary`, counted from the start of the source. */
  align(boundary: number): void {
    this.#take(distanceToBoundary(this.#offset, boundary), "alignment");
  }

  readUint8(): number {
    return getUint8(this.#source, this.#take(1, "uint8"));
  }

  readInt8(): number {
    return (getUint8(this.#source, this.#take(1, "int8")) << 24) >> 24;
  }

  readUint16(): number {
    return getUint16(this.#source, this.#take(2, "uint16"), this.#littleEndian);
  }

  readInt16(): number {
    return (getUint16(this.#source, this.#take(2, "int16"), this.#littleEndian) << 16) >> 16;
  }

  readUint24(): number {
    return getUint24(this.#source, this.#take(3, "uint24"), this.#littleEndian);
  }

  readInt24(): number {
    return (getUint24(this.#source, this.#take(3, "int24"), this.#littleEndian) << 8) >> 8;
  }

  readUint32(): number {
    return getInt32(this.#source, this.#take(4, "uint32"), this.#littleEndian) >>> 0;
  }

  readInt32(): number {
    return getInt32(this.#source, this.#take(4, "int32"), this.#littleEndian);
  }

  readUint40(): number {
    return this.readUint(5);
  }

  readInt40(): number {
    return this.readInt(5);
  }

  readUint48(): number {
    return this.readUint(6);
  }

  readInt48(): number {
    return this.readInt(6);
  }

  readUint56(): number {
    return this.readUint(7);
  }

  readInt56(): number {
    return this.readInt(7);
  }

  readUint64(): number {
    return this.readUint(8);
  }

  readInt64(): number {
    return this.readInt(8);
  }

  readBigUint56(): bigint {
    return getBigUint56(this.#source, this.#take(7, "bigUint56"), this.#littleEndian);
  }

  readBigInt56(): bigint {
    return BigInt.asIntN(56, getBigUint56(this.#source, this.#take(7, "bigInt56"), this.#littleEndian));
  }

  readBigUint64(): bigint {
    return getBigUint64(this.#source, this.#take(8, "bigUint64"), this.#littleEndian);
  }

  readBigInt64(): bigint {
    return getBigInt64(this.#source, this.#take(8, "bigInt64"), this.#littleEndian);
  }

  readFloat16(): number {
    return decodeFloat16(getUint16(this.#source, this.#take(2, "float16"), this.#littleEndian));
  }

  readFloat32(): number {
    return getFloat32(this.#source, this.#take(4, "float32"), this.#littleEndian);
  }

  readFloat64(): number {
    return getFloat64(this.#source, this.#take(8, "float64"), this.#littleEndian);
  }

  readUint(byteLength: number): number {
    return this.#readInteger(readUint, byteLength, "uint");
  }

  readInt(byteLength: number): number {
    return this.#readInteger(readInt, byteLength, "int");
  }

  readBigUint(byteLength: number): bigint {
    return this.#readInteger(readBigUint, byteLength, "bigUint");
  }

  readBigInt(byteLength: number): bigint {
    return this.#readInteger(readBigInt, byteLength, "bigInt");
  }

  readUleb128(): number {
    return this.read(uleb128);
  }

  readSleb128(): number {
    return this.read(sleb128);
  }

  readZigzag(): number {
    return this.read(zigzag);
  }

  readBigUleb128(): bigint {
    return this.read(bigUleb128);
  }

  readBigSleb128(): bigint {
    return this.read(bigSleb128);
  }

  readBigZigzag(): bigint {
    return this.read(bigZigzag);
  }

  /** The result shares memory with the source. */
  readBytes(byteLength: number): Uint8Array {
    return bytesAt(this.#source, this.#take(checkCount(byteLength, "The byte length"), "bytes"), byteLength);
  }

  readText(byteLength: number, encoding: TextEncoding = "utf-8"): string {
    const start = this.#require(checkCount(byteLength, "The byte length"), "text");
    const text = decodeText(bytesHolding(this.#source, start, byteLength), start, start + byteLength, encoding);
    this.#offset += byteLength;
    return text;
  }

  /** Passes the NUL too. */
  readCString(encoding: TextEncoding = "utf-8"): string {
    return this.read(cstring(encoding));
  }

  /** A field with no byte order of its own takes the reader's. */
  read<Type extends CursorField>(type: Type): ValueOf<Type> {
    const field = lendOrder(checkField(type, "The type to read"), this.order);
    if (isFixed(field)) {
      const value = readerOf(field)(this.#source, this.#require(field.size, "a record"));
      this.#offset += field.size;
      return value as ValueOf<Type>;
    }
    const codec = codecOf(field);
    checkStandsAlone(codec);
    const reading = startReading(this.#source, this.#offset, this.#length);
    const value = codec.decode(reading, NO_SIBLINGS);
    this.#offset = reading.offset;
    return value as ValueOf<Type>;
  }

  /** Reads as `read` does, and stays where it is. */
  peek<Type extends CursorField>(type: Type): ValueOf<Type> {
    const start = this.#offset;
    const value = this.read(type);
    this.#offset = start;
    return value;
  }

  #readInteger<Value>(
    read: (source: ByteSource, offset: number, size: number, order: ByteOrder) => Value,
    size: number,
    kind: string,
  ): Value {
    if (checkCount(size, "The byte length") > this.remaining) throw this.#shortInput(size, `${kind}${size * 8}`);
    const start = offsetToRead(this.#source, this.#offset, size);
    try {
      const value = read(this.#source, start, size, this.order);
      this.#offset += size;
      return value;
    } catch (error) {
      const mayBeUnsafe = error instanceof RangeError && (size === 7 || size === 8);
      throw mayBeUnsafe ? unsafeInteger(this.#source, start) : error;
    }
  }

  #require(size: number, wanted: string): number {
    if (size > this.#length - this.#offset) throw this.#shortInput(size, wanted);
    // The memory may have shrunk or been detached since the reader was made.
    if (!holds(this.#bytes, this.#offset, size)) offsetToRead(this.#source, this.#offset, size);
    return this.#offset;
  }

  #take(size: number, wanted: string): number {
    const start = this.#require(size, wanted);
    this.#offset = start + size;
    return start;
  }

  #shortInput(size: number, wanted: string): Error {
    const [offset, length] = [this.#offset, this.#length];
    const wording = (base: number) =>
      `Input too short for ${wanted}: offset ${base + offset}, size ${size}, length ${base + length}`;
    return readError("short-input", this.#source, offset, wording);
  }
}
