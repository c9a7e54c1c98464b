// One program makes every kind of read, each in its own part of the sample, since a process is slow to start.
import { afterAll, beforeAll, expect, test } from "vitest";
import { Workspace } from "../language-server/support/workspace.js";
import { lineOf, recordOf } from "./run.js";

const SLOT = 4096;
const hex = (text) => Buffer.from(text.replaceAll(" ", ""), "hex");
const words = (count) => Buffer.concat(Array.from({ length: count }, (_, index) => Buffer.of(index & 255, 0x80)));
const many = (count, line) => Array.from({ length: count }, (_, index) => line(index));

/** A title, the bytes, the body of a function of `b`, and its fields. */
const CASES = [
  [
    "DataView",
    "0102 0304",
    "const v = new DataView(b.buffer, b.byteOffset); return { x: v.getUint16(0), y: v.getInt16(2, true) };",
    ["0+2 uint16 BE x = 258", "2+2 int16 LE y = 1027"],
  ],
  [
    "Buffer",
    "010203 0000c03f",
    "return { x: b.readUIntBE(0, 3), y: b.readFloatLE(3) };",
    ["0+3 uint24 BE x = 66051", "3+4 float32 LE y = 1.5"],
  ],
  ["a bound accessor", "0102", "const get = b.readUInt16LE.bind(b); return { x: get(0) };", ["0+2 uint16 LE x = 513"]],
  [
    "a wide view",
    "01000200",
    "const w = new Uint16Array(Uint8Array.from(b.subarray(0, 4)).buffer); return { x: w[1] };",
    ["2+2 uint16 LE x = 2"],
  ],
  [
    "a join in any order",
    "01020304",
    "let v = b[1] << 16; v |= b[3]; v += b[2] * 256; return { x: v + ((b[0] << 24) >>> 0) };",
    ["0+4 uint32 BE x = 16909060"],
  ],
  [
    "a join of zeros",
    "00000000",
    "return { x: b[0] | (b[1] << 8), y: (b[2] << 8) | b[3] };",
    ["0+2 uint16 LE x = 0", "2+2 uint16 BE y = 0"],
  ],
  [
    "a join in a loop",
    "010203",
    "let size = 0; for (const byte of b.subarray(0, 3)) size = size * 256 + byte; return size;",
    ["0+3 uint24 BE size = 66051"],
  ],
  [
    "a join by reduce",
    "0102",
    "return { x: b.subarray(0, 2).reduceRight((sum, byte) => (sum << 8) | byte) };",
    ["0+2 uint16 LE x = 513"],
  ],
  [
    "a join of words",
    "0000000100000002",
    "return { x: (BigInt(b.readUInt32BE(0)) << 32n) | BigInt(b.readUInt32BE(4)) };",
    ["0+8 uint64 BE x = 4294967298"],
  ],
  [
    "a join through a property",
    "0102",
    "const s = { sum: 0 }; s.sum |= b[0]; s.sum <<= 8; s.sum |= b[1]; return s;",
    ["0+2 uint16 BE sum = 258"],
  ],
  [
    "a join in a helper",
    "0102",
    "const word = (hi, lo) => (hi << 8) | lo; return { x: word(b[0], b[1]) };",
    ["0+2 uint16 BE x = 258"],
  ],
  ["a join of a pattern", "0102", "const [lo, hi] = b; return { x: (hi << 8) | lo };", ["0+2 uint16 LE x = 513"]],
  ["a join in a test", "ffd8", "return ((b[0] << 8) | b[1]) === 0xffd8;", ["0+2 uint16 BE null = 65496"]],
  [
    "a join through hex",
    "0102 0304",
    "const h = (n) => n.toString(16).padStart(2, '0'); return { x: parseInt(b.toString('hex', 0, 2), 16), y: parseInt(h(b[2]) + h(b[3]), 16) };",
    ["0+2 uint16 BE x = 258", "2+2 uint16 BE y = 772"],
  ],
  [
    "a sum, which is no join",
    "0102",
    "const first = b[0], second = b[1]; return first + second;",
    ["0+1 uint8 first = 1", "1+1 uint8 second = 2"],
  ],
  [
    "swapped words",
    "01020304",
    "return { x: b.readUInt16BE(2) * 65536 + b.readUInt16BE(0) };",
    ["0+4 uint32 in mixed order x = 50594050"],
  ],
  [
    "signs",
    "ff38 0005 ff38",
    "let y = (b[4] << 8) | b[5]; if (y > 32767) y -= 65536; return { w: (((b[0] << 8) | b[1]) << 16) >> 16, x: (((b[2] << 8) | b[3]) << 16) >> 16, y };",
    ["0+2 int16 BE w = -200", "2+2 int16 BE x = 5", "4+2 int16 BE y = -200"],
  ],
  [
    "bits",
    "cbf6",
    "const word = b.readUInt16BE(0); return { state: word >> 14, level: word & 0x3fff };",
    ["0+2 uint16 BE word = 52214", "0+2 2 bits BE from 14 state = 3", "0+2 14 bits BE from 0 level = 3062"],
  ],
  [
    "a varint",
    "ac02",
    "let x = 0, at = 0, byte; do { byte = b[at]; x |= (byte & 0x7f) << (7 * at++); } while (byte & 0x80); return { x };",
    ["0+2 uleb128 x = 300"],
  ],
  [
    "a float made in scratch memory",
    "3fc00000",
    "const f = new Float32Array(1), s = new Uint8Array(f.buffer); for (let i = 0; i < 4; i++) s[i] = b[3 - i]; return { x: f[0] };",
    ["0+4 float32 BE x = 1.5"],
  ],
  [
    "a float made of a word",
    "3fc00000",
    "const v = new DataView(new ArrayBuffer(4)); v.setUint32(0, b.readUInt32BE(0)); return { x: v.getFloat32(0) };",
    ["0+4 float32 BE x = 1.5"],
  ],
  [
    "reversed bytes",
    "0102",
    "return { x: Buffer.from(b.subarray(0, 2)).reverse().readUInt16BE(0) };",
    ["0+2 uint16 LE x = 513"],
  ],
  [
    "decoded text",
    "6869 c3a9",
    "return { x: b.toString('ascii', 0, 2), y: new TextDecoder().decode(b.subarray(2, 4)) };",
    ["0+2 text x = hi", "2+2 text y = é"],
  ],
  [
    "text from codes",
    "6869 6869 6869",
    "let x = ''; for (let i = 0; i < 2; i++) x += String.fromCharCode(b[i]); return { x, y: String.fromCharCode(...b.subarray(2, 4)), z: [b[4], b[5]].map((c) => String.fromCharCode(c)).join('') };",
    ["0+2 text x = hi", "2+2 text y = hi", "4+2 text z = hi"],
  ],
  [
    "text from a code page",
    "6869",
    "const page = Array.from({ length: 128 }, (_, c) => String.fromCharCode(c)); return { x: page[b[0]] + page[b[1]] };",
    ["0+2 text x = hi"],
  ],
  [
    "padded text",
    "68690000",
    "const field = b.subarray(0, 4); let end = 0; while (field[end]) end++; return { x: field.toString('utf8', 0, end) };",
    ["0+4 text x = hi"],
  ],
  [
    "a binary string",
    "ff 0102 6869",
    "const held = { s: b.toString('latin1', 0, 5).slice(1) }; return { x: (held.s.charCodeAt(0) << 8) + held.s.charCodeAt(1), y: held.s.substr(2, 2) };",
    ["1+2 uint16 BE x = 258", "3+2 text y = hi"],
  ],
  [
    "a plain array",
    "ff 01 02 03",
    "const list = [...b.subarray(0, 4)].slice(1); return { x: list.shift(), z: list.pop(), y: list[0] };",
    ["1+1 uint8 x = 1", "2+1 uint8 y = 2", "3+1 uint8 z = 3"],
  ],
  [
    "copies",
    "0102 0304 0506",
    "const a = Buffer.alloc(4), c = new Uint8Array(3); b.copy(a, 2, 0, 2); c.set(b.subarray(2, 4), 1); return { x: a.readUInt16BE(2), y: (c[1] << 8) | c[2], z: Buffer.concat([a, b.subarray(4, 6)]).readUInt16BE(4) };",
    ["0+2 uint16 BE x = 258", "2+2 uint16 BE y = 772", "4+2 uint16 BE z = 1286"],
  ],
  [
    "a function with a built-in's name",
    "0102 0304",
    "const own = { concat: (list) => Buffer.concat(list) }; return { x: own.concat([b.subarray(0, 2), b.subarray(2, 4)]).readUInt32BE(0) };",
    ["0+4 uint32 BE x = 16909060"],
  ],
  [
    "a reader that gives promises",
    "01 02",
    "const width = await new Promise((done) => done(b[0])); return Promise.resolve(b[1]).then((height) => ({ width, height }));",
    ["0+1 uint8 width = 1", "1+1 uint8 height = 2"],
  ],
  [
    "text up to a terminator",
    "6869 00",
    "return { x: b.toString('utf8', 0, b.indexOf(0)) };",
    ["0+2 text x = hi", "2+1 uint8 null = 0"],
  ],
  [
    "a reader of bits",
    "fff1",
    "let at = 0; const bits = (n) => { let v = 0; for (; n--; at++) v = (v << 1) | ((b[at >> 3] >> (7 - (at & 7))) & 1); return v; }; return { sync: bits(12), layer: bits(4) };",
    ["0+2 12 bits BE from 4 sync = 4095", "1+1 uint8 null = 241", "1+1 4 bits from 0 layer = 1"],
  ],
  [
    "a long copy by a loop",
    words(1000),
    "const copy = []; for (let i = 0; i < 2000; i++) copy.push(b[i]); return { x: copy[1998] | (copy[1999] << 8) };",
    ["1998+2 uint16 LE x = 32999"],
  ],
  [
    "a copy that was written over",
    "0102",
    "const copy = Buffer.from(b.subarray(0, 2)); copy.writeUInt8(9, 0); return { x: copy[0], y: copy[1] };",
    ["1+1 uint8 y = 2"],
  ],
  ["a slice that is kept", "010203", "return { body: b.subarray(1, 3) };", ["1+2 bytes body = 02 03"]],
  [
    "bytes that go to Node",
    "010203",
    "require('node:crypto').createHash('md5').update(b.subarray(0, 3));",
    ["0+3 bytes null = 01 02 03"],
  ],
  [
    "a reader's local",
    "0102 0304",
    "class R { #at = 0; u16() { const word = b.readUInt16BE(this.#at); this.#at += 2; return word; } } const r = new R(); const width = r.u16(); r.u16(); return width;",
    ["0+2 uint16 BE width = 258", "2+2 uint16 BE null = 772"],
  ],
  [
    "a reader's result object",
    "01 02",
    "const next = (at) => ({ value: b[at], size: 1 }); const width = next(0).value, { value: height } = next(1); return width * height;",
    ["0+1 uint8 width = 1", "1+1 uint8 height = 2"],
  ],
  [
    "names from a schema",
    "01 02",
    "const put = (to, key, value) => { to[key] = value; }, out = {}; ['temp', 'wind'].forEach((key, at) => put(out, key, b[at])); return out;",
    ["0+1 uint8 temp = 1", "1+1 uint8 wind = 2"],
  ],
  [
    "an async reader",
    "01 02",
    "const u8 = async (at) => b[await at]; return { x: await u8(0), y: await u8(1) };",
    ["0+1 uint8 x = 1", "1+1 uint8 y = 2"],
  ],
  [
    "generated code",
    "0102",
    "return new Function('b', 'return { x: b[0] | b[1] << 8 }')(b);",
    ["0+2 uint16 LE x = 513"],
  ],
  [
    "a class's field, and a default",
    "01 02",
    "class H { x = b[0]; constructor(y = b[1]) { this.y = y; } } return new H();",
    ["0+1 uint8 x = 1", "1+1 uint8 null = 2"],
  ],
  [
    "a short run",
    words(3),
    "const xs = []; for (let i = 0; i < 3; i++) xs.push(b.readUInt16LE(2 * i)); return xs;",
    many(3, (i) => `${2 * i}+2 uint16 LE xs = ${32768 + i}`),
  ],
  [
    "a long run",
    words(40),
    "const read = () => Array.from({ length: 40 }, (_, i) => b.readUInt16BE(2 * i)); return { xs: read() };",
    ["0+80 uint16[40] BE xs = 128, 384, 640, 896, …"],
  ],
  [
    "a very long run of joins",
    words(2000),
    "const xs = new Int16Array(2000); for (let i = 0; i < 2000; i++) xs[i] = b[2 * i] | (b[2 * i + 1] << 8); return xs;",
    ["0+4000 int16[2000] LE xs = -32768, -32767, -32766, -32765, …"],
  ],
  [
    "a very long run of looped joins",
    words(1800),
    "const xs = []; for (let at = 0; at < 3600; ) { let v = 0; for (let i = 0; i < 3; i++) v = (v << 8) | b[at++]; xs.push(v); } return xs;",
    ["0+3600 uint24[1200] BE xs = 32769, 8389248, 229380, 8390016, …"],
  ],
  [
    "two channels",
    words(2000),
    "const left = [], right = []; for (let at = 0; at < 4000; at += 4) { left.push(b[at]); right.push(b[at + 2]); } return { left, right };",
    ["0+3997 uint8[1000] every 4 left = 0, 2, 4, 6, …", "2+3997 uint8[1000] every 4 right = 1, 3, 5, 7, …"],
  ],
  [
    "a checksum over fields",
    words(6),
    "let sum = 0; for (let i = 0; i < 12; i++) sum ^= b[i]; return { x: b.readUInt32LE(0), y: b.readBigUInt64LE(4) };",
    ["0+4 uint32 LE x = 2147581952", "4+8 uint64 LE y = 9224920168554266626"],
  ],
];

const sample = Buffer.alloc(CASES.length * SLOT);
for (const [index, [, bytes]] of CASES.entries())
  sample.set(typeof bytes === "string" ? hex(bytes) : bytes, index * SLOT);

const workspace = new Workspace({
  "sample.bin": sample,
  "cases.cjs": `const all = require("node:fs").readFileSync(process.argv[2]);
${CASES.map(([, , body], index) => `async function case${index}(b) { ${body} }`).join("\n")}
(async () => {
${CASES.map((_, index) => `await case${index}(all.subarray(${index * SLOT}));`).join("\n")}
})();`,
});
let record;
beforeAll(() => {
  record = recordOf(workspace, ["--run", "cases.cjs", "--sample", "sample.bin"]);
});
afterAll(() => workspace.remove());

test.each(CASES.map(([title, , , fields], index) => ({ title, fields, index })))("$title", ({ fields, index }) => {
  const own = record.fields.filter(({ at }) => Math.floor(at / SLOT) === index);
  expect(own.map((field) => lineOf({ ...field, at: field.at % SLOT }))).toEqual(fields);
  for (const { name, places } of own) expect(places.at(name === null ? -1 : 0).line).toBe(index + 2);
});

test("the fields and the bytes that nothing read make up the sample", () => {
  expect(record.ending).toEqual({ kind: "finished" });
  const isRead = new Uint8Array(sample.length);
  for (const { at, length } of record.fields) isRead.fill(1, at, at + length);
  const isUnread = new Uint8Array(sample.length).fill(1);
  for (const { at, length } of record.unread) isUnread.fill(0, at, at + length);
  expect(Buffer.compare(isRead, isUnread)).toBe(0);
});
