import { beforeAll, expect, inject, test } from "vitest";
import { createConsumer, expectRightOutput, PROGRAM, RULES, TYPED_PROGRAM, writeOxlintConfig } from "./consumer.js";

let consumer;

beforeAll(async () => {
  consumer = await createConsumer({ dev: [inject("pluginTarball"), "oxlint@1"] });
  await writeOxlintConfig(consumer);
});

async function reportsFor(file) {
  const { diagnostics } = JSON.parse((await consumer.attempt("oxlint", "--format", "json", file)).stdout);
  return diagnostics.map(({ code, message }) => code ?? message).sort();
}

test.each([
  ["a.mjs", PROGRAM],
  ["a.cjs", PROGRAM],
  ["a.ts", TYPED_PROGRAM],
])("oxlint reports on %s", async (file, code) => {
  consumer.write(file, code);
  expect(await reportsFor(file)).toEqual(RULES.map((rule) => `endian(${rule})`).sort());
});

test.each(["b.mjs", "b.cjs"])("oxlint fixes %s, which runs after every pass", async (file) => {
  consumer.write(file, PROGRAM);
  // oxlint makes one pass a run, and leaves a fix that overlaps another for the next.
  for (let pass = 0; pass <= RULES.length; pass++) {
    await consumer.attempt("oxlint", "--fix", file);
    await consumer.node(file);
  }
  expect(await reportsFor(file)).toEqual([]);
  expect(consumer.read(file)).toContain('"eslint-plugin-endian/runtime"');
  await expectRightOutput(consumer, file);
});
