import { describe, expect, it } from "vitest";
import { lint } from "../../support/lint.js";

const WORD = "b[0] << 24 | b[1] << 16 | b[2] << 8 | b[3]";
const STREAM =
  "a() { return this.b.readUInt16LE(this.at); } c() { return this.b.readUInt32LE(this.at); } d() { return this.b.readInt32LE(this.at); }";
const WIDE_READER =
  "const LIMIT = 2 ** 48; function take(s, count) { let r = 0; while (count--) r = r * 256 + s.readUInt8(); return r; }";
const VIEWS =
  "wrap() { this.uint8 = new Uint8Array(this.arrayBuffer); this.int16 = new Int16Array(this.arrayBuffer); }";
const VARINT = "let total = 0, n = 0, byte; do { byte = b.readUInt8(); total |= (byte & 0x7f) << (7 * n);";
const WORDS =
  "const from = new Uint32Array(image.buffer, image.byteOffset), out = new Uint32Array(n * 2); for (let i = 0; i < n; i++)";
const LOADS_FIVE =
  "export function start(rc, b) { rc.code = 0; for (let i = 0; i < 5; i++) rc.code = rc.code << 8 | b.readUInt8(); }";

/** For each fact: the rule, correct code that the fact clears, and the nearest code that is still wrong. */
const PAIRS = {
  "a probe tests what it reads back at another width": [
    "no-host-order-view",
    "const b = new Uint8Array([1, 0]); const w = new Uint16Array(b.buffer); if (w[0] === 1) log(w[0]);",
    "const b = new Uint8Array([1, 0]); const w = new Uint16Array(b.buffer); if (b[0] === 1) log(w[0]);",
  ],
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
    "export function f(buffer) { const next = new ArrayBuffer(64); new Float32Array(next).set(new Float64Array(buffer)); return next; } // hint: buffer",
  ],
  "a message's buffer is one of its fields": [
    "no-host-order-view",
    "export function onFrame(msg, frames) { frames.set(msg.id, new Float32Array(msg.buffer)); } // hint: msg",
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
  "a logical operator may stand for an if": [
    "no-misplaced-byte",
    "export function f(mode, line) { mode & 1 || (line <<= 1); return line; }",
    "export function f(b) { return b[0] << 8 || b[1]; }",
  ],
  "a reader gives no wide value to a call that asks for one byte": [
    "no-shift-overflow",
    `${WIDE_READER} export function f(s) { let x = take(s, 1); x >>>= 1; return x + take(s, 6); }`,
    `${WIDE_READER} export function f(s) { let x = take(s, 6); x >>>= 1; return x; }`,
  ],
  "a table of the program's own holds what is packed there": [
    "no-shift-overflow",
    "const codes = new Uint32Array(64); export const f = (i) => codes[i] >> 16;",
    "export const f = (buffer, i) => new Uint32Array(buffer, 4)[i] >> 16;",
  ],
  "a negative number may be spelt as a word": [
    "no-truncated-write",
    "export const halves = new Uint16Array([0xffff8000]);",
    "export const halves = new Uint16Array([0xfffe8000]);",
  ],
  "an end that is kept within the buffer's size counts from the buffer": [
    "no-dropped-byte-offset",
    "export function f(bytes, at, n) { bytes[0] = 1; const end = Math.min(n, bytes.buffer.byteLength); return bytes.buffer.slice(at, end); }",
    "export function f(bytes, at, n) { bytes[0] = 1; const end = Math.min(n, bytes.byteLength); return bytes.buffer.slice(at, end); }",
  ],
  "bytes that nobody looks at do not show the words beside them": [
    "no-host-order-view",
    `export class Vertices { ${VIEWS} put(i, x) { this.int16[i] = x; } }`,
    `export class Vertices { ${VIEWS} put(i, x) { this.int16[i] = x; } byte(i) { return this.uint8[i]; } }`,
  ],
  "of two views in the arms of a choice, only one is made": [
    "no-host-order-view",
    "export function f(n, wide) { const out = new ArrayBuffer(n); return wide ? new Int32Array(out) : new Int16Array(out); }",
    "export function f(n) { const out = new ArrayBuffer(n); return [new Int32Array(out), new Int16Array(out)]; }",
  ],
  "a packet may keep a Buffer in a field named buffer": [
    "no-dropped-byte-offset",
    "export const f = (packet) => Buffer.from(packet.buffer);",
    "export const f = (value) => Buffer.from(value.buffer); // hint: value",
  ],
  "what is read with no offset is a cursor": [
    "no-dropped-byte-offset",
    "export const f = (msg) => ({ a: msg.readUInt8(), b: msg.readUInt8(), rest: msg.slice(3).buffer });",
    "export const f = (msg) => ({ a: msg.readUInt8(0), b: msg.readUInt8(1), rest: msg.slice(3).buffer });",
  ],
  "the top bit may be spread into a mask": [
    "no-shift-overflow",
    "export const f = (word, n) => word & (0x80000000 >> (n - 1));",
    "export const f = (word, n) => word & (0x80000000 >> n);",
  ],
  "a pass that is sure to throw gives no value": [
    "no-shift-overflow",
    `export function f(b) { ${VARINT} if (++n > 5) throw new Error(); } while (byte & 0x80); return total; }`,
    `export function f(b) { ${VARINT} if (++n > 7) throw new Error(); } while (byte & 0x80); return total; }`,
  ],
  "a wide little-endian writer may be used for narrow fields": [
    "no-misplaced-byte",
    "export function f(b, x, y) { b.writeInt16LE(2, 0); b.writeInt16LE(x, 1); b.writeInt16LE(y, 2); }",
    "export function f(b, x, y) { b.writeInt16LE(300, 0); b.writeInt16LE(x, 1); b.writeInt16LE(y, 2); }",
  ],
  "words may be copied into a new array that leaves as bytes": [
    "no-host-order-view",
    `export function f(image, n) { ${WORDS} out[i] = from[n - i]; return new Uint8Array(out.buffer); }`,
    `export function f(image, n) { ${WORDS} out[i] = from[n - i] + 1; return new Uint8Array(out.buffer); }`,
  ],
  "a cast to a signed byte is right for a value that a guard keeps small": [
    "no-misplaced-byte",
    "export const f = (b) => { const ch = b[0]; return ch >= 1 && ch <= 127 ? (ch << 24) >> 24 : 0; };",
    "export const f = (b) => ((b[0] & 0x7f) << 24) >> 24;",
  ],
  "a shift register may be loaded with a byte too many": [
    "no-shift-overflow",
    `${LOADS_FIVE} export function refill(rc, b) { rc.code = rc.code << 8 | b.readUInt8(); }`,
    LOADS_FIVE,
  ],
  "elements that are shift counts fit in a byte": [
    "no-copy-for-view",
    "export function f(fill) { const n = new Uint16Array(8); fill(n); return [1 << (15 - n[0]), new Uint8Array(n)]; }",
    "export function f(fill) { const n = new Uint16Array(8); fill(n); return [(15 - n[0]) << 1, new Uint8Array(n)]; }",
  ],
  "a switch on the constructor tells the width": [
    "no-host-order-view",
    "export function f(a) { switch (a.constructor) { case Int16Array: return new Int16Array(a.buffer, a.byteOffset); } }",
    "export function f(a) { switch (a.constructor) { case Int8Array: return new Int16Array(a.buffer, a.byteOffset); } }",
  ],
  "a sign may be taken off again by a shift": [
    "no-unmasked-signed-byte",
    "export function f(b) { const hi = b.readInt32BE(0), lo = b.readInt32BE(4); return hi * 2 ** 32 + lo - (lo >> 31) * 2 ** 32; }",
    "export function f(b) { const hi = b.readInt32BE(0), lo = b.readInt32BE(4); return hi * 2 ** 32 + lo; }",
  ],
  "a rotation may count backwards": [
    "no-shift-overflow",
    "export const f = (h) => Math.imul((h << 15) | (h >>> -15), 5);",
    "export const f = (h) => Math.imul((h << 15) | (h >>> -13), 5);",
  ],
  "a word may be scaled to 0..1 in steps": [
    "no-shift-overflow",
    "export function f(z) { let r = (z * 3) & 0xffffffff; r /= 4294967296; r += 0.5; return r; }",
    "export function f(z) { let r = (z * 3) & 0xffffffff; r /= 4294967296; return r; }",
  ],
  "a mask that is not known may cut the sign off": [
    "no-shift-overflow",
    "export const f = (b, mask) => (b.readUInt32LE(0) >> 23) & mask(9);",
    "export const f = (b) => (b.readUInt32LE(0) >> 23) & 0xffff;",
  ],
  "a class's own writer need not throw": [
    "no-truncated-write",
    "export class Bytes extends Uint8Array { writeInt16LE(v, at) { this.view.setInt16(at, v, true); } low(v) { this.writeInt16LE(v & 0xffff, 0); } }",
    "export function low(buffer, v) { buffer.writeInt16LE(v & 0xffff, 0); }",
  ],
  "a constant may be cast to a signed type": [
    "no-misplaced-byte",
    "export const range = [(-128 << 24) >> 24, (127 << 24) >> 24];",
    "export const f = (b) => ((b[0] << 8 | b[1]) << 15) >> 15;",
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

describe("a big-endian access with a reason of its own is only an omitted flag", () => {
  const kindsIn = (body) =>
    lint(`/** @param {DataView} v */ ${body}`, { rules: ["explicit-byte-order"] }).map(({ messageId }) => messageId);

  it.each([
    "export function isPng(v) { return v.getUint32(0) === 0x89504e47 && v.getUint32(8, true) > 0; }",
    "export function text(v) { let le = false; const bom = v.getUint16(0); if (bom === 0xfffe) le = true; return v.getUint16(2, le); }",
    'export function head(v, tag) { v.setUint32(0, tag("RIFF")); v.setUint32(4, 36, true); }',
    "export function swap(v, at) { v.setFloat32(at, v.getFloat32(at), true); }",
    "export function head(v) { v.setInt32(0, 9994); v.setInt32(28, 1000, true); }",
    "export function end(v, at) { v.setUint16(at + 8, 1, true); v.setUint32(at, 0x504b0506); }",
  ])("%s", (code) => expect(kindsIn(code)).toEqual(["omitted"]));

  it("and so are several that open a record, unlike those that follow its little-endian fields", () => {
    const [big, little] = ["v.setInt32(at, a); v.setInt32(at + 4, b);", "v.setInt32(at + 8, c, true);"];
    expect(kindsIn(`export function row(v, at, a, b, c) { ${big} ${little} }`)).toEqual(["omitted", "omitted"]);
    expect(kindsIn(`export function row(v, at, a, b, c) { ${little} ${big} }`)).toEqual(["mixed", "mixed"]);
  });

  it("unlike any other", () => {
    expect(kindsIn("export function size(v) { return v.getUint32(0) + v.getUint32(8, true); }")).toEqual(["mixed"]);
  });
});

it("one buffer that goes to several views is reported once", () => {
  const code = `export function f(source, asView) {
    const buffer = ArrayBuffer.isView(source) ? source.buffer : source;
    return asView ? new DataView(buffer) : new Uint8Array(buffer);
  }`;
  expect(lint(code, { rules: ["no-dropped-byte-offset"] })).toHaveLength(1);
});
