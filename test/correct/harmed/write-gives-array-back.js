// FileHandle.write hands its array back.
import { open } from "node:fs/promises";
export async function save(path) {
  const file = await open(path, "w");
  const samples = Float32Array.of(1, 2);
  const { buffer } = await file.write(samples);
  return buffer[1];
}
