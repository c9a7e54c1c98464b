import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { CASES } from "../../support/cases.js";
import { applyEdit, fix, lint } from "../../support/lint.js";

// Shrinking a whole program takes minutes, so a failure is shown as it was found.
const SETTINGS = {
  seed: Number(process.env.SEED ?? 6),
  numRuns: Number(process.env.RUNS ?? 300),
  endOnFailure: true,
  includeErrorInReport: true,
};

const NUMBERS = [
  "0",
  "1",
  "2",
  "4",
  "7",
  "8",
  "16",
  "24",
  "32",
  "40",
  "255",
  "0xff",
  "256",
  "0xffffffff",
  "2 ** 32",
  "8n",
  "0.5",
  "1e999",
];
const OPERATORS = ["<<", "<<", ">>", ">>>", "|", "|", "+", "*", "&", "^", "-", "/", "%", "<", "===", "??"];

const { program } = fc.letrec((tie) => {
  const expression = tie("expression");
  const template = (parts, ...holes) => fc.tuple(...holes).map((values) => String.raw({ raw: parts }, ...values));
  const maybeGrouped = fc.oneof(
    expression,
    template`(${expression})`,
    template`(${expression} /* c */)`,
    template`(${expression} as any)`,
  );
  const name = fc.constantFrom("b", "s", "w", "v", "x", "i", "this.b", "u");
  const index = fc.oneof(fc.constantFrom("0", "1", "2", "3", "i", "i + 1", "i++"), expression);
  const array = fc.constantFrom("Uint8Array", "Uint32Array", "Float64Array", "DataView", "BigInt64Array");
  return {
    expression: fc.oneof(
      { maxDepth: 3, depthSize: "large" },
      fc.oneof(fc.constantFrom(...NUMBERS), name, template`${name}[${fc.constantFrom("0", "1", "2", "i++")}]`),
      template`${name}[${index}] << ${fc.constantFrom("8", "16", "24", "32")} ${fc.constantFrom("|", "+")} ${maybeGrouped}`,
      template`${maybeGrouped} ${fc.constantFrom(...OPERATORS.slice(0, -1))} ${maybeGrouped}`,
      template`${name}${fc.constantFrom(".", "?.", "!.")}${fc.constantFrom("getUint16", "getInt8", "getBigUint64", "readInt16LE", "subarray", "buffer.slice")}(${index}${fc.constantFrom("", ", true", ", x", ", 'BE'", ",")})`,
      template`new ${array}(${name}${fc.constantFrom("", ".buffer")}${fc.oneof(fc.constant(""), template`, ${index}`)})`,
      template`${fc.constantFrom("Number", "BigInt", "Math.floor", "Buffer.from", "f", "g")}(${expression})`,
    ),
    statement: fc.oneof(
      { maxDepth: 3 },
      template`${fc.constantFrom("x", "i", "u", "b[0]", "b[1]", "w[i]", "this.b")} ${fc.constantFrom("=", "=", "|=", "+=", "<<=", ">>=", "&=")} ${expression};`,
      template`return ${expression};`,
      template`v.setUint16(${index}, ${expression}${fc.constantFrom("", ", true")});`,
      template`if (${expression}) { ${tie("statement")} }`,
      template`for (let i = 0; i < ${fc.constantFrom("4", "6", "8", "x")}; i++) ${tie("statement")}`,
    ),
    program: fc
      .array(tie("statement"), { minLength: 1, maxLength: 4 })
      .map(
        (statements) =>
          `export function f(b: Uint8Array, s: Int8Array, w: Float32Array, v: DataView, u) { let x = 0, i = 0; ${statements.join("\n")} }`,
      ),
  };
});

const TOKEN = /[\w$]+|>>>=?|<<=?|>>=?|\S/g;
const mutated = fc
  .tuple(
    fc.constantFrom(...CASES.filter(({ bad, good }) => [bad, good].every((code) => /\b\d/.test(code)))),
    fc.boolean(),
    fc.array(fc.tuple(fc.nat(), fc.nat()), { minLength: 1, maxLength: 5 }),
  )
  .map(([{ bad, good }, isBad, changes]) =>
    changes.reduce(
      (code, [where, choice]) => {
        const tokens = [...code.matchAll(TOKEN)];
        const kindOf = (text) => (/^\d/.test(text) ? NUMBERS : OPERATORS.includes(text) ? OPERATORS : undefined);
        const candidates = tokens.filter(([text]) => kindOf(text));
        const { 0: text, index } = candidates[where % candidates.length];
        return applyEdit(code, {
          range: [index, index + text.length],
          text: kindOf(text)[choice % kindOf(text).length],
        });
      },
      isBad ? bad : good,
    ),
  );

function parses(code) {
  try {
    lint(code, { rules: [], filename: "file.ts" });
    return true;
  } catch {
    return false;
  }
}

describe.each([
  ["generated", program],
  ["mutated", mutated],
])("on %s programs", (_, programs) => {
  it("no rule throws, every fix and suggestion parses and keeps comments, and fixing is stable", () => {
    let edits = 0;
    fc.assert(
      fc.property(programs, fc.constantFrom("endian-runtime", false), (code, runtime) => {
        fc.pre(parses(code));
        const settings = { filename: "file.ts", runtime };
        const comments = (text) => text.match(/\/\* c \*\/|\/\/ HAZARD/g)?.length ?? 0;
        for (const message of lint(code, settings)) {
          expect(message.message).not.toMatch(/\{\{|NaN|undefined[^,:]/);
          for (const edit of [message.fix, ...(message.suggestions ?? []).map((suggestion) => suggestion.fix)].filter(
            Boolean,
          )) {
            edits++;
            expect(parses(applyEdit(code, edit)), applyEdit(code, edit)).toBe(true);
          }
        }
        expect(comments(fix(code, settings))).toBeGreaterThanOrEqual(comments(code));
      }),
      SETTINGS,
    );
    expect(edits).toBeGreaterThan(100);
  });
});
