import { describe, expect, it } from "vitest";
import { lint } from "../../support/lint.js";
import { testRule } from "../../support/rule-tests.js";

const RULE = "match-declared-layout";
const UPLINK = `LE struct { uint8_t version; uint8_t flags; int16_t temperature; uint8_t humidity; uint32_t pressure;
  uint16_t battery; int16_t tilt; uint32_t uptime; }`;
const STATUS = "LE struct { uint8_t charging : 1, mode : 3; int8_t trim : 4; uint16_t channel : 10, power : 6; }";
const TRACK =
  "BE struct { uint8_t count; char name[5]; int16_t levels[3]; struct { int16_t x; uint8_t y; } points[2]; float gain; }";

const tagged = (tag, body, parameters = "b") => `/** @layout ${tag} */\nfunction f(${parameters}) { ${body} }`;
const reading = (members, tag = UPLINK) => tagged(tag, `return { ${members} };`);
const writing = (statements, tag = UPLINK) => tagged(tag, `const b = Buffer.alloc(20); ${statements} return b;`, "v");

/** Temperature -2, humidity 9, pressure 100000, battery 3300, tilt -3 and uptime 2^31 + 1. */
const BYTES = 'Buffer.from("0180feff09000000a0860100e40cfdff01000080", "hex")';
const VIEW = `new DataView(Uint8Array.from(${BYTES}).buffer)`;
/** Charging, mode 5, trim -2, channel 513 and power 3. */
const BITS = 'Buffer.from("eb00010e", "hex")';
const read = (name, expression, says, suggested, wrong, right, { bytes = BYTES, tag = UPLINK } = {}) => ({
  ...{ says, suggested, wrong, right },
  code: reading(`${name}: ${expression}`, tag),
  call: `f(${bytes}).${name}`,
});
const bits = { bytes: BITS, tag: STATUS };

testRule(RULE, {
  reports: [
    read(
      "temperature",
      "b.readUInt16LE(2) / 100",
      "`temperature` is read as uint16 LE, but `temperature` (file.js:1) is int16 LE. Use its sign: bytes `FE FF` at offset 2 give 65534, not -2.",
      "readInt16LE(2)",
      655.34,
      -0.02,
    ),
    read("pressure", "b.readUInt32LE(5)", "is at 8, after 3 bytes of padding", "readUInt32LE(8)", 2684354560, 100000),
    read(
      "battery",
      "b.readUInt16BE(12)",
      "(file.js:2) is uint16 LE. Use its byte order: bytes `01 00` at offset 12 give 256, not 1.",
      "readUInt16LE(12)",
      58380,
      3300,
    ),
    read("tilt", "b.readInt16LE(15)", "at offset 15, but `tilt` (file.js:2) is at 14", "readInt16LE(14)", 511, -3),
    read("uptime", "b.readUInt16LE(16)", "is uint32 LE. Use its type", "readUInt32LE(16)", 1, 2147483649),
    read("uptimeSeconds", "b.readUInt16LE(0x10)", "Use its type", "readUInt32LE(0x10)", 1, 2147483649),
    read(
      "battery",
      "b.readInt16LE(14)",
      "which holds `tilt`, but `battery` (file.js:2) is at 12",
      "readUInt16LE(12)",
      -3,
      3300,
    ),
    read("volts", "b.readUInt16BE(12)", "`volts` is read as uint16 BE, but `battery`", "readUInt16LE(12)", 58380, 3300),
    read("pascals", "b.readUInt32LE(5)", "`pressure`", "readUInt32LE(8)", 2684354560, 100000),
    read("pressure", "b.readFloatLE(8)", "is read as float32 LE", "readUInt32LE(8)", 1.401298464324817e-40, 100000),
    read("pressure", "b.readUIntLE(8, 2)", "Use its type", "readUIntLE(8, 4)", 34464, 100000),
    read("version", "b.readUInt16LE()", "is uint8", "readUInt8()", 32769, 1),
    read("battery", "b.getUint16(12)", "Use its byte order", "getUint16(12, true)", 58380, 3300, { bytes: VIEW }),
    read("battery", "b.getUint8(12)", "Use its type", "getUint16(12, true)", 228, 3300, { bytes: VIEW }),
    read("version", "b.getUint16(0, true)", "Use its type", "getUint8(0)", 32769, 1, { bytes: VIEW }),
    read(
      "temperature",
      "((b[3] << 8) | b[2]) / 100",
      "Use its sign",
      "(b[2] | ((b[3] << 24) >> 16)) / 100",
      655.34,
      -0.02,
    ),
    read("battery", "b[12] * 256 + b[13]", "Use its byte order", "b[12] | (b[13] << 8)", 58380, 3300),
    read(
      "uptime",
      "b[16] | (b[17] << 8) | (b[18] << 16) | (b[19] << 24)",
      "Use its sign",
      ">>> 0",
      -2147483647,
      2147483649,
    ),
    read(
      "mode",
      "(b[0] >> 2) & 7",
      "is read as bits 2–4 at offset 0, but `mode` (file.js:1) is bits 1–3",
      "(b[0] >> 1) & 0x7",
      2,
      5,
      bits,
    ),
    read("mode", "(b.readUInt8(0) >> 1) & 3", "Use its bits", "(b.readUInt8(0) >> 1) & 0x7", 1, 5, bits),
    read("trim", "b.readUInt8(0) >> 4", "is signed bits 4–7", "(b.readUInt8(0) << 24) >> 28", 14, -2, bits),
    read("channel", "b.readUInt16LE(2)", "Use its bits", "b.readUInt16LE(2) & 0x3ff", 3585, 513, bits),
    {
      code: tagged(STATUS, "const flags = b.readUInt8(0); return { charging: flags & 1, mode: (flags >> 2) & 7 };"),
      at: "(flags >> 2) & 7",
      ...{ suggested: "(flags >> 1) & 0x7", call: `f(${BITS}).mode`, wrong: 2, right: 5 },
    },
    {
      code: tagged(UPLINK, "return { tilt: b.readInt16LE(at + 14), pressure: b.readUInt32LE(at + 5) };", "b, at"),
      ...{ suggested: "readUInt32LE(at + 8)", call: `f(${BYTES}, 0).pressure`, wrong: 2684354560, right: 100000 },
    },
    {
      code: tagged(
        UPLINK,
        "let at = 4; const humidity = b.readUInt8(at++); const pressure = b.readUInt32LE(at); return { humidity, pressure };",
      ),
      ...{ suggested: "readUInt32LE(at + 3)", call: `f(${BYTES}).pressure`, wrong: 2684354560, right: 100000 },
    },
    {
      code: `const u16 = (b, at) => b[at] | (b[at + 1] << 8);\n${reading("battery: u16(b, 11), low: u16(b, 16)")}`,
      ...{ suggested: "u16(b, 12)", call: `f(${BYTES}).battery`, wrong: 58368, right: 3300 },
    },
    {
      code: writing("b.writeUInt16LE(v.tilt, 14);"),
      says: "writing -2 throws a RangeError",
      ...{
        suggested: "writeInt16LE(v.tilt, 14)",
        call: "(() => { try { return f({ tilt: -3 })[14]; } catch { return 'throws'; } })()",
        wrong: "throws",
        right: 253,
      },
    },
    {
      code: writing("b[12] = v.battery >> 8; b[13] = v.battery & 0xff;"),
      says: "1 arrives as 256",
      ...{
        suggested: "b[13] = v.battery >> 8; b[12] =",
        call: "f({ battery: 3300 }).readUInt16LE(12)",
        wrong: 58380,
        right: 3300,
      },
    },
    {
      code: reading("id: b.readUInt32LE(0)", "LE struct { uint64_t id; }"),
      ...{
        suggested: "Number(b.readBigUInt64LE(0))",
        call: "f(Buffer.of(0, 0, 0, 0, 1, 0, 0, 0)).id",
        wrong: 0,
        right: 2 ** 32,
      },
    },
    {
      code: tagged(UPLINK, "return { version: input.data[1] };", "input"),
      ...{ suggested: "input.data[0]", call: `f({ data: ${BYTES} }).version`, wrong: 128, right: 1 },
    },
    {
      code: writing("b[0] = (v.charging ? 1 : 0) | ((v.mode & 7) << 2);", STATUS),
      says: "`mode` is written as bits 2–4",
      ...{ suggested: "(v.mode & 7) << 1", call: "f({ mode: 5 })[0]", wrong: 20, right: 10 },
    },
    {
      code: writing("b[0] = (v.charging ? 0x80 : 0) | (v.mode << 1);", STATUS),
      says: "`charging` is written as bit 7",
    },
    { code: writing("b.writeUInt16BE(3300, 12);"), says: "A field is written as uint16 BE, but `battery`" },
    {
      code: tagged(UPLINK, "return { tilt: HEAPU16[(ptr + 14) >> 1] / 10, uptime: HEAPU32[(ptr >> 2) + 4] };", "ptr"),
      says: "`tilt` is read as uint16 LE",
    },
    { code: reading("spare2: 0, other: b.readUInt8(6)"), says: "at offset 6, which is padding" },
    { code: reading("port: b.readUInt16LE(0)", "LE struct { __be16 port; }"), says: "is uint16 BE" },
    { code: reading("port: b.readUInt16LE(0)", "struct { __be16 port; }"), says: "is uint16 BE" },
    { code: reading("name: b.toString('latin1', 1, 7)", TRACK), says: "it takes bytes 1 to 6, not 1 to 5" },
    { code: reading("gain: b.readUInt32BE(20)", TRACK), says: "is float32 BE" },
    { code: reading("x: b.readUInt16BE(16)", TRACK), says: "`points[1].x`" },
    {
      code: tagged(
        TRACK,
        "const levels = []; for (let i = 0; i < 3; i++) levels.push(b.readUInt16BE(6 + 2 * i)); return { levels };",
      ),
      says: "Use its sign",
    },
    {
      code: tagged(
        TRACK,
        "const points = []; for (let i = 0; i < b[0]; i++) points.push({ x: b.readInt16BE(12 + 3 * i) }); return { points };",
      ),
      says: "The loop steps by 3 bytes, but `points[0].x` (file.js:1) comes again after 4",
    },
    {
      code: tagged(
        "LE struct { uint32_t time; uint16_t level; }",
        "const all = []; for (let at = 0; at < b.length; at += 6) all.push({ time: b.readUInt32LE(at), level: b.readUInt16LE(at + 4) }); return all;",
      ),
      says: "steps by 6 bytes",
    },
    {
      code: tagged(
        "wasm32 struct { char kind; size_t length; }",
        "const view = new DataView(memory.buffer); return { kind: view.getUint8(ptr), length: view.getUint32(ptr + 1, true) };",
        "memory, ptr",
      ),
      says: "after 3 bytes of padding",
    },
    {
      code: `class A {\n/** Reads it.\n * @layout ${UPLINK}\n * @param b the bytes */\nread(b) { this.tilt = b.readUInt16LE(14); } }`,
      says: "(file.js:4)",
    },
    {
      code: `ts /** @layout ${UPLINK} */\nexport const f = (b: DataView): number => b.getUint16(14, true);`,
      says: "A field is read as uint16 LE",
    },
    {
      code: `// @layout LE struct { int16_t a; }\nexports.f = function (b) { return { a: b.readUInt16LE(0) }; };`,
      says: "Use its sign",
    },
    {
      code: `import { struct, uint8, int16LE } from "endian-runtime";\nconst Frame = struct({\nkind: uint8,\nlevel: int16LE });\n${reading("level: b.readUInt16LE(1)", "#Frame")}`,
      says: "`level` (file.js:4) is int16 LE",
    },
    {
      code: `import { struct, uint8, int16LE } from "endian-runtime";\n/** @layout LE struct { uint8_t kind; int16_t level; } */\nexport const Frame = struct({ kind: uint8, level: int16LE });`,
      says: "after 1 byte of padding",
    },
  ],
  silent: [
    reading(
      "charging: Boolean(b[1] & 0x80), temperature: (((b[3] << 24) >> 16) | b[2]) / 100, battery: (b[12] + b[13] * 256) / 1000",
    ),
    reading("uptime: (b[16] | (b[17] << 8) | (b[18] << 16) | (b[19] << 24)) >>> 0"),
    tagged(UPLINK, "let t = b.readUInt16LE(2); if (t > 0x7fff) t -= 0x10000; return { temperature: t / 100 };"),
    tagged(
      UPLINK,
      "const t = b[2] | (b[3] << 8); return { temperature: ((t & 0x8000 ? t - 0x10000 : t) / 100).toFixed(1) };",
    ),
    `function signed(n, bits) { return n >= 2 ** (bits - 1) ? n - 2 ** bits : n; }\n${reading("temperature: signed(b.readUInt16LE(2), 16), tilt: signed(b.readUInt16LE(14), 16)")}`,
    reading("uptimeLow: b.readUInt16LE(16), uptimeHigh: b.readUInt16LE(18), whole: b.readInt8(3)"),
    reading("flags: b.readUInt8(1) & 0x7f, battery: b.readUInt16LE(12) & 0xfff"),
    reading("alarms: { battery: Boolean(b.readUInt8(1) & 1), tilt: Boolean(b.readUInt8(1) & 2) }"),
    reading("battery: b.readUInt16LE(12) * b.readUInt8(0)"),
    reading("header: b.readUInt16BE(0), reserved: b.readUInt8(5), crc: b.readUInt16BE(20), payload: b.subarray(22)"),
    tagged(
      UPLINK,
      "let sum = 0; for (let i = 0; i < 20; i += 2) sum += b.readUInt16BE(i); return { sum, tilt: b.readInt16LE(14) };",
    ),
    tagged(UPLINK, "if (b.readUInt16BE(0) !== 0x0180) throw new Error(); return { tilt: b.readInt16LE(14) };"),
    tagged(
      UPLINK,
      "const body = b.subarray(3); return { tilt: body.readInt16LE(14), battery: body.readUInt16LE(12) };",
    ),
    tagged(
      UPLINK,
      "const out = Buffer.alloc(4); out.writeInt32BE(b.readInt16LE(14) + b.readUInt16LE(12), 0); return out;",
    ),
    writing("b.writeInt16LE(v.tilt, 14); b.writeUInt32LE(0, 4); b[12] = v.battery; b[13] = v.battery >> 8;"),
    writing("b.writeUInt16LE(v.tilt & 0xffff, 14); b.writeUInt16LE(v.t < 0 ? v.t + 65536 : v.t, 2);"),
    writing(
      "b[0] = v.charging; b[0] |= v.mode << 1; b[2] = v.channel & 0xff; b[3] = (v.channel >> 8) | (v.power << 2);",
      STATUS,
    ),
    reading("tilt: toSigned(b.readUInt16LE(14)), battery: swap16(b.readUInt16BE(12))"),
    reading(
      "tilt: Module.HEAP16[(b + 14) >> 1], humidity: Module.HEAPU8[b + 4], uptime: Module.HEAP32[(b + 16) / 4] >>> 0",
    ),
    tagged(UPLINK, "view.setUint16(14, v.tilt, true);", "view, v"),
    reading(
      "charging: b[0] & 1, mode: (b[0] >> 1) & 7, trim: (b[0] << 24) >> 28, channel: b.readUInt16LE(2) & 0x3ff, power: b[3] >> 2",
      STATUS,
    ),
    reading("raw: b.readUInt8(0), mode: (b.readUInt32LE(0) & 0xe) >> 1, isOdd: b[2] & 1", STATUS),
    writing(
      "b[0] = v.charging | (v.mode << 1) | (v.trim << 4); b.writeUInt16LE(v.channel | (v.power << 10), 2);",
      STATUS,
    ),
    reading(
      "name: b.toString('latin1', 1, 6), first: b.readInt16BE(6), last: b.readInt16BE(10), y: b[18], gain: b.readFloatBE(20)",
      TRACK,
    ),
    tagged(
      TRACK,
      "const points = []; for (let i = 0; i < b[0]; i++) points.push({ x: b.readInt16BE(12 + 4 * i), y: b[14 + 4 * i] }); return { points };",
    ),
    reading("id: b.readUInt32LE(0) + b.readUInt32LE(4) * 2 ** 32", "LE struct { uint64_t id; }"),
    reading(
      "a: b.readFloatLE(0), c: b.readInt32LE(0), d: b.readUInt16BE(1)",
      "LE struct { union { float f; int32_t i; uint8_t raw[4]; }; }".replace(
        "uint8_t raw[4];",
        "struct __packed { char x; __be16 y; };",
      ),
    ),
    reading("length: b.readUInt16BE(0)", "LE struct { uint8_t length_hi, length_lo; }"),
    reading(
      "c: b.readInt8(0), e: b.readInt32LE(4), word: b.readUInt32BE(9)",
      "LE struct { char c; enum { A } e; uint8_t data[]; }",
    ),
    reading("a: b.readUInt16BE(0)", "struct { uint16_t a; }"),
    `/**\n * @layout LE struct { uint8_t kind; int8_t a; }\n * @layout LE struct { uint8_t kind; uint16_t c; }\n */\nfunction f(b) { return b[0] ? { a: b.readInt8(1) } : { c: b.readUInt16LE(2) }; }`,
    "/** @layout fullscreen */\nexport const Story = () => render();",
    "/** The @layout tag is not used here. */\nfunction f(b) { return b.readUInt16LE(0); }",
    'const text = "/** @layout ./none.h#s */";',
  ],
});

describe("a tag that cannot be resolved is reported where it stands", () => {
  it.each([
    [reading("a: b.readUInt8(0)", "./none.h#s LE"), "there is no file none.h."],
    [reading("a: b.readUInt8(0)", "./none.js#S"), "there is no file none.js."],
    [reading("a: b.readUInt8(0)", "./none.h"), "it names no struct"],
    [reading("a: b.readUInt8(0)", "uplink_t LE"), "it names no struct"],
    [reading("a: b.readUInt8(0)", ""), "it names no struct"],
    [reading("a: b.readUInt8(0)", "./none.h#s little"), "`little` is neither a byte order"],
    [reading("a: b.readUInt8(0)", "./none.h#s LE BE"), "a second byte order"],
    [reading("a: b.readUInt8(0)", "#Frame"), "`Frame` is not defined"],
    [reading("a: b.readUInt8(0)", "LE struct { long a; }"), "file.js:1: the size of `long` rests on the ABI"],
    [reading("a: b.readUInt8(0)", "LE struct { char a;"), "is never closed"],
    [reading("a: b.readUInt8(0)", "LE struct { }"), "has no members"],
    [tagged(UPLINK, "return unknown(b);"), "nothing is checked"],
    [`/** @layout ${UPLINK} */\nconst size = 20;`, "just before a function"],
  ])("%s", (code, cause) => {
    const [message, ...others] = lint(code, { rules: [RULE] });
    expect(others).toEqual([]);
    expect(message).toMatchObject({ messageId: "unresolved", line: 1, column: 5 });
    expect(message.message).toContain(cause);
  });
});

it("a declaration overrules what other rules would guess, and a mistake gets one report", () => {
  const members =
    "temperature: b.readUInt16LE(0) / 10, id: b.readUInt16LE(2), level: b.readUInt16BE(4), size: b.readUInt16LE(6), time: b.readUInt16LE(8)";
  const rulesOn = (code) => lint(code).map(({ ruleId }) => ruleId.replace("endian/", ""));
  expect(rulesOn(`function f(b) { return { ${members} }; }`)).toEqual(["no-implausible-sign", "consistent-byte-order"]);
  expect(
    rulesOn(reading(members, "LE struct { uint16_t temperature, id; __be16 level; uint16_t size, time; }")),
  ).toEqual([]);
  expect(rulesOn(reading(members, "LE struct { int16_t temperature; uint16_t id, level, size, time; }"))).toEqual([
    RULE,
    RULE,
  ]);
  expect(rulesOn(reading("tilt: b.readInt16LE(15), uptime: b.readUInt32LE(16), battery: b.readUInt16LE(12)"))).toEqual([
    RULE,
  ]);
});

const commented = (line) => `function f(b) {\n  const level = ${line}\n  return { level };\n}`;
const level = (line, suggested, wrong, right) => ({
  code: commented(line),
  suggested,
  call: "f(Buffer.of(0xfe, 0xff, 1, 0)).level",
  wrong,
  right,
});

testRule("consistent-field-type", {
  reports: [
    {
      ...level("b.readUInt16LE(0); // int16, little-endian", "readInt16LE", 65534, -2),
      says: "This reads uint16 LE, but the comment on its line says int16 LE. Use that, or mend the comment: bytes `FE FF` give 65534, not -2.",
    },
    level("b.readUInt16BE(0); // u16 LE", "readUInt16LE", 65279, 65534),
    level("b.readUInt16BE(0); /* little endian */", "readUInt16LE", 65279, 65534),
    level("b.readUInt16LE(0); // uint32_t count", "readUInt32LE", 65534, 131070),
    level("b.readUInt16LE(0) / 2; // level: signed 16-bit (0.5 dB)", "readInt16LE", 32767, -1),
    level("b.readUInt8(0); // int8 level", "readInt8", 254, -2),
    level("b[0] | (b[1] << 8); // s16le", "b[0] | ((b[1] << 24) >> 16)", 65534, -2),
    { code: "function f(view, level) {\n  view.setUint16(0, level, false); // uint16 LE\n}", says: "1 arrives as 256" },
  ],
  silent: [
    ...[
      "b.readUInt16LE(0); // uint16",
      "b.readUInt16LE(0); // the low half of a uint32",
      "b.readUInt16LE(0); // uint32 (low word)",
      "b.readUInt16LE(0); // was int16",
      "b.readUInt32LE(0); // float32 samples",
      "b.readUInt32LE(0); // uint64",
      "b.readInt16LE(0) / 100; // float32",
      "b.readUInt8(0) - 128; // int8",
      "toSigned(b.readUInt16LE(0)); // int16",
      "(b.readUInt16LE(0) << 16) >> 16; // int16",
      "b.readUInt32LE(0) & 0xffffff; // uint24",
      "b.readUInt16LE(0) + b.readInt8(2); // int8",
      "b.readUInt16LE(0); // must be 1",
      "b.readUInt16LE(0); // 12-bit",
      "b.readUInt16LE(0); // 0: uint8, 1: int16",
      "b[0] | (b[1] << 8) | (b[2] << 16) | (b[3] << 24); // int32",
      "b.readUInt16LE(0);\n  // int16",
    ].map(commented),
    "function f(b) {\n  let t = b.readUInt16LE(0); // int16\n  if (t > 32767) t -= 65536;\n  return t;\n}",
    "function f(view, n) {\n  view.setUint8(0, 0xd1); // int16\n  view.setUint16(1, n, false); // int16\n}",
  ],
});
