import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, describe, it } from "vitest";
import { testExamples } from "../runtime/support/examples.js";
import { testFormats } from "../runtime/support/formats.js";
import { assertAllPassed, bundleTests, PORTABLE_TESTS, TESTS_THAT_SWAP } from "../runtime/support/standalone.js";
import { runOnBigEndian } from "./host.js";

const REQUIRE_BIG_ENDIAN = 'if (new Uint8Array(Uint16Array.of(1).buffer)[1] !== 1) throw new Error("Not big-endian");';

const resizes = (name) => name.includes("resizing");

const scratch = mkdtempSync(join(tmpdir(), "endian-s390x-"));
afterAll(() => rmSync(scratch, { recursive: true }));

describe("the runtime on s390x", () => {
  it("passes its tests", () => {
    const tests = PORTABLE_TESTS.filter((name) => !resizes(name));
    assertAllPassed(runOnBigEndian(bundleTests(tests, join(scratch, "all.mjs"), REQUIRE_BIG_ENDIAN)));
  });

  // Node 18 has them behind a flag, under which its own Buffer methods refuse them.
  it("passes its tests of resizable buffers", () => {
    const script = bundleTests(PORTABLE_TESTS.filter(resizes), join(scratch, "resizing.mjs"), REQUIRE_BIG_ENDIAN);
    assertAllPassed(runOnBigEndian(script, [], ["--harmony-rab-gsab"]));
  });

  it("passes its array tests without WebAssembly", () => {
    const prelude = `${REQUIRE_BIG_ENDIAN} delete globalThis.WebAssembly;`;
    assertAllPassed(runOnBigEndian(bundleTests(TESTS_THAT_SWAP, join(scratch, "fallback.mjs"), prelude)));
  });
});

describe("examples/records on s390x", () => {
  testExamples(runOnBigEndian);
});

describe("examples/formats on s390x", () => {
  testFormats(runOnBigEndian);
});
