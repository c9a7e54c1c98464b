import assert from "node:assert/strict";
import { describe, it } from "vitest";
import * as runtime from "../../runtime/src/index.ts";
import { fromHex, ORDERS } from "./support/sources.js";

const TYPES = ["Uint16", "Int16", "Uint32", "Int32", "BigUint64", "BigInt64", "Float16", "Float32", "Float64"];

const sample = () => new DataView(fromHex("01 82 03 84 05 86 07 88 09 8a").buffer);

for (const type of TYPES) {
  for (const order of ORDERS) {
    const [get, set] = [runtime[`get${type}${order}`], runtime[`set${type}${order}`]];
    const littleEndian = order === "LE";

    describe(`get${type}${order} and set${type}${order}`, () => {
      it("call a subclass's method, and give what it gives", () => {
        class Spy extends DataView {
          [`get${type}`] = (...args) => ["get", ...args];
          [`set${type}`] = (...args) => ["set", ...args];
        }
        const spy = new Spy(new ArrayBuffer(0));
        assert.deepEqual(get(spy, 3), ["get", 3, littleEndian]);
        assert.deepEqual(set(spy, 3, 7), ["set", 3, 7, littleEndian]);
        // An autofix puts these in place of the view's methods, whatever the arguments turn out to be.
        assert.deepEqual(set(spy, NaN), ["set", NaN, undefined, littleEndian]);
      });

      if (!(`get${type}` in DataView.prototype)) return;

      it("agree with the helpers for any source, and throw the view's own error", () => {
        const value = get(sample(), 1);
        assert.equal(value, runtime[`read${type}${order}`](sample(), 1));
        const [actual, expected] = [sample(), sample()];
        set(actual, 2, value);
        runtime[`write${type}${order}`](expected, 2, value);
        assert.deepEqual(actual, expected);
        assert.throws(() => get(actual, 9), /outside the bounds of the DataView/);
      });
    });
  }
}
