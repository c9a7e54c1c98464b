import { readdirSync } from "node:fs";
import path from "node:path";
import { foldersUpFrom } from "./config-file";

/** What npm, pnpm and Yarn write at the end of an install. */
const RECORDS = [
  "node_modules/.package-lock.json",
  "node_modules/.modules.yaml",
  "node_modules/.yarn-integrity",
  "node_modules/.yarn-state.yml",
  ".pnp.cjs",
  ".pnp.js",
];

/** Paths of which one changes when a package comes within reach of a folder, or goes, or is linked elsewhere. */
export function signsOfInstall(folder: string): string[] {
  return foldersUpFrom(folder).flatMap((each) => {
    const packages = path.join(each, "node_modules");
    const listings = ["", ...scopesIn(packages)].map((scope) => path.join(packages, scope, path.sep));
    return [...listings, ...RECORDS.map((record) => path.join(each, record))];
  });
}

function scopesIn(packages: string): string[] {
  try {
    return readdirSync(packages).filter((name) => name.startsWith("@"));
  } catch {
    return [];
  }
}
