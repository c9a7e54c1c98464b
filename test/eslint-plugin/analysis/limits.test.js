import { describe, expect, it } from "vitest";
import { MAX_DEPTH } from "../../../eslint-plugin/src/analysis/file.ts";
import { storageOf } from "../../../eslint-plugin/src/analysis/values/kinds/storage.ts";
import { ask } from "../../support/analyse.js";
import { LARGE_PROGRAMS } from "../../support/large-programs.js";
import { lint } from "../../support/lint.js";

function aliasChain(length) {
  const links = Array.from({ length }, (_, index) => `const a${index + 1} = a${index};`);
  return `const a0 = new DataView(b); ${links.join("\n")} $(a${length});`;
}

describe("limits", () => {
  it("follows a chain of 60 variables, and answers unknown past the depth limit", () => {
    expect(ask(aliasChain(60), storageOf).kind).toBe("dataview");
    expect(ask(aliasChain(MAX_DEPTH * 10), storageOf).kind).toBe("unknown");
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
