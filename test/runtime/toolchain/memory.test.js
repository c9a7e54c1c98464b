import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { expect, it } from "vitest";

const built = join(import.meta.dirname, "../../../runtime/dist/index.cjs");

// Adding a character at a time to a string takes some 32 bytes of heap for each.
it("decodes 4 MB of text, or a bigint of 4 MB, in a heap of 48 MB", () => {
  const script = `
    const { array, readBigUint, text, toEnd } = require(${JSON.stringify(built)});
    const input = new Uint8Array(4e6).fill(0x41);
    const lengths = ["latin1", "ascii", "utf-8", "utf-16be"].map((encoding) => text(toEnd, encoding).read(input).length);
    const names = array(text(32), toEnd).read(input).length;
    console.log([...lengths, names, readBigUint(input, 0, input.length, "LE") >> 31999992n].join(" "));`;
  const output = execFileSync(process.execPath, ["--max-old-space-size=48", "-e", script], { encoding: "utf8" });
  expect(output).toBe("4000000 4000000 4000000 2000000 125000 65\n");
});
