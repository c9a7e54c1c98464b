import { describe, expect, it } from "vitest";
import { execute } from "../../support/execute.js";
import { fix, lint } from "../../support/lint.js";

describe("no autofix", () => {
  const isFixed = (code) => lint(code).some(({ fix }) => fix);
  const join = (low, high) =>
    `export const f = (v, at) => v.getUint32(at + ${low}, true) + (v.getUint32(at + ${high}, true) << 32);`;

  it("widens a shift of the word that lies low, which small values rely on", () => {
    expect([isFixed(join(4, 0)), isFixed(join(0, 4))]).toEqual([false, true]);
  });

  it("narrows a buffer that the code measures whole", () => {
    const copy = (size) =>
      `/** @param {Uint8Array} data */ export function f(heap, data) { heap.set(new Uint8Array(data.buffer), heap.reserve(${size})); }`;
    expect([isFixed(copy("data.buffer.byteLength")), isFixed(copy("data.byteLength"))]).toEqual([false, true]);
  });

  it("gives a length to a view whose buffer is resized", () => {
    const resize = (what) =>
      `/** @param {Uint8Array} bytes */ export function f(bytes, image) { const view = new DataView(bytes.buffer); ${what}.resize(16); return view; }`;
    expect([isFixed(resize("bytes.buffer")), isFixed(resize("image"))]).toEqual([false, true]);
  });

  it("states the order of a method that the file overrides", () => {
    const override = (owner) =>
      `${owner}.prototype.getUint16 = little; export const f = (m) => new DataView(m).getUint16(0);`;
    expect([isFixed(override("DataView")), isFixed(override("Reader"))]).toEqual([false, true]);
  });

  it("narrows what a getter named buffer gives", () => {
    const getter = (name) =>
      `/** @param {Uint8Array} bytes */ export const wrap = (bytes) => ({ get ${name}() { return Buffer.from(bytes.buffer); } });`;
    expect([isFixed(getter("buffer")), isFixed(getter("content"))]).toEqual([false, true]);
  });
});

describe("--fix keeps the result of", () => {
  const word = "b[0] << 24 | b[1] << 16 | b[2] << 8 | b[3]";
  const minusTwo = "Uint8Array.of(255, 255, 255, 254, 9)";
  const signed = "new DataView(Int8Array.of(1, -1, 0, 0, -1, -1).buffer)";

  it.each([
    [
      "a test for a signature on an empty file",
      `const f = (m) => { const b = new Uint8Array(m); return (${word}) === 0x89504e47; };`,
      "f(new ArrayBuffer(0))",
    ],
    [
      "a test for the end of the input",
      `const f = (m) => { const b = new Uint8Array(m), n = ${word}; return n ? b.slice(4, 4 + n) : null; };`,
      "f(new ArrayBuffer(0))",
    ],
    ["a jump backwards", `function f(b) { let pc = 6; pc += ${word}; return b[pc]; }`, `f(${minusTwo})`],
    [
      "a seek backwards",
      `function f(b) { let at = 5; at += ${word}; return [...b.subarray(at, at + 2)]; }`,
      `f(${minusTwo})`,
    ],
    [
      "a guard that turns a negative size away",
      `function f(b) { const n = ${word}; if (n < 4) return null; return b.subarray(4, n).length; }`,
      `f(${minusTwo})`,
    ],
    [
      "a size that is tried",
      `function f(b) { const n = ${word}; try { return Array(n).length; } catch { return null; } }`,
      `f(${minusTwo})`,
    ],
    [
      "a writer that is tried",
      "function f(n) { const b = Buffer.alloc(4); try { return b.writeInt32LE(n >>> 0); } catch { return 8; } }",
      "f(2 ** 31)",
    ],
    [
      "a sum of two signed numbers",
      "function f(v) { const dy = v.getInt8(0), dx = v.getInt8(1); return dy * 256 + dx; }",
      `f(${signed})`,
    ],
    [
      "a high half and a signed low half from elsewhere",
      "const f = (v) => (v.getInt16(0, true) << 16) + v.getInt16(4, true);",
      `f(${signed})`,
    ],
    [
      "a hash that mixes in signed bytes",
      "function f(m) { const s = new Int8Array(m); return (s[0] << 8) ^ s[1]; }",
      `f(${signed}.buffer)`,
    ],
    [
      "a long that is -1",
      "function readLong(m) { const b = new Uint8Array(m); return b[0] << 56 | b[1] << 48 | b[2] << 40 | b[3] << 32 | b[4] << 24 | b[5] << 16 | b[6] << 8 | b[7]; }",
      "readLong(new Int8Array(8).fill(-1).buffer)",
    ],
    [
      "a wrapper that is given a list",
      "export const f = (source, offset, length) => new Uint16Array(source, offset, length)[0];",
      "f([1, 2])",
    ],
    [
      "a load at an address in the whole buffer",
      "/** @param {Uint8Array} heap */ export const load = (heap, at) => new DataView(heap.buffer).getUint8(at); const part = Uint8Array.of(1, 2, 3).subarray(1); const f = () => load(part, part.byteOffset);",
      "f()",
    ],
    [
      "functions that a list turns into text",
      'function first(m) { return new DataView(m).getUint16(0); } const parts = [first]; const f = new Function("m", `${parts.map(String)} return first(m)`);',
      "f(new ArrayBuffer(2))",
    ],
    [
      "a class that turns itself into text",
      "class A { first(m) { return new DataView(m).getUint16(0); } copy() { return new (new Function(`return ${this.constructor}`)())(); } }",
      "new A().copy().first(new ArrayBuffer(2))",
    ],
    [
      "a sum of two signed elements that have names of their own",
      "function f(m) { const steps = new Int8Array(m), dy = steps[0], dx = steps[1]; return dy * 256 + dx; }",
      `f(${signed}.buffer)`,
    ],
    [
      "a list with signed keys",
      `const names = []; export const put = (key, name) => { names[key] = name; }; const f = (b) => names[${word}];`,
      `(put(-2, "back"), f(${minusTwo}))`,
    ],
    [
      "a view that follows its buffer as it grows",
      "/** @param {Uint8Array} bytes */ export function f(bytes) { const view = new DataView(bytes.buffer); grow(bytes.buffer); return view.getUint8(12); } const grow = (m) => m.resize(16);",
      "f(new Uint8Array(new ArrayBuffer(4, { maxByteLength: 16 })))",
    ],
    [
      "a subclass of DataView with a default of its own",
      "class Little extends DataView { getUint16(at, little = true) { return super.getUint16(at, little); } } /** @param {DataView} view */ export const f = (view) => view.getUint16(0);",
      "f(new Little(Uint8Array.of(1, 2).buffer))",
    ],
    [
      "a DataView whose method is replaced",
      "function f(m) { const view = new DataView(m), get = view.getUint16.bind(view); view.getUint16 = (at, little = true) => get(at, little); return view.getUint16(0); }",
      "f(Uint8Array.of(1, 2).buffer)",
    ],
  ])("%s", (_, program, call) => {
    const code = `${program}\nexport {};`;
    expect(lint(code)).not.toEqual([]);
    expect(execute(fix(code), call)).toEqual(execute(code, call));
  });
});
