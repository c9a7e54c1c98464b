import typescriptParser from "@typescript-eslint/parser";
import * as svelteParser from "svelte-eslint-parser";
import { describe, expect, it } from "vitest";
import * as vueParser from "vue-eslint-parser";
import { execute } from "../../support/execute.js";
import { fix, lint } from "../../support/lint.js";

const BODY = `function parse(input, words) {
  const bytes = new Uint8Array(input);
  const view = new DataView(input);
  const size = (bytes[0] << 24) | (bytes[1] << 16) | (bytes[2] << 8) | bytes[3];
  return [size >= 0x80000000, view.getUint16(0), new Uint16Array(words, 2, 1)[0]];
}
`;
const PLAIN = `${BODY}export { parse };\n`;
const IMPORT = 'import { readUint32BE, getUint16BE, asUint16ArrayLE } from "endian-runtime";';
const REQUIRE = 'const { readUint32BE, getUint16BE, asUint16ArrayLE } = require("endian-runtime");';
const component = (parser, parserOptions) => ({ languageOptions: { parser, parserOptions } });

const FORMS = [
  ["a BOM", `\uFEFF${PLAIN}`, {}, `\uFEFF${IMPORT}\n`],
  ["CRLF", PLAIN.replaceAll("\n", "\r\n"), {}, `${IMPORT}\r\nfunction`],
  ["tabs", PLAIN.replaceAll("  ", "\t"), {}, `${IMPORT}\n`],
  ["no semicolons", PLAIN.replaceAll(";", ""), {}, `${IMPORT.slice(0, -1)}\n`],
  ["a shebang", `#!/usr/bin/env node\n${PLAIN}`, {}, `node\n${IMPORT}\n`],
  [
    "CommonJS",
    `"use strict";\n${BODY}module.exports = { parse };\n`,
    { filename: "file.cjs" },
    `strict";\n${REQUIRE}\n`,
  ],
  ["a classic script", BODY, { languageOptions: { sourceType: "script" } }, "view.getUint16(0, false)"],
  [
    "JSX",
    `${PLAIN}export const a = () => <b c='d' />;\n`,
    { filename: "file.jsx", languageOptions: { parserOptions: { ecmaFeatures: { jsx: true } } } },
    `${IMPORT}\n`,
  ],
  ["decorators", `@mark\nexport class A {}\n${PLAIN}`, { filename: "file.ts" }, `${IMPORT}\n@mark`],
  [".mts", BODY, { filename: "file.mts" }, `${IMPORT}\n`],
  [".cts", `${BODY}export = { parse };\n`, { filename: "file.cts" }, 'import endian = require("endian-runtime");\n'],
  [
    "Vue",
    `<template><p>{{ a }}</p></template>\n<script setup>\n${BODY}</script>\n`,
    { filename: "file.vue", ...component(vueParser) },
    `<script setup>\n${IMPORT}\n`,
  ],
  [
    "Vue with TypeScript",
    `<script lang="ts">\n${PLAIN}</script>\n`,
    { filename: "file.vue", ...component(vueParser, { parser: typescriptParser }) },
    `"ts">\n${IMPORT}\n`,
  ],
  [
    "Svelte",
    `<p>{a}</p>\n<script>\n${BODY.replace(/^(?=.)/gm, "  ")}</script>\n`,
    { filename: "file.svelte", ...component(svelteParser) },
    `<script>\n  ${IMPORT}\n  function`,
  ],
];

describe("a file with", () => {
  const messagesOf = (code, settings) => lint(code, settings).map(({ message }) => message.replace(/line \d+/, "line"));
  const plain = messagesOf(PLAIN);

  it("nothing special has three hazards, and is right after the fix", () => {
    expect(plain).toHaveLength(3);
    expect(execute(fix(PLAIN), "m.parse(bytes(0x80, 0, 1, 0).buffer, bytes(0, 0, 1, 0).buffer)")).toEqual([
      true,
      0x8000,
      1,
    ]);
  });

  it.each(FORMS)("%s gives the same reports, and a fix in its own style", (_, code, settings, expected) => {
    expect(messagesOf(code, settings)).toEqual(plain);
    const output = fix(code, settings);
    expect(output).toContain(expected);
    if (code.includes("\r")) expect(output).not.toMatch(/[^\r]\n/);
  });
});
