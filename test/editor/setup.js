import { execFileSync } from "node:child_process";
import { installVsCodeHost, vsCodeHost } from "./vscode-host.js";

export default function setup() {
  installVsCodeHost();
  execFileSync(process.execPath, ["scripts/build.mjs"], { stdio: "inherit" });
  execFileSync(process.execPath, ["vscode-extension/package.mjs", vsCodeHost.vsix], { stdio: "pipe" });
}
