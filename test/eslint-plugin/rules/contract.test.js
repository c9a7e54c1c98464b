import { describe, expect, it } from "vitest";
import { correctPrograms } from "../../support/correct.js";
import { execute } from "../../support/execute.js";
import { applyEdit, fix, lint } from "../../support/lint.js";

const PROGRAMS = new Map(correctPrograms("harmed").map(({ name, code }) => [name.replace(".js", ""), code]));
const NONE = "bytes(255, 255, 255, 255, 1, 2, 3)";
const FILE_HANDLE = "{ write: async (buffer) => ({ buffer }) }";

const suggestionsOn = (code) =>
  lint(code).flatMap(({ suggestions = [] }) => suggestions.map((suggestion) => applyEdit(code, suggestion.fix)));

describe.each(["endian-runtime", false])("with the runtime set to %s, --fix", (runtime) => {
  it.each([
    ["bigint-count", "m.f([1, 0, 0, 0, 0, 2])", 2 * 2 ** 32 + 1],
    ["carry-made-by-hand", "m.int64(bytes(0, 0, 0, 1, 255, 255, 255, 255))", 8589934591],
    ["fix-hides-logical-or", "m.serial(new Uint8Array(10).fill(1))", 65536],
    ["minus-one-means-none", `[m.parentOf(${NONE}).parent, m.labelOf(${NONE})]`, [-1, "none"]],
    ["minus-one-means-none", `[m.valueOf(${NONE}).length, m.tail(${NONE}, ${NONE}).length]`, [0, 1]],
    ["negative-means-invalid", "m.f([1, 255])", null],
    [
      "other-half-stays-wrong",
      "(-Buffer.from(m.stampRecord(''), 'latin1').readUInt32BE(0) + Date.now()) % 2 ** 32 < 6e4",
      true,
    ],
    ["respelt-rotation", "m.rotate(0x11223344)", 0x22334411],
    ["rolling-window", "m.f([0xaa, 0, 0, 0, 1])", true],
    ["signed-low-part", "m.address(Buffer.of(0x12, 0x35, 0x80, 0))", 0x12348000],
    ["truncation-lost", "m.f([1, 7])", 7],
    ["whole-sum-wrapped", "m.f([0, 0, 0, 1])", [4, 4294967297]],
    ["write-as-range-check", "m.f([255, 255, 255, 255])", "too large"],
    ["xor-fold", "m.f([1, 2, 3, 4, 255, 255, 255, 255])", ~0x04030201],
  ])("keeps the result of %s: %s", (name, call, result) => {
    const code = PROGRAMS.get(name);
    expect(execute(code, call)).toEqual(result);
    expect(execute(fix(code, { runtime }), call)).toEqual(result);
  });

  it("keeps the array that a write hands back", async () => {
    const code = PROGRAMS.get("write-gives-array-back");
    const withHandle = (program) => program.replace('await open(path, "w")', FILE_HANDLE);
    expect(lint(code)).toHaveLength(1);
    for (const program of [code, fix(code, { runtime }), ...suggestionsOn(code)])
      expect(await execute(withHandle(program), "m.save()")).toBe(2);
  });

  it("makes a reader unsigned that says it is", () => {
    const code = PROGRAMS.get("unsigned-reader-made-signed");
    const call = "m.readUint16(bytes(0xff, 0x82).buffer)";
    expect([execute(code, call), execute(fix(code, { runtime }), call)]).toEqual([-126, 65410]);
  });

  it("does not freeze a flag that was forgotten on WebAssembly memory", () => {
    const code = PROGRAMS.get("flag-forgotten-on-wasm-memory");
    const call = "m.lengthAt({ exports: { memory: bytes(1, 0, 0, 0) } }, 0)";
    expect(fix(code, { runtime })).toBe(code);
    expect([execute(code, call), execute(suggestionsOn(code)[0], call)]).toEqual([2 ** 24, 1]);
  });
});

describe("a suggestion", () => {
  it.each(["fix-hides-logical-or", "other-half-stays-wrong"])("does not mend half of %s", (name) => {
    expect(lint(PROGRAMS.get(name))).not.toEqual([]);
    expect(suggestionsOn(PROGRAMS.get(name))).toEqual([]);
  });

  it.each([
    ["truncation-lost", "m.f([3, 7])", 2 ** 32 + 7],
    ["suggestion-edits-value", "((out) => (m.point(out, 0, 1, 2), [...out]))(Buffer.alloc(4))", [11, 0, 12, 0]],
  ])("is right on %s", (name, call, result) => {
    const outputs = suggestionsOn(PROGRAMS.get(name));
    expect(outputs).not.toEqual([]);
    for (const output of outputs) expect(execute(output, call)).toEqual(result);
  });

  it.each([
    "export const f = (n) => (1 << 40) & n;",
    "export const f = (n) => n | (1 << 40);",
    "export const f = (n) => n & ((1 << 40) - 1);",
    "const BIT = 1 << 40; export const f = (n) => n & BIT;",
    "export const Flags = { A: 1 << 30, B: 1 << 33 };",
    "export const f = (hi, lo) => ((hi << 32) | lo) >>> 0;",
  ])("makes no product that a bit operator would cut down again: %s", (code) => {
    expect(lint(code)).toHaveLength(1);
    expect(suggestionsOn(code)).toEqual([]);
  });
});

describe.each(["endian-runtime", false])("with the runtime set to %s, a join with two faults", (runtime) => {
  const program = (body) =>
    `export function f(list) { const b = Uint8Array.from(list), s = Int8Array.from(list); ${body} }`;
  const CALL = "m.f([0x81, 0x82, 0x83, 0x84, 0x85])";
  const SIGNED = 0x8182838485 - 2 ** 40;

  it.each([
    ["return s[0] << 32 | s[1] << 24 | s[2] << 16 | s[3] << 8 | s[4];", SIGNED],
    ["return s[0] << 32 | s[1] << 24 /* middle */ | s[2] << 16 | s[3] << 8 | s[4];", SIGNED],
    ["return b[0] << 32 | s[1] << 24 | s[2] << 16 | b[3] << 8 | s[4];", 0x8182838485],
    ["let u64 = 0; for (let i = 0; i < 5; i++) u64 = u64 << 8 | s[i]; return u64;", 0x8182838485],
    // Nothing says that this word is unsigned, so only the spill is mended.
    ["return [b[0] << 24 | s[1] << 16 | b[2] << 8 | b[3]];", [0x81828384 | 0]],
  ])("is mended whole: %s", (body, right) => {
    expect(execute(program(body), CALL)).not.toEqual(right);
    expect(execute(fix(program(body), { runtime }), CALL)).toEqual(right);
  });

  it.each([
    "return (s[0] << 32 | s[1] << 24 | s[2] << 16 | s[3] << 8 | s[4]) >> 4;",
    "let v = 0, i = 0; while (i < 5) { v |= s[i] << 8 * i; i++; } return v;",
    "const part = b.subarray(1); return [...new Uint16Array(part.buffer, 1, 1)];",
  ])("or left alone: %s", (body) => {
    expect(lint(program(body)).length).toBeGreaterThan(1);
    expect(fix(program(body), { runtime })).toBe(program(body));
  });
});

describe("a wide join of unsigned bytes", () => {
  const named = (name) => `export function f(b: Uint8Array) {
    const ${name} = b[0] << 32 | b[1] << 24 | b[2] << 16 | b[3] << 8 | b[4];
    return ${name};
  }`;
  const CALL = "m.f(bytes(255, 255, 255, 255, 254))";
  const settings = { filename: "file.ts" };

  it("is made signed by a name that spells the type", () => {
    expect(execute(fix(named("int40"), settings), CALL)).toBe(-2);
  });

  it("is offered both signs where a name only hints at one", () => {
    const code = named("delta");
    const [{ fix: autofix, suggestions }] = lint(code, settings);
    expect(autofix).toBeUndefined();
    expect(suggestions.map((each) => execute(applyEdit(code, each.fix), CALL))).toEqual([-2, 2 ** 40 - 2]);
  });

  it("in a loop becomes the first value of its total", () => {
    const code =
      "export function f(b: Uint8Array) { let v = 0; for (let i = 0; i < 5; i++) v = v << 8 | b[i]; return v; }";
    expect(fix(code, settings)).toContain("{ let v = readUint40BE(b, 0); return v; }");
  });
});

describe("the closed list", () => {
  const WORD = "b[0] << 24 | b[1] << 16 | b[2] << 8 | b[3]";
  const LOW = "b[1] << 24 | b[2] << 16 | b[3] << 8 | b[4]";
  const loop = (count, step) => `let v = 0; for (let i = 0; i < ${count}; i++) ${step}; return v;`;
  const INPUT = "[0x81, 0x82, 0x83, 0x84, 0x85]";
  const program = (body) =>
    `export function f(list, n) { const b = Uint8Array.from(list), s = Int8Array.from(list); ${body} }`;

  // Each row: the clause, code that meets it and its right value, and code that fails only that clause.
  describe.each([
    ["one expression", "return s[0] << 8 | s[1];", -0x7e7e, "let v = s[1]; v |= s[0] << 8; return v;"],
    ["a counted loop", loop(5, "v = v << 8 | b[i]"), 0x8182838485, loop("b.length", "v = v << 8 | b[i]")],
    ["whole bytes", `return b[0] << 32 | ${LOW};`, 0x8182838485, `return (b[0] & 7) << 32 | ${LOW};`],
    ["no gap", `return b[0] << 32 | ${LOW};`, 0x8182838485, `return b[0] << 40 | ${LOW};`],
    ["`|`", loop(5, "v |= b[i] << 8 * i"), 0x8584838281, loop(5, "v ^= b[i] << 8 * i")],
    ["`+` of unsigned parts", `return (b[0] << 32) + ((${LOW}) >>> 0);`, 0x8182838485, "return (s[0] << 8) + s[1];"],
    ["no test of the sign", "return (s[0] << 8 | s[1]) < 9;", true, "return (s[0] << 8 | s[1]) < 0;"],
    ["no look at the sign bit", "return (s[0] << 8 | s[1]) >>> 30;", 3, "return (s[0] << 8 | s[1]) >>> 31;"],
    [
      "a shift by 32",
      `const w = b[0]; return w << 32 | ${LOW};`,
      0x8182838485,
      `const w = ${WORD}; return w << 8 | b[4];`,
    ],
    [
      "declared unsigned",
      `const u32 = ${WORD}; return [u32];`,
      [0x81828384],
      `const u32 = n + (${WORD}); return [u32];`,
    ],
    ["a high constant", `return (${WORD}) === 0x81828384;`, true, `return (${WORD}) + n === 0x81828384;`],
    [
      "only uses that throw",
      `const w = ${WORD}; return Buffer.alloc(4).writeUInt32BE(w);`,
      4,
      `const w = ${WORD}; return [Buffer.alloc(4).writeUInt32BE(w), w];`,
    ],
    [
      "an error that is not caught",
      `return Buffer.alloc(4).writeUInt32BE(${WORD});`,
      4,
      `try { n++; return Buffer.alloc(4).writeUInt32BE(${WORD}); } catch { return 0; }`,
    ],
  ])("%s", (_, inside, right, outside) => {
    it.each(["endian-runtime", false])("is autofixed with the runtime set to %s", (runtime) => {
      const output = fix(program(inside), { runtime });
      expect(lint(output)).toEqual([]);
      expect(lint(program(inside))).not.toEqual([]);
      expect(execute(output, `m.f(${INPUT}, 0)`)).toEqual(right);
    });

    it("is needed", () => {
      expect(lint(program(outside))).not.toEqual([]);
      expect(fix(program(outside))).toBe(program(outside));
    });
  });

  it.each([
    ["endian-runtime", "joinWords(bytes[0], (bytes[1] << 24) | (bytes[2] << 16) | (bytes[3] << 8) | bytes[4])"],
    [false, "(bytes[0] & 0xff) * 2 ** 32 + (((bytes[1] << 24) | (bytes[2] << 16) | (bytes[3] << 8) | bytes[4]) >>> 0)"],
  ])("joins untyped bytes as two words, with the runtime set to %s", (runtime, text) => {
    const code = `export const f = (bytes) => ${`b[0] << 32 | ${LOW}`.replaceAll("b[", "bytes[")};`;
    const output = fix(code, { runtime });
    expect(output).toContain(text);
    for (const list of [INPUT, `Buffer.from(${INPUT})`, `Uint32Array.from(${INPUT})`, `${INPUT}.map(String)`])
      expect(execute(output, `m.f(${list})`)).toBe(0x8182838485);
  });
});
