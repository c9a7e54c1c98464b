import { describe, expect, it } from "vitest";
import { execute } from "../../support/execute.js";
import { fix, lint } from "../../support/lint.js";
import { suggestedPrograms, VIEW_PROGRAMS, VIEW_RULES } from "./view-programs.js";

describe("every suggestion for a view or buffer works", () => {
  it.each(VIEW_PROGRAMS)("$code", ({ code, call, results }) => {
    expect(suggestedPrograms(code).map((output) => execute(output, call))).toEqual(results);
  });
});

describe("a file that both writes and reads words in the host's order", () => {
  const settings = { rules: VIEW_RULES };
  const reader = "export const load = (data, at) => new Int16Array(data, at, 2)[1];";
  const writer = (body) => `export function save(data, at, values) {
  const out = new Int16Array(data, at)
  ${body} // samples
}
${reader}`;

  it("has the writer fixed with the reader", () => {
    const output = fix(writer("for (let i = 0; i < values.length; i++) out[i] = values[i]"), settings);
    expect(output).toContain("values[i] // samples\n  writeInt16ArrayLE(data, at, out)");
    expect(lint(output, settings)).toEqual([]);
    // An odd offset makes each helper copy, as a big-endian host does.
    for (const at of [2, 1])
      expect(
        execute(output, `((data) => (save(data, ${at}, [1, -2]), load(data, ${at})))(new ArrayBuffer(${at + 4}))`),
      ).toBe(-2);
  });

  it.each([
    "if (!values) { out[0] = 1; return } out[1] = 2",
    "out[0] = 1; flush(data); out[1] = 2",
    "out[0] = 1; at += 2; out[1] = 2",
    "out[0] = 1; new Uint8Array(data)[at] = 3; out[1] = 2",
    "out[0] = 1; keep(out)",
  ])("has neither fixed where the writer cannot be a copy: %s", (body) => {
    expect(fix(writer(body), settings)).toBe(writer(body));
  });
});
