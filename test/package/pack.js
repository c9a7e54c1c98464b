import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { run } from "./shell.js";

const repository = path.resolve(import.meta.dirname, "../..");

/** A repository with the working tree as its only commit: nothing built, and nothing that git ignores. */
async function commitWorkingTree(clone) {
  const files = await run(repository, "git", "ls-files", "-z", "--cached", "--others", "--exclude-standard");
  for (const file of files.split("\0")) {
    if (file && fs.existsSync(path.join(repository, file)))
      fs.cpSync(path.join(repository, file), path.join(clone, file));
  }
  await run(clone, "git", "init", "--quiet");
  await run(clone, "git", "add", "--all");
  const author = ["-c", "user.name=Test", "-c", "user.email=test@example.com", "-c", "commit.gpgSign=false"];
  await run(clone, "git", ...author, "commit", "--quiet", "--message", "Working tree");
}

async function pack(folder, destination) {
  const output = await run(folder, "npm", "pack", "--pack-destination", destination);
  return path.join(destination, output.trim().split("\n").at(-1));
}

export default async function setup({ provide }) {
  const scratch = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "endian-package-")));
  const remove = () => fs.rmSync(scratch, { recursive: true });
  try {
    const clone = path.join(scratch, "clone");
    await commitWorkingTree(clone);
    fs.symlinkSync(path.join(repository, "node_modules"), path.join(clone, "node_modules"), "junction");
    provide("scratch", scratch);
    provide("gitUrl", `git+${pathToFileURL(clone).href}`);
    provide("pluginTarball", await pack(clone, scratch));
    provide("runtimeTarball", await pack(path.join(clone, "runtime"), scratch));
  } catch (error) {
    remove();
    throw error;
  }
  return remove;
}
