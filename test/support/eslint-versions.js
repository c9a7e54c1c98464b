import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";

const cache = join(import.meta.dirname, "../../.cache");

/** The folder of another version of ESLint, installed on first use. As a dev dependency it would take over the `eslint` command. */
export function eslintFolder(version) {
  const host = join(cache, `eslint-${version}`);
  if (!existsSync(host)) {
    mkdirSync(cache, { recursive: true });
    const draft = mkdtempSync(`${host}-`);
    writeFileSync(join(draft, "package.json"), '{ "private": true }\n');
    execFileSync("npm", ["install", "--ignore-scripts", "--loglevel=error", `eslint@${version}`], { cwd: draft });
    if (existsSync(host)) rmSync(draft, { recursive: true });
    else renameSync(draft, host);
  }
  return join(host, "node_modules/eslint");
}
