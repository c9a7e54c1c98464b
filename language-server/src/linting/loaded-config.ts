import path from "node:path";
import { ResponseError } from "vscode-languageserver";
import type { ConfigFile } from "./config-file";
import { DiskStamps, wasWrittenSince } from "./disk-stamps";
import { signsOfInstall } from "./installs";
import { LintProcess } from "./lint-process";
import { ProcessPool } from "./process-pool";
import type { Coverage } from "./project";

const LOAD_LIMIT_MS = 120_000;
/** A config that touches its own inputs would otherwise load for ever. */
const MAX_UNSETTLED_LOADS = 2;

export type Verdict = Coverage | { broken: string };

export interface ConfigHost {
  log: (line: string) => void;
  isAwaited: (uri: string) => boolean;
}

/** One version of one config: its file, all that it imports or reads, and the packages around it. */
export class LoadedConfig {
  readonly pool: ProcessPool;
  readonly #inputs = new DiskStamps();
  readonly #coverages = new Map<string, Coverage>();
  /** How many loads in a row before this one had an input change under them. */
  readonly #unsettledLoads: number;
  /** They stand in for its own where its process dies before it can name them. */
  readonly #previousInputs: string[];
  #wasUnsettled = false;
  #hasLoaded = false;
  #failure: Verdict | undefined;
  #isOutdated = false;
  #wasJustCompared = false;

  constructor(
    readonly file: ConfigFile,
    private readonly host: ConfigHost,
    previous?: LoadedConfig,
  ) {
    this.#unsettledLoads = previous && previous.#wasUnsettled ? previous.#unsettledLoads + 1 : 0;
    this.#previousInputs = previous ? previous.#inputs.paths : [];
    this.pool = new ProcessPool({
      start: () => new LintProcess(host.log, file.home),
      prepare: (process) => this.#loadInto(process),
      isAwaited: host.isAwaited,
    });
  }

  async verdictOn(uri: string, filePath: string): Promise<Verdict> {
    const known = this.#failure ?? this.#coverages.get(filePath);
    if (known) return known;
    try {
      const coverage = await this.pool.run(uri, (process) =>
        process.call("coverageOf", filePath).finally(() => this.#noteInputsOf(process)),
      );
      this.#coverages.set(filePath, coverage);
      return coverage;
    } catch (error) {
      return this.#failure ?? this.#broken(error);
    }
  }

  /** Looks at the disk, once for all who ask in one turn. */
  isOutdated(): boolean {
    if (this.#isOutdated || this.#wasJustCompared) return this.#isOutdated;
    this.#wasJustCompared = true;
    setImmediate(() => (this.#wasJustCompared = false));
    this.#isOutdated = this.#inputs.haveChanged();
    return this.#isOutdated;
  }

  stop(): void {
    this.#isOutdated = true;
    this.pool.stop();
  }

  async #loadInto(process: LintProcess): Promise<void> {
    this.host.log(`Loading ${this.file.path}`);
    const startTime = Date.now();
    const limit = setTimeout(() => {
      process.stop(`It did not load within ${LOAD_LIMIT_MS / 1000} s.`);
    }, LOAD_LIMIT_MS);
    try {
      await process.call("load", this.file);
      this.#hasLoaded = true;
    } catch (error) {
      if (!this.#hasLoaded) this.#failure = this.#broken(error);
      throw error;
    } finally {
      clearTimeout(limit);
      const installs = signsOfInstall(path.dirname(this.file.path));
      this.#inputs.add(installs);
      const inputs = [...installs, ...(await this.#noteInputsOf(process))];
      this.#wasUnsettled = inputs.some((input) => wasWrittenSince(input, startTime));
      if (this.#wasUnsettled && this.#unsettledLoads < MAX_UNSETTLED_LOADS) this.#isOutdated = true;
    }
  }

  async #noteInputsOf(process: LintProcess): Promise<string[]> {
    const paths = await process.call("takeInputs").catch(() => this.#previousInputs);
    this.#inputs.add(paths);
    return paths;
  }

  #broken(error: unknown): Verdict {
    if (error instanceof ResponseError && typeof error.data === "string") this.host.log(error.data);
    const [reason = ""] = (error instanceof Error ? error.message : String(error)).split("\nRequire stack:");
    return { broken: reason.replace(/\s+/g, " ").trim() };
  }
}
