import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { runInNewContext } from "node:vm";
import { build } from "esbuild";
import { describe, expect, it } from "vitest";
import * as runtime from "../../../runtime/src/index.ts";

const dist = join(import.meta.dirname, "../../../runtime/dist");

const oneExport = {
  name: "one-export",
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /^\w+$/ }, ({ path }) => ({ path, namespace: "export" }));
    onLoad({ filter: /./, namespace: "export" }, ({ path }) => ({
      contents: `export { ${path} } from "./index.js";`,
      resolveDir: dist,
    }));
  },
};

/** Each name gets a minified bundle of its own. One build makes them all, so that the runtime is parsed once. */
async function expectBundlesUnder(limit, names) {
  const options = { bundle: true, minify: true, format: "esm", write: false, outdir: dist, logLevel: "silent" };
  const { outputFiles } = await build({ ...options, entryPoints: names, plugins: [oneExport] });
  expect(outputFiles).toHaveLength(names.length);
  for (const { path, text } of outputFiles) expect(text.length, path).toBeLessThan(limit);
}

describe("the built runtime", () => {
  it("bundles any one fixed-width scalar helper in under 1 KB", async () => {
    const names = Object.keys(runtime).filter((name) => /^(?:read|write)\D+\d+(?:LE|BE)?$/.test(name));
    expect(names).toHaveLength(88);
    await expectBundlesUnder(1024, names);
  });

  it("bundles a helper for run-time widths in under 1.5 KB", async () => {
    const names = Object.keys(runtime).filter((name) => /^(?:read|write)(?:Big)?(?:Uint|Int)$/.test(name));
    expect(names).toHaveLength(8);
    await expectBundlesUnder(1536, names);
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
