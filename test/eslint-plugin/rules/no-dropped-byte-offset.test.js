import { testRule } from "../../support/rule-tests.js";

const part = { call: "f(bytes(1, 2, 3, 4).subarray(2))", wrong: 1, right: 3 };
const floats = { call: "f(bytes(0, 0, 0, 0, 0, 0, 0, 128, 63, 0, 0, 0).subarray(5, 9))", wrong: 0, right: 1 };

testRule("no-dropped-byte-offset", {
  reports: [
    {
      code: "function f(b) { return new DataView(b.buffer).getUint8(0); }",
      at: "b.buffer",
      fixed: "b.buffer, b.byteOffset, b.byteLength)",
      ...part,
    },
    {
      code: "function f(b) { return new DataView(b.buffer).getUint8(0); }",
      fixed: "byteOffset",
      call: "f({ buffer: bytes(7).buffer })",
      right: 7,
    },
    {
      code: "ts function f(b: Uint8Array) { return new Uint8Array(b.buffer, 0, 1)[0]; }",
      fixed: "b.buffer, b.byteOffset, 1)",
      ...part,
    },
    {
      code: "ts function f(b: Uint8Array) { return Buffer.from(b.buffer, 1)[0]; }",
      fixed: "b.byteOffset + 1, b.byteLength - 1)",
      ...part,
      wrong: 2,
      right: 4,
    },
    {
      code: "ts function f(b: Uint8Array) { return new Uint8Array(b.buffer.slice(0, 1))[0]; }",
      fixed: "slice(b.byteOffset, b.byteOffset + 1)",
      ...part,
    },
    {
      code: "ts function f(b: Uint8Array) { const { buffer } = b; return new DataView(buffer).getUint8(0); }",
      fixed: "buffer, b.byteOffset",
      ...part,
    },
    {
      code: "ts function f(b: Uint8Array, at = 0) { return new DataView(b.buffer, at, 1).getUint8(0); }",
      suggested: "b.byteOffset + at",
      ...part,
    },
    {
      code: "function f(b) { return new DataView(b.buffer, b.byteoffset).getUint8(0); }",
      at: "b.byteoffset",
      fixed: "b.byteOffset",
      ...part,
    },
    {
      code: "function f() { const b = bytes(1, 2, 3).subarray(2); return new DataView(b.buffer).getUint8(0); }",
      fixed: "b.byteOffset",
      ...part,
    },
    {
      code: "function f(s) { const b = Buffer.from(s, 'hex'); return new Uint8Array(b.buffer).length === 1; }",
      fixed: "b.byteOffset",
      call: "f('01')",
      wrong: false,
      right: true,
    },
    {
      code: "ts function f(b: Uint8Array) { return new Float32Array(b.buffer)[0]; }",
      fixed: "asFloat32ArrayLE(b)[0]",
      ...floats,
    },
    {
      code: "ts import { asFloat32ArrayLE } from 'endian-runtime'; function f(b: Uint8Array) { return asFloat32ArrayLE(b.buffer)[0]; }",
      fixed: "asFloat32ArrayLE(b)[0]",
      ...floats,
    },
    {
      code: "ts function f(a: Float32Array) { return new Uint32Array(a.buffer)[0]; }",
      fixed: "a.buffer, a.byteOffset, a.length)",
      call: "f(Float32Array.of(0, 1).subarray(1))",
      wrong: 0,
      right: 0x3f800000,
    },

    {
      code: "function f(r) { const box = r.readBytes(1); return new DataView(box.buffer).getUint8(0); }",
      suggested: "box.byteOffset",
      ...part,
      call: "f({ readBytes: () => bytes(1, 2, 3).subarray(2) })",
    },
    {
      code: "const  FastBuffer = Buffer[Symbol.species]; function f(b) { return new FastBuffer(b.buffer)[0]; }",
      fixed: "b.byteOffset",
      ...part,
    },
    { code: "ts function f(b: Uint8Array) { new Uint32Array(b.buffer)[0] = 1; }" },
    {
      code: "ts interface P { data: Uint8Array } export function f(p: P) { return new DataView(p.data.buffer).getUint8(0); }",
      fixed: "p.data.byteOffset",
      ...part,
      call: "f({ data: bytes(1, 2, 3).subarray(2) })",
    },

    {
      code: "function f(b) { return new DataView(ArrayBuffer.isView(b) ? b.buffer : b).getUint8(0); }",
      at: "b.buffer",
      suggested: "b.byteOffset, b.byteLength",
      ...part,
    },
    { code: "function f(b) { if (ArrayBuffer.isView(b)) b = b.buffer; return new DataView(b); }", at: "b.buffer" },
    { code: "ts function f({ buffer }: Uint8Array) { return new DataView(buffer); }" },
    { code: "ts function f(b: Uint8Array, end?: number) { return b.buffer.slice(0, end); }" },
  ],
  silent: [
    "function f({ buffer }) { return new DataView(buffer); }",
    "function f(b) { return new DataView(b.buffer, b.byteOffset, b.byteLength); }",
    "function f(n) { const b = new Uint8Array(n); return [new DataView(b.buffer), new DataView(Buffer.alloc(n).buffer)]; }",
    "ts function f(b: Uint8Array) { return [new DataView(b.slice().buffer), new DataView(new Uint8Array(b).buffer)]; }",
    "function view(b) { return new DataView(b.buffer); } export const v = view(new Uint8Array(8));",
    "class A { v() { return new DataView(this.buffer); } }",
    "function f(memory, exports) { return [new DataView(memory.buffer), new Uint8Array(exports.memory.buffer, 8, 4)]; }",
    "function f(upload) { log(upload.mimetype); return Buffer.from(upload.buffer); }",
    "ts function f(x: { buffer: ArrayBuffer }) { return new DataView(x.buffer); }",
    "function f(b, at) { return new DataView(b.buffer).getUint8(b.byteOffset + at); }",
    "function f(b) { if (b.byteOffset !== 0) b = b.slice(); return new DataView(b.buffer); }",
    "function f(b) { return b.byteLength === b.buffer.byteLength ? new DataView(b.buffer) : null; }",
    "function f(b, at) { const start = b.byteOffset + at; return new DataView(b.buffer, start, 4); }",
    "function f(b) { return new Uint8Array(b.buffer, 0, b.buffer.byteLength); }",
    "function f(c) { return new DataView(c.getImageData(0, 0, 1, 1).data.buffer); }",
    "function f() { return new DataView(load().buffer); }",
    "function copyPixels(src) { return new Uint32Array(src.buffer); } export class A { f(x) { return copyPixels(x); } }",
    "ts class Id { buffer = new Uint8Array(1); } export function f(x: Id | Uint8Array) { if (x instanceof Id) return new Uint8Array(x.buffer); }",
  ],
});
