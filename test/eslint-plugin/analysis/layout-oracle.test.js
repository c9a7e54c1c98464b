// Holds the layout to what generated programs do when they run.
import fc from "fast-check";
import { expect, test } from "vitest";
import { analysisOf } from "../../../eslint-plugin/src/analysis/file.ts";
import { fieldTypeAt } from "../../../eslint-plugin/src/analysis/layout/walk/entries.ts";
import * as runtime from "../../../runtime/src/index";
import { parse } from "../../language-server/support/parse.js";
import { disagreements, placedIn, recordsOf } from "./layout-support.js";

const IMPORT = `import * as runtime from "endian-runtime";\n`;

function analyse(body, name) {
  const text = IMPORT + body;
  const sourceCode = parse(text);
  return [analysisOf(sourceCode), sourceCode.getNodeByRangeIndex(text.indexOf(name))];
}

const count = fc.integer({ min: 0, max: 5 });

test("a struct has the size and offsets that the runtime gives it", () => {
  const scalars = Object.keys(runtime).filter((name) => runtime[name].alignment !== undefined);
  const { struct } = fc.letrec((tie) => ({
    element: fc.oneof(
      { maxDepth: 3 },
      fc.constantFrom(...scalars.map((name) => `runtime.${name}`)),
      count.chain((n) =>
        fc.constantFrom(`runtime.bytes(${n})`, `runtime.text(${n})`, `runtime.text(${n * 2}, "utf-16le")`),
      ),
      fc.constant(`runtime.bits(runtime.uint16BE, "lsb-first", { a: 3, b: { signed: 13 } })`),
      fc.tuple(tie("element"), count).map(([element, length]) => `runtime.array(${element}, ${length})`),
      tie("struct"),
    ),
    member: fc.oneof(
      { arbitrary: tie("element"), weight: 4 },
      fc.constantFrom(
        "runtime.padding(3)",
        `runtime.magic("abc")`,
        "runtime.magic([1])",
        "runtime.magic(runtime.int32BE, 1)",
      ),
    ),
    struct: fc
      .tuple(
        fc.array(tie("member"), { maxLength: 4 }),
        fc.constantFrom("", `, { align: "natural" }`, `, { align: "packed" }`),
      )
      .map(
        ([members, options]) => `runtime.struct({ ${members.map((type, index) => `m${index}: ${type}`)} }${options})`,
      ),
  }));

  const property = fc.property(struct, (definition) => {
    const [file, name] = analyse(`const Type = ${definition};`, "Type");
    const { size, alignment, members } = fieldTypeAt(file, name).shape;
    const real = new Function("runtime", `return ${definition}`)(runtime);
    const offsets = Object.fromEntries(members.map((member) => [member.name, member.offset]));
    expect({ size, alignment, offsets }).toEqual({ size: real.size, alignment: real.alignment, offsets: real.offsets });
  });
  fc.assert(property, { seed: 3, numRuns: 300 });
});

const METHODS = `
  u8() { return this.view.getUint8(this.pos++); }
  u16() { this.pos += 2; return this.view.getUint16(this.pos - 2, this.little); }
  take(n) { let value = 0; while (n--) value = value * 256 + this.u8(); return value; }
  skip(n) { this.pos += n; return this; }`;

const CALLS = {
  u8: "r.u8()",
  u16: "r.u16()",
  u24: "r.take(3)",
  skip: "r.skip($)",
  seek: "r.pos = $",
  flip: "r.little = $",
};

/** Each reads `subject`, a DataView. `$` stands for an argument. */
const STYLES = {
  "a local cursor": {
    prelude: "let at = 0, little = true;",
    u8: "subject.getUint8(at++)",
    u16: "subject.getUint16((at += 2) - 2, little)",
    u24: "(subject.getUint8(at++) | subject.getUint16((at += 2) - 2, true) << 8)",
    ...{ skip: "at += $", seek: "at = $", flip: "little = $" },
  },
  "closures that share a cursor": {
    outside: `function reader(view) {
      let at = 0, little = false;
      const u8 = () => view.getUint8(at++);
      return { u8, u16: () => (little ? u8() | u8() << 8 : u8() << 8 | u8()), skip(n) { at += n; },
        take: (n) => Array.from({ length: n }).reduce((value) => value * 256 + u8(), 0),
        set pos(to) { at = to; }, set little(is) { little = is; } };
    }`,
    prelude: "const r = reader(subject);",
    ...CALLS,
  },
  "a class that inherits": {
    outside: `class Base { pos = 0; constructor(view, little) { this.view = view; this.little = little; } ${METHODS} }
      class Reader extends Base { constructor(view) { super(view, true); } u8() { return super.u8(); } }`,
    prelude: "const r = new Reader(subject);",
    ...CALLS,
  },
  "a prototype": {
    outside: `function Reader(view) { this.view = view; this.pos = 0; this.little = false; }
      Reader.prototype = { ${METHODS.replaceAll("}\n", "},\n")} };`,
    prelude: "const r = new Reader(subject);",
    ...CALLS,
  },
};

function programIn({ u8, u16, u24, skip, seek, flip }) {
  const fill = (templates, ...parts) =>
    fc
      .tuple(fc.constantFrom(...templates), ...parts)
      .map(([text, ...values]) => text.replace(/\$(\d)/g, (_, index) => values[index]));
  const amount = fc.oneof(count, fc.constantFrom(`${u8} % 4`, "x & 3", "(x & 1) * 2 + 1"));
  const condition = fc.constantFrom(`${u8} & 1`, "x > 100", `x % 3 === 0 || ${u8} < 128`, `!(x & 2) && ${u16} > 20000`);
  const { block } = fc.letrec((tie) => ({
    block: fc.array(tie("statement"), { minLength: 1, maxLength: 3 }).map((statements) => statements.join("\n")),
    statement: fc.oneof(
      { maxDepth: 2 },
      { arbitrary: fc.constantFrom(`x = ${u8};`, `x = ${u16};`, `x = ${u24};`), weight: 4 },
      fill([`${skip.replace("$", "$$0")};`, `${seek.replace("$", "$$0")};`], amount),
      fill([`${flip.replace("$", "$$0")};`], fc.constantFrom("true", "false", "x > 50")),
      fill(
        [
          "if ($0) { $2 }",
          "if ($0) { $2 return; }",
          "if ($0) { $2 } else { $3 }",
          "switch ($1) { case 1: $2 case 2: $3 break; default: $2 }",
          "for (let i = 0, n = $1; i < n; i++) { $2 }",
          "for (let i = 12; i > 0; i -= 1) { $2 }",
          "for (let i = 0; i < 3; i++) { $2 if ($0) continue; $3 }",
          "for (let i = 0; i < 3; i++) { $2 if ($0) break; $3 }",
          "for (let i = 0; i < 3; i++) { if ($0) return; $2 }",
          "{ let n = $1; while (n--) { $2 } }",
          "{ let n = 0; do { $2 } while (++n < 3 && ($0)); }",
          "[1, 2].forEach(() => { $2 });",
        ],
        condition,
        amount,
        tie("block"),
        tie("block"),
      ),
    ),
  }));
  return block;
}

function recordingView(bytes, accesses) {
  const view = new DataView(bytes.buffer);
  const getter = (size) => (offset, isLittleEndian) => {
    accesses.push({ offset, size, order: isLittleEndian ? "LE" : "BE" });
    return view[`getUint${size * 8}`](offset, isLittleEndian);
  };
  return { getUint8: getter(1), getUint16: getter(2) };
}

test.each(Object.entries(STYLES))("with %s, fields are placed where the program reads", (_, style) => {
  let [programs, complete] = [0, 0];
  const property = fc.property(programIn(style), fc.uint8Array({ minLength: 64, maxLength: 64 }), (program, seed) => {
    const bytes = Uint8Array.from({ length: 65_536 }, (_, index) => seed[index % 61] + (index >> 3));
    const code = `${style.outside ?? ""}\nfunction run(‸subject) { ${style.prelude} let x = ${style.u8};\n${program} }`;
    const accesses = [];
    new Function(`${code.replace("‸", "")} return run;`)()(recordingView(bytes, accesses));
    const placed = recordsOf(code).flatMap((record) => placedIn(record, bytes));
    const { invented, missed } = disagreements(placed, accesses);
    expect(invented).toEqual([]);
    programs++;
    if (missed.length === 0) complete++;
    else
      expect(
        placed.some(({ offset, size, isCertain }) => offset === undefined || size === undefined || !isCertain),
      ).toBe(true);
  });
  fc.assert(property, { seed: Number(process.env.SEED ?? 4), numRuns: Number(process.env.RUNS ?? 60) });
  expect(complete / programs).toBeGreaterThan(0.9);
});
