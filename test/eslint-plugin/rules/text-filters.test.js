import { readdirSync, readFileSync } from "node:fs";
import { Linter } from "eslint";
import { expect, it } from "vitest";
import { CASES } from "../../support/cases.js";
import { configFor, lint } from "../../support/lint.js";
import { pluginWithoutTextFilters } from "../../support/unfiltered.js";

const pages = new URL("../../../docs/rules/", import.meta.url);
const blocks = readdirSync(pages).flatMap((page) =>
  [...readFileSync(new URL(page, pages), "utf8").matchAll(/^```js\n(.*?)^```/gms)].map(([, code]) => code),
);

// A line by itself has the fewest signs, and so is the likeliest to be filtered out.
const programs = [...new Set([...blocks, ...blocks.flatMap((code) => code.split("\n"))])]
  .map((code) => ({ code, filename: "file.js" }))
  .concat(CASES.map(({ bad, filename }) => ({ code: bad, filename })));

it("turning off the searches of the text changes no report", async () => {
  const endian = await pluginWithoutTextFilters();
  const linter = new Linter();
  let reports = 0;
  for (const { code, filename } of programs) {
    const unfiltered = linter.verify(code, { ...configFor({ filename }), plugins: { endian } }, filename);
    if (unfiltered.some(({ fatal }) => fatal)) continue;
    expect(lint(code, { filename }), code).toEqual(unfiltered);
    reports += unfiltered.length;
  }
  expect(reports).toBeGreaterThan(100);
});
