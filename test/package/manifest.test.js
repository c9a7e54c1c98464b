import path from "node:path";
import { describe, expect, inject, test } from "vitest";
import { createConsumer } from "./consumer.js";
import { attempt } from "./shell.js";

const tool = (name, ...args) =>
  attempt(inject("scratch"), path.join(import.meta.dirname, "../../node_modules/.bin", name), ...args);

describe.each([
  ["eslint-plugin-endian", inject("pluginTarball")],
  ["endian-runtime", inject("runtimeTarball")],
])("%s", (_, tarball) => {
  test("passes publint", async () => {
    const { status, stdout, stderr } = await tool("publint", "run", tarball, "--strict");
    expect(status, stdout + stderr).toBe(0);
  });

  test("has the right types under every module resolution", async () => {
    const { status, stdout, stderr } = await tool("attw", tarball, "--no-definitely-typed");
    expect(stdout + stderr).toContain("No problems found");
    expect(status).toBe(0);
  });
});

test("endian-runtime installs alone, and loads through import and require", async () => {
  const consumer = await createConsumer({ production: [inject("runtimeTarball")] });
  expect(Object.keys(JSON.parse(consumer.read("package-lock.json")).packages)).toEqual([
    "",
    "node_modules/endian-runtime",
  ]);
  const use = "console.log(readUint32BE(Uint8Array.of(0x80, 0, 0, 1)));";
  consumer.write("a.mjs", `import { readUint32BE } from "endian-runtime"; ${use}`);
  consumer.write("a.cjs", `const { readUint32BE } = require("endian-runtime"); ${use}`);
  expect([await consumer.node("a.mjs"), await consumer.node("a.cjs")]).toEqual(["2147483649\n", "2147483649\n"]);
});
