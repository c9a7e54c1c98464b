import { testRule } from "../../support/rule-tests.js";

const word = { call: "f(bytes(1, 0, 0, 0, 2, 0, 0, 0).buffer)", right: 1 };
const PROBE = "new Uint8Array(new Uint16Array([1]).buffer)[0] === 1";

testRule("no-host-order-view", {
  reports: [
    {
      code: "export function f(b) { return new Uint32Array(b, 0, 1)[0]; }",
      at: "new Uint32Array(b, 0, 1)",
      fixed: "newUint32ArrayLE(b, 0, 1)[0]",
      ...word,
    },
    {
      code: "ts export function f(b: ArrayBuffer) { const w = new Int16Array(b); for (const x of w) return x; }",
      fixed: "asInt16ArrayLE(b)",
      ...word,
    },
    {
      code: "export function f(b) { const u = new Uint8Array(b); return new Uint32Array(u.buffer)[0]; }",
      fixed: "asUint32ArrayLE(u.buffer)",
      ...word,
    },
    {
      code: "ts export function f(b: ArrayBuffer) { return new Uint32Array(b.slice(4)); }",
      fixed: "asUint32ArrayLE(b.slice(4))",
      call: word.call,
      right: Uint32Array.of(2),
    },
    {
      code: "export async function f(r) { return new Float32Array(await r.arrayBuffer()); }",
      fixed: "asFloat32ArrayLE(await r.arrayBuffer())",
      call: "f(new Response(bytes(0, 0, 0xc0, 0x3f)))",
      right: Float32Array.of(1.5),
    },
    {
      code: "export function f(x) { const a = Float32Array.of(x); return new Uint8Array(a.buffer); }",
      fixed: "return asBytesLE(a)",
      call: "f(1)",
      right: Uint8Array.of(0, 0, 128, 63),
    },
    {
      code: "export function f(x) { const a = Uint16Array.of(x); return Buffer.from(a.buffer).toString('hex'); }",
      fixed: "Buffer.from(asBytesLE(a).buffer)",
      call: "f(0x1234)",
      right: "3412",
    },
    {
      code: "ts export function f(a: Uint16Array) { return new DataView(a.buffer, a.byteOffset, a.byteLength).getUint8(0); }",
      suggested: "asBytesLE(a)",
      call: "f(Uint16Array.of(1, 0x1234).subarray(1))",
      right: 0x34,
    },
    {
      code: "export function f(x) { return new Uint32Array(Float64Array.of(x).buffer)[1]; }",
      fixed: "asUint32ArrayLE(asBytesLE(Float64Array.of(x)))",
      call: "f(1)",
      right: 0x3ff00000,
    },
    {
      code: "export function f(buffer) { return new Uint32Array(buffer)[0]; }",
      fixed: "newUint32ArrayLE(buffer)",
      ...word,
    },
    ...[
      ["f(2)", [0, 0]],
      ["f([7, 8])", [7, 8]],
      ["f(bytes(1, 2))", [1, 2]],
      ["f()", []],
    ].map(([call, right]) => ({
      code: "export function f(buffer) { const words = new Uint32Array(buffer); return [...words]; } // hint: buffer",
      fixed: "newUint32ArrayLE(buffer)",
      call,
      right,
    })),
    // A big-endian host gets a copy, which would lose a write or miss one.
    {
      code: "export function f(buffer) { const words = new Uint32Array(buffer); words[0] = 0x01020304; } // hint: buffer",
    },
    { code: "export function f(buffer) { return new Uint32Array(buffer); } // hint: buffer" },
    {
      code: "export function f(buffer) { const words = new Uint32Array(buffer); refill(buffer); return words[0]; } // hint: buffer",
    },
    {
      code: "ts export function f(b: ArrayBuffer) { return new Uint32Array(b, 4); }",
      suggested: "asUint32ArrayLE",
      call: word.call,
      right: Uint32Array.of(2),
    },
    {
      code: "export function f(b) { const w = new Uint16Array(b, 2); let i = 0; w[i++] = 0x1234; w[1] = w[i - 1] + 1; return new Uint8Array(b); }",
      suggested: "writeUint16LE(w, i++ * 2, 0x1234); writeUint16LE(w, 2, readUint16LE(w, (i - 1) * 2) + 1);",
      call: "f(new ArrayBuffer(6))",
      right: Uint8Array.of(0, 0, 0x34, 0x12, 0x35, 0x12),
    },
    {
      code: "const a = new Float32Array(1), b = new Uint8Array(a.buffer); export function f(x) { a[0] = x; return b[3]; }",
      suggested: "writeFloat32LE(a, 0, x)",
      call: "f(1)",
      right: 63,
    },
    {
      code: "export function f(x) { const m = new ArrayBuffer(4), w = new Uint32Array(m), b = new Uint8Array(m); b[0] = x; return w[0]; }",
      at: "new Uint32Array(m)",
    },
    {
      code: "export function f(m, run) { const heap = new Int32Array(m.exports.memory.buffer); run(); return heap[0]; }",
    },
    {
      code: "const heap = new Int32Array(new WebAssembly.Memory({ initial: 1 }).buffer); export const f = (p) => heap[p];",
    },
    { code: "export function f(u8, fill) { const w = new Uint32Array(u8.buffer); fill(u8); return w[0]; }" },
    { code: "ws.binaryType = 'arraybuffer'; ws.onmessage = (event) => use(new Float32Array(event.data));" },
    {
      code: "const reader = new FileReader(); reader.onload = (e) => use(new Int16Array(e.target.result)); reader.readAsArrayBuffer(file);",
    },
    { code: "fetch(url).then((r) => r.arrayBuffer()).then((body) => new Float32Array(body));" },
    { code: "export function f(f32) { return new Uint8Array(f32.buffer); }" },
    {
      code: `const LE = ${PROBE}; export function g() { return LE ? h() : k(); } export function f(buffer) { return new Uint32Array(buffer)[0]; }`,
      at: "new Uint32Array(buffer)",
      fixed: "newUint32ArrayLE(buffer)",
      ...word,
    },
    {
      code: "const f = (b) => new Float32Array(b, 0, 1);",
      says: "bytes `00 00 80 3F` are 1 on a little-endian host and about 4.6e-41",
    },

    {
      code: "export function f(b) { return new Uint32Array(b, 4, 1)[0]; }",
      fixed: "asUint32ArrayLE(b, 4, 1)",
      ...word,
      right: 2,
    },
    // What the memory holds is not proven.
    {
      code: "export function f(x) { return new Uint32Array(x.buffer)[0]; }",
      suggested: "asUint32ArrayLE(x.buffer)",
      call: "f(bytes(1, 0, 0, 0))",
      right: 1,
    },
    { code: "export function f(x) { return new Float32Array(x.buffer, x.byteOffset, 1)[0]; }" },
    // A helper is slower than a constructor.
    {
      code: "export function f(b, n) { let s = 0; for (let i = 0; i < n; i++) s += new Uint32Array(b, i * 4, 1)[0]; return s; }",
      suggested: "new DataView(b, i * 4, 4).getUint32(0, true)",
      call: "f(bytes(1, 0, 0, 0, 2, 0, 0, 0).buffer, 2)",
      right: 3,
    },
    {
      code: "const at = (b, i) => new Uint32Array(b, i, 1)[0]; export const f = (b, list) => list.map((i) => at(b, i));",
    },
    // The file writes these words in the host's order too.
    {
      code: "ts export const save = (w: Uint32Array) => w.buffer.slice(0); export const f = (b) => new Uint32Array(b, 4)[0];",
    },
    {
      code: "export function save(out, x) { new Uint32Array(out)[1] = x; } export const f = (b) => new Uint32Array(b, 4)[0];",
    },
    {
      code: "export const save = (x) => Uint32Array.of(0, x).buffer; export const f = (b) => new Uint32Array(b, 4)[0];",
    },
    {
      code: "export function save(x) { const m = new ArrayBuffer(8); new Uint32Array(m)[1] = x; return m; } export const f = (b) => new Uint32Array(b, 4)[0];",
    },
    {
      code: "export const save = (ws, x) => ws.send(new Uint32Array([0, x])); export const f = (b) => new Uint32Array(b, 4)[0];",
    },
    {
      code: "export const load = (data) => new Float32Array(data)[0]; export const f = (x) => new Uint8Array(Float32Array.of(x).buffer);",
    },
    {
      code: "export const save = (x) => Uint16Array.of(x).buffer; export const f = (b) => new Uint32Array(b, 4)[0];",
      fixed: "asUint32ArrayLE",
      ...word,
      right: 2,
    },
    {
      code: "export async function f(data) { return new Uint32Array(await crypto.subtle.digest('SHA-1', data)); }",
      fixed: "asUint32ArrayLE(await",
      call: "f(bytes(0x61, 0x62, 0x63)).then(([first]) => first)",
      // The SHA-1 of "abc" starts a9 99 3e 36.
      right: 0x363e99a9,
    },
    {
      code: "export const f = (x) => [...Buffer.copyBytesFrom(Uint16Array.of(x))];",
      at: "Uint16Array.of(x)",
      fixed: "copyBytesFrom(asBytesLE(Uint16Array.of(x)))",
      call: "f(0x1234)",
      right: [0x34, 0x12],
    },
    { code: "export const f = (x) => Buffer.copyBytesFrom(Uint16Array.of(0, x), 1);" },
    {
      code: "export const f = (x) => new Blob(['RIFF', Int16Array.of(x)]).size;",
      fixed: "asBytesLE(Int16Array.of(x))]",
      call: "f(1)",
      right: 6,
    },
    {
      code: "import fs from 'node:fs'; export function f(fd) { const w = new Uint32Array(4); fs.readSync(fd, w); return w[0]; }",
      at: "w",
      says: "is filled",
    },
    {
      code: "import { open } from 'fs/promises'; const h = await open(p), w = new Float32Array(4); await h.read(w, 0, 16, 0);",
      at: "w",
    },
    {
      code: "const TYPES = { a: Uint8Array, b: Float32Array }; export const f = (b, k, at) => new TYPES[k](b, at);",
      says: "This typed array",
    },
    {
      code: "function of(k) { switch (k) { case 1: return Int16Array; default: return Int32Array; } } export const f = (b, k) => new (of(k))(b, 8);",
    },
    {
      code: "const u32 = Uint32Array; export const f = (b) => new u32(b, 4)[0];",
      fixed: "asUint32ArrayLE(b, 4)",
      ...word,
      right: 2,
    },
    {
      code: "export function f(gl, file) { const v = new Float32Array(file, 0, 3); gl.bufferData(1, v, 2); return v[0]; }",
      fixed: "newFloat32ArrayLE(file, 0, 3)",
      call: "f({ bufferData() {} }, Float32Array.of(1, 2, 3).buffer)",
      right: 1,
    },
    {
      code: "export function f(b, n) { const out = new Uint32Array(n); out.set(new Uint32Array(b, 0, n)); return out; }",
      fixed: "newUint32ArrayLE(b, 0, n)",
      call: "f(bytes(1, 0, 0, 0).buffer, 1)[0]",
      right: 1,
    },
    {
      code: "const same = (x, y) => x[0] === y[0]; export const f = (b) => same(new Uint32Array(b, 0, 1), Uint32Array.of(7));",
      fixed: "newUint32ArrayLE(b, 0, 1)",
      call: "f(bytes(7, 0, 0, 0).buffer)",
      right: true,
    },
    { code: "onmessage = ({ data }) => use(new Uint32Array(data.file, 0, 4));" },
    {
      code: "export function f(x) { const out = new Uint8Array(8); out.set(new Uint8Array(Float32Array.of(x).buffer), 4); return out; }",
      fixed: "asBytesLE",
      call: "f(1)[7]",
      right: 63,
    },
    {
      code: "export function f(n, i) { const memory = new ArrayBuffer(n * 16), floats = new Float32Array(memory), bytes = new Uint8Array(memory); floats[i * 4 + 2] = 1; bytes[i * 16 + 11] = 2; return floats[i * 4] + bytes[i * 16 + 13]; }",
      at: "new Float32Array(memory)",
    },
    {
      code: "export const wrap = (source, offset, length) => new Float32Array(source, offset, length);",
      says: "host's byte order",
    },
    ...[
      "c.writeValueWithResponse(W)",
      "c.gatt.characteristic.writeValue(W)",
      "c.transferOut(1, W)",
      "c.controlTransferOut(setup, W)",
      "c.sendFeatureReport(1, W)",
    ].map((call) => ({
      code: `export const f = (c, x) => ${call.replace(/W\b/, "Uint16Array.of(x)")};`,
      at: "Uint16Array.of(x)",
    })),
    ...[
      ["zlib.brotliDecompressSync(zlib.brotliCompressSync(W))[0]", 0x34],
      ["zlib.crc32(W) === zlib.crc32(Uint8Array.of(0x34, 0x12))", true],
      ["crypto.hash('md5', W) === crypto.hash('md5', Uint8Array.of(0x34, 0x12))", true],
      ["crypto.createCipheriv('aes-128-ctr', Buffer.alloc(16), Buffer.alloc(16)).update(W)[0] ^ 0x66", 0x34],
      ["typeof (() => zlib.zstdCompressSync(W))", "function"],
      ["typeof (() => fetch(url, { method: 'POST', body: W }))", "function"],
    ].map(([use, right]) => ({
      code: `import zlib from 'node:zlib'; import crypto from 'node:crypto'; export const f = (x) => ${use.replace(/W\b/, "Uint16Array.of(x)")};`,
      fixed: "asBytesLE(Uint16Array.of(x))",
      call: "f(0x1234)",
      right,
    })),
    {
      code: "export function f(x) { const body = Uint16Array.of(x); return new Request('data:,', { method: 'POST', body }).method; }",
      fixed: "body: asBytesLE(body)",
      call: "f(1)",
      right: "POST",
    },
  ],
  silent: [
    "export const f = (writer, x) => writer.writeValue(Uint16Array.of(x));",
    "export const f = (c, x) => [c.writeValueWithResponse(Uint8Array.of(x)), fetch(url, { body: Uint8Array.of(x), ids: Uint16Array.of(x) })];",
    "export function f(gl, file) { gl.uniformMatrix3x4fv(at, false, new Float32Array(file, 16, 12)); }",
    "export function f(gl, file) { gl.vertexAttrib4fv(0, new Float32Array(file, 16, 4)); }",
    "export function f(a, b) { const x = new Uint32Array(a.buffer), y = new Uint32Array(b.buffer); return x.every((w, i) => w === y[i]); }",
    "function diff(x, y) { let d = 0; for (let i = 0; i < x.length; i++) d |= x[i] ^ y[i]; return d === 0; } export const f = (a, b) => diff(new Int32Array(a, 0), new Int32Array(b, 0));",
    "export function f(b) { for (const w of new Uint32Array(b, 0)) if (w !== 0) return false; return true; }",
    "export function f(b, i, j) { const w = new Uint32Array(b, 0); [w[i], w[j]] = [w[j], w[i]]; w.copyWithin(0, 4); w.reverse(); }",
    "export function f(b) { const w = new Uint32Array(b, 0), seen = new Set(); for (let i = 0; i < w.length; i++) seen.add(w[i]); return seen.size; }",
    "export function f(to, b, at, n) { const out = new Uint32Array(to), w = new Uint32Array(b, at); for (let i = 0; i < n; i++) out[i] = w[2 * i]; }",
    "export const f = (b, at, n) => new Uint16Array(b, at, n).slice().buffer;",
    "export function f(gl, file, at) { gl.bufferData(gl.ARRAY_BUFFER, new Float32Array(file, at), gl.STATIC_DRAW); }",
    "export function f(gl, x) { const m = new ArrayBuffer(16), v = new Float32Array(m), c = new Uint8Array(m); v[0] = x; c[12] = 255; gl.bufferData(1, m, 2); }",
    "export function f(queue, to, x) { queue.writeBuffer(to, 0, new Uint8Array(Float32Array.of(x).buffer)); }",
    "export function f(gpu, x) { new Float32Array(gpu.getMappedRange(), 16)[0] = x; }",
    "export function f(gpu, x) { new Uint8Array(gpu.getMappedRange()).set(new Uint8Array(Float32Array.of(x).buffer)); }",
    "export class Block { attach(buffer) { this.ints = new Int32Array(buffer); this.floats = new Float32Array(buffer); } }",
    "export function f(t, i, x) { const w = t.lock(), v = new Float32Array(w.buffer); v[i * 2] = x; w[i * 2 + 1] = 7; }",
    "self.addEventListener('message', (event) => use(new Float32Array(event.data.points, 0, event.data.count)));",
    `const LE = ${PROBE}, T = Uint16Array.from([1, 2], (n) => (LE ? n : n << 8)); export function f(b, n) { new Uint16Array(b, 0)[0] = T[n]; }`,
    `const LE = ${PROBE}, T = []; for (let n = 0; n < 9; n++) T.push(LE ? n : n << 8); export function f(b, n) { new Uint16Array(b, 0)[0] = T[n]; }`,
    "import { writeFileSync } from 'fs'; export const f = (p, b) => writeFileSync(p, new Uint32Array(b, 4));",
    "const TYPES = [Uint8Array, Float32Array]; export const f = (k, n) => new TYPES[k](n);",
    "const a = new Uint32Array(4); crypto.getRandomValues(new Uint8Array(a.buffer));",
    "new Uint32Array(n); new Uint32Array(4); new Float32Array([1, 2]); new Int16Array(list.map(g)); new Uint16Array(bufferSize);",
    "ts function f(buffer: number[]) { return new Uint32Array(buffer); } // hint: buffer",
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
    "export function f(gl, x) { const out = new Uint8Array(8), b = new Uint8Array(Float32Array.of(x).buffer); for (let i = 0; i < 4; i++) out[i + 4] = b[i]; gl.bufferData(1, out, 2); }",
    "ts export function grow(old: Float64Array, n: number) { const m = new ArrayBuffer(n); new Uint8Array(m).set(new Uint8Array(old.buffer)); return new Float64Array(m); }",
    "ts export function same(a: Float32Array, b: Float32Array) { const x = new Uint8Array(a.buffer), y = new Uint8Array(b.buffer); for (let i = 0; i < x.length; i++) if (x[i] !== y[i]) return false; return true; }",
    "export function f(n, i) { const memory = new ArrayBuffer(n * 16), floats = new Float32Array(memory), bytes = new Uint8Array(memory); floats[i * 4 + 2] = 1; bytes[i * 16 + 12] = 2; return floats[i * 4] + bytes[i * 16 + 13]; }",
    "ts export function f(memory: ArrayBuffer, v: number) { new Uint32Array(memory).fill((v & 255) * 0x01010101); }",
    "ts export function f(shared: SharedArrayBuffer) { const head = new Int32Array(shared, 0, 2); return new Float32Array(shared, 8)[Atomics.load(head, 0)] * 2; }",
    'ts addEventListener("message", (e) => sum(e.data.samples)); function sum(samples: ArrayBuffer) { const a = new Float32Array(samples); postMessage(a[0] + a[1]); }',
    'import { workerData } from "node:worker_threads"; export const first = new Float64Array(workerData.buffer)[0] + 1;',
    'export const f = (data, at) => crypto.subtle.importKey("raw", new Int32Array(data, at + 8, 8), "AES-CBC", false, []);',
  ],
});
