import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/{runtime,eslint-plugin,language-server,runner,vscode-extension,docs}/**/*.test.js"],
    // Loading ESLint, TypeScript and the plugin takes longer than most test files do.
    isolate: false,
    maxWorkers: "100%",
    experimental: { fsModuleCache: true },
    chaiConfig: { truncateThreshold: 300 },
    testTimeout: 60_000,
    hookTimeout: 60_000,
  },
});
