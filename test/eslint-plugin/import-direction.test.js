import path from "node:path";
import { ESLint } from "eslint";
import tseslint from "typescript-eslint";
import { expect, test } from "vitest";

// The repository's own configuration, less the type information that these made-up files cannot have.
const eslint = new ESLint({
  cwd: path.resolve(import.meta.dirname, "../.."),
  overrideConfig: tseslint.configs.disableTypeChecked,
  ruleFilter: ({ ruleId }) => ruleId === "layers/import-direction",
});

test.each([
  ["eslint-plugin/src/analysis/hazards/a.ts", 'import "../../fixes/b";', ["upwards"]],
  ["eslint-plugin/src/analysis/graph/build/a.ts", 'import "../../facts/b";', ["upwards"]],
  ["eslint-plugin/src/analysis/program/a.ts", 'import "../graph/b";', ["upwards"]],
  ["eslint-plugin/src/analysis/integers/a.ts", 'import type { Node } from "../syntax/ast";', ["treeless"]],
  ["eslint-plugin/src/analysis/layout/a.ts", 'import "../facts/b"; import "../file";', []],
  ["eslint-plugin/src/analysis/a.ts", 'import type { B } from "../rules/b";', ["upwards"]],
  ["eslint-plugin/src/fixes/a.ts", 'export * from "../rules";', ["upwards"]],
  ["eslint-plugin/src/rules/a.ts", 'import "..";', ["upwards"]],
  ["eslint-plugin/src/index.ts", 'await import("./cli/run");', ["upwards"]],
  ["eslint-plugin/src/cli/a.ts", 'require("../../../language-server/src/main");', ["upwards"]],
  ["language-server/src/a.ts", 'import "../../vscode-extension/src/extension";', ["upwards"]],
  ["runtime/src/a.ts", 'import "node:os";', ["runtime"]],
  ["eslint-plugin/src/analysis/a.ts", 'import ts from "typescript";', ["heavy"]],
  ["eslint-plugin/src/rules/a.ts", 'import { type TSESTree } from "@typescript-eslint/utils";', ["heavy"]],
  ["eslint-plugin/src/analysis/a.ts", 'import type ts from "typescript";', []],
  ["eslint-plugin/src/rules/a.ts", 'import "../fixes/b"; import "../analysis"; import "./c";', []],
  ["language-server/src/a.ts", 'import "../../eslint-plugin/src/analysis"; import "eslint";', []],
])("%s: %s gives %j", async (filePath, code, expected) => {
  const [{ messages }] = await eslint.lintText(code, { filePath });
  expect(messages.map(({ messageId, message }) => messageId ?? message)).toEqual(expected);
});
