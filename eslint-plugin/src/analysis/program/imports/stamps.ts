import { readFileSync, realpathSync, statSync } from "node:fs";
import { basename, dirname } from "node:path";
import { parse } from "jsonc-parser";

type UnsavedText = (path: string) => string | undefined;

// The server lints a project with that project's own copy of the plugin, which must see the same text.
const UNSAVED_TEXT = Symbol.for("eslint-plugin-endian.unsavedText");
const host = globalThis as { [UNSAVED_TEXT]?: UnsavedText };

/** Lets an editor's text take the place of what is on disk. */
export function supplyUnsavedText(textOf: UnsavedText | undefined): void {
  host[UNSAVED_TEXT] = textOf;
}

const MISSING = "missing";
const FOLDER = "folder";
const UNSAVED = "unsaved ";
const MAX_CONFIG_BYTES = 1024 * 1024;

/** Changes whenever a file does, or comes or goes. A pipe or a device counts as missing, since reading it may never end. */
export function stampOf(path: string): string {
  const unsaved = host[UNSAVED_TEXT]?.(path);
  if (unsaved !== undefined) return UNSAVED + unsaved;
  try {
    const stats = statSync(path, { throwIfNoEntry: false });
    if (stats?.isFile()) return [stats.size, stats.mtimeMs, stats.ctimeMs, stats.ino].join(" ");
    return stats?.isDirectory() ? FOLDER : MISSING;
  } catch {
    return MISSING;
  }
}

let stamps = new Map<string, string>();

/** From here on, each path is looked at once more. Until the next call, it is then taken not to change. */
export function lookAgain(): void {
  if (stamps.size > 0) stamps = new Map();
}

/** Differs after each `lookAgain`. */
export function currentLook(): object {
  return stamps;
}

function currentStamp(path: string): string {
  let stamp = stamps.get(path);
  if (stamp === undefined) stamps.set(path, (stamp = stampOf(path)));
  return stamp;
}

/** The paths that some result was worked out from, each as it was then. */
export class Inputs {
  readonly #stamps = new Map<string, string>();

  get paths(): Iterable<string> {
    return this.#stamps.keys();
  }

  get areUnchanged(): boolean {
    for (const [path, stamp] of this.#stamps) if (currentStamp(path) !== stamp) return false;
    return true;
  }

  kindOf(path: string): "file" | "folder" | undefined {
    const stamp = this.#note(path);
    if (stamp === MISSING) return undefined;
    return stamp === FOLDER ? "folder" : "file";
  }

  /** Undefined for a file that is missing, unreadable or larger than `maxBytes`. */
  read(path: string, maxBytes: number): string | undefined {
    const stamp = this.#note(path);
    if (stamp.startsWith(UNSAVED)) return stamp.length <= maxBytes ? stamp.slice(UNSAVED.length) : undefined;
    try {
      return parseInt(stamp) <= maxBytes ? readFileSync(path, "utf8") : undefined;
    } catch {
      return undefined;
    }
  }

  /** A package.json or tsconfig.json, with `configDir` for `${configDir}`. One that is missing or no object is empty. */
  readJson(path: string, configDir = ""): Record<string, unknown> {
    const text = this.read(path, MAX_CONFIG_BYTES) ?? "";
    return { ...(parse(text.replaceAll("${configDir}", () => JSON.stringify(configDir).slice(1, -1))) as object) };
  }

  #note(path: string): string {
    const stamp = currentStamp(path);
    this.#stamps.set(path, stamp);
    return stamp;
  }
}

/** With links followed. A file that is missing, or only in an editor so far, is where it says. */
export function realPathOf(path: string): string {
  try {
    return realpathSync(path);
  } catch {
    return path;
  }
}

/** Nearest first. The configs above an installed package do not apply to it, so `node_modules` ends the list. */
export function foldersUpFrom(folder: string, { leavesPackage = false } = {}): string[] {
  const parent = dirname(folder);
  if (basename(folder) === "node_modules") return leavesPackage ? foldersUpFrom(parent, { leavesPackage }) : [];
  return parent === folder ? [folder] : [folder, ...foldersUpFrom(parent, { leavesPackage })];
}
