import { readdirSync, readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { execute } from "../support/execute.js";
import { ALL_RULES, fix, lint } from "../support/lint.js";

const read = (path) => readFileSync(new URL(`../../${path}`, import.meta.url), "utf8");
const blocksIn = (page, language) =>
  [...page.matchAll(new RegExp(`^\`\`\`${language}\\n(.*?)^\`\`\``, "gms"))].map(([, code]) => code);

describe.each(ALL_RULES)("the page of %s", (rule) => {
  const page = read(`docs/rules/${rule}.md`);

  it("marks exactly the lines that are reported", () => {
    const blocks = blocksIn(page, "js");
    const marked = blocks.map((code) =>
      code.split("\n").flatMap((line, index) => (line.endsWith("// reported") ? [index + 1] : [])),
    );
    expect(marked.map((lines) => lines.length > 0)).toEqual(expect.arrayContaining([true, false]));
    expect(blocks.map((code) => lint(code, { rules: [rule] }).map(({ line }) => line))).toEqual(marked);
  });

  it("shows the fix that is made, if the rule has one", () => {
    const diffs = blocksIn(page, "diff");
    const without = (diff, sign) => diff.replace(new RegExp(`^\\${sign}.*\\n`, "gm"), "").replace(/^./gm, "");
    expect(diffs.length > 0).toBe(page.includes("## Fix"));
    for (const diff of diffs) expect(fix(without(diff, "+"), { rules: [rule] })).toBe(without(diff, "-"));
  });

  it("is linked from the README", () => {
    expect(read("README.md")).toContain(`(docs/rules/${rule}.md)`);
  });
});

describe("the examples", () => {
  const names = readdirSync(new URL("../../examples", import.meta.url)).filter((name) => name.includes("."));
  const fixed = (name) => fix(read(`examples/${name}`), { filename: name });

  it("have the seven hazards that the README promises", () => {
    expect(names.map((name) => [name, lint(read(`examples/${name}`), { filename: name }).length])).toEqual([
      ["file-header.ts", 2],
      ["sensor-packet.js", 2],
      ["wav-reader.js", 3],
    ]);
  });

  it("give the right values once fixed", () => {
    expect(execute(fixed("sensor-packet.js"), "m.readPacket(bytes(0x13, 0x0a, 0xbf, 0x80, 0, 0, 1).buffer)")).toEqual({
      pressure: 1247935,
      uptime: 2147483649,
    });
    expect(
      execute(fixed("file-header.ts"), "m.readHeader(view(0, 0, 0, 0, 0, 2, 0, 0, 0, 0, 0, 1, 0, 0, 0, 5))"),
    ).toEqual({ version: 2, size: 2 ** 32 + 5 });
  });
});
