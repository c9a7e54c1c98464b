import fs from "node:fs";
import path from "node:path";
import { beforeAll, expect, inject, test } from "vitest";
import { createConsumer, ESLINT_CONFIG, writeOxlintConfig } from "./consumer.js";

async function consumerWithCases(host) {
  const consumer = await createConsumer({ dev: [inject("pluginTarball"), host] });
  fs.cpSync(path.join(import.meta.dirname, "../cases"), path.join(consumer.root, "cases"), { recursive: true });
  return consumer;
}

function casesIn(consumer) {
  const files = fs.readdirSync(path.join(consumer.root, "cases"), { recursive: true });
  return files.filter((file) => /[\\/](?:bad|good)\.[cm]?js$/.test(file)).map((file) => path.join("cases", file));
}

async function eslintReports(version, linter) {
  const consumer = await consumerWithCases(`eslint@${version}`);
  consumer.write("eslint.config.js", ESLINT_CONFIG);
  const { status, stdout, stderr } = await consumer.attempt(linter, "--format", "json", ...casesIn(consumer));
  expect(status, stderr).toBe(1);
  const reports = JSON.parse(stdout).flatMap(({ filePath, messages }) =>
    messages.map(({ line, message }) => `${path.relative(consumer.root, filePath)}:${line} ${message}`),
  );
  return reports.sort();
}

let expected;

beforeAll(async () => {
  expected = await eslintReports("10", "eslint");
  expect(expected).not.toEqual([]);
});

test.each([
  ["9", "eslint"],
  ["9.0.0", "eslint"],
  ["8.57.0", "eslint"],
  ["8.57.0", "endian-lint"],
  ["10", "endian-lint"],
])("on ESLint %s, %s gives the reports of ESLint 10 for the bug cases", async (version, linter) => {
  expect(await eslintReports(version, linter)).toEqual(expected);
});

test("oxlint gives the reports of ESLint 10 for the bug cases", async () => {
  const consumer = await consumerWithCases("oxlint@1");
  await writeOxlintConfig(consumer);
  const { stdout } = await consumer.attempt("oxlint", "--format", "json", ...casesIn(consumer));
  const reports = JSON.parse(stdout).diagnostics.map(
    ({ filename, labels, message }) => `${filename}:${labels[0]?.span.line} ${message}`,
  );
  // It lends the rules no parser, so they cannot follow imports.
  expect(reports.sort()).toEqual(expected.filter((report) => !report.includes("cases/imported-")));
});
