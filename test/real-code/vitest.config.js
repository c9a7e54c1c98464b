import { join } from "node:path";
import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    root: join(import.meta.dirname, "../.."),
    include: ["test/real-code/**/*.test.js"],
    globalSetup: ["test/real-code/setup.js"],
    testTimeout: 600_000,
    hookTimeout: 600_000,
  },
});
