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
