import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, readdirSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";

const cache = join(import.meta.dirname, "../../.cache");
const sysroot = join(cache, "s390x");
const nodeBinary = join(sysroot, "usr/bin/node");

function run(command, args, options) {
  const result = spawnSync(command, args, { encoding: "utf8", maxBuffer: 2 ** 28, timeout: 1_800_000, ...options });
  if (result.status === 0) return result.stdout;
  const cause = result.error?.message ?? `exit ${result.status ?? result.signal}`;
  throw new Error(`${[command, ...args].join(" ")} failed (${cause})\n${result.stdout ?? ""}${result.stderr ?? ""}`);
}

/** Downloads Debian's Node for s390x and all that it depends on. With a state of its own, apt changes nothing else. */
function downloadPackages(folder) {
  for (const part of ["lists", "archives"]) mkdirSync(join(folder, part, "partial"), { recursive: true });
  writeFileSync(join(folder, "status"), "");
  const options = [
    "APT::Architecture=s390x",
    "APT::Architectures=s390x",
    `Dir::State::Lists=${join(folder, "lists")}`,
    `Dir::State::status=${join(folder, "status")}`,
    `Dir::Cache=${folder}`,
    "Debug::NoLocking=true",
  ].flatMap((option) => ["-o", option]);
  run("apt-get", [...options, "update"]);
  run("apt-get", [...options, "install", "--yes", "--download-only", "--no-install-recommends", "nodejs"]);
  const archives = join(folder, "archives");
  return readdirSync(archives)
    .filter((name) => name.endsWith(".deb"))
    .map((name) => join(archives, name));
}

// Unpacking aside and renaming means that an interrupted or concurrent run never leaves half a host behind.
function fetchNode() {
  mkdirSync(cache, { recursive: true });
  const draft = mkdtempSync(`${sysroot}-`);
  try {
    for (const archive of downloadPackages(draft)) run("dpkg-deb", ["--extract", archive, join(draft, "root")]);
    renameSync(join(draft, "root"), sysroot);
  } catch (error) {
    if (!existsSync(nodeBinary)) throw error;
  } finally {
    rmSync(draft, { recursive: true, force: true });
  }
}

export function setUpBigEndianHost() {
  try {
    run("qemu-s390x", ["--version"]);
  } catch (cause) {
    throw new Error("The big-endian host needs Debian, and: apt-get install qemu-user", { cause });
  }
  if (!existsSync(nodeBinary)) fetchNode();
}

/** Returns the script's standard output, and throws if it fails. This Node cannot `require` an ES module. */
export function runOnBigEndian(scriptPath, args = [], nodeFlags = []) {
  setUpBigEndianHost();
  return run("qemu-s390x", ["-L", sysroot, nodeBinary, ...nodeFlags, scriptPath, ...args]);
}
