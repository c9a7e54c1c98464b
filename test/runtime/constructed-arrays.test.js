import assert from "node:assert/strict";
import { runInNewContext } from "node:vm";
import { describe, it } from "vitest";
import * as runtime from "../../runtime/src/index.ts";
import { ARRAYS, noise } from "./support/arrays.js";

function outcome(make) {
  try {
    return make();
  } catch (error) {
    return `${error.name}: ${error.message}`;
  }
}

for (const { name, Type, width, decode } of ARRAYS.filter(({ order }) => order === "LE")) {
  const construct = runtime[`new${name}`];

  describe(`new${name}`, () => {
    it("reads a buffer of any kind as little-endian, and shares it on a little-endian host", () => {
      const bytes = Uint8Array.from(noise(32));
      for (const buffer of [new ArrayBuffer(32), new SharedArrayBuffer(32), runInNewContext("new ArrayBuffer(32)")]) {
        new Uint8Array(buffer).set(bytes);
        const array = construct(buffer, width, 2);
        assert.ok(array instanceof Type);
        assert.deepEqual([...array], decode(bytes, width, 2));
        assert.deepEqual([...construct(buffer)], decode(bytes, 0, 32 / width));
        assert.equal(array.buffer === buffer, runtime.hostOrder === "LE");
        assert.deepEqual(new Uint8Array(buffer), bytes);
      }
    });

    it("gives what the constructor gives for all else, and throws what it throws", () => {
      const sources = [undefined, null, 3, -1, "2", [1, 2], [1n], new Set([1]), { length: 1 }, Uint8Array.of(1, 2)];
      const misfits = [[new ArrayBuffer(width + 1)], [new ArrayBuffer(16), 1], [new ArrayBuffer(16), 0, 99]];
      for (const given of [...sources.map((source) => [source]), [[1, 2], 8, 1], ...misfits]) {
        assert.deepEqual(
          outcome(() => construct(...given)),
          outcome(() => new Type(...given)),
        );
      }
    });
  });
}
