import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { afterAll, expect, test } from "vitest";
import { Workspace } from "../language-server/support/workspace.js";
import { lineOf, node, recordOf } from "../runner/run.js";
import { wavOf } from "../runner/samples.js";

const pathOf = (name) => JSON.stringify(createRequire(import.meta.url).resolve(name));
const PEAK = 'process.on("exit", () => console.log(process.resourceUsage().maxRSS));';
const SLOW = ["--timeout", "600"];

const workspace = new Workspace({
  "long.wav": wavOf(50_000_000),
  "source.ts": readFileSync("runner/src/watch/readers.ts", "utf8"),
  "stream.cjs": `${PEAK}
(async () => {
  let loudest = 0;
  for await (const chunk of require("node:fs").createReadStream(process.argv[2], { start: 44 }))
    for (let at = 0; at < chunk.length; at += 2) {
      const sample = chunk.readInt16LE(at);
      loudest = Math.max(loudest, sample);
    }
})();`,
  "uneven.cjs": `${PEAK}
const bytes = require("node:fs").readFileSync(process.argv[2]);
for (let at = 0; at < bytes.length; ) at += 1 + (bytes[at] & 3);`,
  "format.cjs": `require(${pathOf("prettier")})
  .format(require("node:fs").readFileSync(process.argv[2], "utf8"), { parser: "babel-ts", printWidth: 50 })
  .then(console.log);`,
  "stuck.cjs": "Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0);",
});
afterAll(() => workspace.remove());

test.each([
  ["stream.cjs", /^44\+100000000 int16\[50000000\] LE sample = 0, 1997, /, 1],
  ["uneven.cjs", /^\d{3}\+99999\d{3} bytes /, 400],
])("100 MB take a few rows, and little more memory than without us: %s", (script, lastRow, mostRows) => {
  const { fields, printed } = recordOf(workspace, ["--run", script, "--sample", "long.wav", ...SLOW]);
  const plain = node(workspace, [script, "long.wav"]).stdout;
  expect(lineOf(fields.at(-1))).toMatch(lastRow);
  expect(fields.length).toBeLessThanOrEqual(mostRows);
  expect(Number(printed) - Number(plain)).toBeLessThan(60 * 1024);
});

test("a large minified program gives the same result", () => {
  const { printed, ending, unwatched } = recordOf(workspace, ["--run", "format.cjs", "--sample", "source.ts", ...SLOW]);
  expect([ending.kind, unwatched]).toEqual(["finished", undefined]);
  expect(printed).toContain("export class Reader");
  expect(printed).toBe(node(workspace, ["format.cjs", "source.ts"]).stdout);
});

test("a program that is stuck outside JavaScript is ended", () => {
  const run = () => recordOf(workspace, ["--run", "stuck.cjs", "--bytes", "00", "--timeout", "0.1"]);
  expect(run).toThrow(/stuck outside JavaScript at the time limit of 0.1 s/);
});
