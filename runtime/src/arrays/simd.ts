import { swapKernelBytes } from "./swap-kernel.js";

interface KernelExports {
  memory: { buffer: ArrayBuffer };
  swap: (start: number, end: number, width: number) => void;
}

interface WebAssemblyApi {
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object) => { exports: KernelExports };
}

interface Kernel {
  chunk: Uint8Array;
  swap: KernelExports["swap"];
}

/** Small enough to stay in the second-level cache between the copy in, the swap and the copy out. */
const CHUNK_SIZE = 65536;

/**
 * Large buffers start just past a page boundary. Some CPUs copy several times slower between addresses that nearly
 * agree modulo the page size, so the chunk starts in mid-page.
 */
const CHUNK_START = 2048;

let kernel: Kernel | "unavailable" | undefined;

function loadKernel(): Kernel | "unavailable" {
  try {
    const { Instance, Module } = (globalThis as unknown as { WebAssembly: WebAssemblyApi }).WebAssembly;
    const { memory, swap } = new Instance(new Module(Uint8Array.from(swapKernelBytes))).exports;
    return { chunk: new Uint8Array(memory.buffer, CHUNK_START, CHUNK_SIZE), swap };
  } catch {
    // WebAssembly is missing, has no SIMD, or is forbidden by a content security policy.
    return "unavailable";
  }
}

/** Returns false, having done nothing, where WebAssembly cannot be used. */
export function copySwappedWithSimd(from: Uint8Array, to: Uint8Array, width: number): boolean {
  kernel ??= loadKernel();
  if (kernel === "unavailable") return false;
  const { chunk, swap } = kernel;
  const { buffer, byteOffset, length } = from;
  for (let at = 0; at < length; at += CHUNK_SIZE) {
    const size = Math.min(CHUNK_SIZE, length - at);
    chunk.set(new Uint8Array(buffer, byteOffset + at, size));
    swap(CHUNK_START, CHUNK_START + size, width);
    to.set(size === CHUNK_SIZE ? chunk : chunk.subarray(0, size), at);
  }
  return true;
}
