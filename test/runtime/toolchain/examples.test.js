import { execFileSync } from "node:child_process";
import { describe } from "vitest";
import { testExamples } from "../support/examples.js";

describe("examples/records", () => {
  testExamples((script, args) => execFileSync(process.execPath, [script, ...args], { encoding: "utf8" }));
});
