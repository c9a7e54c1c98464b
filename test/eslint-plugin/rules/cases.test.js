import { inspect } from "node:util";
import { describe, expect, it } from "vitest";
import { CASES } from "../../support/cases.js";
import { outcome } from "../../support/execute.js";
import { fix, lint } from "../../support/lint.js";

function printed(code, call, filename) {
  const value = outcome(code, call, filename);
  return /^(Range|Type)Error$/.test(typeof value === "string" ? value : "") && !call.includes("catch")
    ? `throws ${value}`
    : inspect(value, { depth: null, breakLength: Infinity, compact: Infinity });
}

describe.each(CASES)("$name", ({ rule, bad, good, filename, call, right, wrong, wrongOn }) => {
  const messages = lint(bad, { filename }).filter(({ ruleId }) => ruleId === `endian/${rule}`);

  it("is reported on a marked line, or where that line is called", () => {
    const lines = bad.split("\n");
    const marked = lines.flatMap((line, index) => (line.includes("HAZARD") ? [index + 1] : []));
    const helper = /(\w+)\(.*\{$/.exec(lines[marked[0] - 2])?.[1];
    expect(messages).not.toEqual([]);
    for (const { line } of messages) expect(marked.includes(line) || lines[line - 1].includes(`${helper}(`)).toBe(true);
  });

  it("is silent once mended", () => {
    expect(lint(good, { filename })).toEqual([]);
  });

  it("gives the right value after an autofix, and is untouched without one", () => {
    const output = fix(bad, { filename });
    expect(printed(bad, call, filename)).toBe(wrongOn === "every host" ? wrong : right);
    if (messages.some((message) => message.fix)) expect(printed(output, call, filename)).toBe(right);
    else expect(output).toBe(bad);
  });
});
