import { testRule } from "../../support/rule-tests.js";

const part = { call: "f(bytes(1, 2, 3, 4).subarray(2))", wrong: 1, right: 3 };
const floats = { call: "f(bytes(0, 0, 0, 0, 0, 0, 0, 128, 63, 0, 0, 0).subarray(5, 9))", wrong: 0, right: 1 };

const whole = { call: "[...new Uint8Array(f(bytes(1, 2, 3, 4).subarray(2)))]", wrong: [1, 2, 3, 4], right: [3, 4] };

testRule("no-dropped-byte-offset", {
  reports: [
    {
      code: "export function f(b) { return new DataView(b.buffer).getUint8(0); }",
      at: "b.buffer",
      suggested: "b.buffer, b.byteOffset, b.byteLength)",
      ...part,
    },
    {
      code: "export function f(b) { return new DataView(b.buffer).getUint8(0); }",
      suggested: "byteOffset",
      call: "f({ buffer: bytes(7).buffer })",
      right: 7,
    },
    {
      code: "ts export function f(b: Uint8Array) { return new Uint8Array(b.buffer, 0, 1)[0]; }",
      fixed: "b.buffer, b.byteOffset, 1)",
      ...part,
    },
    {
      code: "ts export function f(b: Uint8Array) { return Buffer.from(b.buffer, 1)[0]; }",
      fixed: "b.byteOffset + 1, b.byteLength - 1)",
      ...part,
      wrong: 2,
      right: 4,
    },
    {
      code: "ts export function f(b: Uint8Array) { return new Uint8Array(b.buffer.slice(0, 1))[0]; }",
      fixed: "slice(b.byteOffset, b.byteOffset + 1)",
      ...part,
    },
    {
      code: "ts export function f(b: Uint8Array) { const { buffer } = b; return new DataView(buffer).getUint8(0); }",
      fixed: "buffer, b.byteOffset",
      ...part,
    },
    {
      code: "ts export function f(b: Uint8Array, at = 0) { return new DataView(b.buffer, at, 1).getUint8(0); }",
      suggested: "b.byteOffset + at",
      ...part,
    },
    {
      code: "export function f(b) { return new DataView(b.buffer, b.byteoffset).getUint8(0); }",
      at: "b.byteoffset",
      suggested: "b.byteOffset",
      ...part,
    },
    {
      code: "export function f() { const b = bytes(1, 2, 3).subarray(2); return new DataView(b.buffer).getUint8(0); }",
      suggested: "b.byteOffset",
      ...part,
    },
    {
      code: "export function f(s) { const b = Buffer.from(s, 'hex'); return new Uint8Array(b.buffer).length === 1; }",
      fixed: "b.byteOffset",
      call: "f('01')",
      wrong: false,
      right: true,
    },
    {
      code: "ts export function f(b: Uint8Array) { return new Float32Array(b.buffer)[0]; }",
      fixed: "asFloat32ArrayLE(b)[0]",
      ...floats,
    },
    {
      code: "ts import { asFloat32ArrayLE } from 'endian-runtime'; export function f(b: Uint8Array) { return asFloat32ArrayLE(b.buffer)[0]; }",
      fixed: "asFloat32ArrayLE(b)[0]",
      ...floats,
    },
    {
      code: "ts export function f(a: Float32Array) { return new Uint32Array(a.buffer)[0]; }",
      fixed: "a.buffer, a.byteOffset, a.length)",
      call: "f(Float32Array.of(0, 1).subarray(1))",
      wrong: 0,
      right: 0x3f800000,
    },

    {
      code: "export function f(r) { const box = r.readBytes(1); return new DataView(box.buffer).getUint8(0); }",
      suggested: "box.byteOffset",
      ...part,
      call: "f({ readBytes: () => bytes(1, 2, 3).subarray(2) })",
    },
    {
      code: "const  FastBuffer = Buffer[Symbol.species]; export function f(b) { return new FastBuffer(b.buffer)[0]; } // hint: FastBuffer",
      suggested: "b.byteOffset",
      ...part,
    },
    { code: "ts export function f(b: Uint8Array) { new Uint32Array(b.buffer)[0] = 1; }" },
    {
      code: "ts interface P { data: Uint8Array } export function f(p: P) { return new DataView(p.data.buffer).getUint8(0); }",
      fixed: "p.data.byteOffset",
      ...part,
      call: "f({ data: bytes(1, 2, 3).subarray(2) })",
    },

    {
      code: "export function f(b) { return new DataView(ArrayBuffer.isView(b) ? b.buffer : b).getUint8(0); }",
      at: "b.buffer",
      suggested: "b.byteOffset, b.byteLength",
      ...part,
    },
    {
      code: "export function f(b) { if (ArrayBuffer.isView(b)) b = b.buffer; return new DataView(b); }",
      at: "b.buffer",
    },
    { code: "ts export function f({ buffer }: Uint8Array) { return new DataView(buffer); }" },
    {
      code: "ts export function f(b: Uint8Array, end?: number) { return b.buffer.slice(0, end); }",
      suggested: "new Uint8Array(b.buffer, b.byteOffset, b.byteLength).slice(0, end).buffer",
      ...whole,
    },

    {
      code: "ts export function f(b: Uint8Array) { return new DataView(b.buffer).getUint8(0); }",
      fixed: "b.buffer, b.byteOffset, b.byteLength)",
      ...part,
    },
    {
      code: "ts export function f(b: Uint8Array) { return new DataView(b.buffer, b.offset).getUint8(0); }",
      fixed: "b.byteOffset)",
      ...part,
    },
    // The code cut the window itself.
    {
      code: "export class Frame { body = new Uint8Array(8).subarray(2); all() { return new Uint8Array(this.body.buffer); } }",
    },
    {
      code: "const all = (v) => new Uint8Array(v.buffer); export const f = () => all(new Uint8Array(new ArrayBuffer(8), 2));",
    },

    {
      code: "import { inflateSync } from 'node:zlib'; export function f(z) { const b = inflateSync(z); return new Uint8Array(b.buffer).length; }",
      fixed: "b.byteLength",
      call: "f(require('zlib').deflateSync('abc'))",
      wrong: 16384,
      right: 3,
    },
    { code: "const zlib = require('zlib'); zlib.gunzip(z, (error, out) => use(out.buffer));", says: "passed on" },
    {
      code: "export function f(b) { const n = b.readUInt8(0), body = b.slice(1, 1 + n); return new DataView(body.buffer); }",
    },
    { code: "export function f(x) { const b = Buffer.allocUnsafe(8192); return b.buffer; }" },
    { code: "const TYPES = [Int8Array, Uint8Array]; export const f = (k, bytes) => new TYPES[k](bytes.buffer);" },

    // An offset that is not the view's own.
    {
      code: "ts export function f(b: Uint8Array, byteOffset = 0) { return new DataView(b.buffer, byteOffset, 1).getUint8(0); }",
      suggested: "b.byteOffset + byteOffset",
      ...part,
    },
    {
      code: "ts export function f(b: Uint8Array, at?: number) { return new DataView(b.buffer, at).getUint8(0); }",
      suggested: "b.byteOffset + (at || 0)",
      ...part,
    },
    { code: "export const f = (bin, part) => new Uint8Array(bin.buffer, part.byteOffset, part.byteLength);" },
    { code: "export const f = (bytes, field) => new DataView(bytes.buffer, field.offset);" },
    { code: "ts export const f = (b: Uint8Array, ptr: number) => new DataView(b.buffer, ptr);" },

    // A buffer that leaves.
    {
      code: "ts export function f(b: Uint8Array) { return b.buffer; }",
      says: "returned",
      suggested: "b.buffer.slice(b.byteOffset, b.byteOffset + b.byteLength)",
      ...whole,
    },
    { code: "export const f = (b) => b.subarray(0, 2).buffer;" },
    {
      code: "export const f = (s) => Buffer.from(s, 'hex').buffer;",
      suggested: "new Uint8Array(Buffer.from(s, 'hex')).buffer",
      call: "f('01').byteLength === 1",
      wrong: false,
      right: true,
    },
    { code: "export function f(n) { const out = new Uint8Array(64); return out.subarray(0, n).buffer; }" },
    { code: "export function toArrayBuffer(x) { return x.buffer; }" },
    {
      code: "export const f = (x) => (ArrayBuffer.isView(x) ? x.buffer : x);",
      at: "x.buffer",
      suggested: "x.buffer.slice(x.byteOffset",
      ...whole,
    },
    {
      code: "ts export const f = (b: Uint8Array) => new Blob([b.buffer]).size;",
      says: "sent",
      suggested: "Blob([b])",
      ...part,
      wrong: 4,
      right: 2,
    },
    {
      code: "export function f(socket, bytes) { const all = bytes.buffer; socket.send(all); } // hint: bytes",
      at: "bytes.buffer",
    },
    {
      code: "ts export function f(port: MessagePort, b: Uint8Array) { port.postMessage({ data: b.buffer }); }",
      says: "sent",
    },
    {
      code: "ts export const f = (audio: AudioContext, b: Buffer) => audio.decodeAudioData(b.buffer);",
      says: "passed on",
    },
    {
      code: "const first = (memory) => new Uint8Array(memory)[0];\nexport const f = (x) => first(x.buffer);",
      says: "on line 1",
      suggested: "first(x.buffer.slice(",
      ...part,
    },
    {
      code: "export function f(record, s) { const b = Buffer.from(s, 'hex'); record.data = b.buffer; }",
      says: "stored",
    },

    // A length in the wrong unit.
    {
      code: "ts export const f = (b: Uint8Array) => new Uint16Array(b.buffer, b.byteOffset, b.byteLength).length;",
      at: "b.byteLength",
      suggested: "b.byteLength / 2)",
      call: "f(new Uint8Array(16).subarray(2, 6))",
      wrong: 4,
      right: 2,
    },
    {
      code: "ts export const f = (b: Buffer) => new Float32Array(b.buffer, b.byteOffset, b.length).length;",
      suggested: "b.length / 4)",
      call: "f(Buffer.alloc(8))",
      wrong: "RangeError",
      right: 2,
    },
    {
      code: "export const f = (b) => new Uint16Array(b, 2, b.byteLength - 2).length;",
      suggested: "(b.byteLength - 2) / 2",
      call: "f(new ArrayBuffer(6))",
      wrong: "RangeError",
      right: 2,
    },
    {
      code: "ts export const f = (a: Float32Array) => new Uint8Array(a.buffer, a.byteOffset, a.length).length;",
      suggested: "a.byteLength)",
      call: "f(new Float32Array(2))",
      wrong: 2,
      right: 8,
    },
    {
      code: "export function f(b) { b.readUInt8(0); return new Uint16Array(b.buffer, b.byteOffset, b.length); }",
      says: "divide it by 2",
      uncovers: "endian/no-host-order-view",
    },
    {
      code: "export const f = (bin, part) => new Float32Array(bin, part.byteOffset, part.byteLength);",
      says: "divide it by 4",
    },
    {
      code: "ts export const f = (b: Uint8Array) => b.buffer.slice(b.byteOffset, b.byteLength);",
      fixed: "b.byteOffset + b.byteLength)",
      ...whole,
      wrong: [],
    },

    { code: "ts export const f = (url: string, b: Uint8Array) => fetch(url, { body: b.buffer });", says: "sent" },
    {
      code: "ts export class Blob { data: unknown; constructor(b: Uint8Array) { this.data = b.buffer; } }",
      says: "stored",
    },
    { code: "export const f = (socket, buf) => socket.send(buf.buffer); // hint: buf" },
    {
      code: "export class A { set(b) { this.b = b; } grow(n, b) { this.b = new Uint8Array(n); this.set(b); return new DataView(this.b.buffer); } }",
    },
    { code: "export const f = (message) => new DataView(message.payload.buffer);", at: "message.payload.buffer" },
    { code: "import fs from 'node:fs'; export const f = (p) => new DataView(fs.readFileSync(p).slice(4, 8).buffer);" },
    { code: "export const f = (fs, p) => new DataView(fs.readFileSync(p).slice(4, 8).buffer); // hint: fs" },
    { code: "export const f = (socket, packet) => socket.send(packet.data.buffer); // hint: packet" },
    {
      code: "export function f(b, forward) { const take = () => (forward ? b.subarray(1) : new Uint8Array(2)); return forward ? new DataView(take().buffer) : take(); }",
    },
  ],
  silent: [
    "ts export class Scale { characteristics = ['2a9d']; notified(value: DataView) { return new Uint8Array(value.buffer)[0]; } }",
    "export const f = async (p) => new DataView((await Deno.readFile(p)).slice(4, 8).buffer);",
    "export const f = async (vscode, p) => new DataView((await vscode.workspace.fs.readFile(p)).slice(4, 8).buffer);",
    "export const f = async (ffmpeg) => new DataView((await ffmpeg.readFile('out')).slice(4, 8).buffer);",
    "export async function f(service) { const c = await service.getCharacteristic(1), value = await c.readValue(); return new Uint8Array(value.buffer); }",
    "export const f = (c) => c.addEventListener('characteristicvaluechanged', (e) => { const v = e.target.value; use(new Uint8Array(v.buffer), v.getUint8(0)); });",
    "ts export function f(e: Event) { const value: DataView = (e.target as BluetoothRemoteGATTCharacteristic).value!; return value.buffer; }",
    "export const f = (port, frame) => port.send(frame.data.buffer);",
    "export function f(b, forward) { const take = () => (forward ? b.subarray(1) : new Uint8Array(2)); return forward ? take() : new DataView(take().buffer); }",
    "export const f = () => [Buffer.of(1).buffer, new DataView(Buffer.of(1).buffer), new DataView(Buffer.allocUnsafe(32768).buffer)];",
    "let out; export function use(b) { out = b; } export function grow(n) { out = new Uint8Array(n); return new DataView(out.buffer); }",
    "function join(a, asBytes) { const all = new Uint8Array(a.length); return asBytes ? all : all.buffer; } export const f = (a) => new DataView(join(a, true).buffer);",
    "export function fill(out) { out[0] = 1; return out; } export const f = () => new DataView(fill(new Uint8Array(4)).buffer);",
    "export function f(b, at) { const part = b.subarray(at); return new DataView(b.buffer, part.byteOffset); }",
    "export function f(b) { const { buffer, byteOffset } = b; return new DataView(buffer, byteOffset + 2); }",
    "export const f = (rows, i) => new DataView(rows[i].buffer, rows[i].byteOffset);",
    "ts export class R { at: number; constructor(private b: Uint8Array) { this.at = b.byteOffset; } f() { return new DataView(this.b.buffer, this.at); } }",
    "ts export const f = (heap: Uint8Array, ptr: number) => new DataView(heap.buffer, ptr, 4); // hint: heap, ptr",
    "ts export function f(port: MessagePort, b: Uint8Array) { port.postMessage(b, [b.buffer]); port.postMessage({ b }, { transfer: [b.buffer] }); structuredClone(b, { transfer: [b.buffer] }); }",
    "ts export function f(list: unknown[], b: Uint8Array, all: Uint8Array[]) { list.push(b.buffer); return all.map((each: Uint8Array) => each.buffer); }",
    "ts export const f = (b: Uint8Array) => (b.byteLength === b.buffer.byteLength ? b.buffer : b.slice().buffer);",
    "ts export const f = (b: Uint8Array) => b.buffer.slice(b.byteOffset, b.byteOffset + b.byteLength);",
    "ts export const f = (b: Uint8Array) => [use(b.buffer, b.byteOffset, b.length), { buffer: b.buffer, at: b.byteOffset }];",
    "ts export const f = (a: Uint8Array, b: Uint8Array) => a.buffer === b.buffer || isShared(a.buffer) || a.buffer instanceof SharedArrayBuffer;",
    "export const f = (n) => new Uint8Array(n).buffer; export const g = (file) => save(file.buffer); export const h = (x) => x.buffer;",
    "ts export const f = (b: Uint8Array, a: Int32Array) => [new Uint32Array(b.buffer, b.byteOffset, b.byteLength >> 2), new Float32Array(a.buffer, a.byteOffset, a.length)];",
    "function f({ buffer }) { return new DataView(buffer); }",
    "function f(b) { return new DataView(b.buffer, b.byteOffset, b.byteLength); }",
    "function f(n) { const b = new Uint8Array(n); return [new DataView(b.buffer), new DataView(Buffer.alloc(n).buffer)]; }",
    "ts function f(b: Uint8Array) { return [new DataView(b.slice().buffer), new DataView(new Uint8Array(b).buffer)]; }",
    "function view(b) { return new DataView(b.buffer); } export const v = view(new Uint8Array(8));",
    "class A { v() { return new DataView(this.buffer); } }",
    "function f(memory, exports) { return [new DataView(memory.buffer), new Uint8Array(exports.memory.buffer, 8, 4)]; } // hint: memory",
    "function f(upload) { log(upload.mimetype); return Buffer.from(upload.buffer); }",
    "ts function f(x: { buffer: ArrayBuffer }) { return new DataView(x.buffer); }",
    "function f(b, at) { return new DataView(b.buffer).getUint8(b.byteOffset + at); }",
    "function f(b) { if (b.byteOffset !== 0) b = b.slice(); return new DataView(b.buffer); }",
    "function f(b) { return b.byteLength === b.buffer.byteLength ? new DataView(b.buffer) : null; }",
    "function f(b, at) { const start = b.byteOffset + at; return new DataView(b.buffer, start, 4); }",
    "function f(b) { return new Uint8Array(b.buffer, 0, b.buffer.byteLength); }",
    "function f(c) { return new DataView(c.getImageData(0, 0, 1, 1).data.buffer); }",
    "function f() { return new DataView(load().buffer); }",
    "function copyPixels(src) { return new Uint32Array(src.buffer); } export class A { f(x) { return copyPixels(x); } } // hint: copyPixels",
    "ts class Id { buffer = new Uint8Array(1); } export function f(x: Id | Uint8Array) { if (x instanceof Id) return new Uint8Array(x.buffer); }",
    "ts export const f = (b: Uint8Array) => [new Uint8Array(b.buffer, 0, b.byteOffset), b.buffer.slice(0, b.byteOffset + b.length)];",
    "ts export class Cache { last: unknown; sees(b: Uint8Array) { if (b.length > 0) this.last = b.buffer; } knows(x: unknown) { return this.last === x; } }",
    "export class A { set(b) { this.b = b; } note() { this.count++; } grow(n) { this.b = new Uint8Array(n); this.note(); return new DataView(this.b.buffer); } }",
    "export async function f(r) { let m = new ArrayBuffer(99), at = 0; for (;;) { const { value } = await r.read(new Uint8Array(m, at)); m = value.buffer; at += value.length; } }",
    "export function f(port) { const body = new Uint8Array(new SharedArrayBuffer(64), 8); port.postMessage(body.buffer); }",
    "export class Ring { constructor(m) { this.body = new Uint8Array(m, 8); } get memory() { return this.body.buffer; } }",
    'export function f(text) { const b = Buffer.from(text, "hex"); return new Uint8Array(b.buffer).slice(b.byteOffset, b.byteOffset + b.length); }',
  ],
});
