import { expect, test } from "vitest";
import { splitsIn } from "../../../eslint-plugin/src/analysis/facts/splits.ts";
import { inspect } from "../../support/analyse.js";

function fieldsWritten(code) {
  const [splits] = inspect(`export function f(b, o, n, w) { ${code} }`, "Program", splitsIn);
  return splits.map(({ field }) => (field ? `${field.size} ${field.order}` : "no field"));
}

test.each([
  ["b[o] = n >> 8; b[o + 1] = n;", ["2 BE"]],
  ["b[o++] = n & 255; n >>>= 8; b[o++] = n & 255; n >>>= 8; b[o++] = n;", ["3 LE"]],
  ["const high = n >> 8; b[1] = high; w[0] = 1; b[0] = n;", ["2 LE"]],
  ["b.setUint16(o, n >>> 16); b.setUint16(o + 2, n);", ["4 BE"]],
  ["return [Math.floor(n / 256), n % 256];", ["2 BE"]],
  ["b.push(n & 255, n >> 8); b.push(n >> 16);", ["3 LE"]],
  ["w.writeByte(n >> 8); w.writeByte(n);", ["2 BE"]],
  ["return Uint8Array.of(n >> 8, n);", ["2 BE"]],
  ["b[o] = n >> 16; b[o + 1] = n;", ["no field"]],
  ["return new Uint16Array([n >> 8, n]);", []],
  ["b[0] = n >> 8; w.send(); b[1] = n;", []],
  ["b[0] = n >> 8; if (o) b[1] = n;", []],
  ["b[0] = n >> 8; b[1] = o;", []],
])("%s writes %j", (code, expected) => {
  expect(fieldsWritten(code)).toEqual(expected);
});
