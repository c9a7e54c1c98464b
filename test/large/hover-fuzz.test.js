import { readdirSync, readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { hoverAt } from "../../language-server/src/hover/dispatch";
import { toMarkdown } from "../../language-server/src/hover/markup";
import { parse } from "../language-server/support/parse.js";
import { HOVER_SAMPLES } from "../language-server/support/samples.js";

const CASES = new URL("../cases/", import.meta.url);
const NAMES = ["b", "view", "at", "v", "r", "this.pos", "this.view", "S", "buffer"];
const NUMBERS = [
  "0",
  "1",
  "2",
  "8",
  "16",
  "24",
  "32",
  "64",
  "255",
  "256",
  "-1",
  "0.5",
  "1e400",
  "1e21",
  "0xff00",
  "8n",
  "NaN",
];
const OPERATORS = ["|", "+", "<<", ">>", ">>>", "&", "^", "*", "-", "%", "**"];

/** Hovers over every token, and gives the number of hovers. */
function hoverEverywhere(text, filename) {
  const sourceCode = parse(text, filename);
  const hovers = (sourceCode?.ast.tokens ?? []).flatMap(({ range }) => hoverAt(sourceCode, range[0]) ?? []);
  for (const { content } of hovers) expect(toMarkdown(content)).not.toMatch(/\[object |^undefined| {2}undefined {2}/m);
  return hovers.length;
}

const fill = (templates, ...parts) =>
  fc
    .tuple(fc.constantFrom(...templates), ...parts)
    .map(([template, ...values]) => template.replace(/\$(\d)/g, (_, index) => values[index]));

const { block } = fc.letrec((tie) => ({
  expression: fc.oneof(
    { maxDepth: 3 },
    fc.constantFrom(...NAMES, ...NUMBERS, "b[at++]", "b[0]", "b[1]", "u8()", "u16(at)", "r.offset", "S.size"),
    fill(
      ["($0 $2 $1)", "($0 << 8 | $1)", "(b[0] $2 $0 | b[1] $2 $1)"],
      tie("expression"),
      tie("expression"),
      fc.constantFrom(...OPERATORS),
    ),
    fill(
      [
        ...[
          "b[$0]",
          "view.getUint32($0, $1)",
          "view.setFloat32($0, $1)",
          "view.setBigInt64($0, $1)",
          "b.readIntLE($0, $1)",
        ],
        ...[
          "new Float64Array($0, $1)",
          "new DataView($0.buffer, $1)",
          "Buffer.from($0)",
          "b.subarray($0, $1)",
          "[$0 >> 8, $0]",
        ],
        ...["r.readUint($0)", "r.read($0)", "r.seek($0)", "r.align($0)", "S.read($0, $1)", "Number($0)", "u16($0)"],
        ...[
          "rt.struct({ a: $0, ...$1 })",
          "rt.array($0, $1)",
          "rt.bits(rt.uint8, 'msb-first', { a: $0 })",
          "rt.readBigUint(b, $0, $1)",
        ],
      ].map((template) => template.replaceAll("$0.", "($0).")),
      tie("expression"),
      tie("expression"),
    ),
  ),
  statement: fc.oneof(
    { maxDepth: 2 },
    fill(
      ["$2 = $0;", "$2 += $0;", "$2 |= $0;", "b[at] = $0 >> 8; b[at + 1] = $0;", "use($0, $1);", "return $0;"],
      tie("expression"),
      tie("expression"),
      fc.constantFrom(...NAMES),
    ),
    fill(
      ["if ($0) { $1 }", "for (let i = 0; i < $0; i++) { $1 }", "while ($0) { $1 }", "use(() => { $1 });"],
      tie("expression"),
      tie("block"),
    ),
  ),
  block: fc.array(tie("statement"), { minLength: 1, maxLength: 4 }).map((statements) => statements.join("\n")),
}));

test("no hover throws on a generated program", () => {
  let hoverCount = 0;
  const property = fc.property(block, (body) => {
    hoverCount += hoverEverywhere(`import * as rt from "endian-runtime";
      export function f(buffer, v) {
        let b = new Uint8Array(buffer), view = new DataView(buffer), at = 0;
        let r = new rt.ByteReader(b, "LE"), S = rt.struct({ a: rt.uint8 });
        const u8 = () => b[at++], u16 = (i) => (i ? u16(i - 1) : view.getUint16(i));
        ${body}
      }`);
  });
  fc.assert(property, { seed: 6, numRuns: 50 });
  expect(hoverCount).toBeGreaterThan(1000);
});

test("no hover throws on a mutated program", () => {
  const cases = readdirSync(CASES, { recursive: true }).filter((name) => /(bad|good)\.[jt]s$/.test(name));
  const programs = [
    ...cases
      .sort()
      .map((name) => ({ code: readFileSync(new URL(name, CASES), "utf8"), filename: `a${name.slice(-3)}` })),
    ...Object.values(HOVER_SAMPLES).map(({ code }) => ({ code, filename: "a.js" })),
  ];
  let hoverCount = 0;
  const mutations = fc.array(fc.tuple(fc.nat(), fc.nat()), { maxLength: 4 });
  const property = fc.property(fc.constantFrom(...programs), mutations, ({ code, filename }, picks) => {
    const pieces = code.split(/([\w$]+|[<>|&^+*]+)/);
    for (const [where, what] of picks) {
      const index = (where % (pieces.length >> 1)) * 2 + 1;
      const names = pieces.filter((piece) => /^[a-z]\w*$/i.test(piece));
      const choices = /^\d/.test(pieces[index]) ? NUMBERS : /^\w/.test(pieces[index]) ? names : OPERATORS;
      pieces[index] = choices[what % choices.length];
    }
    hoverCount += hoverEverywhere(pieces.join(""), filename);
  });
  fc.assert(property, { seed: 6, numRuns: 120 });
  expect(hoverCount).toBeGreaterThan(1000);
});

test.each([
  [
    "a long sum",
    `const b = new Uint8Array(9); use(${Array.from({ length: 100 }, (_, i) => `(b[${i}] << 8)`).join(" | ")});`,
  ],
  [
    "a chain of aliases",
    `const b0 = new DataView(x); ${Array.from({ length: 300 }, (_, i) => `const b${i + 1} = b${i};`).join("")} b300.getInt8(0);`,
  ],
  [
    "helpers that each call the last twice",
    `const b = new Uint8Array(9); let at = 0; const f0 = (d) => d[at++];
     ${Array.from({ length: 60 }, (_, i) => `const f${i + 1} = (d) => f${i}(d) + f${i}(d);`).join("")} f60(b);`,
  ],
  [
    "structs that each hold the last twice",
    `import { struct, uint8 } from "endian-runtime"; const s0 = uint8;
     ${Array.from({ length: 40 }, (_, i) => `const s${i + 1} = struct({ a: s${i}, b: s${i} });`).join("")}`,
  ],
])("hovers finish on %s", (_, text) => {
  expect(hoverEverywhere(text)).toBeGreaterThan(0);
});
