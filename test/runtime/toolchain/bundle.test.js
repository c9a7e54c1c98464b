import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { runInNewContext } from "node:vm";
import { build } from "esbuild";
import { describe, expect, it } from "vitest";
import * as runtime from "../../../runtime/src/index.ts";

const dist = join(import.meta.dirname, "../../../runtime/dist");

async function minifiedBundle(contents) {
  const options = { stdin: { contents, resolveDir: dist }, bundle: true, minify: true, format: "esm", write: false };
  return (await build({ ...options, logLevel: "silent" })).outputFiles[0].text;
}

describe("the built runtime", () => {
  it("bundles any one fixed-width scalar helper in under 1 KB", async () => {
    const names = Object.keys(runtime).filter((name) => /^(?:read|write)\D+\d+(?:LE|BE)?$/.test(name));
    expect(names).toHaveLength(88);
    for (const name of names) {
      expect((await minifiedBundle(`export { ${name} } from "./index.js";`)).length, name).toBeLessThan(1024);
    }
  });

  it("bundles a helper for run-time widths in under 1.5 KB", async () => {
    for (const name of Object.keys(runtime).filter((name) => /^(?:read|write)(?:Big)?(?:Uint|Int)$/.test(name))) {
      expect((await minifiedBundle(`export { ${name} } from "./index.js";`)).length, name).toBeLessThan(1536);
    }
  });

  it("exports plain properties to CommonJS, where a getter would run on every call", () => {
    const exported = createRequire(import.meta.url)(join(dist, "index.cjs"));
    expect(Object.values(Object.getOwnPropertyDescriptors(exported)).filter(({ get }) => get)).toEqual([]);
    expect(exported.__esModule).toBe(true);
  });

  it("needs nothing of Node, and generates no code", () => {
    const module = { exports: {} };
    const source = readFileSync(join(dist, "index.cjs"), "utf8");
    runInNewContext(source, { module }, { contextCodeGeneration: { strings: false, wasm: false } });
    const { array, struct, readUint16ArrayBE, readUint16ArrayLE, uint16BE } = module.exports;
    const bytes = new Uint8Array(4096).fill(1, 0, 1);
    expect(Object.keys(module.exports).sort()).toEqual(Object.keys(runtime).sort());
    expect(struct({ words: array(uint16BE, 2) }).read(bytes).words[0]).toBe(256);
    expect([readUint16ArrayBE(bytes)[0], readUint16ArrayLE(bytes)[0]]).toEqual([256, 1]);
  });
});
