import { execFileSync } from "node:child_process";
import { describe } from "vitest";
import { testExamples } from "../support/examples.js";
import { testFormats } from "../support/formats.js";

const run = (script, args) => execFileSync(process.execPath, [script, ...args], { encoding: "utf8", stdio: "pipe" });

describe("examples/records", () => {
  testExamples(run);
});

describe("examples/formats", () => {
  testFormats(run);
});
