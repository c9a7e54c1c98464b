import { runInNewContext } from "node:vm";
import fc from "fast-check";

export const ORDERS = ["LE", "BE"];

/** Every source has this many bytes: a multiple of every element width. */
export const SOURCE_LENGTH = 32;

const otherRealm = runInNewContext("({ ArrayBuffer, DataView, Uint8Array })");
const MARGIN = 8;

const whole = (create) => () => {
  const source = create(SOURCE_LENGTH);
  return { source, start: 0, buffer: source };
};

const windowOf =
  (View, start, Memory = ArrayBuffer) =>
  () => {
    const buffer = new Memory(start + SOURCE_LENGTH + MARGIN);
    return { source: new View(buffer, start, SOURCE_LENGTH / (View.BYTES_PER_ELEMENT ?? 1)), start, buffer };
  };

function nodeBuffer() {
  const { start, buffer } = windowOf(Uint8Array, 5)();
  return { source: Buffer.from(buffer, start, SOURCE_LENGTH), start, buffer };
}

const KINDS = {
  ArrayBuffer: whole((length) => new ArrayBuffer(length)),
  "resizable ArrayBuffer": whole((length) => new ArrayBuffer(length, { maxByteLength: 2 * length })),
  SharedArrayBuffer: whole((length) => new SharedArrayBuffer(length)),
  "foreign ArrayBuffer": whole((length) => new otherRealm.ArrayBuffer(length)),
  Buffer: nodeBuffer,
  DataView: windowOf(DataView, 3),
  "foreign DataView": windowOf(otherRealm.DataView, 1),
  Uint8Array: windowOf(Uint8Array, 1),
  "shared Uint8Array": windowOf(Uint8Array, 2, SharedArrayBuffer),
  "foreign Uint8Array": windowOf(otherRealm.Uint8Array, 7),
  Int8Array: windowOf(Int8Array, 3),
  Uint8ClampedArray: windowOf(Uint8ClampedArray, 1),
  Int16Array: windowOf(Int16Array, 2),
  Float32Array: windowOf(Float32Array, 4),
  BigUint64Array: windowOf(BigUint64Array, 8),
};

export const SOURCE_KINDS = Object.keys(KINDS);

/**
 * `source` holds `contents`, and views sit at an offset inside a larger buffer.
 * `expected` is a Buffer of the same contents for the oracle to work on. `matches` also checks the bytes around.
 */
export function makeSource(kind, contents = new Uint8Array(SOURCE_LENGTH)) {
  const { source, start, buffer } = KINDS[kind]();
  const memory = new Uint8Array(buffer).fill(0xa5);
  memory.set(contents, start);
  const mirror = Buffer.from(Uint8Array.from(memory).buffer);
  const expected = mirror.subarray(start, start + SOURCE_LENGTH);
  return { source, expected, matches: () => mirror.equals(memory) };
}

const edgyByte = fc.oneof(fc.constantFrom(0, 0x7f, 0x80, 0xff), fc.nat(255));

export const contents = fc.array(edgyByte, { minLength: SOURCE_LENGTH, maxLength: SOURCE_LENGTH });

export function check(property, numRuns = 100) {
  return fc.assert(property, { seed: 1980, numRuns });
}

export function dataViewOver(bytes) {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}

export const fromHex = (digits) => Uint8Array.from(Buffer.from(digits.replaceAll(" ", ""), "hex"));

export const toHex = (view) =>
  Buffer.from(view.buffer, view.byteOffset, view.byteLength)
    .toString("hex")
    .replace(/(..)(?!$)/g, "$1 ");
