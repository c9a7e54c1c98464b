import { execFileSync, spawnSync } from "node:child_process";
import { chmodSync } from "node:fs";

const IN_NEW_NAMESPACE = ["unshare", "-n", "sh", "-c", 'ip link set lo up && exec "$@"', "sh"];

/** It takes root. Elsewhere, only the editor's settings and the browser's flags keep them off the network. */
const canIsolate = spawnSync(IN_NEW_NAMESPACE[0], [...IN_NEW_NAMESPACE.slice(1), "true"]).status === 0;

/** A command line that runs with only a loopback interface, where that is allowed. */
export function offline(commandLine) {
  return canIsolate ? [...IN_NEW_NAMESPACE, ...commandLine] : commandLine;
}

/** An executable that runs Chromium on the same network as a process that was started `offline`. */
export function chromiumBeside(pid, folder) {
  const chromium = execFileSync("which", ["chromium"], { encoding: "utf8" }).trim();
  if (!canIsolate) return chromium;
  folder.write("chromium", `#!/bin/sh\nexec nsenter -t ${pid} -n "${chromium}" "$@"\n`);
  chmodSync(folder.path("chromium"), 0o755);
  return folder.path("chromium");
}
