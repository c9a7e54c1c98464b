import { expect, test } from "vitest";
import { createProject, HAZARD, omittedOrder } from "../eslint-plugin/cli/project.js";

const SMALL_HEAP = { env: { NODE_OPTIONS: "--max-old-space-size=150" } };

test("a bundle of 60,000 lines and several megabytes is checked", () => {
  const part = (index) =>
    `function decodeRecordNumber${index}(sourceBytes, recordOffset) {\n` +
    "  return sourceBytes[recordOffset] | (sourceBytes[recordOffset + 1] << 8);\n}\n";
  const bundle = Array.from({ length: 20_000 }, (_, index) => part(index)).join("") + HAZARD;
  expect(bundle.length).toBeGreaterThan(2_500_000);
  expect(createProject({ "bundle.js": bundle }).check().files["bundle.js"]).toMatchObject([omittedOrder(60_001)]);
});

test("running out of memory or stack costs only that file", () => {
  const project = createProject({
    "dense.js": "a=[0,0];".repeat(200_000) + HAZARD,
    "nested.js": `${"[".repeat(100_000)}${"]".repeat(100_000)};${HAZARD}`,
    "small.js": HAZARD,
  });
  const { status, files } = project.check([], SMALL_HEAP);
  expect(files).toMatchObject({
    "dense.js": [{ fatal: true, message: expect.stringContaining("out of memory") }],
    "nested.js": [{ fatal: true, message: expect.stringContaining("stack") }],
    "small.js": [omittedOrder(1)],
  });
  expect(status).toBe(2);
});

test("a table of under 1 MB that fills the heap is reported, as a run that failed", () => {
  const project = createProject({ "small.js": HAZARD, "table.js": `exports.table = [${"0,".repeat(482_000)}0xff];` });
  const [run] = JSON.parse(project.run(["-f", "sarif"], SMALL_HEAP).stdout).runs;
  expect(run.results).toHaveLength(1);
  expect(run.invocations).toMatchObject([
    {
      executionSuccessful: false,
      toolExecutionNotifications: [{ message: { text: expect.stringContaining("out of memory") } }],
    },
  ]);
});
