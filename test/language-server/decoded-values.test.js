// Generates sensor decoders, runs each on random bytes, and holds its layout to what it returned.
import fc from "fast-check";
import { expect, test } from "vitest";
import { recordsOf } from "../eslint-plugin/analysis/layout-support.js";
import { compared, rowsOn } from "./support/decoding.js";

const HELPERS = `
  function word(part) { var value = (part[0] << 8) + part[1]; return value & 0xffff; }
  function signed(value, bits) { return value >= 2 ** (bits - 1) ? value - 2 ** bits : value; }
  const round = (value, digits) => Number(value.toFixed(digits));`;

/** `b(n)` spells the nth byte of the field. Each gives the code of a number, and how many bytes and bits it has. */
const RAW = [
  (b) => [b(0), 1, 8],
  (b) => [`(${b(0)} << 8 | ${b(1)})`, 2, 16],
  (b) => [`(${b(0)} + ${b(1)} * 256)`, 2, 16],
  (b) => [`(${b(2)} << 16 | ${b(1)} << 8 | ${b(0)})`, 3, 24],
  (b) => [`((${b(0)} << 24 | ${b(1)} << 16 | ${b(2)} << 8 | ${b(3)}) >>> 0)`, 4, 32],
  (b) => [`((${b(2)} << 8 | ${b(3)}) * 65536 + (${b(0)} << 8 | ${b(1)}))`, 4, 32],
  (b) => [`((${b(0)} & 0x0f) << 8 | ${b(1)})`, 2, 12],
  (b) => [`(${b(0)} << 4 | ${b(1)} >> 4)`, 2, 12],
  (_, at) => [`word(bytes.slice(${at(0)}, ${at(2)}))`, 2, 16],
  (_, at) => [`Buffer.from(bytes).readUInt16LE(${at(0)})`, 2, 16],
  (_, at) => [`bytes.slice(${at(0)}, ${at(3)}).reduce((sum, byte) => sum * 256 + byte, 0)`, 3, 24],
];

/** Statements that give `value` a sign. */
const SIGNS = [
  () => "",
  (bits) => `value = value << ${32 - bits} >> ${32 - bits};`,
  (bits) => `if (value > ${2 ** (bits - 1) - 1}) value -= ${2 ** bits};`,
  (bits) => `value = signed(value, ${bits});`,
  (bits) => `value = (value ^ ${2 ** (bits - 1)}) - ${2 ** (bits - 1)};`,
  (bits) => `if (value & ${2 ** (bits - 1)}) value = -((~value & ${2 ** bits - 1}) + 1);`,
  (bits) => `if (value >>> ${bits - 1}) value = -(value & ${2 ** (bits - 1) - 1});`,
];

const SCALES = [
  "value",
  "value / 10",
  "value * 0.01 - 40",
  "round(value / 3, 2)",
  "parseFloat((value / 128).toFixed(1))",
  "Math.round(value * 100 / 254)",
];

const field = fc.record({
  raw: fc.constantFrom(...RAW),
  sign: fc.constantFrom(...SIGNS),
  scale: fc.constantFrom(...SCALES),
  split: fc.option(fc.integer({ min: 1, max: 7 }), { freq: 2 }),
});
const fields = fc.array(field, { minLength: 1, maxLength: 3 });

/** The code of some fields that lie end to end, and their size. */
function codeOf(list, prefix, base) {
  let size = 0;
  const lines = list.map(({ raw, sign, scale, split }, index) => {
    const at = (byte) => `${base}${size + byte}`;
    const [number, length, bits] = raw((byte) => `bytes[${at(byte)}]`, at);
    const low = split === null ? "" : `data.${prefix}${index}low = ${number} & ${2 ** split - 1};`;
    const high = split === null ? number : `${number} >>> ${split}`;
    size += length;
    return `${low} value = ${high}; ${sign(bits - (split ?? 0))} data.${prefix}${index} = ${scale};`;
  });
  return { code: lines.join("\n"), size };
}

const noise = fc.uint8Array({ minLength: 200, maxLength: 200 });

/** Each gives the body of a decoder, and the bytes and port to run it on. */
const DECODERS = {
  "one record": fc.tuple(fields, noise).map(([list, bytes]) => ({ body: codeOf(list, "f", "").code, bytes, fPort: 1 })),
  "a record for each port": fc
    .tuple(fc.array(fields, { minLength: 2, maxLength: 3 }), noise, fc.nat(1))
    .map(([lists, bytes, fPort]) => {
      const cases = lists.map((list, port) => `case ${port}: ${codeOf(list, `p${port}f`, "").code} break;`);
      return { body: `switch (input.fPort) { ${cases.join("\n")} default: throw new Error("port"); }`, bytes, fPort };
    }),
  "a loop over tags": fc
    .tuple(
      fc.array(fields, { minLength: 2, maxLength: 5 }),
      noise,
      fc.constantFrom("else if", "continue", "switch"),
      fc.shuffledSubarray([0, 1, 2, 3, 4]),
    )
    .map(([lists, random, style, order]) => {
      const parts = lists.map((list, tag) => codeOf(list, `t${tag}f`, "i + "));
      const arms = parts.map(({ code, size }) => `${code} i += ${size};`);
      const pass = {
        "else if": `${arms.map((arm, tag) => `if (tag === ${tag}) { ${arm} } else `).join("")} break;`,
        continue: `${arms.map((arm, tag) => `if (tag === ${tag}) { ${arm} continue; }`).join("\n")} return { data };`,
        switch: `switch (tag) { ${arms.map((arm, tag) => `case ${tag}: ${arm} break;`).join("\n")} default: i = bytes.length; }`,
      }[style];
      const bytes = order.flatMap((tag) => [tag, ...random.subarray(20 * tag, 20 * tag + (parts[tag]?.size ?? 3))]);
      return { body: `for (var i = 0; i < bytes.length; ) { var tag = bytes[i++]; ${pass} }`, bytes, fPort: 1 };
    }),
};

test.each(Object.entries(DECODERS))(
  "with %s, the layout has every number that is returned, and no other",
  (_, decoders) => {
    let count = 0;
    const property = fc.property(decoders, ({ body, bytes, fPort }) => {
      const code = `${HELPERS}\nfunction decode(input) { var ‸bytes = input.bytes, data = {}, value;\n${body}\nreturn { data }; }`;
      const returned = new Function(`${code.replace("‸", "")} return decode;`)()({ bytes: [...bytes], fPort });
      const rows = rowsOn(recordsOf(code), bytes, { fPort });
      const { numbers, missing, contradicted } = compared(returned, rows);
      const invented = rows.filter(({ name }) => name !== "tag" && !numbers.some((number) => number.name === name));
      expect({ missing, contradicted, invented }).toEqual({ missing: [], contradicted: [], invented: [] });
      count += numbers.length;
    });
    fc.assert(property, {
      seed: Number(process.env.SEED ?? 22),
      numRuns: Number(process.env.RUNS ?? 40),
      endOnFailure: true,
    });
    expect(count).toBeGreaterThan(40);
  },
);

const PAYLOAD = [0x01, 0xff, 0x38, 0x02, 0x41, 0xc8, 0x03, 0x42, 0x36, 0x80, 0x00, 0x9a];

test.each([
  [
    "a list of decoders and a list of names",
    `var uint8 = function (part) { return toInt(part); }; uint8.BYTES = 1;
     var heat = function (part) { return (toInt(part) << 16 >> 16) / 100; }; heat.BYTES = 2;
     function toInt(part) { var sum = 0; for (var x = 0; x < part.length; x++) sum |= +(part[x] << (x * 8)); return sum; }
     function unpack(bytes, mask, names) {
       var offset = 0;
       return mask.map(function (read) { return read(bytes.slice(offset, offset += read.BYTES)); })
         .reduce(function (all, value, index) { all[names[index]] = value; return all; }, {});
     }
     function decode(‸bytes) { return unpack(bytes, [uint8, heat, heat], ["kind", "inside", "outside"]); }`,
  ],
  [
    "a table of types",
    `const TYPES = { 1: { name: "heat", size: 2, scale: 10 }, 2: { name: "damp", size: 2, scale: 100 }, 3: { name: "load", size: 4, scale: 1 } };
     function decode(‸bytes) {
       const out = {};
       for (let i = 0; i < bytes.length - 1; ) {
         const type = TYPES[bytes[i++]];
         if (!type) break;
         let value = 0;
         for (let n = 0; n < type.size; n++) value = value * 256 + bytes[i++];
         out[type.name] = value / type.scale;
       }
       return out;
     }`,
  ],
  [
    "a switch that moves the loop's counter",
    `function signed(bin) { var num = bin & 0xffff; if (0x8000 & num) num = -(0x010000 - num); return num; }
     function decode(‸data) {
       var obj = new Object();
       for (i = 0; i < data.length; i++) {
         switch (data[i]) {
           case 1: var temp = (data[i + 1] << 8) | data[i + 2]; temp = signed(temp); obj.heat = temp / 10; i += 2; break;
           case 2: obj.damp = data[i + 1]; obj.light = data[i + 2] / 2; i += 2; break;
           default: i = data.length;
         }
       }
       return obj;
     }`,
  ],
  [
    "a float that is worked out by hand",
    `function float(b) {
       var bits = b[0] << 24 | b[1] << 16 | b[2] << 8 | b[3], sign = bits >>> 31 === 0 ? 1 : -1, e = bits >>> 23 & 0xff;
       var m = e === 0 ? (bits & 0x7fffff) << 1 : bits & 0x7fffff | 0x800000;
       return Number((sign * m * Math.pow(2, e - 150)).toFixed(2));
     }
     function decode(‸bytes) { return { level: float(bytes.slice(7, 11)) }; }`,
  ],
  [
    "a float in a scratch view",
    `function decode(‸bytes) {
       const view = new DataView(new ArrayBuffer(4));
       bytes.slice(7, 11).forEach((byte, index) => view.setUint8(index, byte));
       return { level: view.getFloat32(0), other: new Float32Array(new Uint8Array(bytes.slice(7, 11).reverse()).buffer)[0] };
     }`,
  ],
  [
    "hex text",
    `function hexOf(bytes) { var text = ""; for (var i = 0; i < bytes.length; i++) text += ("0" + bytes[i].toString(16)).slice(-2); return text; }
     function decode(‸bytes) { var hex = hexOf(bytes); return { kind: parseInt(hex.substr(0, 2), 16), heat: parseInt(hex.substring(2, 6), 16) / 10 }; }`,
  ],
  [
    "readings in a list",
    `function decode(‸bytes) {
       const out = { history: [] };
       for (let i = 0; i + 4 <= bytes.length; i += 4) out.history.push({ heat: (bytes[i] << 8 | bytes[i + 1]) / 10, digits: (bytes[i + 2] >> 4) * 10 + (bytes[i + 2] & 15) });
       out.levels = Array.from({ length: 3 }, (_, index) => bytes[index] / 4);
       return Object.assign({}, out, { whole: bytes[0] + bytes[1] / 100 });
     }`,
  ],
  [
    "a cursor over bits",
    `function decode(‸bytes) {
       let at = 0;
       const take = (count) => { let value = 0; for (let n = 0; n < count; n++, at++) value = value << 1 | bytes[at >> 3] >> 7 - (at & 7) & 1; return value; };
       return { kind: take(3), heat: take(11) / 10 - 40, damp: take(7) };
     }`,
  ],
])("%s is decoded", (_, code) => {
  const returned = new Function(`${code.replace("‸", "")} return decode;`)()([...PAYLOAD]);
  const { numbers, missing, contradicted } = compared(returned, rowsOn(recordsOf(code), PAYLOAD));
  expect(numbers.length).toBeGreaterThan(0);
  expect({ missing, contradicted }).toEqual({ missing: [], contradicted: [] });
});
