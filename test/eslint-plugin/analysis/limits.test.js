import { Linter } from "eslint";
import { describe, expect, it } from "vitest";
import {
  analysisOf,
  MAX_DEPTH,
  MAX_STEPS_OF_QUESTION,
  perFile,
  query,
} from "../../../eslint-plugin/src/analysis/file.ts";
import { recordsOfFunction } from "../../../eslint-plugin/src/analysis/layout/records/find.ts";
import { walkOf } from "../../../eslint-plugin/src/analysis/layout/walk/entries.ts";
import { walk } from "../../../eslint-plugin/src/analysis/syntax/walk.ts";
import { storageOf } from "../../../eslint-plugin/src/analysis/graph/kinds/storage.ts";
import { ask } from "../../support/analyse.js";
import { callTree, LARGE_PROGRAMS } from "../../support/large-programs.js";
import { configFor, lint } from "../../support/lint.js";

function windowChain(length) {
  const links = Array.from({ length }, (_, index) => `const a${index + 1} = a${index}.subarray(1);`);
  return `const a0 = new Uint8Array(b); ${links.join("\n")} $(a${length});`;
}

describe("limits", () => {
  it("follows a chain of 60 windows, and proves nothing past the depth limit", () => {
    expect(ask(windowChain(60), storageOf).basis).toBe("proof");
    expect(ask(windowChain(MAX_DEPTH * 10), storageOf).basis).toBe("hint");
  });

  it.each(Object.entries(LARGE_PROGRAMS))("finishes on %s", (_, program) => {
    const messages = lint(`${program(1500)}\nexport const last = 1 << 40;`);
    expect(messages.at(-1).message).toContain("A shift by 40");
  });

  it.each([
    ["a long sum", `x = ${Array.from({ length: 1500 }, (_, index) => `(b[${index}] << 8)`).join(" + ")};`],
    ["a long member chain", `x = new DataView(a${".buffer".repeat(1500)}).getUint8(1 << a${".b".repeat(1500)});`],
    ["a long call chain", `x = new Uint32Array(a${".subarray(1)".repeat(700)}.buffer, 0, 0);`],
    ["deep nesting", `${"for (let i = 0; i < 2; i++) if (i < n) {".repeat(150)} v = v << i | b[i]; ${"}".repeat(150)}`],
    [
      "a long else-if chain",
      `function f(n) { ${Array.from({ length: 800 }, (_, index) => `if (n === ${index}) return 1;`).join(" else ")} return 1 << n; }`,
    ],
    ["a huge table", `x = [${Array.from({ length: 150_000 }, (_, index) => index)}]; y = x[0] << 8 | x[1];`],
  ])("survives %s", (_, code) => {
    expect(lint(`${code}\nexport const last = 1 << 40;`).at(-1).message).toContain("A shift by 40");
  });
});

function parsed(code) {
  const linter = new Linter();
  linter.verify(code, {});
  return analysisOf(linter.getSourceCode());
}

function countReads(object, key, counter) {
  const value = object[key];
  Object.defineProperty(object, key, { get: () => (counter.reads++, value), set() {} });
}

/** How often the rules go from a node to its parent, which nearly every question about the code does. */
function workOfLinting(code) {
  const [file, counter] = [parsed(code), { reads: 0 }];
  walk(file, file.sourceCode.ast, (node) => countReads(node, "parent", counter));
  new Linter().verify(file.sourceCode, configFor(), "file.js");
  return counter.reads;
}

const lines = (count, line) => Array.from({ length: count }, (_, index) => line(index)).join("\n");

describe("work", () => {
  it("on a fact about the whole file is not charged to the question that first needs it", () => {
    const itself = query(undefined, (_, key) => key);
    const answers = perFile((file) =>
      Array.from({ length: MAX_STEPS_OF_QUESTION + 10 }, (_, key) => itself(file, key)),
    );
    const outer = query(undefined, (file) => [answers(file).at(-1), itself(file, "next")]);
    expect(outer(parsed(""), 0)).toEqual([MAX_STEPS_OF_QUESTION + 9, "next"]);
  });

  it("leaves out the functions of a compiled module, and nothing around it", () => {
    const types = ["Int8", "Int16", "Int32", "Uint8", "Uint16", "Uint32", "Float32", "Float64"];
    const shiftsReported = (views) =>
      lint(
        `export function m(heap) { ${views.map((type) => `var ${type} = new ${type}Array(heap);`).join(" ")}
          ${lines(100, (index) => `function f${index}(a) { return a << 40; }`)} return [${lines(100, (index) => `f${index},`)}]; }
        export const last = (a) => a << 40;`,
        { rules: ["no-shift-overflow"] },
      ).length;
    expect([shiftsReported(types), shiftsReported(types.slice(0, 3))]).toEqual([1, 101]);
  });

  it("grows in step with functions that share a variable and pass constants", () => {
    const program = LARGE_PROGRAMS["functions that share a stack"];
    expect(workOfLinting(program(400)) / workOfLinting(program(100))).toBeLessThan(4.6);
  });

  it("does not multiply with the constants that calls hand down", () => {
    const program = (depth) => `const f0 = (b, w, x, y, z) => b[w] << x | y << z;
      ${lines(depth, (i) => `const f${i + 1} = (b, w, x, y, z) => f${i}(b, x, y, z, ${i}) | f${i}(b, z, w, x, ${i + 30}) | f${i}(b, y, x, w, z);`)}
      export const read = (b) => f${depth}(b, 1, 2, 3, 4) << 8;`;
    expect(workOfLinting(program(24)) / workOfLinting(program(12))).toBeLessThan(4);
  });

  it("is bounded for one question, and leaves the next its own share", () => {
    const size = query(0, (file, key) => (key >= 2 ** 20 ? 1 : 1 + size(file, 2 * key) + size(file, 2 * key + 1)));
    const file = parsed("");
    expect(size(file, 1)).toBe(MAX_STEPS_OF_QUESTION);
    expect(size(file, 2 ** 19 - 1)).toBe(7);
  });

  it("is not bounded by the length of a helper's comments", () => {
    const program = (
      comment,
    ) => `function take(b, n) { ${comment} let r = 0; for (let i = 0; i < n; i++) r = r * 256 + b[i]; return r; }
      export const high = (b) => take(b, 6) >>> 8, low = (b) => take(b, 2) >>> 8, LIMIT = 2 ** 48;`;
    const reports = (code) => lint(code).map(({ message, column }) => [message, column]);
    expect(reports(program(""))).toHaveLength(1);
    expect(reports(program(`/* ${"words ".repeat(2000)} */`))).toEqual(reports(program("")));
  });

  it("goes through the events of a walk as often for many lists as for few", () => {
    const passes = (depth) => {
      const [file, counter] = [parsed(callTree(depth)), { reads: 0 }];
      const last = file.sourceCode.ast.body.at(-1);
      countReads(walkOf(file, last), "events", counter);
      expect(recordsOfFunction(file, last)[0].record.fields).toHaveLength(depth + 1);
      return counter.reads;
    };
    expect(passes(8)).toBe(passes(4));
  });
});
