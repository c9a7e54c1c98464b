import { Linter } from "eslint";
import { expect, it } from "vitest";
import plugin from "../../../eslint-plugin/src/index.ts";

const TEXT = "new DataView(bytes.buffer).getUint16(0) << 40";

/** A language plugin that reads a whole file as one node. */
function languageWithRoot(type) {
  return {
    fileType: "text",
    lineStart: 1,
    columnStart: 1,
    nodeTypeKey: "type",
    validateLanguageOptions() {},
    parse: () => ({ ok: true, ast: { type } }),
    createSourceCode: ({ body }, { ast }) => ({ text: body, ast, traverse: () => [] }),
  };
}

it.each(["Document", "Program"])("the rules pass over another language, whose root is a %s", (root) => {
  const config = [
    plugin.configs.recommended,
    {
      files: ["**/*.txt"],
      plugins: { other: { languages: { text: languageWithRoot(root) } } },
      language: "other/text",
    },
  ];
  expect(new Linter().verify(TEXT, config, "notes.txt")).toEqual([]);
  expect(new Linter().verify(TEXT, config, "code.js")).not.toEqual([]);
});
