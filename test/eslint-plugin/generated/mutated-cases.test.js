import fc from "fast-check";
import { expect, it } from "vitest";
import { CASES } from "../../support/cases.js";
import { applyEdit, fix, lint } from "../../support/lint.js";

// Shrinking a whole program takes minutes, so a failure is shown as it was found.
const SETTINGS = {
  seed: Number(process.env.SEED ?? 6),
  numRuns: Number(process.env.RUNS ?? 150),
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
  "1.5",
  "NaN",
  "(-1)",
  "1e999",
];
const OPERATORS = ["<<", "<<", ">>", ">>>", "|", "|", "+", "*", "&", "^", "-", "/", "%", "<", "===", "??"];

const TOKEN = /[\w$]+|>>>=?|<<=?|>>=?|\S/g;
const mutated = fc
  .tuple(
    fc.constantFrom(...CASES.filter(({ bad, good }) => [bad, good].every((code) => /\b\d/.test(code)))),
    fc.boolean(),
    fc.array(fc.tuple(fc.nat(), fc.nat()), { minLength: 1, maxLength: 5 }),
  )
  .map(([{ bad, good, filename }, isBad, changes]) => ({
    filename: `file${filename.slice(-3)}`,
    code: changes.reduce(
      (code, [where, choice]) => {
        const tokens = [...code.matchAll(TOKEN)];
        const kindOf = (text) =>
          /^(?:\d|NaN)/.test(text) ? NUMBERS : OPERATORS.includes(text) ? OPERATORS : undefined;
        const candidates = tokens.filter(([text]) => kindOf(text));
        const { 0: text, index } = candidates[where % candidates.length];
        return applyEdit(code, {
          range: [index, index + text.length],
          text: kindOf(text)[choice % kindOf(text).length],
        });
      },
      isBad ? bad : good,
    ),
  }));

/** Undefined for code that does not parse. */
function messagesFor(code, settings) {
  try {
    return lint(code, settings);
  } catch (error) {
    if (error instanceof SyntaxError) return undefined;
    throw error;
  }
}

it("on real bugs with other numbers and operators, no rule throws, edits parse, and fixing is stable", () => {
  let edits = 0;
  fc.assert(
    fc.property(mutated, fc.constantFrom("endian-runtime", false), ({ code, filename }, runtime) => {
      const settings = { filename, runtime };
      const messages = messagesFor(code, settings);
      fc.pre(messages !== undefined);
      for (const { messageId, message, suggestions = [] } of messages) {
        expect(messageId, message).not.toBe("internalError");
        expect(message.replace(/`.*?`/g, "")).not.toMatch(/\{\{|NaN|undefined[^,:]/);
        for (const suggestion of suggestions) lint(applyEdit(code, suggestion.fix), { filename, rules: [] });
        edits += suggestions.length;
      }
      if (!messages.some((message) => message.fix)) return;
      const comments = (text) => text.split("// HAZARD").length;
      expect(comments(fix(code, settings))).toBe(comments(code));
    }),
    SETTINGS,
  );
  expect(edits).toBeGreaterThan(SETTINGS.numRuns / 10);
});
