import { execFileSync } from "node:child_process";
import { expect, it } from "vitest";
import { mayHandleBytes } from "../../../eslint-plugin/src/rules/signs-of-bytes.ts";
import { repository } from "../cli/project.js";

it.each([
  "const total = items.reduce((sum, item) => sum + item.price * 100, 0) || (a && b);",
  "/**\n * @param {Foo|Bar} value At most 255, or **0xff**.\n */\nfunction f(value) {}",
  "// a << b\nsetTimeout(next, 1000);",
  "const KINDS = /^(?:Function|Class)$/u;",
  "let a: Map<string, Set<number>>\nlet b: Foo | undefined, c: 'x' | 'y';",
  "const n = parseInt(text, 10) + parseFloat(readFileSync(path, 'utf8').toString());",
])("finds no sign in %j", (code) => {
  expect(mayHandleBytes(code)).toBe(false);
});

it.each([
  "const text = `\n// ${a << 32}\n`;",
  "const text = `\n/* ${a << 32} */\n`;",
  "/* first\n// second */ a << 32;",
  "// comment\ra << 32;",
  "const n = a\n  * 256;",
  "const n = a // one,\n  | b;",
  "const n = a >>\n  // the count\n  b;",
  "const url = 'x=/' + (a | b) + '/';",
  "if (flags | ReadOnly) run();",
  "/** @layout packet.h#header */",
  "/* eslint endian/no-shift-overflow: 7 */",
])("finds a sign in %j", (code) => {
  expect(mayHandleBytes(code)).toBe(true);
});

it("the built plugin loads its analysis for the first file with a sign", () => {
  const script = `
    const plugin = require("./dist/index.cjs");
    const linter = new (require("eslint").Linter)();
    for (const code of ["a + b;", "a << 32;"]) {
      const reports = linter.verify(code, plugin.configs.recommended);
      console.log(reports.length, require.resolve("./dist/rules.cjs") in require.cache);
    }`;
  expect(execFileSync(process.execPath, ["-e", script], { cwd: repository, encoding: "utf8" })).toBe(
    "0 false\n1 true\n",
  );
});
