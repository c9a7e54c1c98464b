import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { BUGS, folderOf, LAYOUTS, PACKAGES } from "./packages.js";

export default function setup() {
  execFileSync(process.execPath, [
    join(import.meta.dirname, "../../scripts/build.mjs"),
    "plugin",
    "runtime",
    "parser",
    "layout",
    "runner",
  ]);
  for (const { spec } of [...PACKAGES, ...BUGS, ...LAYOUTS]) folderOf(spec);
}
