import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { setUpBigEndianHost } from "./host.js";

export default function setup() {
  execFileSync(process.execPath, [join(import.meta.dirname, "../../scripts/build.mjs")], { stdio: "inherit" });
  setUpBigEndianHost();
}
