import { expect, test } from "vitest";
import { isFixAllWanted, isShown } from "../../vscode-extension/src/duplicates";

const ours = { source: "endian", code: "endian/no-shift-overflow" };
const fromEslint = { source: "eslint", code: "endian/no-shift-overflow" };

test.each([
  ["ESLint shows nothing", [ours], "auto", true],
  ["ESLint shows the same rule", [fromEslint], "auto", false],
  ["ESLint shows the same rule as a link", [{ source: "eslint", code: { value: ours.code } }], "auto", false],
  ["ESLint shows only other rules", [{ source: "eslint", code: "no-undef" }, { source: "eslint" }], "auto", true],
  ["the setting overrides ESLint", [fromEslint], "always", true],
  ["the setting turns diagnostics off", [], "never", false],
])("where %s", (_, all, setting, expected) => {
  expect(isShown(ours, all, setting)).toBe(expected);
});

test("a notice with no rule is not taken for ESLint's syntax error", () => {
  expect(isShown({ source: "endian" }, [{ source: "eslint" }], "auto")).toBe(true);
});

test.each([
  ["source.fixAll", "never", false],
  ["source", "never", false],
  ["source.fixAll.endian", "never", true],
  ["source.fixAll", "auto", true],
])("a fix on save that asks for %s, with diagnostics %s", (kind, setting, expected) => {
  expect(isFixAllWanted(kind, setting)).toBe(expected);
});
