import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readFileSync, realpathSync, statSync } from "node:fs";
import path from "node:path";
import { causeOf, UsageError } from "./errors";
import type { SourceFile } from "./files/find-files";
import { directoriesUpFrom, relativePath } from "./files/paths";
import { writeAtomically } from "./files/write";
import type { LintSettings } from "./options";
import type { Message } from "./report";

type Entries = Map<string, { fingerprint: string; messages: Message[] }>;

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

function manifestIn(directory: string): Buffer | string {
  try {
    return readFileSync(path.join(directory, "package.json"));
  } catch {
    return "";
  }
}

/** Goes by contents and relative paths, so it stays valid in a fresh checkout. */
export class ResultCache {
  readonly #file: string;
  readonly #entries: Entries;
  readonly #setUp: string;
  readonly #manifestsByDirectory = new Map<string, string>();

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

  get(file: SourceFile, bytes: Buffer): Message[] | undefined {
    const entry = this.#entries.get(relativePath(process.cwd(), file.realPath));
    return entry?.fingerprint === this.#fingerprint(file, bytes) ? entry.messages : undefined;
  }

  set(file: SourceFile, bytes: Buffer, messages: Message[]): void {
    const fingerprint = this.#fingerprint(file, bytes);
    this.#entries.set(relativePath(process.cwd(), file.realPath), { fingerprint, messages });
  }

  save(): void {
    const body = JSON.stringify([...this.#entries].filter(([file]) => existsSync(file)));
    mkdirSync(path.dirname(this.#file), { recursive: true });
    writeAtomically(this.#file, `${HEADER}${hash(body)}\n${body}\n`);
  }

  // The package.json files above a file decide what its fixes import, and how.
  #fingerprint(file: SourceFile, bytes: Buffer): string {
    const directory = path.dirname(file.realPath);
    let manifests = this.#manifestsByDirectory.get(directory);
    if (manifests === undefined) {
      manifests = hash(...directoriesUpFrom(directory).map(manifestIn).filter(Boolean));
      this.#manifestsByDirectory.set(directory, manifests);
    }
    return hash(this.#setUp, manifests, bytes);
  }
}
