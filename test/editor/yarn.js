import { existsSync, mkdirSync, writeFileSync } from "node:fs";
import path from "node:path";
import { npmInstall } from "./vscode-host.js";

const folder = path.join(import.meta.dirname, "../../.cache/yarn");

/** The script of a Yarn that has Plug'n'Play, installed on first use. */
export function yarnScript() {
  const script = path.join(folder, "node_modules/@yarnpkg/cli-dist/bin/yarn.js");
  if (!existsSync(script)) {
    mkdirSync(folder, { recursive: true });
    const manifest = { private: true, dependencies: { "@yarnpkg/cli-dist": "4.12.0" } };
    writeFileSync(path.join(folder, "package.json"), JSON.stringify(manifest));
    npmInstall(folder);
  }
  return script;
}
