import { testRule } from "../../support/rule-tests.js";

const word = { call: "f(bytes(1, 0, 0, 0, 2, 0, 0, 0).buffer)", right: 1 };
const PROBE = "new Uint8Array(new Uint16Array([1]).buffer)[0] === 1";

testRule("no-host-order-view", {
  reports: [
    {
      code: "function f(b) { return new Uint32Array(b, 0, 1)[0]; }",
      at: "new Uint32Array(b, 0, 1)",
      fixed: "asUint32ArrayLE(b, 0, 1)[0]",
      ...word,
    },
    {
      code: "ts function f(b: ArrayBuffer) { const w = new Int16Array(b); for (const x of w) return x; }",
      fixed: "asInt16ArrayLE(b)",
      ...word,
    },
    {
      code: "function f(b) { const u = new Uint8Array(b); return new Uint32Array(u.buffer)[0]; }",
      fixed: "asUint32ArrayLE(u.buffer)",
      ...word,
    },
    {
      code: "ts function f(b: ArrayBuffer) { return new Uint32Array(b.slice(4)); }",
      fixed: "asUint32ArrayLE(b.slice(4))",
      call: word.call,
      right: Uint32Array.of(2),
    },
    {
      code: "async function f(r) { return new Float32Array(await r.arrayBuffer()); }",
      fixed: "asFloat32ArrayLE(await r.arrayBuffer())",
      call: "typeof f(new Response(bytes(0, 0, 0, 0))).then",
      right: "function",
    },
    {
      code: "function f(x) { const a = Float32Array.of(x); return new Uint8Array(a.buffer); }",
      fixed: "return asBytesLE(a)",
      call: "f(1)",
      right: Uint8Array.of(0, 0, 128, 63),
    },
    {
      code: "function f(x) { const a = Uint16Array.of(x); return Buffer.from(a.buffer).toString('hex'); }",
      fixed: "Buffer.from(asBytesLE(a).buffer)",
      call: "f(0x1234)",
      right: "3412",
    },
    {
      code: "ts function f(a: Uint16Array) { return new DataView(a.buffer, a.byteOffset, a.byteLength).getUint8(0); }",
      suggested: "asBytesLE(a)",
      call: "f(Uint16Array.of(1, 0x1234).subarray(1))",
      right: 0x34,
    },
    {
      code: "function f(x) { return new Uint32Array(Float64Array.of(x).buffer)[1]; }",
      fixed: "asUint32ArrayLE(asBytesLE(Float64Array.of(x)))",
      call: "f(1)",
      right: 0x3ff00000,
    },
    {
      code: "function f(buffer) { return new Uint32Array(buffer)[0]; }",
      suggested: "asUint32ArrayLE(buffer)",
      ...word,
    },
    {
      code: "ts export function f(b: ArrayBuffer) { return new Uint32Array(b, 4); }",
      suggested: "asUint32ArrayLE",
      call: word.call,
      right: Uint32Array.of(2),
    },
    {
      code: "function f(b) { const w = new Uint16Array(b, 2); let i = 0; w[i++] = 0x1234; w[1] = w[i - 1] + 1; return new Uint8Array(b); }",
      suggested: "writeUint16LE(w, i++ * 2, 0x1234); writeUint16LE(w, 2, readUint16LE(w, (i - 1) * 2) + 1);",
      call: "f(new ArrayBuffer(6))",
      right: Uint8Array.of(0, 0, 0x34, 0x12, 0x35, 0x12),
    },
    {
      code: "const a = new Float32Array(1), b = new Uint8Array(a.buffer); function f(x) { a[0] = x; return b[3]; }",
      suggested: "writeFloat32LE(a, 0, x)",
      call: "f(1)",
      right: 63,
    },
    {
      code: "function f(x) { const m = new ArrayBuffer(4), w = new Uint32Array(m), b = new Uint8Array(m); b[0] = x; return w[0]; }",
      at: "new Uint32Array(m)",
    },
    { code: "function f(m, run) { const heap = new Int32Array(m.exports.memory.buffer); run(); return heap[0]; }" },
    {
      code: "const heap = new Int32Array(new WebAssembly.Memory({ initial: 1 }).buffer); export const f = (p) => heap[p];",
    },
    { code: "function f(u8, fill) { const w = new Uint32Array(u8.buffer); fill(u8); return w[0]; }" },
    { code: "ws.binaryType = 'arraybuffer'; ws.onmessage = (event) => use(new Float32Array(event.data));" },
    {
      code: "const reader = new FileReader(); reader.onload = (e) => use(new Int16Array(e.target.result)); reader.readAsArrayBuffer(file);",
    },
    { code: "fetch(url).then((r) => r.arrayBuffer()).then((body) => new Float32Array(body));" },
    { code: "function f(f32) { return new Uint8Array(f32.buffer); }" },
    {
      code: `const LE = ${PROBE}; export function g() { return LE ? h() : k(); } export function f(buffer) { return new Uint32Array(buffer)[0]; }`,
      at: "new Uint32Array(buffer)",
    },
    {
      code: "const f = (b) => new Float32Array(b, 0, 1);",
      says: "bytes `00 00 80 3F` are 1 on a little-endian host and about 4.6e-41",
    },
  ],
  silent: [
    "const a = new Uint32Array(4); crypto.getRandomValues(new Uint8Array(a.buffer));",
    "new Uint32Array(n); new Uint32Array(4); new Float32Array([1, 2]); new Int16Array(list.map(g)); new Uint16Array(bufferSize);",
    "ts function f(buffer: number[]) { return new Uint32Array(buffer); }",
    "function f(buffer) { buffer.push(1); return new Float32Array(buffer); }",
    "const m = new ArrayBuffer(8), a = new Uint32Array(m), b = new Int32Array(m, 4); a[1] = x; use(b[0]);",
    "const m = new ArrayBuffer(n * 6), a = new Float32Array(m, 0, n), b = new Uint16Array(m, n * 4, n); use(a, b);",
    "class S { grow(n) { const old = this.m; this.m = new ArrayBuffer(n); new Uint8Array(this.m).set(new Uint8Array(old)); this.w = new Float64Array(this.m); } }",
    "const a = new Float32Array(1), b = new Uint32Array(a.buffer); a[0] = x; use(b[0]);",
    "function f(b) { return new Uint8Array(b.buffer, b.byteOffset, 4); }",
    `const LE = ${PROBE};`,
    "function le() { const m = new ArrayBuffer(2); new DataView(m).setInt16(0, 256, true); return new Int16Array(m)[0] === 256; }",
    `const LE = ${PROBE}; export function f(b) { return LE ? new Uint32Array(b, 0) : slow(b); }`,
    `const LE = ${PROBE}; function fast(b) { return new Uint32Array(b, 0); } export const f = LE ? fast : slow;`,
    `if (!(${PROBE})) throw new Error('unsupported'); export const f = (b) => new Uint32Array(b, 0);`,
    `export const isLE = ${PROBE}; export const f = (b) => new Uint32Array(b, 0);`,
    `exports.isLE = ${PROBE}; exports.f = (b) => new Uint32Array(b, 0);`,
    "import { isLittleEndian } from './host'; export function f(b) { const w = new Uint32Array(b, 0); if (!isLittleEndian) swap(w); return w; }",
    "import os from 'node:os'; export function f(b) { if (os.endianness() === 'BE') b.swap32(); return new Uint32Array(b.buffer); }",
    "const { endianness } = require('os'); const BIG = endianness() === 'BE'; function f(b) { if (BIG) b.swap32(); return new Uint32Array(b.buffer); }",
    "function xor(a, b) { const x = new Uint32Array(a.buffer), y = new Uint32Array(b.buffer); for (let i = 0; i < x.length; i++) x[i] ^= y[i]; }",
    `const LE = ${PROBE}; function fill({ out }) { out[0] = LE ? 1 : 256; } export function f(b) { fill({ out: new Uint16Array(b, 0) }); }`,
    "function clear(a) { new Uint32Array(a.buffer).fill(0); }",
    "onmessage = ({ data }) => { const lock = new Int32Array(data.buffer); Atomics.wait(lock, 0, 0); };",
    "export const seed = () => new Uint32Array(crypto.getRandomValues(new Uint8Array(8)).buffer);",
    "function f(Uint32Array, buffer) { return new Uint32Array(buffer, 0); }",
  ],
});
