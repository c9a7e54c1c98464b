import { readFileSync } from "node:fs";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { Editor } from "./support/editor.js";
import { CURSOR, editorForTest, workspaceForTest } from "./support/fixtures.js";
import { HOVER_SAMPLES } from "./support/samples.js";

let editor;
let fileCount = 0;

beforeAll(async () => {
  editor = await Editor.start({ capabilities: { textDocument: { diagnostic: {} } } });
});

afterAll(() => editor.stop());

/** The plain-text hover at the `‸`. */
async function hoverOn(marked, client = editor) {
  const uri = await client.open(`untitled:${++fileCount}`, marked.replace("‸", ""));
  return (await client.hover(uri, marked))?.contents.value;
}

const inFunction = (body) =>
  `export function f(buffer, at, v, out) { const b = new Uint8Array(buffer), view = new DataView(buffer); ${body} }`;

test.each(Object.entries(HOVER_SAMPLES))(
  "the %s hover keeps its form, and has a picture in the docs",
  async (name, { code, at }) => {
    const hover = await hoverOn(code.replace(at, `‸${at}`));
    expect(hover).toMatchSnapshot();
    expect(readFileSync("docs/hovers.md", "utf8")).toContain(`images/hover-${name}.png`);
  },
);

test.each([
  ["view.‸getUint8(8 << 30);", "! This value needs 34 bits"],
  ["view.‸getUint8(at & 0xffffffff);", "! & gives a signed result"],
])("%s carries the warning of the expression inside it", async (code, warning) => {
  expect(await hoverOn(inFunction(code))).toContain(warning);
});

describe("a read or write", () => {
  test.each([
    [
      "view.‸getInt16(at)",
      /^Big-endian int16 \(by default\) read at offset at of view[^]*\+0 +\+1[^]*-32,768 to 32,767/,
    ],
    ["view.‸setUint16(2, 0x0102, true)", /^Little-endian uint16 written[^]*0x0102 +02 +01/],
    ["view.‸setFloat32(0, 1.5, false)", /1\.5 +3F +C0 +00 +00/],
    ["view.‸getUint16(0, v)", /little-endian bits +7-0 +15-8[^]*big-endian bits +15-8 +7-0[^]*when v is true/],
    ["view.‸getBigUint64(0, true)", /18,446,744,073,709,551,615, as a bigint/],
    ["view.‸getUint8(3)", /^Uint8 read at offset 3[^]*no order/],
    ["Buffer.alloc(9).‸readIntBE(1, 6)", /^Big-endian int48[^]*offset +1 +2 +3 +4 +5 +6\n/],
  ])("%s", async (expression, expected) => {
    expect(await hoverOn(inFunction(`return ${expression};`))).toMatch(expected);
  });

  test.each([
    ["if (v) at += 2; view.‸getUint8(at + 1)", /^Uint8 read at offset at \+ 1 of view/],
    ["‸readUint24BE(b, 5)", /^Big-endian uint24 read at offset 5 of b/],
    ['const r = new ByteReader(b, "LE"); r.skip(6); r.‸readUint16()', /^Little-endian uint16 read at offset 6/],
    ["‸asUint16ArrayBE(b, 1)", /^Big-endian uint16 array at offset 1 of b[^]*12 34\nevery host reads +0x1234/],
  ])("by the runtime: %s", async (code, expected) => {
    const imports = `import { asUint16ArrayBE, ByteReader, readUint24BE } from "endian-runtime";`;
    expect(await hoverOn(imports + inFunction(code))).toMatch(expected);
  });
});

describe("an assembly", () => {
  test.each([
    ["return b[7] ‸* 256 + b[6];", /^Little-endian uint16 at offset 6 of b/],
    ["return ((b[0] << 24) ‸| (b[1] << 16) | (b[2] << 8) | b[3]) >>> 0;", /^Big-endian uint32 /],
    ["let n = b[0]; n ‸|= b[1] << 8; n |= b[2] << 16; return n;", /^Little-endian uint24 /],
    ["let n = 0; for (let i = 0; i < 3; i++) n = n ‸* 256 + b[i]; return n;", /^Big-endian uint24 [^]*b\[2\] +7-0/],
    ["return ((b[0] & 0x0f) ‸<< 8) | b[1];", /^Big-endian 12-bit number[^]*b\[0\] bits 3-0 +11-8 +····████ ········/],
    ["return Uint8Array.of(v, v ‸>> 8);", /^Little-endian uint16 written, from v/],
  ])("%s", async (body, expected) => {
    expect(await hoverOn(inFunction(body))).toMatch(expected);
  });
});

describe("marks", () => {
  const LOSSY_RULE_ON = "/* eslint endian/no-lossy-int64: 2 */";

  test("none is drawn for a rule that is off", async () => {
    expect(await hoverOn(inFunction("return Number(view.‸getBigUint64(0, true));"))).toMatch(/^Little-endian[^!]*$/);
  });

  test.each([
    [
      "a lost byte",
      "return (b[0] ‸<< 32) | (b[1] << 24) | (b[2] << 16) | (b[3] << 8) | b[4];",
      /b\[0\] +39-32 +xxxx .*! wraps to 7-0/,
    ],
    [
      "a negative result",
      "return (b[0] ‸<< 24) | (b[1] << 16) | (b[2] << 8) | b[3];",
      /^Big-endian int32[^]*! The top bit makes this value negative/,
    ],
    ["a collision", "return (b[0] ‸<< 16) | (b[1] << 16) | b[2];", /b\[1\] +23-16 +######## .*! collides/],
    [
      "a doubled index",
      "return (b[0] ‸<< 16) | (b[1] << 8) | b[1];",
      /! b\[1\] reads a byte that another part reads too/,
    ],
    ["a doubled write", "b[0] = v ‸>> 16; b[1] = v >> 16; b[2] = v;", /1 +23-16 +######## .*! byte misplaced/],
    ["wrong grouping", "return b[0] ‸<< 8 + b[1];", /runs as +b\[0\] << \(8 \+ b\[1\]\)/],
    ["a wrong radix", "return b[0] ‸* 255 + b[1];", /^Wrong radix\n\n! .*256 values, not 255\.$/],
    [
      "a rounded sum",
      `${LOSSY_RULE_ON} return view.getUint32(0, false) ‸* 2 ** 32 + view.getUint32(4, false);`,
      /63-32 [^]*! .*53/,
    ],
    ["a rounded conversion", `${LOSSY_RULE_ON} return Number(view.‸getBigUint64(0, true));`, /! .*53/],
    ["a dropped offset", "return new ‸DataView(out.subarray(4).buffer);", /! .*pass its byteOffset/],
    ["a bad offset", "return new ‸Float32Array(buffer, 6, 1);", /! Offset 6 is not a multiple of 4/],
    ["a narrowing copy", "return Buffer.‸from(new Uint16Array(buffer));", /0x1234\nthe copy holds +34\n/],
    [
      "two orders",
      "view.setUint16(0, v, true); return view.‸getUint16(0, false);",
      /! These bytes are read big-endian, but line 1 .* little-endian/,
    ],
  ])("%s", async (_, body, expected) => {
    expect(await hoverOn(inFunction(body))).toMatch(expected);
  });

  test.each([
    ["‸view.setUint32(0, v, true); view.setUint16(2, at, true);", /2 +2 +uint16 .*at +! overw/],
    ["‸view.setUint16(0, v, true); return view.getUint16(0, false);", /uint16 BE +read, ! order conflict/],
    ["out.a = ‸view.getUint32(0, true); out.b = view.getUint8(1);", /1 +1 +uint8 +b +! read twice/],
    ["out.a = ‸view.getUint32(0, true); out.b = view.getUint8(0);", /0 +1 +uint8 +b +overlaps 0/],
    [
      `${LOSSY_RULE_ON} out.size = Number(‸view.getBigUint64(0, true)) + out.id; return Number(view.getBigUint64(8, true));`,
      /8 +8 +uint64 .*! rounded/,
    ],
    ["const ‸d = new DataView(out.subarray(4).buffer); return d.getUint8(0);", /^Record[^]*! .*pass its byteOffset/],
  ])("in the record of %s", async (body, expected) => {
    expect(await hoverOn(inFunction(body))).toMatch(expected);
  });
});

test.each([
  ["0x0001", /^2 bytes, 1 in decimal\n\nbig-endian +00 01\nlittle-endian +01 00$/],
  ["0x89_50_4e_47", /89 50 4E 47 +"·PNG"/],
  ["0x100", /01 00/],
  ["0xffffffffffffffff", /only 53 bits, so this one is rounded/],
  ["0xffffffffffffffffn", /FF$/],
])("the hex literal %s", async (literal, expected) => {
  expect(await hoverOn(`use(‸${literal});`)).toMatch(expected);
});

test("a bytes view of wide elements shows both hosts, on the name that holds it too", async () => {
  const hover = await hoverOn("const words = new Uint16Array(1), ‸bytes = new Uint8Array(words.buffer);");
  expect(hover).toMatch(/0x1234\nlittle-endian host reads +34 12\nbig-endian host reads +12 34/);
});

test("a struct with a member from another file shows what is known", async () => {
  const code = `import { struct, uint8 } from "endian-runtime"; import { Other } from "./other.js";
    export const A = ‸struct({ a: uint8, other: Other, b: uint8 });`;
  expect(await hoverOn(code)).toMatch(/1 +\? +unknown +other\n── after other\nbase \+ 0 +1 +uint8 +b/);
});

test("a size is simplified", async () => {
  const hover = await hoverOn(
    inFunction(
      "const n = ‸view.getUint32(0, true); for (let i = 0; i < n / 2; i++) out[i] = view.getInt16(4 + 2 * i, true);",
    ),
  );
  expect(hover).toMatch(/\n +4 +n +int16\[\]/);
});

test("a record takes in what an imported reader class reads", async () => {
  const [reader, parser] = CURSOR.split(/^(?=export)/m);
  const workspace = workspaceForTest({ "reader.js": `export ${reader}` });
  const uri = await editor.open(workspace.uri("a.js"), `import { Reader } from "./reader.js";\n${parser}`);
  expect((await editor.hover(uri, "reader =")).contents.value).toMatch(/0 +4 +uint32 +id\n +4 +4 +uint32 +size/);
});

test("a long record shows the rows around the cursor, and counts the rest", async () => {
  const reads = Array.from({ length: 100 }, (_, index) => `view.getUint8(${index});`).join("");
  expect(await hoverOn(inFunction(`‸${reads}`))).toMatch(/name\n +0 [^]*\n +8 .*\n… 91 fields below$/);
  const midway = await hoverOn(inFunction(reads.replace("view.getUint8(50)", "‸$&")));
  expect(midway).toMatch(/name\n +46 [^]*\n +54 .*\n… 46 fields above, 45 fields below$/);
});

test.each([
  "‸return 1;",
  "return ‸0xff;",
  "return ‸65536;",
  "return at ‸+ v;",
  "return at ‸* 1024 + v;",
  "return at ‸+ ((b[0] << 8) | b[1]);",
  "return new ‸Uint32Array(16);",
  "return ‸out.name;",
  "return (b[0] << 8) /* ‸high */ | b[1];",
  "return view.getUint8(() => ‸v);",
])("there is no hover on %s", async (body) => {
  expect(await hoverOn(inFunction(body))).toBeUndefined();
});

describe("in Markdown", () => {
  test("the title is bold, and the diagram is a code block", async () => {
    const client = await editorForTest();
    const uri = await client.open("untitled:markdown", "0x1234");
    expect((await client.hover(uri, "0x")).contents).toEqual({
      kind: "markdown",
      value: "**2 bytes**, 4,660 in decimal\n\n```text\nbig-endian     12 34\nlittle-endian  34 12\n```",
    });
  });

  test("the user's names and strings stay text", async () => {
    const client = await editorForTest();
    const key = JSON.stringify("\n```\n[a](b) <i> \u202e");
    const record = await hoverOn(inFunction(`return { ${key}: ‸view.getUint8(0) };`), client);
    expect(record.split("\n").slice(2)).toEqual([
      "````text",
      expect.any(String),
      expect.stringMatching(/``` \[a\]\(b\) <i> \uFFFD$/),
      "````",
    ]);

    const access = await hoverOn("out[`[a](b)`].‸getUint8(0);", client);
    expect(access.split("\n")[0]).toBe("**Uint8** read at offset 0 of `` out[`[a](b)`] ``");
  });
});

test.each([
  ["sampleRate", "", true],
  ["parse", "", false],
  ["f", "", false],
  ["swap", "view.setUint16(0, 1, false);", false],
])("whether the one field of %s() { %s } takes that name is %s", async (name, before, isNamed) => {
  const hover = await hoverOn(`export function ${name}(‸view) { ${before} return view.getUint16(0, true); }`);
  expect(hover.split(/\s+/).includes(name)).toBe(isNamed);
});

test("wide characters in a name keep the columns in line", async () => {
  const hover = await hoverOn("export const f = (‸view, 位置) => [view.getUint8(位置), view.getUint8(位置 + 1)];");
  expect(hover.split("\n").slice(2, 4)).toEqual(["offset    size  type   name", "位置 + 0     1  uint8"]);
});
