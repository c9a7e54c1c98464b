import assert from "node:assert/strict";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, it } from "vitest";

const folder = join(import.meta.dirname, "../../../examples/records");

const EXAMPLES = [
  {
    script: "wav.js",
    sample: "tone.wav",
    report: "1 channel(s), 8000 Hz, 800 samples, peak 20000\n",
    change: "0.5",
    changedReport: "1 channel(s), 8000 Hz, 800 samples, peak 10000\n",
  },
  {
    script: "shapefile.js",
    sample: "cities.shp",
    report:
      "184 bytes, from (-9.14, -41.29) to (174.78, 38.72)\n1: (-9.14, 38.72)\n2: (36.82, -1.29)\n3: (174.78, -41.29)\n",
    change: "2",
    changedReport:
      "184 bytes, from (-7.14, -41.29) to (176.78, 38.72)\n1: (-7.14, 38.72)\n2: (38.82, -1.29)\n3: (176.78, -41.29)\n",
  },
];

/** `run(script, args)` returns what the script printed. */
export function testExamples(run) {
  const scratch = mkdtempSync(join(tmpdir(), "endian-records-"));
  afterAll(() => rmSync(scratch, { recursive: true }));

  for (const { script, sample, report, change, changedReport } of EXAMPLES) {
    const [program, input, output] = [join(folder, script), join(folder, sample), join(scratch, sample)];

    it(`${script} reads a file that Python made, and writes it back byte for byte`, () => {
      assert.equal(run(program, [input, output]), report);
      assert.deepEqual(readFileSync(output), readFileSync(input));
    });

    it(`${script} writes a changed file`, () => {
      run(program, [input, output, change]);
      assert.equal(run(program, [output]), changedReport);
    });
  }
}
