import assert from "node:assert/strict";
import { describe, it } from "vitest";
import * as runtime from "../../runtime/src/index.ts";

const { hostOrder } = runtime;
const asHostWords = runtime[`asUint32Array${hostOrder}`];
const asSwappedWords = runtime[`asUint32Array${hostOrder === "LE" ? "BE" : "LE"}`];

describe("shared arrays", () => {
  it("track the length of a resizable buffer as the constructor does", () => {
    const resizable = new ArrayBuffer(8, { maxByteLength: 32 });
    const growable = new SharedArrayBuffer(8, { maxByteLength: 32 });
    const arrays = [asHostWords(resizable, 4), asHostWords(growable, 4), asHostWords(resizable, 4, 1)];
    resizable.resize(18);
    growable.grow(16);
    assert.deepEqual(
      arrays.map(({ length }) => length),
      [3, 3, 1],
    );
    assert.equal(asSwappedWords(resizable).length, 4);
  });
});

describe("after its buffer shrinks", () => {
  const { array, ByteReader, bytes, struct, uint8 } = runtime;

  it("a view throws for each field that has gone, until the buffer grows again", () => {
    const buffer = new ArrayBuffer(6, { maxByteLength: 6 });
    const view = struct({ id: uint8, key: bytes(2), keys: array(bytes(1), 3) }).view(buffer);
    buffer.resize(2);
    assert.equal(view.id, 0);
    assert.throws(() => view.key, new RangeError("Field key: Out of range: offset 1, size 2, length 2"));
    assert.throws(() => view.keys[1], new RangeError("Field keys[1]: Out of range: offset 4, size 1, length 2"));
    buffer.resize(6);
    assert.deepEqual([...view.key], [0, 0]);
  });

  it("a reader throws, and stays where it was", () => {
    const buffer = new ArrayBuffer(8, { maxByteLength: 8 });
    const readers = [new Uint8Array(buffer), new DataView(buffer)].map((source) => new ByteReader(source, "LE"));
    buffer.resize(3);
    for (const reader of readers) {
      reader.readUint16();
      for (const method of ["readUint32", "readUint24", "readFloat32", "readBytes", "readText", "skip"]) {
        assert.throws(() => reader[method](4), /Out of range: offset 2/);
      }
      assert.equal(reader.offset, 2);
    }
  });
});

describe("scalar helpers", () => {
  it("follow a buffer as it grows and shrinks", () => {
    const buffer = new ArrayBuffer(4, { maxByteLength: 16 });
    // eslint-disable-next-line endian/no-host-order-view -- its elements are never read
    const sources = [buffer, new Int16Array(buffer), new Uint8Array(buffer), new DataView(buffer)];
    for (const source of sources) assert.equal(runtime.readUint32LE(source), 0);
    buffer.resize(16);
    runtime.writeUint32LE(buffer, 12, 77);
    for (const source of sources) assert.equal(runtime.readUint32LE(source, 12), 77);
    buffer.resize(8);
    for (const source of sources) {
      assert.throws(() => runtime.readUint32LE(source, 12), /offset 12, size 4, length 8/);
      assert.equal(runtime.readUint32LE(source, 4), 0);
    }
  });
});
