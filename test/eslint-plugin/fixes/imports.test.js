import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Linter } from "eslint";
import { afterAll, describe, expect, it } from "vitest";
import { execute } from "../../support/execute.js";
import { applyEdit, configFor, fix, lint } from "../../support/lint.js";

const BEFORE = "new DataView(bytes(1, 2).buffer).getUint16(0)";
const AFTER = "readUint16BE(new DataView(bytes(1, 2).buffer), 0)";
const IMPORT = 'import { readUint16BE } from "endian-runtime";';

describe("the import that a fix adds", () => {
  it.each([
    ["export const x = $;", `${IMPORT}\nexport const x = $;`],
    ["#!/usr/bin/env node\nexport const x = $;", `#!/usr/bin/env node\n${IMPORT}\nexport const x = $;`],
    [
      "/*! MIT */\n/** The answer. */\nexport const x = $;",
      `/*! MIT */\n${IMPORT}\n/** The answer. */\nexport const x = $;`,
    ],
    [
      "// Copyright A\n// All rights.\nexport const x = $;",
      `// Copyright A\n// All rights.\n${IMPORT}\nexport const x = $;`,
    ],
    [
      "// About this file.\n\n// About x.\nexport const x = $;",
      `// About this file.\n${IMPORT}\n\n// About x.\nexport const x = $;`,
    ],
    ['"use client";\nexport const x = $;', `"use client";\n${IMPORT}\nexport const x = $;`],
    [
      "import 'node:os' // first\r\nexport const x = $\r\n",
      "import 'node:os' // first\r\nimport { readUint16BE } from 'endian-runtime'\r\nexport const x = $\r\n",
    ],
    [
      "'use strict';\nexports.x = $;",
      "'use strict';\nconst { readUint16BE } = require('endian-runtime');\nexports.x = $;",
    ],
    ["[exports.x] = [\n$]\n", 'const { readUint16BE } = require("endian-runtime");\n[exports.x] = [\n$]\n'],
    [
      'import { hostOrder } from "endian-runtime"; export const x = $;',
      'import { hostOrder, readUint16BE } from "endian-runtime"; export const x = $;',
    ],
    [
      'const { hostOrder } = require("endian-runtime"); exports.x = $;',
      'const { hostOrder, readUint16BE } = require("endian-runtime"); exports.x = $;',
    ],
    [`${IMPORT} export const x = $;`, `${IMPORT} export const x = $;`],
  ])("goes into %j", (before, after) => {
    const output = fix(before.replace("$", BEFORE));
    expect(output).toBe(after.replace("$", AFTER));
    expect(execute(output.replace(/^#!.*/, ""), "m.x")).toBe(0x0102);
  });

  it.each([
    ["const readUint16BE = 1; export const x = $;", "readUint16BE as _readUint16BE"],
    ["exports.x = ((readUint16BE) => $)();", "readUint16BE: _readUint16BE"],
    [`${IMPORT} export const x = ((readUint16BE) => $)();`, "readUint16BE, readUint16BE as _readUint16BE"],
    ['import { readUint16BE as u16 } from "endian-runtime"; export const x = $;', "x = u16(new"],
    ['import * as endian from "endian-runtime"; export const x = $;', "endian.readUint16BE(new"],
    ['exports.x = $; const { hostOrder } = require("endian-runtime");', "const { readUint16BE } = require"],
  ])("finds a name that works in %j", (before, expected) => {
    const output = fix(before.replace("$", BEFORE));
    expect(output).toContain(expected);
    expect(execute(output, "m.x")).toBe(0x0102);
  });

  it("is not merged into an import of types", () => {
    const output = fix(`import type { ByteOrder } from "endian-runtime"; export const x = ${BEFORE};`, {
      filename: "file.ts",
    });
    expect(output).toContain(IMPORT);
  });

  it("covers any number of helpers in one run, and leaves disabled lines alone", () => {
    const types = ["Uint16", "Int16", "Uint32", "Int32", "Float32", "Float64", "BigUint64", "BigInt64"];
    const lines = types.flatMap((type) => [
      `v.set${type}(0, v.get${type}(1));`,
      `out.push(v.get${type}(0), new ${type}Array(v.buffer, 0, 1)[0]);`,
    ]);
    const disabled = "v.getFloat16?.(0); if (!v) v.getFloat16(0); // eslint-disable-line";
    const code = `export const out = [], v = new DataView(bytes(1, 2, 3, 4, 5, 6, 7, 8, 9).buffer);\n${disabled}\n\n${lines.join("\n")}`;
    const output = fix(code);
    expect(output).toContain(disabled);
    expect(output).not.toContain("readFloat16");
    expect(lint(output).filter(({ ruleId }) => ruleId === "endian/explicit-byte-order")).toEqual([]);
    expect(execute(output, "m.out")).toEqual(execute(code, "m.out"));
    for (const message of lint(code).filter((each) => each.fix))
      expect(execute(applyEdit(code, message.fix), "m.out")).toEqual(execute(code, "m.out"));
  });
});

describe("where the runtime comes from", () => {
  const root = mkdtempSync(join(tmpdir(), "endian-imports-"));
  afterAll(() => rmSync(root, { recursive: true }));

  function fixIn(manifests, code, { runtime = null, languageOptions } = {}) {
    const project = mkdtempSync(join(root, "project-"));
    mkdirSync(join(project, "inner"));
    manifests.forEach((manifest, index) =>
      writeFileSync(
        join(project, index === 0 ? "" : "inner", "package.json"),
        typeof manifest === "string" ? manifest : JSON.stringify(manifest),
      ),
    );
    return new Linter({ cwd: project }).verifyAndFix(
      code,
      configFor({ runtime, languageOptions }),
      join(project, "inner/file.js"),
    ).output;
  }
  const plugin = { devDependencies: { "eslint-plugin-endian": "1" } };
  const alone = { dependencies: { "endian-runtime": "1" } };
  const module = `export const x = ${BEFORE};`;
  const script = `var x = ${BEFORE};`;

  it.each([
    ["the setting", [alone], module, { runtime: "#endian" }, 'from "#endian"'],
    ["the runtime before the plugin", [alone, plugin], module, {}, 'from "endian-runtime"'],
    ["the plugin", [plugin, {}], module, {}, 'from "eslint-plugin-endian/runtime"'],
    ["above a broken package.json", [plugin, "{"], module, {}, 'from "eslint-plugin-endian/runtime"'],
    ["a module by its package's type", [{ ...alone, type: "module" }], script, {}, "import {"],
    ["CommonJS by its source type", [alone], script, { languageOptions: { sourceType: "commonjs" } }, "require("],
    ["nowhere if none is listed", [{}], module, {}, "getUint16(0, false)"],
    ["nowhere if it is turned off", [alone], module, { runtime: false }, "getUint16(0, false)"],
    ["nowhere in a file with no sign of being a module", [alone], script, {}, "getUint16(0, false)"],
    [
      "nowhere in a classic script",
      [alone],
      script,
      { runtime: "x", languageOptions: { sourceType: "script" } },
      "getUint16(0, false)",
    ],
    [
      "nowhere in a UMD file",
      [alone],
      `${script} if (typeof module === "object") module.exports = x;`,
      {},
      "getUint16(0, false)",
    ],
  ])("%s", (_, manifests, code, settings, expected) => {
    expect(fixIn(manifests, code, settings)).toContain(expected);
  });

  it("refuses a setting that is neither a specifier nor false", () => {
    expect(() => lint("", { runtime: true })).toThrow(
      "settings.endian.runtime must be a module specifier or false, not true.",
    );
  });
});

it("ends the import with a semicolon where the file's only ones stand before a brace", () => {
  const code =
    "// Reads a word.\nexport function f(b) { return new DataView(b).getUint16(0); }\n\nexport function g() {}\n";
  expect(fix(code)).toContain('from "endian-runtime";\n');
});
