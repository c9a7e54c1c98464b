import js from "@eslint/js";
import eslintPlugin from "eslint-plugin-eslint-plugin";
import { defineConfig, globalIgnores } from "eslint/config";
import globals from "globals";
import tseslint from "typescript-eslint";
import endian from "./dist/index.js";
import { importDirection } from "./scripts/import-direction.mjs";
import { valuesOnly } from "./scripts/values-only.mjs";

export default defineConfig(
  // The cases and the examples hold hazards on purpose.
  globalIgnores([
    "**/dist/",
    "**/.cache/",
    "test/cases/*/",
    "test/correct/",
    "test/eslint-plugin/analysis/layout-programs/",
    "test/language-server/decoders/",
    "examples/*.*",
  ]),
  js.configs.recommended,
  endian.configs.recommended,
  importDirection,
  valuesOnly,
  {
    languageOptions: { globals: globals.node },
    linterOptions: { reportUnusedDisableDirectives: "error" },
    rules: { eqeqeq: ["error", "smart"], "prefer-const": "error" },
  },
  {
    files: ["{eslint-plugin,language-server,vscode-extension,runner,runtime}/src/**/*.ts"],
    extends: [tseslint.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname } },
    rules: {
      "@typescript-eslint/consistent-type-imports": "error",
      "@typescript-eslint/restrict-template-expressions": ["error", { allowNumber: true }],
      // Node types are compared as strings, since the enum's package takes long to load.
      "@typescript-eslint/no-unsafe-enum-comparison": "off",
    },
  },
  {
    files: ["**/*.{ts,cts,mts}"],
    ignores: ["*/src/**"],
    extends: [tseslint.configs.strict],
  },
  {
    files: ["eslint-plugin/src/rules/**/*.ts"],
    extends: [eslintPlugin.configs["rules-recommended"]],
    // It cannot see the suggestions that the reporter attaches. ESLint itself throws if the flag is missing.
    rules: { "eslint-plugin/require-meta-has-suggestions": "off" },
  },
  {
    files: ["test/**/*.js"],
    extends: [eslintPlugin.configs["tests-recommended"]],
  },
);
