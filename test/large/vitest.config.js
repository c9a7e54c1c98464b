import { join } from "node:path";
import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    root: join(import.meta.dirname, "../.."),
    include: ["test/large/**/*.test.js"],
    globalSetup: ["test/support/build.js"],
    testTimeout: 600_000,
    hookTimeout: 600_000,
  },
});
