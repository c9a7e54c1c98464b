// `endian-layout --run` on published parsers.
import { execFile } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { expect, test } from "vitest";
import { readData } from "./packages.js";
import { installed } from "./parsers/install.js";

const { parsers } = readData("parsers/parsers.json");
const project = installed(
  "parsers",
  parsers.map(({ spec }) => spec),
);
const command = join(import.meta.dirname, "../../dist/endian-layout.cjs");
const node = (...args) => promisify(execFile)(process.execPath, args, { maxBuffer: Infinity });

function driverFor({ spec, imports, call }) {
  const driver = join(project, `${spec.replace(/\W+/g, "-")}.mjs`);
  const lines = [
    'import { createReadStream, readFileSync } from "node:fs";',
    'import { inspect } from "node:util";',
    `${imports};`,
    "const path = process.argv[2];",
    `const bytes = ${call.includes("bytes") ? "readFileSync(path)" : "undefined"};`,
    `console.log(inspect(await ${call}, { depth: null, maxArrayLength: null, maxStringLength: null }));`,
  ];
  writeFileSync(driver, lines.join("\n"));
  return driver;
}

test.each(parsers)("$spec gives the same result, and a layout with its fields", async (parser) => {
  const [driver, sample] = [driverFor(parser), join(import.meta.dirname, "parsers/samples", parser.sample)];
  const plain = await node(driver, sample);
  const { stdout, stderr } = await node(
    command,
    "--run",
    driver,
    "--sample",
    sample,
    "--format",
    "json",
    "--timeout",
    "300",
  );
  const [{ fields, ending }] = JSON.parse(stdout).records;

  expect(stderr).toBe(plain.stdout);
  expect(ending).toEqual({ kind: "finished" });
  const found = new Set(fields.map(({ at, length, value }) => JSON.stringify([at, length, value])));
  expect(parser.expected.filter((field) => !found.has(JSON.stringify(field)))).toEqual([]);
});
