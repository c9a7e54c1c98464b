// Programs that load their modules in each way that there is.

/** The files, and for each script the fields that it reads from `counting` bytes, with where it reads them. */
export const LOADING = {
  files: {
    "package.json": "{}",
    "tsconfig.json": '{ "compilerOptions": { "paths": { "@lib/*": ["./lib/*"] } } }',
    "node_modules/old/index.js": "exports.word = (b) => ({ old: b[0] | (b[1] << 8) });",
    "node_modules/new/package.json": '{ "type": "module", "exports": "./index.js" }',
    "node_modules/new/index.js": 'export { word } from "./word.js";',
    "node_modules/new/word.js": "export const word = (b) => ({ fresh: (b[2] << 8) | b[3] });",
    "lib/typed.ts": `enum Kind {
  A = 4,
}
interface Header {
  typed: number;
}
export class Reader {
  constructor(private readonly b: Uint8Array) {}
  header(): Header {
    return { typed: (this.b[Kind.A]! << 8) | this.b[5]! };
  }
}`,
    "module.mjs": `import { readFile } from "node:fs/promises";
import { word } from "old";
const b = await readFile(process.argv[2]);
console.log(word(b), (await import("new")).word(b));`,
    "detected.js": `import fs from "node:fs";
import { word } from "new";
console.log(word(fs.readFileSync(process.argv[2])));`,
    "script.cjs": `\uFEFF// Saved on Windows\r
const b = require("node:fs").readFileSync(process.argv[2]);\r
import("new").then(({ word }) => console.log(require("old").word(b), word(b)));`,
    "requires-module.cjs": `#!/usr/bin/env node
console.log(require("new").word(require("node:fs").readFileSync(process.argv[2])));`,
    "module.ts": `import { readFileSync } from "node:fs";
import { Reader } from "@lib/typed";
import { Reader as Same } from "./lib/typed.js";
console.log(new Reader(readFileSync(process.argv[2] as string)).header(), Same === Reader);`,
    "script.cts": `import { Reader } from "./lib/typed";
if (require.main === module) console.log(new Reader(require("node:fs").readFileSync(process.argv[2])).header());`,
  },
  scripts: [
    ["module.mjs", ["old", "fresh"], "{ old: 256 } { fresh: 515 }\n"],
    ["detected.js", ["fresh"], "{ fresh: 515 }\n"],
    ["script.cjs", ["old", "fresh"], "{ old: 256 } { fresh: 515 }\n"],
    ["requires-module.cjs", ["fresh"], "{ fresh: 515 }\n"],
    ["module.ts", ["typed"], "{ typed: 1029 } true\n"],
    ["script.cts", ["typed"], "{ typed: 1029 }\n"],
  ],
  fields: {
    old: { at: 0, value: 256, file: "node_modules/old/index.js", line: 1, column: 31 },
    fresh: { at: 2, value: 515, file: "node_modules/new/word.js", line: 1, column: 38 },
    typed: { at: 4, value: 1029, file: "lib/typed.ts", line: 10, column: 21 },
  },
};

export function expectToLoad(expect, workspace, record, [, names, printed]) {
  // Node itself warns of a module whose package states no type.
  expect(record.printed.replace(/^\(node:.*?^\(Use.*?\n/ms, "")).toBe(printed);
  const found = record.fields.map(({ name, at, value, places: [{ file, line, column }] }) => {
    return { name, at, value, file, line, column };
  });
  const wanted = names.map((name) => ({
    name,
    ...LOADING.fields[name],
    file: workspace.path(LOADING.fields[name].file),
  }));
  expect(found).toEqual(wanted);
}
