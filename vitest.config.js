import { defineConfig } from "vitest/config";
import { SLOW_FILES } from "./test/large/slow-files.js";
import { sourcesAsBundle } from "./test/support/sources-as-bundle.js";

// `npm test` runs in the mode "quick".
export default defineConfig(async ({ mode }) => ({
  plugins: mode === "quick" ? [await sourcesAsBundle()] : [],
  test: {
    include: ["test/{runtime,eslint-plugin,language-server,runner,vscode-extension,docs}/**/*.test.js"],
    exclude: mode === "quick" ? SLOW_FILES : [],
    // Loading ESLint, TypeScript and the plugin takes longer than most test files do.
    isolate: false,
    maxWorkers: "100%",
    // Most of the code is only warm, so inlining costs the compiler more time than it saves. Most objects die young.
    execArgv: ["--no-turbo-inlining", "--min-semi-space-size=16", "--max-semi-space-size=32"],
    experimental: { fsModuleCache: true },
    chaiConfig: { truncateThreshold: 300 },
    testTimeout: 60_000,
    hookTimeout: 60_000,
  },
}));
