import { describe, expect, it } from "vitest";
import { constantOf } from "../../../eslint-plugin/src/analysis/graph/plain.ts";
import { linearOf } from "../../../eslint-plugin/src/analysis/facts/linear.ts";
import { storageOf } from "../../../eslint-plugin/src/analysis/graph/kinds/storage.ts";
import { ask, askOfValue } from "../../support/analyse.js";

describe("storage", () => {
  it.each([
    ["$(new Uint16Array(4))", { kind: "typed", element: { name: "Uint16" }, span: "whole", basis: "proof" }],
    ["$(new Uint8Array(4).subarray(1))", { kind: "typed", span: "part" }],
    ["$(Buffer.from('a'))", { isNodeBuffer: true, span: "part" }],
    ["import { Buffer } from 'node:buffer'; $(Buffer.alloc(1))", { isNodeBuffer: true, span: "whole" }],
    ["class A { v = new DataView(b); f() { const { v } = this; $(v); } }", { kind: "dataview", basis: "proof" }],
    [
      "class A { constructor() { this.v = new DataView(b); } } class B extends A { f() { $(this.v); } }",
      { kind: "dataview" },
    ],
    [
      "function A() { this.b = new Int8Array(1); } A.prototype.f = function () { $(this.b); };",
      { element: { name: "Int8" } },
    ],
    ["const make = () => new ArrayBuffer(1); $(make())", { kind: "buffer", basis: "proof" }],
    ["function f(x) { $(x); } f(new DataView(b));", { kind: "dataview", basis: "proof" }],
    ["export function f(x) { $(x); } f(new DataView(b));", { kind: "dataview", basis: "hint" }],
    ["let x = new Uint8Array(4); for (;;) { x = x.subarray(1); $(x); }", { element: { name: "Uint8" }, span: "part" }],
    ["let x = 1; x = new DataView(b); $(x)", { kind: "dataview" }],
    ["$(c ? 1 : new ArrayBuffer(1))", { kind: "mixed" }],
    ["function f(x) { if (!(x instanceof ArrayBuffer)) throw 1; $(x); }", { kind: "buffer", basis: "proof" }],
    ["function f(x) { if (typeof x === 'number') $(x); }", { kind: "number" }],
    ["/** @returns {Promise<ArrayBuffer>} */ function g() { return h(); } $(await g())", { kind: "buffer" }],
    [
      "ts type Bytes = Uint8Array; function f(x: Bytes | undefined) { $(x!); }",
      { element: { name: "Uint8" }, span: "outside" },
    ],
    ["ts interface H { rows: Int16Array[] } function f(h: H) { $(h.rows[0]); }", { element: { name: "Int16" } }],
    ["ts function f<T extends DataView>(x: T) { $(x); }", { kind: "dataview" }],
    ["let a = b, b = a; $(a)", { basis: expect.any(String), kind: expect.stringMatching(/unknown|nothing/) }],
    ["function f(x) { $(x); }", { kind: "unknown" }],
  ])("%s", (code, expected) => {
    expect(ask(code, storageOf)).toMatchObject(expected);
  });
});

describe("constants", () => {
  it.each([
    ["const A = 2, B = A ** 3; $(B + Uint32Array.BYTES_PER_ELEMENT)", { value: 12 }],
    ["const T = { SIZE: 4 }; $(Math.pow(2, T.SIZE))", { value: 16 }],
    ["ts enum E { A = 1, B = A << 2 } $(E.B)", { value: 4 }],
    ["$(BigInt(2) << 3n)", { value: 16n }],
    ["let n = 1; if (c) n = 2; $(n)", undefined],
    ["export class R { at = 0; f() { $(this.at); } }", undefined],
    ["const T = { N: 1 }; other.N = 2; export const f = () => $(T.N)", undefined],
    ["$(2n ** 10000000000n)", undefined],
    ["$(1n + 1)", undefined],
  ])("%s", (code, expected) => {
    expect(askOfValue(code, constantOf)?.value).toBe(expected?.value);
  });
});

describe("offsets", () => {
  it.each([
    ["function f(at) { at += 4; at++; $(at + 2); }", 7, [1]],
    ["function f(i) { const start = 8 + i * 4; $(start - i); }", 8, [3]],
    ["class R { f() { this.at += 2; $(this.at); } }", 2, [1]],
    ["class R { f() { this.at += 2; this.skip(); $(this.at); } }", 0, [1]],
  ])("%s", (code, constant, factors) => {
    const offset = askOfValue(code, linearOf);
    expect([offset.constant, offset.terms.map(({ factor }) => factor)]).toEqual([constant, factors]);
  });
});
