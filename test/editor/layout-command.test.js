import { execFileSync } from "node:child_process";
import { expect, test } from "vitest";
import { REAL_FILES } from "./real-files.js";

test.each(REAL_FILES)("endian-layout reads $title as an independent tool does", ({ parser, file, expected }) => {
  const args = ["dist/endian-layout.cjs", `examples/layouts/${parser}`, "--sample", file, "--format", "json"];
  const [{ fields }] = JSON.parse(execFileSync(process.execPath, args, { encoding: "utf8" })).records;
  const values = fields.map((field) => [field.name, (field.occurrences ?? [field]).map(({ value }) => String(value))]);
  expect(Object.fromEntries(values)).toMatchObject(expected());
});
