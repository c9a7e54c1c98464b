import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import path from "node:path";
import { afterAll, beforeEach, describe, expect, test, vi } from "vitest";
import { run } from "../../language-server/src/layout-command/run";
import { Workspace } from "./support/workspace.js";

const workspace = new Workspace({
  "a.js": `require("node:fs").writeFileSync("ran", "");
function note(bytes) {
  const length = bytes.readUInt16BE(0);
  const title = bytes.toString("utf8", 2, 2 + length);
  const score = bytes.readInt16LE(2 + length);
  return { title, score };
}
function pairs(buffer) {
  const view = new DataView(buffer);
  const count = view.getUint8(0);
  const found = [];
  for (let i = 0; i < count; i++) found.push({ x: view.getUint8(1 + 2 * i), y: view.getInt8(2 + 2 * i) });
  return found;
}
`,
  "typed.ts": "export const read = (view: DataView) => ({ a: view.getUint8(0), b: view.getFloat32(4, true) });",
  "broken.js": "\nconst a = (;",
  "empty.js": "",
  "note.bin": Buffer.from("ff00026869feff", "hex"),
});
beforeEach(() => {
  vi.stubEnv("FORCE_COLOR", "0");
  return vi.unstubAllEnvs;
});
afterAll(() => workspace.remove());

const inWorkspace = (argument) => (/^\w+\.(?:js|ts|bin)/.test(argument) ? workspace.path(argument) : argument);
const output = (...args) => run(args.map(inWorkspace)).output;
const records = (...args) => JSON.parse(output(...args, "--format", "json")).records;

test.each([
  ["a.js", ["bytes", "view"]],
  ["a.js:5", ["bytes"]],
  ["a.js:9", ["view"]],
  ["a.js:13", ["view"]],
  ["a.js:9:9", ["view"]],
  ["typed.ts", ["view"]],
])("%s selects %j", (target, names) => {
  expect(records(target).map(({ name }) => name)).toEqual(names);
});

test("prints the layout as the code has it", () => {
  expect(output("a.js:9") + output("typed.ts", "--hex")).toMatchInlineSnapshot(`
    "view in pairs, line 9

       offset  size  type   name
            0     1  uint8  count
    repeats count times every 2 bytes from 1
    2 * i + 1     1  uint8  x
    2 * i + 2     1  int8   y
    view in read, line 1, 8 bytes

    offset  size  type        name
      0x00     1  uint8       a
      0x01     3  gap
      0x04     4  float32 LE  b
    "
  `);
});

describe("with a sample", () => {
  test("works out offsets and lengths from earlier fields", () => {
    expect(records("a.js:3", "--sample", "note.bin", "--at", "0x1")[0].fields).toMatchObject([
      { name: "length", offset: 0, size: 2, type: "uint16", order: "BE", at: 1, value: 2, otherOrder: 512 },
      { name: "title", offset: 2, size: "length", at: 3, length: 2, value: "hi" },
      { name: "score", offset: expect.stringMatching(/length.* \+ 2$/), at: 5, value: -2, otherSign: 65534 },
    ]);
  });

  test("lists each pass of a loop, and marks what lies past the end", () => {
    const [, x, y] = records("a.js:9", "--bytes", "02 01 ff 03")[0].fields;
    expect([x.value, y.value]).toEqual([1, -1]);
    expect(y.occurrences).toEqual([
      expect.objectContaining({ at: 2, value: -1 }),
      { at: 4, length: 1, passes: [1], isPastEnd: true },
    ]);
  });

  test("prints a table and a dump", () => {
    expect(output("a.js:3", "--sample", "note.bin", "--at", "1", "--hex")).toMatchInlineSnapshot(`
      "bytes in note, line 2

      offset  size  type       name    value  other order  other sign
        0x01     2  uint16 BE  length      2          512           2
        0x03     2  text       title    "hi"
        0x05     2  int16 LE   score      -2         -257       65534

      0x0000  FF 00 02 68 69 FE FF                             ...hi..
      "
    `);
  });

  test("colours a field's bytes as its row", () => {
    vi.stubEnv("FORCE_COLOR", "1");
    const lines = output("a.js:3", "--sample", "note.bin", "--at", "1").split("\n");
    const colour = lines.find((line) => line.includes("title")).slice(0, 5);
    expect(lines.find((line) => line.includes("FF"))).toContain(`${colour}68`);
  });

  test.each(["text", "markdown", "json"])("passes on no control character as %s", (format) => {
    const text = "\u001b]0;x\u0007\u009b\u202e\u007f\r";
    const hex = Buffer.from(text).toString("hex");
    const printed = output("a.js:3", "--bytes", `000d${hex}`, "--format", format);
    expect(printed.replaceAll("\n", "")).not.toMatch(/[\p{Cc}\p{Bidi_Control}]/u);
    if (format === "json") expect(JSON.parse(printed).records[0].fields[1].value).toBe(text);
    else expect(printed).toContain("\\u001b]0;x");
  });
});

test.each([
  [[], /Name a source file/],
  [["a.js", "note.bin"], /after --sample/],
  [["a.js", "--nonsense"], /Unknown option '--nonsense'/],
  [["a.js", "--format", "xml"], /"xml" is not a format/],
  [["missing.js"], /Cannot read .*missing.js: no such file/],
  [[workspace.root], /not a regular file/],
  [["broken.js"], /broken.js:2:12 is not JavaScript/],
  [["a.js:99"], /has no line 99/],
  [["a.js:0"], /has no line 0/],
  [["a.js:2:99"], /has no column 99/],
  [["a.js", "--at", "1"], /--at needs --sample/],
  [["a.js", "--sample", "missing.bin"], /Cannot read .*missing.bin/],
  [["a.js", "--sample", "note.bin", "--bytes", "00"], /not both/],
  [["a.js", "--sample", "note.bin", "--at", "1.5"], /not an offset/],
  [["a.js", "--sample", "note.bin", "--at", "8"], /past the end/],
])("%j is refused", (args, reason) => {
  expect(() => output(...args)).toThrow(reason);
});

test("the command exits with 0 for a record, 1 for none and 2 for bad input, and never runs the code", () => {
  const bin = path.resolve("dist/endian-layout.cjs");
  const spawn = (...args) => spawnSync(process.execPath, [bin, ...args], { cwd: workspace.root, encoding: "utf8" });
  expect(spawn("a.js")).toMatchObject({ status: 0, stdout: expect.stringContaining("uint16 BE"), stderr: "" });
  expect(existsSync(workspace.path("ran"))).toBe(false);
  expect(spawn("empty.js")).toMatchObject({
    status: 1,
    stdout: "",
    stderr: "endian-layout: No record is read or written in empty.js.\n",
  });
  expect(spawn("\u001b[2J")).toMatchObject({
    status: 2,
    stdout: "",
    stderr: expect.stringContaining("Cannot read \\u001b[2J"),
  });
});
