import { join } from "node:path";
import { Linter } from "eslint";
import { expect, it } from "vitest";
import { configFor } from "../../support/lint.js";
import { createProject } from "../cli/project.js";

const HELPERS = `
  export const word = (b, at) => b[at] | (b[at + 1] << 8);
  export const hex = (n) => n.toString(16).toUpperCase();
  export const hex2 = (n) => n.toString(16).padStart(2, "0");
  export const codes = Object.freeze({ start: 0xff, stop: 0x7f });
  export class Cursor {
    constructor(bytes) { this.bytes = Buffer.from(bytes); this.at = 0; }
    signed() { return this.bytes.readInt8(this.at++); }
    unsigned() { return this.bytes.readUInt8(this.at++); }
  }`;

function rulesReporting(body) {
  const cwd = createProject({ "helpers.js": HELPERS }).root;
  const code = `import { codes, Cursor, hex, hex2, word } from "./helpers.js"; export const f = (b) => ${body};`;
  return new Linter({ cwd }).verify(code, configFor(), join(cwd, "main.js")).map(({ ruleId }) => ruleId);
}

it.each([
  ["no-misplaced-byte", "({ width: word(b, 0), height: word(b, 1) })", "({ width: word(b, 0), height: word(b, 2) })"],
  ["no-unpadded-hex", "hex(b[0]) + hex(b[1])", "hex2(b[0]) + hex2(b[1])"],
  ["no-constant-bit-expression", "new Cursor(b).signed() === 0xff", "new Cursor(b).unsigned() === 0xff"],
  ["no-constant-bit-expression", "b.getInt8(0) === codes.start", "b.getInt8(0) === codes.stop"],
])("%s sees through the import in %s", (rule, wrong, right) => {
  expect([rulesReporting(wrong), rulesReporting(right)]).toEqual([[`endian/${rule}`], []]);
});
