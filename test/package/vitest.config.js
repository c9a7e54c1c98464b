import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    root: import.meta.dirname,
    include: ["*.test.js"],
    globalSetup: "./pack.js",
    testTimeout: 600_000,
    hookTimeout: 600_000,
  },
});
