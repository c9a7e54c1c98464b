import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { delimiter, join } from "node:path";

const PLAYWRIGHT = "playwright-core@1.66.1";

const hostFolder = join(import.meta.dirname, "../../.cache", PLAYWRIGHT);

function findChromium() {
  const folders = (process.env.PATH ?? "").split(delimiter);
  const candidates = ["chromium", "chromium-browser"].flatMap((name) => folders.map((folder) => join(folder, name)));
  const found = candidates.find((path) => existsSync(path));
  if (!found) throw new Error("The browser suite needs chromium on the PATH: apt-get install chromium");
  return found;
}

function loadPlaywright() {
  const manifest = join(hostFolder, "package.json");
  // npm writes this file last, so an interrupted install is done again.
  if (!existsSync(join(hostFolder, "node_modules/.package-lock.json"))) {
    mkdirSync(hostFolder, { recursive: true });
    writeFileSync(manifest, '{ "private": true }\n');
    execFileSync("npm", ["install", "--ignore-scripts", "--no-audit", "--no-fund", PLAYWRIGHT], { cwd: hostFolder });
  }
  return createRequire(manifest)("playwright-core");
}

export function launchChromium() {
  const executablePath = findChromium();
  // The pages are all on the loopback address, so the browser has no need to resolve any name.
  const args = ["--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"];
  return loadPlaywright().chromium.launch({ executablePath, args });
}
