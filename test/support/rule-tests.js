import { describe, expect, it } from "vitest";
import { outcome } from "./execute.js";
import { applyEdit, fix, lint, reportedText } from "./lint.js";

/**
 * Checks a rule against a table. Code that starts with `ts ` is TypeScript.
 *
 * Each entry of `reports` gets exactly one report, on the text `at`. Its remedy is the autofix, which must contain
 * `fixed`, or else the first suggestion, which must contain `suggested`. `call` is run before and after the remedy,
 * and must give `wrong` and then `right`. `wrong` is left out where only a big-endian host shows the fault.
 * No remedy may get a report from another rule, but for the one that it `uncovers`: a second mistake that the first hid.
 */
export function testRule(rule, { reports, silent }) {
  describe(`${rule} reports`, () => {
    it.each(reports.map((entry) => [entry.code, entry]))("%s", (_, entry) => checkReport(rule, entry));
  });
  describe(`${rule} is silent on`, () => {
    it.each(silent.map((entry) => (typeof entry === "string" ? [entry, { code: entry }] : [entry.code, entry])))(
      "%s",
      (_, entry) => {
        const { code, settings } = prepare(rule, entry);
        expect(lint(code, settings)).toEqual([]);
      },
    );
  });
}

function prepare(rule, { code, options, runtime }) {
  const isTypeScript = code.startsWith("ts ");
  return {
    code: isTypeScript ? code.slice(3) : code,
    settings: { rules: [rule], options, runtime, filename: isTypeScript ? "file.ts" : "file.js" },
  };
}

async function checkReport(rule, entry) {
  const { code, settings } = prepare(rule, entry);
  const messages = lint(code, settings);
  expect(messages).toHaveLength(1);
  const [message] = messages;
  if (entry.at) expect(reportedText(code, message)).toBe(entry.at);
  if (entry.says) expect(message.message).toContain(entry.says);
  expect(Boolean(message.fix)).toBe(entry.fixed !== undefined);

  const suggested = (message.suggestions ?? []).map((suggestion) => applyEdit(code, suggestion.fix));
  const everyRule = { ...settings, rules: undefined, options: [] };
  const before = lint(code, everyRule).map(({ ruleId }) => ruleId);
  const createdBy = (output) =>
    lint(output, everyRule).flatMap(({ ruleId }) => (before.includes(ruleId) ? [] : ruleId));
  // A number that was cut to 32 bits may now be rounded past 53, which only this rule asks about.
  const allowed = ["endian/no-lossy-int64", entry.uncovers];
  for (const output of suggested) expect(createdBy(output).filter((id) => !allowed.includes(id))).toEqual([]);
  const remedy = entry.fixed ?? entry.suggested;
  if (remedy === undefined) return;
  const output = message.fix ? fix(code, settings) : suggested[0];
  expect(output).toContain(remedy);
  expect(lint(output, settings)).toEqual([]);
  if (message.fix) expect(createdBy(output)).toEqual([]);
  expect(await outcome(code, entry.call)).toEqual("wrong" in entry ? entry.wrong : entry.right);
  expect(await outcome(output, entry.call)).toEqual(entry.right);
}
