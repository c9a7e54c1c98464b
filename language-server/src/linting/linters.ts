import path from "node:path";
import type { TextDocument } from "vscode-languageserver-textdocument";
import { SUPPRESSIONS_FILE } from "../../../eslint-plugin/src/standalone/suppressions";
import type { Preset } from "../client";
import type { Setup } from "../protocol";
import type { Question } from "../questions";
import type { Trust } from "../trust/trust";
import type { Findings, Job, Query, Reply } from "./checker";
import { type ConfigFile, findConfigFile, foldersUpFrom, MANIFEST } from "./config-file";
import { filePathOf, scriptPathOf, softened } from "./defaults";
import { LintProcess } from "./lint-process";
import { type ConfigHost, LoadedConfig } from "./loaded-config";
import { ProcessPool } from "./process-pool";
import { describeSetup, type Standing, whyNoFixAll } from "./setup";
import { withoutSuppressed } from "./suppressions";

export interface Reporter {
  log: (message: string) => void;
  warnUser: (message: string) => void;
}

/** Lints any text as the content of one file, under the config that applies to that file. It never throws. */
export interface FileLinter {
  setup: Setup;
  hasRules: boolean;
  /** Looks at the disk. False once another config applies to the file, or another version of this one. */
  isCurrent(): boolean;
  lint(text: string, treeId?: number): Promise<Findings>;
  /** The text is that of the query's tree. It is parsed again if the document has moved to another process. */
  ask<Name extends Question>(query: Query<Name>, text: string): Promise<Reply<Name>>;
}

/** Where and how the texts of one document are linted. */
interface Plan {
  pool: ProcessPool;
  job: Omit<Job, "text">;
  /** Whether a config chose the severities. */
  isConfigured: boolean;
  keptFromFixAll: string | undefined;
}

/** Chooses for each document between its project's ESLint config and the defaults. */
export class Linters {
  readonly #configs = new Map<string, LoadedConfig>();
  readonly #configsToRetry = new Set<LoadedConfig>();
  readonly #warnings = new Set<string>();
  readonly #awaited = new Set<{ uri: string }>();
  readonly #host: ConfigHost;
  readonly #defaults: ProcessPool;

  constructor(
    private readonly preset: Preset,
    private readonly trust: Trust,
    private readonly reporter: Reporter,
  ) {
    const isAwaited = (uri: string) => [...this.#awaited].some((wait) => wait.uri === uri);
    this.#host = { log: reporter.log, isAwaited };
    this.#defaults = new ProcessPool({ start: () => new LintProcess(reporter.log), isAwaited });
  }

  /** Gives undefined if the document stops being wanted while its config loads. */
  async for(document: TextDocument, isWanted: () => boolean): Promise<FileLinter | undefined> {
    const { uri, languageId } = document;
    const filePath = filePathOf(uri);
    const scriptPath = scriptPathOf(languageId, filePath);
    const configFile = configFileOf(filePath);
    const distrust = configFile && this.trust.objectionTo(configFile.path);
    const config = configFile && !distrust ? this.#loaded(configFile) : undefined;
    const verdict = filePath ? await config?.verdictOn(uri, filePath) : undefined;
    if (!isWanted()) return undefined;
    if (config?.isOutdated()) return this.for(document, isWanted);

    const standing: Standing | undefined = distrust ? { distrust } : verdict;
    const projectPool = verdict === "covered" ? config?.pool : undefined;
    const preset = verdict === "left out" || !scriptPath ? undefined : this.preset;
    const hasRules = (projectPool ?? preset) !== undefined;
    const setup = describeSetup(hasRules ? this.preset : undefined, configFile?.path, standing);
    if (config && setup.isFaulty) {
      this.#configsToRetry.add(config);
      this.#warnOnce(setup.reason, config.file.stamp);
    }
    const plan: Plan = {
      pool: projectPool ?? this.#defaults,
      job: { uri, filePath, scriptPath, preset },
      isConfigured: projectPool !== undefined,
      keptFromFixAll: whyNoFixAll(configFile?.path, standing),
    };
    return {
      setup,
      hasRules,
      isCurrent: () => isSameVersion(configFileOf(filePath), configFile) && !config?.isOutdated(),
      lint: (text, treeId) => this.#lint(plan, text, treeId),
      ask: (query, text) => this.#ask(plan, query, text),
    };
  }

  /** For as long as the work lasts, the document goes before the others. */
  async awaited<Result>(uri: string, work: () => Promise<Result>): Promise<Result> {
    const wait = { uri };
    this.#awaited.add(wait);
    try {
      return await work();
    } finally {
      this.#awaited.delete(wait);
    }
  }

  /** A config may have failed for a reason that is in none of its files. */
  retryBrokenConfigs(): void {
    for (const config of this.#configsToRetry) config.stop();
    this.#configsToRetry.clear();
  }

  forget(uri: string): void {
    this.#defaults.forget(uri);
    const pools = [...this.#configs.values()].map(({ pool }) => pool);
    const idle = pools.filter(({ isIdle }) => isIdle);
    for (const pool of pools) pool.forget(uri);
    // Browsing a monorepo would otherwise leave a process behind in each package.
    if (pools.some((pool) => pool.isIdle && !idle.includes(pool))) for (const pool of idle) pool.rest();
  }

  stop(): void {
    this.#defaults.stop();
    for (const config of this.#configs.values()) config.stop();
  }

  #loaded(file: ConfigFile): LoadedConfig {
    const known = this.#configs.get(file.path);
    if (known && isSameVersion(known.file, file) && !known.isOutdated()) return known;
    known?.stop();
    if (known) this.#configsToRetry.delete(known);
    const config = new LoadedConfig(file, this.#host, known);
    this.#configs.set(file.path, config);
    return config;
  }

  #warnOnce(message: string, stamp = ""): void {
    if (this.#warnings.has(message + stamp)) return;
    this.#warnings.add(message + stamp);
    this.reporter.warnUser(message);
  }

  async #lint({ pool, job, isConfigured, keptFromFixAll }: Plan, text: string, treeId?: number): Promise<Findings> {
    try {
      const findings = await pool.run(job.uri, (process) => process.call("check", { ...job, text, treeId }));
      const shown = withoutSuppressed(findings.problems, job.filePath, (message) => {
        this.#warnOnce(message);
      });
      const problems = shown.map((problem) => ({ keptFromFixAll, ...(isConfigured ? problem : softened(problem)) }));
      return { ...findings, problems, dependencies: [...findings.dependencies, ...settingsAround(job.filePath)] };
    } catch (error) {
      return { problems: [], parses: false, dependencies: [], failure: String(error) };
    }
  }

  async #ask<Name extends Question>({ pool, job }: Plan, query: Query<Name>, text: string): Promise<Reply<Name>> {
    try {
      return await pool.run(job.uri, async (process) => {
        const reply = await process.call("ask", query);
        if (!reply.lacksTree) return reply;
        await process.call("check", { ...job, text, treeId: query.treeId });
        return process.call("ask", query);
      });
    } catch (error) {
      const { data: stack = String(error) } = error as { data?: string };
      this.reporter.log(`No ${query.question} for ${job.uri}: ${stack}`);
      return { dependencies: [] };
    }
  }
}

function configFileOf(filePath: string | undefined): ConfigFile | undefined {
  return filePath === undefined ? undefined : findConfigFile(path.dirname(filePath));
}

/** Where the files may be that say what is suppressed, and what a fix may import. */
function settingsAround(filePath: string | undefined): string[] {
  const folders = filePath === undefined ? [] : foldersUpFrom(path.dirname(filePath));
  return folders.flatMap((folder) => [SUPPRESSIONS_FILE, MANIFEST].map((name) => path.join(folder, name)));
}

function isSameVersion(a: ConfigFile | undefined, b: ConfigFile | undefined): boolean {
  return a?.path === b?.path && a?.stamp === b?.stamp;
}
