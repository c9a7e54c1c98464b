import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { condaInstall } from "./conda.js";

const hostDirectory = fileURLToPath(new URL("../../.cache/vscode-host/", import.meta.url));
const codeServer = path.join(hostDirectory, "node_modules/code-server");
const nodeDirectory = path.join(hostDirectory, "node/bin");

/** code-server is VS Code served to a browser. It needs a newer Node than the project does, so it gets its own. */
const NODE_PACKAGE = "nodejs=24";
const manifest = JSON.stringify({
  private: true,
  dependencies: { "code-server": "4.139.1", "playwright-core": "1.66.1" },
});

export const vsCodeHost = {
  node: path.join(nodeDirectory, "node"),
  entry: path.join(codeServer, "out/node/entry.js"),
  playwright: path.join(hostDirectory, "node_modules/playwright-core/index.mjs"),
  vsix: path.join(hostDirectory, "endian.vsix"),
};

export function installVsCodeHost() {
  const stamp = path.join(hostDirectory, "installed.json");
  if (existsSync(stamp) && readFileSync(stamp, "utf8") === manifest) return;

  mkdirSync(hostDirectory, { recursive: true });
  writeFileSync(path.join(hostDirectory, "package.json"), manifest);
  if (!existsSync(vsCodeHost.node)) condaInstall(NODE_PACKAGE, path.dirname(nodeDirectory));
  npmInstall(hostDirectory);
  npmInstall(path.join(codeServer, "lib/vscode"));
  npmInstall(path.join(codeServer, "lib/vscode/extensions"));
  writeFileSync(stamp, manifest);
}

export function npmInstall(directory) {
  const flags = ["--ignore-scripts", "--omit=dev", "--no-audit", "--no-fund", "--loglevel=error"];
  execFileSync("npm", ["install", "--prefix", directory, ...flags], {
    cwd: directory,
    env: { ...process.env, PATH: `${nodeDirectory}${path.delimiter}${process.env.PATH}` },
    stdio: "inherit",
  });
}
