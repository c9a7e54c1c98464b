import { execFileSync } from "node:child_process";

/** Installs a program from conda-forge into a folder of its own. */
export function condaInstall(name, prefix) {
  const flags = ["--quiet", "--yes", "--override-channels", "--channel", "conda-forge"];
  try {
    execFileSync("micromamba", ["create", ...flags, "--prefix", prefix, name]);
  } catch (cause) {
    throw new Error(`The editor tests need micromamba, to install ${name} from conda-forge.`, { cause });
  }
}
