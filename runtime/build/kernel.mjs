import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import process from "node:process";
import { format, resolveConfig } from "prettier";
import loadWabt from "wabt";

const stem = join(import.meta.dirname, "../src/arrays/swap-kernel");

export async function assembleKernel() {
  const wabt = await loadWabt();
  const parsed = wabt.parseWat(`${stem}.wat`, readFileSync(`${stem}.wat`, "utf8"), { simd: true });
  parsed.validate();
  return [...parsed.toBinary({}).buffer];
}

if (process.argv[1] === import.meta.filename) {
  const filepath = `${stem}.ts`;
  const source = `// Generated from swap-kernel.wat by \`node runtime/build/kernel.mjs\`.
    export const swapKernelBytes: readonly number[] = [${(await assembleKernel()).join()}];`;
  writeFileSync(filepath, await format(source, { ...(await resolveConfig(filepath)), filepath }));
}
