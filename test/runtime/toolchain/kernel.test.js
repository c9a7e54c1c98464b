import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, afterEach, describe, expect, it, vi } from "vitest";
import { assembleKernel } from "../../../runtime/build/kernel.mjs";
import { swapKernelBytes } from "../../../runtime/src/arrays/swap-kernel.ts";
import { noise, swapped } from "../support/arrays.js";
import { assertAllPassed, bundleTests, TESTS_THAT_SWAP } from "../support/standalone.js";

const scratch = mkdtempSync(join(tmpdir(), "endian-kernel-"));
afterAll(() => rmSync(scratch, { recursive: true }));
afterEach(() => vi.unstubAllGlobals());

async function freshRuntimeWith(Instance) {
  vi.stubGlobal("WebAssembly", { Module: WebAssembly.Module, Instance });
  vi.resetModules();
  const { byteSwapInPlace } = await import("../../../runtime/src/index.ts");
  return (size) => {
    const bytes = noise(size);
    // eslint-disable-next-line endian/no-host-order-view -- its elements are never read
    byteSwapInPlace(new Uint32Array(bytes.buffer));
    expect(swapped(noise(size), 4).equals(bytes)).toBe(true);
  };
}

describe("the swap kernel", () => {
  it("is what its text source assembles to", async () => {
    expect(swapKernelBytes).toEqual(await assembleKernel());
  });

  it("loads once, on the first large swap, and does the work", async () => {
    const { Instance } = WebAssembly;
    const chunks = [];
    const load = vi.fn(function (module) {
      const { memory, swap } = new Instance(module).exports;
      const countingSwap = (start, end, width) => {
        chunks.push(end - start);
        swap(start, end, width);
      };
      return { exports: { memory, swap: countingSwap } };
    });
    const checkSwap = await freshRuntimeWith(load);
    checkSwap(64);
    expect(load).not.toHaveBeenCalled();
    checkSwap(70_000);
    checkSwap(1024);
    expect(load).toHaveBeenCalledOnce();
    expect(chunks).toEqual([65536, 4464, 1024]);
  });

  it("is tried only once where it is refused", async () => {
    const refuse = vi.fn(function () {
      throw new EvalError("Refused by the content security policy");
    });
    const checkSwap = await freshRuntimeWith(refuse);
    checkSwap(20_000);
    checkSwap(20_000);
    expect(refuse).toHaveBeenCalledOnce();
  });

  it("is not needed: the array tests pass with neither WebAssembly nor eval", () => {
    const script = bundleTests(TESTS_THAT_SWAP, join(scratch, "tests.mjs"), "delete globalThis.WebAssembly;");
    const flags = ["--disallow-code-generation-from-strings"];
    assertAllPassed(execFileSync(process.execPath, [...flags, script], { encoding: "utf8" }));
  });
});
