import { cpSync, mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import typescriptParser from "@typescript-eslint/parser";
import { Linter } from "eslint";
import plugin from "../../dist/index.js";
import { folderOf, PACKAGES, sourcesOf } from "./packages.js";

export const RUNTIME = join(import.meta.dirname, "../../runtime/dist/index.cjs");
export const EVERY_RULE = Object.fromEntries(Object.keys(plugin.rules).map((name) => [`endian/${name}`, "error"]));

const linter = new Linter({ cwd: "/" });

export function configWith(rules, endian = plugin, runtime = RUNTIME) {
  return [
    {
      files: ["**/*.{js,mjs,cjs,ts,mts,cts}"],
      plugins: { endian },
      rules,
      settings: { endian: { runtime } },
      // The packages' own comments name rules of plugins that are not loaded here.
      linterOptions: { noInlineConfig: true, reportUnusedDisableDirectives: "off" },
    },
    { files: ["**/*.{ts,mts,cts}"], languageOptions: { parser: typescriptParser } },
  ];
}

/** Our reports, and any parsing error. */
export function lintSource({ code, file }, rules = EVERY_RULE, endian = plugin) {
  return linter.verify(code, configWith(rules, endian), file).filter(({ ruleId, fatal }) => ruleId ?? fatal);
}

export function fixSource({ code, file }, runtime = RUNTIME) {
  return linter.verifyAndFix(code, configWith(EVERY_RULE, plugin, runtime), file).output;
}

/** Copies a package into a new folder, fixes it there, and says how many files changed. */
export function writeFixedCopy(spec, folder, { entry = PACKAGES.find((each) => each.spec === spec), runtime } = {}) {
  mkdirSync(folder, { recursive: true });
  cpSync(folderOf(spec), folder, { recursive: true });
  const changed = sourcesOf(entry).filter((source) => {
    const output = fixSource(source, runtime);
    writeFileSync(join(folder, source.path), output);
    return output !== source.code;
  });
  return changed.length;
}
