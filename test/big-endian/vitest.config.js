import { join } from "node:path";
import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    root: join(import.meta.dirname, "../.."),
    include: ["test/big-endian/**/*.test.js"],
    globalSetup: ["test/big-endian/setup.js"],
    testTimeout: 1_800_000,
    hookTimeout: 1_800_000,
  },
});
