import { join } from "node:path";
import { defineConfig } from "vitest/config";
import { SLOW_FILES } from "./slow-files.js";

export default defineConfig({
  test: {
    root: join(import.meta.dirname, "../.."),
    include: ["test/large/**/*.test.js", ...SLOW_FILES],
    globalSetup: ["test/support/build.js"],
    testTimeout: 600_000,
    hookTimeout: 600_000,
  },
});
