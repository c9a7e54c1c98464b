import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import os from "node:os";
import path from "node:path";
import { directoriesUpFrom } from "./paths";

export function isRepositoryRoot(directory: string): boolean {
  return existsSync(path.join(directory, ".git"));
}

export function repositoryRootAbove(directory: string): string | undefined {
  return directoriesUpFrom(directory).find(isRepositoryRoot);
}

/** What git knows of a work tree, beyond its .gitignore files. Without git, nothing counts as tracked. */
export class Repository {
  #tracked: Set<string> | undefined;

  constructor(readonly root: string) {}

  /** The files of patterns that apply to the whole tree, strongest first. */
  excludeFiles(): string[] {
    const local = this.#git("rev-parse", "--git-path", "info/exclude")?.trimEnd() ?? ".git/info/exclude";
    const configHome = process.env.XDG_CONFIG_HOME || path.join(os.homedir(), ".config");
    const personal =
      this.#git("config", "--path", "core.excludesFile")?.trimEnd() ?? path.join(configHome, "git/ignore");
    return [local, personal].map((file) => path.resolve(this.root, file));
  }

  ignoresCase(): boolean {
    return this.#git("config", "--bool", "core.ignoreCase")?.trimEnd() === "true";
  }

  /** Whether git tracks a file, or anything in a directory. */
  tracks(entry: string): boolean {
    this.#tracked ??= this.#listTracked();
    return this.#tracked.has(entry);
  }

  #listTracked(): Set<string> {
    const tracked = new Set<string>();
    for (const name of this.#git("ls-files", "-z")?.split("\0") ?? []) {
      let entry = path.join(this.root, name);
      for (; entry !== this.root && !tracked.has(entry); entry = path.dirname(entry)) tracked.add(entry);
    }
    return tracked;
  }

  #git(...args: string[]): string | undefined {
    // A commit hook's variables would point git at another repository.
    const env = { ...process.env, GIT_DIR: undefined, GIT_WORK_TREE: undefined, GIT_INDEX_FILE: undefined };
    // The monitor is a command that the repository's own config names.
    const { status, stdout } = spawnSync("git", ["-C", this.root, "-c", "core.fsmonitor=false", ...args], {
      // Windows would run a git.exe that it found in the working directory.
      cwd: path.dirname(process.execPath),
      env,
      encoding: "utf8",
      maxBuffer: Infinity,
    });
    return status === 0 ? stdout : undefined;
  }
}
