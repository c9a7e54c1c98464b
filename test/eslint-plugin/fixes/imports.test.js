import { describe, expect, it } from "vitest";
import { execute } from "../../support/execute.js";
import { applyEdit, fix, lint } from "../../support/lint.js";

const BEFORE = "new DataView(bytes(1, 2).buffer).getUint16(0)";
const AFTER = "getUint16BE(new DataView(bytes(1, 2).buffer), 0)";
const IMPORT = 'import { getUint16BE } from "endian-runtime";';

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
    [
      "// Reads a word.\n// Two lines.\nexport const x = $;",
      `// Reads a word.\n// Two lines.\n${IMPORT}\nexport const x = $;`,
    ],
    ["/* Reads a word. */\nexport const x = $;", `/* Reads a word. */\n${IMPORT}\nexport const x = $;`],
    ["/** @type {number} */\nexport const x = $;", `${IMPORT}\n/** @type {number} */\nexport const x = $;`],
    [
      "// Words.\n// @ts-expect-error\nexport const x = $;",
      `// Words.\n${IMPORT}\n// @ts-expect-error\nexport const x = $;`,
    ],
    [
      'import {EOL} from "node:os";\nexport const x = $;',
      'import {EOL} from "node:os";\nimport {getUint16BE} from "endian-runtime";\nexport const x = $;',
    ],
    [
      'import {\n\thostOrder,\n} from "endian-runtime";\nexport const x = $;',
      'import {\n\thostOrder,\n\tgetUint16BE,\n} from "endian-runtime";\nexport const x = $;',
    ],
    [
      'import { hostOrder, ByteReader, ByteWriter, struct } from "endian-runtime";\nexport const x =\n    $;',
      'import {\n    hostOrder,\n    ByteReader,\n    ByteWriter,\n    struct,\n    getUint16BE,\n} from "endian-runtime";\nexport const x =\n    $;',
    ],
    ["var y;\nexports.x = $;", 'var getUint16BE = require("endian-runtime").getUint16BE;\nvar y;\nexports.x = $;'],
    ['"use client";\nexport const x = $;', `"use client";\n${IMPORT}\nexport const x = $;`],
    [
      "import 'node:os' // first\r\nexport const x = $\r\n",
      "import 'node:os' // first\r\nimport { getUint16BE } from 'endian-runtime'\r\nexport const x = $\r\n",
    ],
    [
      "'use strict';\nexports.x = $;",
      "'use strict';\nconst { getUint16BE } = require('endian-runtime');\nexports.x = $;",
    ],
    ["[exports.x] = [\n$]\n", 'const { getUint16BE } = require("endian-runtime");\n[exports.x] = [\n$]\n'],
    [
      'import { hostOrder } from "endian-runtime";\nexport const x = $;',
      'import { hostOrder, getUint16BE } from "endian-runtime";\nexport const x = $;',
    ],
    [
      'const { hostOrder } = require("endian-runtime");\nexports.x = $;',
      'const { hostOrder, getUint16BE } = require("endian-runtime");\nexports.x = $;',
    ],
    [`${IMPORT} export const x = $;`, `${IMPORT} export const x = $;`],
  ])("goes into %j", (before, after) => {
    const output = fix(before.replace("$", BEFORE));
    expect(output).toBe(after.replace("$", AFTER));
    expect(execute(output.replace(/^#!.*/, ""), "m.x")).toBe(0x0102);
  });

  it.each([
    ["const getUint16BE = 1; export const x = $;", "getUint16BE as _getUint16BE"],
    ["exports.x = ((getUint16BE) => $)();", "getUint16BE: _getUint16BE"],
    [`${IMPORT}\nexport const x = ((getUint16BE) => $)();`, "getUint16BE as _getUint16BE"],
    ['import { getUint16BE as u16 } from "endian-runtime"; export const x = $;', "x = u16(new"],
    ['import * as endian from "endian-runtime"; export const x = $;', "endian.getUint16BE(new"],
    ['exports.x = $; const { hostOrder } = require("endian-runtime");', "const { getUint16BE } = require"],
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
      `out.push(v.get${type}(0), new ${type}Array(words, 0, 1)[0]);`,
    ]);
    const disabled = "v.getFloat16?.(0); if (!v) v.getFloat16(0); // eslint-disable-line";
    const code = `export const out = [], words = Uint8Array.of(8, 7, 6, 5, 4, 3, 2, 1).buffer, v = new DataView(bytes(1, 2, 3, 4, 5, 6, 7, 8, 9).buffer);\n${disabled}\n\n${lines.join("\n")}`;
    const output = fix(code);
    expect(output).toContain(disabled);
    expect(output).not.toContain("getFloat16BE");
    expect(lint(output).filter(({ ruleId }) => ruleId === "endian/explicit-byte-order")).toEqual([]);
    expect(execute(output, "m.out")).toEqual(execute(code, "m.out"));
    for (const message of lint(code).filter((each) => each.fix))
      expect(execute(applyEdit(code, message.fix), "m.out")).toEqual(execute(code, "m.out"));
  });
});

it("ends the import with a semicolon where the file's only ones stand before a brace", () => {
  const code =
    "// Reads a word.\nexport function f(b) { return new DataView(b).getUint16(0); }\n\nexport function g() {}\n";
  expect(fix(code)).toContain('from "endian-runtime";\n');
});
