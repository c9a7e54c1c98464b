import { ResponseError } from "vscode-languageserver";
import type { ConfigFile } from "./config-file";
import type { Coverage, LoadFailure } from "./project";
import { ProjectProcess } from "./project-process";

/** A process is dear to keep and slow to start, and an editor closes one file just before it opens the next. */
const IDLE_MS = 60_000;
const LOAD_LIMIT_MS = 120_000;

export type Verdict = Coverage | LoadFailure | { broken: string };

interface Attempt {
  process: ProjectProcess;
  state: Promise<"loaded" | Verdict>;
  /** Undefined while it loads. */
  hasFailed?: boolean;
}

/** One version of one config file. It has a process for as long as open documents need one. */
export class LoadedConfig {
  readonly #users = new Set<string>();
  #attempt: Attempt | undefined;
  #idleTimer: NodeJS.Timeout | undefined;

  constructor(
    readonly file: ConfigFile,
    private readonly log: (line: string) => void,
  ) {}

  /** The process is the one that lints the file, where it is covered. */
  async verdictOn(uri: string, filePath: string): Promise<{ verdict: Verdict; process?: ProjectProcess }> {
    clearTimeout(this.#idleTimer);
    this.#users.add(uri);
    if (!this.#attempt || (this.#attempt.hasFailed === false && !this.#attempt.process.isRunning))
      this.#attempt = this.#start();
    const attempt = this.#attempt;
    const { process } = attempt;
    const state = await attempt.state;
    attempt.hasFailed = state !== "loaded";
    if (attempt !== this.#attempt) return { verdict: "unused" };
    if (state !== "loaded") return { verdict: state };
    try {
      return { verdict: await process.call("coverageOf", filePath), process };
    } catch (error) {
      return { verdict: this.#broken(error) };
    }
  }

  get isIdle(): boolean {
    return this.#users.size === 0;
  }

  release(uri: string): void {
    if (!this.#users.delete(uri)) return;
    const process = this.#attempt?.process;
    // A process that has ended has forgotten everything.
    process?.call("forget", uri).catch(() => undefined);
    if (this.isIdle) this.#idleTimer = setTimeout(() => process?.stop(), IDLE_MS).unref();
  }

  stop(): void {
    clearTimeout(this.#idleTimer);
    this.#attempt?.process.stop();
    // Having been stopped as it loaded says nothing of the config.
    if (!this.#attempt?.hasFailed) this.#attempt = undefined;
  }

  #start(): Attempt {
    this.log(`Loading ${this.file.path}`);
    const process = new ProjectProcess(this.file, this.log);
    return { process, state: this.#loadInto(process) };
  }

  async #loadInto(process: ProjectProcess): Promise<"loaded" | Verdict> {
    const limit = setTimeout(() => {
      process.stop(`It did not load within ${LOAD_LIMIT_MS / 1000} s.`);
    }, LOAD_LIMIT_MS);
    const state = await process.call("load", this.file).catch((error: unknown) => this.#broken(error));
    clearTimeout(limit);
    if (state !== "loaded") process.stop();
    return state;
  }

  #broken(error: unknown): { broken: string } {
    if (error instanceof ResponseError && typeof error.data === "string") this.log(error.data);
    const [reason = ""] = (error instanceof Error ? error.message : String(error)).split("\nRequire stack:");
    return { broken: reason.replace(/\s+/g, " ").trim() };
  }
}
