import fc from "fast-check";
import { expect, it } from "vitest";
import { execute } from "../../support/execute.js";
import { fix } from "../../support/lint.js";

// Each program is correct by construction: every use of a value suits the sign and the order that the value has.

const SETTINGS = { seed: Number(process.env.SEED ?? 10), numRuns: Number(process.env.RUNS ?? 400), endOnFailure: true };

const BYTES = [
  "const b = Uint8Array.from(input);",
  "const b = Buffer.from(input);",
  "const b = Uint8Array.from([7, 7, ...input]).subarray(2);",
  "const b = input;",
  "/** @type {Uint8Array} */ const b = input;",
];

const WORDS = [
  (at) => `b[${at}] << 24 | b[${at + 1}] << 16 | b[${at + 2}] << 8 | b[${at + 3}]`,
  (at) => `b[${at}] | b[${at + 1}] << 8 | b[${at + 2}] << 16 | b[${at + 3}] << 24`,
  (at) => `(b[${at}] << 24) + (b[${at + 1}] << 16) + (b[${at + 2}] << 8) + b[${at + 3}]`,
  (at) => `(b[${at}] << 8 | b[${at + 1}]) << 16 | (b[${at + 2}] << 8 | b[${at + 3}])`,
  (at) => `[0, 1, 2, 3].reduce((sum, i) => sum << 8 | b[${at} + i], 0)`,
  (at) => `(b[${at}] * 2 ** 24 + b[${at + 1}] * 65536 + b[${at + 2}] * 256 + b[${at + 3}]) & 0xffffffff`,
];

/** `$` is the value, and `other` a second signed word. */
const SIGNED_USES = [
  "out.push($);",
  "out.push($ / 100);",
  "out.push(String($));",
  "out.push({ reading: $ });",
  "out.push(1000 + $);",
  "out.push($ < 0, $ > 0);",
  "out.push($ === other, $ < other);",
  "out.push($ === (other & 0xffffffff));",
  "out.push($ === -1 ? 'none' : 'some');",
  "out.push(Math.abs($), -$);",
  "out.push($ >> 4, $ & 0xff);",
  "out.push($ < 0 ? 'relative' : table[$]);",
  "out.push($ >= 0 && $ < 9 ? new Uint8Array($).length : $);",
  "out.push(table.slice($).length, $);",
  "{ const copy = Buffer.alloc(4); copy.writeInt32BE($); out.push([...copy]); }",
  "out.push(Int32Array.of($)[0], Float64Array.of($)[0]);",
  "out.push(($ < 0 ? $ + 2 ** 32 : $) >= 0x80000000);",
];

const UNSIGNED_USES = [
  "out.push($);",
  "out.push($ >= 0x80000000, $ === 0xffffffff);",
  "out.push(table[$]);",
  "out.push($ === other >>> 0);",
  "{ const copy = Buffer.alloc(4); copy.writeUInt32BE($); out.push([...copy]); }",
  "out.push($ | 0, $ >>> 28);",
];

const HOLDERS = [
  (name, value) => [`const ${name} = ${value};`, name],
  (name, value) => [`let ${name} = 0; ${name} = ${value};`, name],
  (name, value) => [`const of${name} = { ${name}: ${value} };`, `of${name}.${name}`],
  (name, value) => [`const get${name} = () => ${value};`, `get${name}()`],
];

const BUFFER = "Uint8Array.from(input).buffer";
const RECEIVERS = [
  `new DataView(${BUFFER})`,
  `new DataView(Uint8Array.from([9, ...input]).buffer, 1)`,
  `new LittleView(${BUFFER})`,
  `new Wrapper(${BUFFER})`,
  `input[0] & 1 ? new Wrapper(${BUFFER}) : new DataView(${BUFFER})`,
  "{ getUint16: (...all) => all.length, getInt32: (index) => index, setUint16() {} }",
  "foreign",
];
const ACCESSES = [
  "out.push(view.getUint16(2));",
  "out.push(view.getInt32(0));",
  "view.setUint16(0, 0x1234); out.push(view.getUint16(0));",
  "try { out.push(view.getInt32(7)); } catch (error) { out.push(error.message); }",
  "out.push(((source) => source.getUint16(1))(view));",
  "{ const read = (source) => (source instanceof DataView ? source.getUint16(1) : 0); out.push(read(view)); }",
];

const MEMORY = [
  `out.push([...new Uint16Array(${BUFFER})]);`,
  `{ const memory = ${BUFFER}; new Uint32Array(memory)[1] = 77; out.push(new Uint32Array(memory)[1]); }`,
  "{ const holder = { buffer: input }; out.push([...new Float32Array(holder.buffer)]); }",
  "{ const body = new Uint8Array(6).subarray(2); body[0] = input[0]; out.push([...new Uint8Array(body.buffer)]); }",
  "{ const part = Uint8Array.from(input).subarray(0, input[1] % 5); const length = part[0] << 24 | part[1] << 16 | part[2] << 8 | part[3]; out.push(part.length < 4 ? 'short' : length); }",
];

const CLASSES = `
class LittleView extends DataView {
  getUint16(at, little = true) { return super.getUint16(at, little); }
  getInt32(at, little = true) { return super.getInt32(at, little); }
  setUint16(at, value, little = true) { super.setUint16(at, value, little); }
}
class Wrapper {
  little = true;
  constructor(buffer) { this.inner = new DataView(buffer); }
  getUint16(at, little = this.little) { return this.inner.getUint16(at, little); }
  getInt32(at, little = this.little) { return this.inner.getInt32(at, little); }
  setUint16(at, value, little = this.little) { this.inner.setUint16(at, value, little); }
}`;
const FOREIGN = "{ getUint16: (...all) => all, getInt32: (...all) => all, setUint16() {} }";

const oneOf = (list) => fc.constantFrom(...list);
const someOf = (list) => fc.array(oneOf(list), { minLength: 1, maxLength: 3 });

const wordPart = fc
  .tuple(
    oneOf(WORDS),
    oneOf(HOLDERS),
    oneOf(["value", "size", "offset", "delta", "id", "length"]),
    fc.oneof(
      { arbitrary: fc.tuple(fc.constant(true), someOf(SIGNED_USES)), weight: 3 },
      { arbitrary: fc.tuple(fc.constant(false), someOf(UNSIGNED_USES)), weight: 1 },
    ),
  )
  .map(([word, holder, name, [isSigned, uses]]) => {
    const [declaration, value] = holder(name, isSigned ? word(0) : `(${word(0)}) >>> 0`);
    return [declaration, `const other = ${word(4)};`, ...uses.map((use) => use.replaceAll("$", value))].join("\n");
  });
const viewPart = fc
  .tuple(oneOf(RECEIVERS), someOf(ACCESSES))
  .map(([receiver, accesses]) => [`const view = ${receiver};`, ...accesses].join("\n"));

const programs = fc.tuple(oneOf(BYTES), wordPart, viewPart, oneOf(MEMORY)).map(
  (parts) => `${CLASSES}
const table = ["a", "b", "c"];
export function run(input, foreign) {
const out = [];
${parts.join("\n")}
return out;
}`,
);

const byte = fc.oneof(oneOf([0, 0x7f, 0x80, 0xff]), fc.nat(255));
const EDGES = [Array(8).fill(0xff), Array(8).fill(0), Array(8).fill(0x80), [0, 0, 0, 1, 1, 0, 0, 0]];
const inputs = fc.array(fc.array(byte, { minLength: 8, maxLength: 8 }), { minLength: 4, maxLength: 4 });

it("--fix changes no result of a correct program", () => {
  let changed = 0;
  fc.assert(
    fc.property(programs, inputs, oneOf(["endian-runtime", false]), (code, random, runtime) => {
      const fixed = fix(code, { runtime });
      if (fixed === code) return;
      changed++;
      const call = `${JSON.stringify([...EDGES, ...random])}.map((input) => m.run(input, ${FOREIGN}))`;
      expect(execute(fixed, call), fixed).toEqual(execute(code, call));
    }),
    SETTINGS,
  );
  expect(changed).toBeGreaterThan(SETTINGS.numRuns / 10);
});
