import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { describe, expect, it } from "vitest";

const dist = join(import.meta.dirname, "../../../runtime/dist");
const require = createRequire(import.meta.url);
const LOADERS = {
  import: (name) => import(join(dist, `${name}.js`)),
  require: (name) => require(join(dist, `${name}.cjs`)),
};

describe("the built compile", () => {
  it.each([
    ["import", "require"],
    ["require", "import"],
  ])("takes records made through %s when loaded through %s", async (first, second) => {
    const { array, bytes, struct, uint16 } = await LOADERS[first]("index");
    const other = await LOADERS[second]("index");
    const { compile } = await LOADERS[second]("compile");
    const Chunk = struct({ length: uint16, data: bytes("length") });
    const File = other.struct({ chunks: array(Chunk, other.toEnd) }, { order: "BE" });
    expect(compile(File)).not.toBe(File);
    for (const type of [File, compile(File)]) {
      expect(new other.ByteReader(Uint8Array.of(0, 1, 7), "LE").read(type).chunks[0].data).toEqual(Uint8Array.of(7));
      expect(() => type.read(Uint8Array.of(0, 2, 7))).toThrow(
        new RangeError("Field chunks[0].data: Out of range: offset 2, size 2, length 3"),
      );
    }
  });

  it("falls back where code generation is forbidden", () => {
    const program = `
      const { bytes, struct, uint16 } = require("./index.cjs");
      const { compile } = require("./compile.cjs");
      const input = Uint8Array.of(0, 1, 7);
      const Sized = compile(struct({ n: uint16, data: bytes("n") }));
      console.log(Sized.withOrder("BE").read(input).data[0], compile(struct({ n: uint16 }, { order: "LE" })).read(input).n);`;
    const options = ["--disallow-code-generation-from-strings", "-e", program];
    const { stdout, stderr } = spawnSync(process.execPath, options, { cwd: dist, encoding: "utf8", env: {} });
    expect({ stdout, stderr }).toEqual({ stdout: "7 256\n", stderr: "" });
  });

  it("leaves the main entry free of generated code", () => {
    expect(readFileSync(join(dist, "index.js"), "utf8")).not.toMatch(/\bFunction\(|\beval\b/);
  });
});
