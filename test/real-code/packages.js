import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, renameSync, rmSync, statSync } from "node:fs";
import { basename, join, relative } from "node:path";

const cache = join(import.meta.dirname, "../../.cache/real-code");

export const readData = (name) => JSON.parse(readFileSync(join(import.meta.dirname, name), "utf8"));

export const PACKAGES = readData("packages.json").packages;
export const BUGS = readData("bugs.json").bugs;
export const LAYOUTS = readData("layouts.json").places;

/** The folder of a published package, which is fetched on first use. */
export function folderOf(spec) {
  const folder = join(cache, spec.replace(/^@/, "").replace(/[@/]/g, "-"));
  if (existsSync(folder)) return folder;
  mkdirSync(cache, { recursive: true });
  const download = mkdtempSync(join(cache, "download-"));
  const tarball = execFileSync("npm", ["pack", spec, "--silent"], { cwd: download, encoding: "utf8" }).trim();
  execFileSync("tar", ["xzf", tarball], { cwd: download, stdio: "pipe" });
  const [unpacked] = readdirSync(download).filter((name) => name !== tarball);
  // Another test may have fetched it in the meantime.
  if (!existsSync(folder)) renameSync(join(download, unpacked), folder);
  rmSync(download, { recursive: true });
  return folder;
}

function filesIn(path) {
  if (statSync(path).isDirectory())
    return readdirSync(path)
      .toSorted()
      .flatMap((name) => filesIn(join(path, name)));
  return /\.[cm]?[jt]s$/.test(path) && !/\.d\.[cm]?ts$/.test(path) ? [path] : [];
}

/** Each file that is linted in a package, with its path inside it. */
export function sourcesOf({ spec, sources, ignore = [] }) {
  const folder = folderOf(spec);
  return sources
    .flatMap((source) => filesIn(join(folder, source)))
    .filter((file) => !ignore.includes(basename(file)))
    .map((file) => ({ spec, file, path: relative(folder, file), code: readFileSync(file, "utf8") }));
}
