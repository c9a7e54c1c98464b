import { describe, expect, it } from "vitest";
import { lint } from "../../support/lint.js";

const VARINT = "let total = 0, n = 0, byte; do { byte = b.readUInt8(); total |= (byte & 0x7f) << (7 * n);";

describe("no autofix", () => {
  const isFixed = (code) => lint(code).some(({ fix }) => fix);
  const join = (low, high) =>
    `export const f = (v, at) => v.getUint32(at + ${low}, true) + Number(v.getUint32(at + ${high}, true) << 32);`;

  it("widens a shift of the word that lies low, which small values rely on", () => {
    expect([isFixed(join(4, 0)), isFixed(join(0, 4))]).toEqual([false, true]);
  });

  it("divides a word in which a wrapping count picks a byte", () => {
    const pick =
      "function pick(row, x) { return (row >> (x << 3)) & 0xff; } export const f = (row, x) => pick(row, x & 7);";
    const split = "export function f(out, n) { for (let i = 0; i < 8; i++) out[i] = (n >> (i << 3)) & 0xff; }";
    expect([lint(pick).length, isFixed(pick), isFixed(split)]).toEqual([1, false, true]);
  });

  it("narrows a buffer that the code measures whole", () => {
    const copy = (size) =>
      `/** @param {Uint8Array} data */ export function f(heap, data) { heap.set(new Uint8Array(data.buffer), heap.reserve(${size})); }`;
    expect([isFixed(copy("data.buffer.byteLength")), isFixed(copy("data.byteLength"))]).toEqual([false, true]);
  });

  it("makes a varint unsigned that may be a signed word", () => {
    const varint = (limit) =>
      `export function f(b) { ${VARINT} if (byte < 0x80) return total; } while (++n <= ${limit}); }`;
    expect([lint(varint(5)).length, isFixed(varint(5)), isFixed(varint(6))]).toEqual([1, false, true]);
  });

  it("narrows what a getter named buffer gives", () => {
    const getter = (name) =>
      `/** @param {Uint8Array} bytes */ export const wrap = (bytes) => ({ get ${name}() { return Buffer.from(bytes.buffer); } });`;
    expect([isFixed(getter("buffer")), isFixed(getter("content"))]).toEqual([false, true]);
  });
});
