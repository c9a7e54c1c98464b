import { describe, expect, it } from "vitest";
import { lint } from "../../support/lint.js";

const WORD = "b[0] << 24 | b[1] << 16 | b[2] << 8 | b[3]";
const STREAM =
  "a() { return this.b.readUInt16LE(this.at); } c() { return this.b.readUInt32LE(this.at); } d() { return this.b.readInt32LE(this.at); }";

/** For each fact: the rule, correct code that the fact clears, and the nearest code that is still wrong. */
const PAIRS = {
  "a record's field is read where the record arrives": [
    "no-shift-overflow",
    `function mix(s, m) { s.h ^= m.h; } export function f(s, b) { const m = { h: ${WORD} }; mix(s, m); }`,
    `function skip(s, m) { s.at += m.h; } export function f(s, b) { const m = { h: ${WORD} }; skip(s, m); }`,
  ],
  "a record that is exported may be read anywhere": [
    "no-shift-overflow",
    `function next(b) { return { key: ${WORD} }; } export function f(p, b) { let w; (w = next(b)), (p[0] ^= w.key); }`,
    `function next(b) { return { key: ${WORD} }; } export function f(p, b) { const w = next(b); p[0] ^= w.key; return w; }`,
  ],
  "two complements only truncate": [
    "no-shift-overflow",
    "export function f(out, text) { const hours = ~~text; out.writeUInt32LE(hours, 0); }",
    "export function f(out, crc) { const sum = ~crc; out.writeUInt32LE(sum, 0); }",
  ],
  "a break out of an inner loop does not skip a later write": [
    "no-shift-overflow",
    "export function f(k, n) { if (n) { for (;;) { k = (k * 3) & 0xffffffff; if (--n < 1) break; } k = 0; } return k; }",
    "export function f(k, n) { if (n) { for (;;) { k = (k * 3) & 0xffffffff; if (--n < 1) break; } } return k; }",
  ],
  "a shift up and down by one count extends the sign, as on 64 bits": [
    "no-shift-overflow",
    "export function f(v, w) { w <<= 32; w >>= 32; return ((v << 48) >> 48) + w; }",
    "export function f(v) { return (v << 48) >> 16; }",
  ],
  "a test of a sum bounds its parts": [
    "no-shift-overflow",
    "export function f(s, n) { if (n > 40) throw new Error(); const end = n + s.bit; return end < 32 ? s.x & ((1 << n) - 1) : 0; }",
    "export function f(s, n) { if (n > 40) throw new Error(); const end = s.bit; return end < 32 ? s.x & ((1 << n) - 1) : 0; }",
  ],
  "zero may be shifted by any count": [
    "no-shift-overflow",
    "function put(o, v, n) { for (let i = 0; i < n; i++) o.push((v >> (i * 8)) & 255); } export const f = (o) => put(o, 0, 10);",
    "function put(o, v, n) { for (let i = 0; i < n; i++) o.push((v >> (i * 8)) & 255); } export const f = (o, v) => put(o, v, 10);",
  ],
  "a reader gives the width that it is asked for": [
    "no-shift-overflow",
    "function get(b, n) { let v = 0; for (let i = 0; i < n; i++) v |= b.next() << (i * 8); return v >>> 0; } export const f = (b) => get(b, 2) >> 8;",
    "export const f = (b) => b.readUInt32LE(2) >> 8;",
  ],
  "elements with room between them are fields, and no bytes": [
    "no-shift-overflow",
    "export const f = (c) => c[2] << 24 | c[1] << 16 | c[0];",
    `export const f = (b) => ${WORD};`,
  ],
  "another module's heap holds unrelated items": [
    "no-shift-overflow",
    `export function f(m, b, i, j) { m.heap[i] = ${WORD}; return b.subarray(0, m.heap[j]); }`,
    `export function f(b, i, j) { const sizes = []; sizes[i] = ${WORD}; return b.subarray(0, sizes[j]); }`,
  ],
  "a body that is unsigned overrides a name that says int": [
    "no-unmasked-signed-byte",
    "const readInt32 = (b, i) => b[i] * 0x1000000 + (b[i + 1] << 16) + (b[i + 2] << 8) + b[i + 3]; export const f = (b) => readInt32(b, 0) * 2 ** 32 + readInt32(b, 4);",
    "const readInt32 = (b, i) => b[i] << 24 | b[i + 1] << 16 | b[i + 2] << 8 | b[i + 3]; export const f = (b) => readInt32(b, 0) * 2 ** 32 + readInt32(b, 4);",
  ],
  "a view that is moved along stays in its buffer": [
    "no-dropped-byte-offset",
    "export function f(bytes) { let v = new DataView(bytes.buffer, bytes.byteOffset); while (v.getUint8(0)) v = new DataView(bytes.buffer, v.byteOffset + 2); return v; }",
    "export function f(bytes, v) { return new DataView(bytes.buffer, v.byteOffset + 2); }",
  ],
  "what isView turns down is no view": [
    "no-dropped-byte-offset",
    "export function f(bytes) { return ArrayBuffer.isView(bytes) ? null : new DataView(bytes.buffer); }",
    "export function f(bytes) { return ArrayBuffer.isView(bytes) ? new DataView(bytes.buffer) : null; }",
  ],
  "a view as long as its new buffer spans it": [
    "no-dropped-byte-offset",
    "export function f(n) { const view = new DataView(new ArrayBuffer(n), 0, n); return view.buffer; }",
    "export function f(n) { const view = new DataView(new ArrayBuffer(n + 8), 0, n); return view.buffer; }",
  ],
  "the offset that a view was made at is its byteOffset": [
    "no-dropped-byte-offset",
    "export function f(buffer, at, n) { const file = new Uint8Array(buffer, at); return file.buffer.slice(at, at + n); }",
    "export function f(buffer, at, n) { const file = new Uint8Array(buffer, at); return file.buffer.slice(0, n); }",
  ],
  "a callback gets what its caller passes": [
    "no-dropped-byte-offset",
    "function each(all, visit) { visit(all); } export function f(n) { each(new Uint8Array(8), (bytes) => new DataView(bytes.buffer).getUint8(n)); }",
    "function each(all, visit) { visit(all.subarray(4)); } export function f(n) { each(new Uint8Array(8), (bytes) => new DataView(bytes.buffer).getUint8(n)); }",
  ],
  "asking for a buffer's type takes none of its bytes": [
    "no-dropped-byte-offset",
    "export function f(bytes) { bytes[0] = 1; return Object.prototype.toString.call(bytes.buffer); }",
    "export function f(bytes, send) { bytes[0] = 1; send.call(null, bytes.buffer); }",
  ],
  "a constructor may have another name": [
    "no-host-order-view",
    "const ab = ArrayBuffer; export function f(n) { const all = new ab(512 + n); return [new Int16Array(all, 0, 256), new Uint8Array(all, 512, n)]; }",
    "const ab = ArrayBuffer; export function f(n) { const all = new ab(512 + n); return [new Int16Array(all, 0, 256), new Uint8Array(all, 0, n)]; }",
  ],
  "words may be carved out beside bytes": [
    "no-host-order-view",
    "export function f() { const all = new Uint8Array(292); return [all.subarray(0, 268), new Uint16Array(all.buffer, 268)]; }",
    "export function f() { const all = new Uint8Array(292); return [all.subarray(0, 280), new Uint16Array(all.buffer, 268)]; }",
  ],
  "a buffer may be grown a word at a time": [
    "no-host-order-view",
    "export function f(buffer) { const next = new ArrayBuffer(64); new Float64Array(next).set(new Float64Array(buffer)); return next; }",
    "export function f(buffer) { const next = new ArrayBuffer(64); new Float32Array(next).set(new Float64Array(buffer)); return next; }",
  ],
  "a message's buffer is one of its fields": [
    "no-host-order-view",
    "export function onFrame(msg, frames) { frames.set(msg.id, new Float32Array(msg.buffer)); }",
    "export function onFrame(msg, frames) { frames.set(msg.length, new Float32Array(msg.buffer)); }",
  ],
  "a character has the order of its encoding": [
    "consistent-byte-order",
    `export class R { ${STREAM} e() { return String.fromCharCode(this.b.readUInt16BE(this.at)); } }`,
    `export class R { ${STREAM} e() { return this.b.readUInt16BE(this.at); } }`,
  ],
  "a comment on a branch is about its first statement": [
    "consistent-byte-order",
    `export class R { ${STREAM} e(x) { if (x) { // big endian\n return this.b.readUInt16BE(this.at); } } }`,
    `export class R { ${STREAM} e(x) { x.y(); // big endian\n return this.b.readUInt16BE(this.at); } }`,
  ],
  "a bit that every cut repeats is a design": [
    "no-misplaced-byte",
    `export function f(k) { const o = new Uint8Array(8); o[0] = k[0] & 0xfe; ${[1, 2, 3, 4, 5, 6].map((i) => `o[${i}] = ((k[${i - 1}] << ${8 - i}) & 0xff) | (k[${i}] >> ${i});`).join(" ")} return o; }`,
    "export function f(k) { const o = new Uint8Array(8); o[1] = ((k[0] << 7) & 0xff) | (k[1] >> 1); o[2] = ((k[1] << 6) & 0xff) | (k[2] >> 2); return o; }",
  ],
  "a value whose high bytes are used is no byte": [
    "no-misplaced-byte",
    "export const f = (id) => (id.pgn >> 8 < 240 ? (id.src & 0xff) | ((id.dst & 0xff) << 8) | (id.pgn << 8) : 0);",
    "export const f = (id) => (id.src & 0xff) | ((id.dst & 0xff) << 8) | (id.pgn << 8);",
  ],
};

describe.each(Object.entries(PAIRS))("%s", (_, [rule, correct, wrong]) => {
  it("clears the correct code", () => expect(lint(correct, { rules: [rule] })).toEqual([]));
  it("leaves the wrong code reported", () => expect(lint(wrong, { rules: [rule] })).not.toEqual([]));
});

describe("a read that finds out the format is only an omitted flag", () => {
  const kindsIn = (body) =>
    lint(`/** @param {DataView} v */ ${body}`, { rules: ["explicit-byte-order"] }).map(({ messageId }) => messageId);

  it.each([
    "export function isPng(v) { return v.getUint32(0) === 0x89504e47 && v.getUint32(8, true) > 0; }",
    "export function text(v) { let le = false; const bom = v.getUint16(0); if (bom === 0xfffe) le = true; return v.getUint16(2, le); }",
  ])("%s", (code) => expect(kindsIn(code)).toEqual(["omitted"]));

  it("unlike any other", () => {
    expect(kindsIn("export function size(v) { return v.getUint32(0) + v.getUint32(8, true); }")).toEqual(["mixed"]);
  });
});

describe("no autofix", () => {
  const isFixed = (code) => lint(code).some(({ fix }) => fix);
  const join = (low, high) =>
    `export const f = (v, at) => v.getUint32(at + ${low}, true) + Number(v.getUint32(at + ${high}, true) << 32);`;

  it("widens a shift of the word that lies low, which small values rely on", () => {
    expect([isFixed(join(4, 0)), isFixed(join(0, 4))]).toEqual([false, true]);
  });

  it("narrows what a getter named buffer gives", () => {
    const getter = (name) =>
      `/** @param {Uint8Array} bytes */ export const wrap = (bytes) => ({ get ${name}() { return Buffer.from(bytes.buffer); } });`;
    expect([isFixed(getter("buffer")), isFixed(getter("content"))]).toEqual([false, true]);
  });
});
