import path from "node:path";
import { ESLint } from "eslint";
import { expect, test } from "vitest";
import { valuesOnly } from "../../scripts/values-only.mjs";

const eslint = new ESLint({
  cwd: path.resolve(import.meta.dirname, "../.."),
  overrideConfigFile: true,
  overrideConfig: [
    { files: ["**/*.ts"], languageOptions: { parser: await import("@typescript-eslint/parser") } },
    valuesOnly,
  ],
});

test.each([
  ["hazards/a.ts", 'node.type === "BinaryExpression";', 1],
  ["hazards/shifts/a.ts", 'switch (type) { case "Identifier": }', 1],
  ["hazards/a.ts", 'type.endsWith("Pattern");', 1],
  ["hazards/a.ts", "node.parent; const { parent } = node;", 2],
  ["facts/a.ts", "file.sourceCode.getText(node);", 1],
  ["hazards/a.ts", 'import { unwrap } from "../syntax/ast";', 1],
  ["hazards/a.ts", 'import type { Node } from "../syntax/ast"; value.kind === "operation";', 0],
  ["hazards/bracketing/a.ts", 'node.parent.type === "BinaryExpression";', 0],
  ["graph/a.ts", 'node.parent.type === "BinaryExpression";', 0],
])("%s: %s gets %i reports", async (file, code, count) => {
  const [{ messages }] = await eslint.lintText(code, { filePath: `eslint-plugin/src/analysis/${file}` });
  expect(messages.map(({ ruleId }) => ruleId)).toEqual(Array(count).fill("no-restricted-syntax"));
});
