// Holds the layout to what generated programs do when they run.
import fc from "fast-check";
import { expect, test } from "vitest";
import { analysisOf } from "../../../eslint-plugin/src/analysis/file.ts";
import { recordAt } from "../../../eslint-plugin/src/analysis/layout/record.ts";
import { shapeOf } from "../../../eslint-plugin/src/analysis/layout/structs.ts";
import * as runtime from "../../../runtime/src/index";
import { parse } from "../../language-server/support/parse.js";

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
    const { size, alignment, members } = shapeOf(file, name);
    const real = new Function("runtime", `return ${definition}`)(runtime);
    const offsets = Object.fromEntries(members.map((member) => [member.name, member.offset]));
    expect({ size, alignment, offsets }).toEqual({ size: real.size, alignment: real.alignment, offsets: real.offsets });
  });
  fc.assert(property, { seed: 3, numRuns: 300 });
});

const STYLES = {
  "a ByteReader": {
    prelude: `const subject = new runtime.ByteReader(new ArrayBuffer(65536), "LE");`,
    read: "subject.readUint16()",
    position: "subject.offset",
    skip: (n) => `subject.skip(${n});`,
    seek: (n) => `subject.seek(${n});`,
  },
  "helpers that share a cursor": {
    prelude: `const subject = new DataView(new ArrayBuffer(65536)); let at = 0;
      function u16() { const value = subject.getUint16(at); at += 2; return value; }
      function skip(n) { at += n; }`,
    read: "u16()",
    position: "at",
    skip: (n) => `skip(${n});`,
    seek: (n) => `at = ${n};`,
  },
  "a local cursor": {
    prelude: `const subject = new DataView(new ArrayBuffer(65536)); let at = 0;`,
    read: "subject.getUint16((at += 2) - 2)",
    position: "at",
    skip: (n) => `at += ${n};`,
    seek: (n) => `at = ${n};`,
  },
};

function programIn({ read, position, skip, seek }) {
  const { block } = fc.letrec((tie) => ({
    block: fc.array(tie("statement"), { minLength: 1, maxLength: 4 }).map((statements) => statements.join("\n")),
    statement: fc.oneof(
      { maxDepth: 2 },
      { arbitrary: fc.constant(`seen("f@", ${position}); var f@ = ${read};`), weight: 5 },
      count.map(skip),
      count.map(seek),
      tie("block").map((body) => `if (choose()) { ${body} }`),
      tie("block").map((body) => `if (choose()) { ${body}\n return; }`),
      fc.tuple(tie("block"), tie("block")).map(([a, b]) => `if (choose()) { ${a} } else { ${b} }`),
      fc
        .tuple(tie("block"), tie("block"))
        .map(([a, b]) => `switch (choose()) { case true: ${a}\n break; default: ${b} }`),
      fc.tuple(tie("block"), count).map(([body, n]) => `for (let i = 0; i < ${n}; i++) { ${body} }`),
      fc
        .tuple(tie("block"), tie("block"))
        .map(([a, b]) => `for (let i = 0; i < 3; i++) { ${a}\n if (choose()) continue; ${b} }`),
      tie("block").map((body) => `while (choose()) { ${body} }`),
      tie("block").map((body) => `do { ${body} } while (choose());`),
    ),
  }));
  return block.map((text) => {
    let marks = 0;
    return text.replaceAll("@", () => String(marks++ >> 1));
  });
}

test.each(Object.entries(STYLES))(
  "with %s, an offset that is given as a constant is where the read happens",
  (_, style) => {
    let checked = 0;
    const property = fc.property(programIn(style), fc.array(fc.boolean(), { minLength: 12 }), (program, choices) => {
      const body = `function run() { ${style.prelude}\n${program} }`;
      const entries = recordAt(...analyse(body, "subject"))?.sections.flatMap((section) => section.entries) ?? [];
      const offsets = new Map(entries.flatMap(({ accesses }) => accesses.map(({ name, offset }) => [name, offset])));
      const remaining = [...choices];
      function seen(name, position) {
        if (offsets.get(name).unknowns.length > 0) return;
        expect(offsets.get(name).constant).toBe(position);
        checked++;
      }
      new Function("runtime", "seen", "choose", `${body} run();`)(runtime, seen, () => remaining.pop() ?? false);
    });
    fc.assert(property, { seed: 4, numRuns: 150 });
    expect(checked).toBeGreaterThan(50);
  },
);
