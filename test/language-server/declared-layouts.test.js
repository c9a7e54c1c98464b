// A declaration as `endian-layout`, `endian-lint` and the editor meet it.
import { readFileSync } from "node:fs";
import path from "node:path";
import { describe, expect, test } from "vitest";
import { run } from "../../language-server/src/layout-command/run";
import { createProject, repository } from "../eslint-plugin/cli/project.js";
import { execute } from "../support/execute.js";
import { lint } from "../support/lint.js";
import { projectForTest, shareEditor } from "./support/fixtures.js";

const example = (name) => path.join(repository, "examples/firmware", name);
const UPLINK = [`${example("uplink.h")}#uplink_t`, "--order", "LE"];
const output = (...args) => run(args).output;
const fieldsOf = (...args) => JSON.parse(output(...args, "--format", "json")).records[0].fields;

const HEADER = '#include "types.h"\nstruct frame {\n  uint8_t kind;\n  level_t level;\n  uint32_t time;\n};\n';
const DECODER = `/** @layout ./fw/frame.h#frame LE */
export function decode(bytes) {
  return { kind: bytes.readUInt8(0), level: bytes.readUInt16LE(2) };
}
`;
const FILES = { "fw/frame.h": HEADER, "fw/types.h": "typedef int16_t level_t;", "a.js": DECODER };

describe("the example", () => {
  const [decoder, sample] = [readFileSync(example("decoder.js"), "utf8"), readFileSync(example("uplink.bin"))];

  test("matches its header, and would not with one read changed", () => {
    const check = (code) => lint(code, { filename: example("decoder.js") }).map(({ message }) => message);
    expect(check(decoder)).toEqual([]);
    expect(execute(decoder, "m").decode(sample)).toMatchObject({ mode: 2, temperature: -5.25, pressure: 101325 });
    const [, promised] = /^(`pressure` is read.*)$/m.exec(readFileSync(path.join(repository, "README.md"), "utf8"));
    expect(check(decoder.replace("getUint32(8", "getUint32(5"))).toEqual([expect.stringContaining(promised)]);
  });

  test("is applied to a sample", () => {
    expect(
      fieldsOf(...UPLINK, "--sample", example("uplink.bin")).map(({ name, offset, value }) => [name, offset, value]),
    ).toEqual([
      ["version", 0, 2],
      ["charging", 1, 1],
      ["mode", 1, 2],
      ["temperature", 2, -525],
      ["humidity", 4, 131],
      ["pressure", 8, 101325],
      ["gusts", 12, "310, 455, 1290"],
      ["battery", 18, 3712],
    ]);
  });

  test.each([[UPLINK], [[example("decoder.js")]]])("%j is printed as a record that reads it", (target) => {
    const printed = output(...target, "--format", "struct").replace("eslint-plugin-endian/runtime", "endian-runtime");
    const [record] = Object.values(execute(printed, "m"));
    expect(record.read(sample)).toEqual({
      ...{ version: 2, bits_1: { charging: 1, mode: 2 }, temperature: -525, humidity: 131 },
      ...{ pressure: 101325, gusts: [310, 455, 1290], battery: 3712 },
    });
  });
});

describe("endian-layout", () => {
  test("shows what is declared beside what the code does", () => {
    const project = createProject(FILES);
    expect(output(project.path("a.js"), "--format", "markdown")).toMatch(
      /level: int16 LE at 2 ! wrong sign[^]*time: uint32 LE at 4/,
    );
    expect(fieldsOf(project.path("a.js"))[1]).toMatchObject({
      declared: { name: "level", line: 4 },
      mismatch: "wrong sign",
    });
  });

  test("reads an array that runs to the end, and a record of the runtime", () => {
    const project = createProject({
      "a.h": "struct s { __be16 id; char name[]; };",
      "b.js":
        'import { struct, uint16, uint8 } from "endian-runtime"; export const B = struct({ a: uint8, b: uint16 });',
    });
    const values = (...args) => fieldsOf(...args, "--bytes", "01 02 68 69").map(({ value }) => value);
    expect(values(`${project.path("a.h")}#s`)).toEqual([258, "hi"]);
    expect(values(`${project.path("b.js")}#B`, "--order", "BE")).toEqual([1, 0x0268]);
  });

  test("prints code as C that the code then matches", async () => {
    const code = `export function decode(b, port) {
      if (port === 1) return { "a b": b.readIntLE(0, 3), int: b.readInt16BE(3), size: b.readUInt32LE(8), id: b.toString("latin1", 12, 16) };
      return { size: b.readFloatLE(0), "*/": b[4] >> 5, rest: b.subarray(b[5]) };
    }`;
    const project = createProject({ "a.js": code });
    const printed = output(project.path("a.js"), "--format", "c");
    expect(printed).toMatch(
      /int32_t a_b : 24;[^]*"big-endian"[^]*int16_t int_;[^]*uint8_t padding_5\[3\];[^]*char id\[4\];/,
    );
    project.write("a.h", printed);
    project.write("a.js", `/** @layout a.h#decode_t LE */\n${code}`);
    expect((await project.checkHere(["a.js"])).files["a.js"]).toEqual([]);
  });

  test.each([
    [["a.h"], "Name the struct too"],
    [["a.h#s", "--order", "middle"], "is not a byte order"],
    [["a.h#s", "--abi", "z80"], "Choose from ilp32, lp64, wasm32, avr"],
    [["a.h#s"], "a.h:1: the size of `long` rests on the ABI"],
    [["a.h#t"], "a.h has no struct `t`. It has `s`."],
    [["none.h#s"], "there is no file"],
    [["wide.h#s"], "wide.h is binary or UTF-16"],
    [["huge.h#s"], "huge.h is larger than 4 MiB"],
    [["a.js", "--abi", "avr"], "go with <header>#<struct>"],
    [["a.js", "--format", "c", "--bytes", "01 02"], "takes no sample"],
  ])("refuses %j", ([target, ...flags], message) => {
    const wide = Buffer.from("\uFEFFstruct s { int a; };", "utf16le");
    const project = createProject({ "a.h": "struct s { long a; };", "a.js": "", "wide.h": wide });
    if (target.startsWith("huge")) project.write("huge.h", Buffer.alloc(5 << 20, " "));
    expect(() => output(project.path(target), ...flags)).toThrow(message);
  });
});

test("endian-lint --cache follows a header, its includes and a record in a script", async () => {
  const record = (type) => `import { struct, ${type} } from "endian-runtime"; export const B = struct({ a: ${type} });`;
  const project = createProject({
    ...FILES,
    "fw/types.h": "",
    "b.js": "/** @layout ./record.js#B */\nexport const read = (bytes) => ({ a: bytes.readUInt16LE(0) });",
    "record.js": record("uint16LE"),
  });
  const check = async () =>
    Object.values((await project.checkHere(["--cache", "a.js", "b.js"])).files)
      .flat()
      .map(({ messageId }) => messageId);
  expect(await check()).toEqual(["unresolved"]);
  project.write("fw/types.h", "typedef int16_t level_t;");
  project.write("record.js", record("uint16BE"));
  expect(await check()).toEqual(["sign", "order"]);
});

test("endian-lint sees a comment that spells another type", async () => {
  const project = createProject({ "a.js": "export const read = (b) => b.readUInt16LE(2); // int16\n" });
  expect((await project.checkHere()).files["a.js"]).toMatchObject([{ messageId: "comment" }]);
});

test("under ESLint, the C parser is loaded only once a tag is found", () => {
  const project = createProject(FILES);
  project.link("eslint");
  const script = `const linter = new (require("eslint").Linter)();
    const { configs } = require(${JSON.stringify(path.join(repository, "dist/index.cjs"))});
    const code = require("node:fs").readFileSync("a.js", "utf8");
    for (const text of [code.replace("@layout", ""), code]) {
      const { length } = linter.verify(text, [configs.recommended], "a.js");
      console.log(length, Object.keys(require.cache).some((file) => file.endsWith("c-parser.cjs")));
    }`;
  expect(project.spawn(process.execPath, ["-e", script]).stdout).toBe("0 false\n1 true\n");
});

describe("the editor", () => {
  const shared = shareEditor();
  const project = (files) => projectForTest(shared.editor, files);

  test("follows a header, and shows it beside the code", async () => {
    const { workspace, editor, open } = project(FILES);
    const uri = await open("a.js", DECODER);
    expect(await editor.diagnostics(uri)).toMatchObject([
      { message: expect.stringContaining("`level` (frame.h:4) is int16 LE") },
    ]);
    for (const snippet of ["@layout", "bytes) {"]) {
      const { value } = (await editor.hover(uri, snippet)).contents;
      expect(value).toMatch(
        /2 {2}int16 LE +level +│ +2 {2}uint16 LE +level +! wrong sign\n +4 {2}uint32 LE +time +│\n/,
      );
    }
    const [record] = (await editor.layout(uri, "readUInt8")).records;
    expect(record.declaration).toMatchObject({ title: "frame (frame.h:2)", size: 8, unused: [{ name: "time" }] });

    workspace.write("fw/types.h", "typedef uint16_t level_t;");
    expect(await editor.diagnostics(uri)).toEqual([]);
  });

  const BODY = "(b) {\n  return { ready: b[0] >> 7, level: b.readInt16BE(2) };\n}\n";
  const TAG = [
    "@layout BE struct __attribute__((packed)) {",
    "  uint8_t ready : 1;",
    "  uint8_t : 7;",
    "  uint8_t padding_1[1];",
    "  int16_t level;",
    "}",
  ];
  const comment = (margin, ...lines) => ["/**", ...lines.map((line) => ` * ${line}`), " */", ""].join(`\n${margin}`);

  test.each([
    [`export function read${BODY}`, `${comment("", ...TAG)}export function read${BODY}`],
    [
      `/** Reads it. */\nconst read = function ${BODY}`,
      `${comment("", "Reads it.", ...TAG)}const read = function ${BODY}`,
    ],
    [`\uFEFFclass A {\n  read${BODY}}`, `\uFEFFclass A {\n  ${comment("  ", ...TAG)}read${BODY}}`],
  ])("declares the layout of %j", async (before, after) => {
    const { editor, open } = project({});
    const uri = await open("a.js", before);
    const [action] = await editor.actions(uri, "readInt16BE", ["refactor"]);
    expect(action.title).toBe("Declare this layout");
    expect(editor.preview(uri, action.edit)).toBe(after);

    const declared = await open("b.js", after);
    expect(await editor.diagnostics(declared)).toEqual([]);
    expect(await editor.actions(declared, "readInt16BE")).toEqual([]);
    expect(await editor.diagnostics(await open("c.js", after.replace("readInt16BE", "readInt16LE")))).toHaveLength(1);
  });
});
