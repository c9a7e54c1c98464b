import { usually } from "./random.js";

const OWN_BUFFER = "Uint8Array.from(raw).buffer";

const LITTLE_VIEW = `class LittleView extends DataView {
  getUint16(at, little = true) { return super.getUint16(at, little); }
  getInt32(at, little = true) { return super.getInt32(at, little); }
  setUint16(at, value, little = true) { super.setUint16(at, value, little); }
}`;
const WRAPPER = `class Wrapper {
  little = true;
  constructor(buffer) { this.inner = new DataView(buffer); }
  getUint16(at, little = this.little) { return this.inner.getUint16(at, little); }
  getInt32(at, little = this.little) { return this.inner.getInt32(at, little); }
  setUint16(at, value, little = this.little) { this.inner.setUint16(at, value, little); }
}`;

/** DataViews, and things that only look like one. */
const RECEIVERS = [
  ...Array(4).fill({ made: "view" }),
  { made: `new DataView(${OWN_BUFFER})` },
  { made: "new DataView(Uint8Array.from([9, ...raw]).buffer, 1)" },
  { made: `new LittleView(${OWN_BUFFER})`, helpers: LITTLE_VIEW },
  { made: `new Wrapper(${OWN_BUFFER})`, helpers: WRAPPER },
  { made: `raw[0] & 1 ? new Wrapper(${OWN_BUFFER}) : new DataView(${OWN_BUFFER})`, helpers: WRAPPER },
  { made: "{ getUint16: (...all) => all.length, getInt32: (index) => index, setUint16() {} }" },
  { made: "out.foreign" },
];

/** `@` is an offset. */
const ACCESSES = [
  "out.push(data.getUint16(@));",
  "out.push(data.getInt32(@));",
  "out.push(data.getInt32(@ /* kept */,));",
  "out.push(data.getUint16(@, true));",
  "out.push(data.getInt32(@, false));",
  "out.push(data.getUint16(@, n > 8));",
  "out.push(data.getUint16(@, 'BE'));",
  "out.push(data?.getUint16(@));",
  "data.setUint16(@, 0x1234);\nout.push(data.getUint16(0));",
  "data.setUint16(@, n, true);",
  "out.push(((source) => source.getUint16(@))(data));",
  "out.push(((source) => (source instanceof DataView ? source.getUint16(@) : 0))(data));",
  "out.push(buf.readUInt16LE(@), buf.readUInt32LE(@));",
  "out.push(buf.readUIntBE(0, @));",
  "for (let i = 0; i < 8; i += 1.5) out.push(data.getInt32(i + @, true));",
  "out.push(b[0].toString(16) + b[@].toString(16));",
];

export function accesses(random) {
  const { made, helpers } = random.pick(RECEIVERS);
  const statements = random
    .some(ACCESSES, 3)
    .map((text) => text.replaceAll("@", () => usually(random, [0, 1, 2, 4, 14, "n"])));
  return { helpers, body: [`const data = ${made};`, ...statements].join("\n") };
}

const ELEMENT_SIZES = { Uint8Array: 1, DataView: 1, Uint16Array: 2, Int32Array: 4, Float32Array: 4, BigUint64Array: 8 };

/** `$` is the view. */
const ARRAY_USES = [
  "out.push($[0]);",
  "out.push($[1], $.length);",
  "out.push([...$]);",
  "for (let i = 0; i < $.length; i++) out.push($[i]);",
  "$[0] = $[1];\nout.push(part);",
  "$.reverse();\nout.push(part);",
];
const DATA_VIEW_USES = ["out.push($.getUint16(0, true));", "$.setUint8(1, 7);\nout.push(part);"];

const HOLDERS = ["b", "buf", "b.subarray(4)", "b.subarray(1, 9)", "buf.subarray(2, 10)", "b.slice(8)"];

/** Other ways to see memory at another width, of which no autofix may change the result. */
const REINTERPRETATIONS = [
  `out.push([...new Uint16Array(${OWN_BUFFER})]);`,
  `const memory = ${OWN_BUFFER};\nnew Uint32Array(memory)[1] = 77;\nout.push(new Uint32Array(memory)[1]);`,
  "const holder = { buffer: raw };\nout.push([...new Float32Array(holder.buffer)]);",
  "out.push([...new Uint32Array(raw)]);",
  "out.push([...new Uint32Array(b)]);",
  "out.push([...new Uint16Array(n & 7)]);",
  ...[OWN_BUFFER, "raw", "3"].map((given) => `out.push(((buffer) => new Uint32Array(buffer)[0])(${given}));`),
  "out.push(new Uint8Array(Uint16Array.of(n, 0x1234).buffer));",
  "out.push(new Uint8Array(Uint16Array.of(n, 0x1234)));",
  "const floats = Float32Array.of(n);\nout.push(new Uint32Array(floats.buffer)[0]);",
  "const words = new Uint32Array(2), bytes = new Uint8Array(words.buffer);\nbytes[0] = raw[0];\nout.push(words[0]);\nwords[1] = n;\nout.push(bytes[4]);",
];

/** A view over `part.buffer`. One that drops the offset of `part`, or is misaligned, may be moved to its own bytes. */
function viewOfPart(random) {
  const [type, size] = random.pick(Object.entries(ELEMENT_SIZES));
  const keepsOffset = random.oneIn(2);
  const offset = random.oneIn(2) ? undefined : usually(random, [0, 1, 2, 4, 8], 8);
  const length = random.oneIn(2) ? undefined : usually(random, [1, 2, "part.length", `part.length / ${size}`], 8);
  const start = [keepsOffset && "part.byteOffset", offset].filter(Boolean).join(" + ") || (length && "0");
  const opening = `const part = ${random.pick(HOLDERS)};`;
  const use = random.pick(type === "DataView" ? DATA_VIEW_USES : ARRAY_USES).replaceAll("$", "seen");
  const body = `${opening}\nconst seen = new ${type}(${["part.buffer", start, length].filter(Boolean).join(", ")});\n${use}`;

  // An aligned copy of the bytes from the right place on, which is written back.
  const upTo = (end) => ({
    body: `${opening}
      const from = part.byteOffset + ${offset ?? 0};
      const window = new Uint8Array(part.buffer, from, ${end} - from), copy = window.slice();
      const seen = new ${type}(copy.buffer, 0, ${length ?? `Math.floor(copy.length / ${size})`});
      ${use.replace("\nout.push(part)", "\nwindow.set(copy);$&")}`,
  });
  return { body, mended: [upTo("part.byteOffset + part.length"), upTo("part.buffer.byteLength")] };
}

export function views(random) {
  return random.oneIn(4) ? { body: random.pick(REINTERPRETATIONS) } : viewOfPart(random);
}
