import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readFileSync, realpathSync, statSync } from "node:fs";
import path from "node:path";
import { realPathOf } from "../analysis/program/imports/host";
import { copiesFor } from "../fixes/vendored-file";
import { writeAtomically } from "../standalone/write";
import { causeOf, UsageError } from "./errors";
import type { SourceFile } from "./files/find-files";
import { directoriesUpFrom, relativePath } from "./files/paths";
import type { LintResult } from "./lint";
import type { LintSettings } from "./options";

type Entries = Map<string, LintResult & { fingerprint: string }>;

const HEADER = "endian-lint cache\n";

function hash(...parts: (string | Buffer)[]): string {
  const digest = createHash("sha256");
  for (const part of parts) digest.update(`${part.length}:`).update(part);
  return digest.digest("base64");
}

function readEntries(file: string): Entries {
  if (!existsSync(file)) return new Map();
  if (!statSync(file).isFile()) throw new UsageError(`The cache location ${file} must be a file.`);
  const text = readFileSync(file, "utf8");
  if (text !== "" && !text.startsWith(HEADER)) {
    throw new UsageError(`${file} is not an endian-lint cache. Remove it, or choose another --cache-location.`);
  }
  const [checksum, body = ""] = text.slice(HEADER.length).split("\n");
  return new Map(checksum === hash(body) ? (JSON.parse(body) as Entries) : []);
}

/** For a directory or a missing file, which of the two it is. A pipe is not read, since that may never end. */
function contentsOf(file: string): Buffer | string {
  try {
    const stats = statSync(file);
    return stats.isFile() ? readFileSync(file) : String(stats.isDirectory());
  } catch (error) {
    return causeOf(error);
  }
}

/** The files that decide what a file's fixes import, and how. */
function projectFilesOf(file: string): string[] {
  const configs = directoriesUpFrom(path.dirname(file)).flatMap((directory) =>
    ["package.json", "tsconfig.json", "jsconfig.json"].map((name) => path.join(directory, name)),
  );
  return [...configs.filter((config) => existsSync(config)), ...copiesFor(file).map(({ copy }) => copy.path)];
}

/** Goes by contents and relative paths, so it stays valid in a fresh checkout. */
export class ResultCache {
  readonly #file: string;
  readonly #entries: Entries;
  readonly #setUp: string;
  readonly #projectFilesByDirectory = new Map<string, string[]>();
  readonly #hashByPath = new Map<string, string>();

  constructor(file: string, { preset, extraRules, runtime, showEdits }: LintSettings, eslintVersion: string) {
    this.#file = existsSync(file) ? realpathSync(file) : path.resolve(file);
    try {
      this.#entries = readEntries(this.#file);
    } catch (error) {
      throw error instanceof UsageError
        ? error
        : new UsageError(`Could not read the cache ${file}: ${causeOf(error)}.`);
    }
    // Installs from a git URL differ without a change of version, so the program's own text stands for it.
    this.#setUp = hash(
      readFileSync(import.meta.filename),
      eslintVersion,
      JSON.stringify({ preset, extraRules, runtime, showEdits }),
    );
  }

  get(file: SourceFile, bytes: Buffer): LintResult | undefined {
    const entry = this.#entries.get(relativePath(process.cwd(), file.realPath));
    // An entry from another version may have any shape.
    const dependencies = (entry as Partial<LintResult> | undefined)?.dependencies;
    return dependencies && entry?.fingerprint === this.#fingerprint(file, bytes, dependencies) ? entry : undefined;
  }

  set(file: SourceFile, bytes: Buffer, { messages, disabled, dependencies: absolute }: LintResult): void {
    // A fix may have rewritten it since another file imported it.
    this.#hashByPath.delete(file.realPath);
    const dependencies = absolute.map((dependency) => relativePath(process.cwd(), dependency));
    const fingerprint = this.#fingerprint(file, bytes, dependencies);
    this.#entries.set(relativePath(process.cwd(), file.realPath), { fingerprint, messages, disabled, dependencies });
  }

  save(): void {
    const body = JSON.stringify([...this.#entries].filter(([file]) => existsSync(file)));
    mkdirSync(path.dirname(this.#file), { recursive: true });
    writeAtomically(this.#file, `${HEADER}${hash(body)}\n${body}\n`);
  }

  #fingerprint(file: SourceFile, bytes: Buffer, dependencies: string[]): string {
    const directory = path.dirname(file.realPath);
    const projectFiles = this.#projectFilesByDirectory.get(directory) ?? projectFilesOf(file.realPath);
    this.#projectFilesByDirectory.set(directory, projectFiles);
    const others = [...projectFiles, ...dependencies].map((other) => this.#hashOf(path.resolve(other)));
    return hash(this.#setUp, others.join(), bytes);
  }

  #hashOf(file: string): string {
    // The same text imports other files once a link leads to it elsewhere.
    const known = this.#hashByPath.get(file) ?? hash(relativePath(process.cwd(), realPathOf(file)), contentsOf(file));
    this.#hashByPath.set(file, known);
    return known;
  }
}
