import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, mkdtempSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";

const cache = join(import.meta.dirname, "../../../.cache/parsers");

/** A project that has published packages and their dependencies installed. It is made on first use. */
export function installed(name, specs) {
  const folder = join(cache, `${name}-${createHash("sha256").update(specs.join()).digest("hex").slice(0, 8)}`);
  if (existsSync(folder)) return folder;
  mkdirSync(cache, { recursive: true });
  const draft = mkdtempSync(join(cache, "download-"));
  writeFileSync(join(draft, "package.json"), '{ "private": true }');
  execFileSync("npm", ["install", "--ignore-scripts", "--no-audit", "--no-fund", ...specs], {
    cwd: draft,
    stdio: "pipe",
  });
  renameSync(draft, folder);
  return folder;
}
