import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/{runtime,eslint-plugin,language-server,vscode-extension,docs}/**/*.test.js"],
    chaiConfig: { truncateThreshold: 300 },
    testTimeout: 60_000,
    hookTimeout: 60_000,
  },
});
