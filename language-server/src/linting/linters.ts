import path from "node:path";
import type { TextDocument } from "vscode-languageserver-textdocument";
import type { Client, Preset } from "../client";
import type { Setup } from "../protocol";
import type { Question } from "../questions";
import { Checker, type Findings, type Job, type Query, type Reply } from "./checker";
import { findConfigFile, type ConfigFile } from "./config-file";
import { filePathOf, lintWithDefaults, scriptPathOf, softened } from "./defaults";
import { LoadedConfig } from "./loaded-config";
import type { ProjectProcess } from "./project-process";
import { describeSetup } from "./setup";
import { withoutSuppressed } from "./suppressions";

export interface Reporter {
  log: (message: string) => void;
  warnUser: (message: string) => void;
}

/** Lints any text as the content of one file, under the config that applies to that file. It never throws. */
export interface FileLinter {
  setup: Setup;
  hasRules: boolean;
  /** False once the process that holds its trees has ended. */
  isAlive(): boolean;
  lint(text: string, treeId?: number): Promise<Findings>;
  ask<Name extends Question>(query: Query<Name>): Promise<Reply<Name>>;
}

interface Engine {
  /** Whether a config chose the severities. */
  isConfigured: boolean;
  check(job: Job): Promise<Findings>;
  ask(query: Query<Question>): Reply<Question> | Promise<Reply<Question>>;
}

const NO_FINDINGS: Findings = { problems: [], parses: false, dependencies: [] };

/** Chooses for each document between its project's ESLint config and the defaults. */
export class Linters {
  readonly #checker = new Checker();
  readonly #configs = new Map<string, LoadedConfig>();
  readonly #configsToRetry = new Set<LoadedConfig>();
  readonly #warnings = new Set<string>();

  constructor(
    private readonly client: Client,
    private readonly reporter: Reporter,
  ) {}

  async for(document: TextDocument): Promise<FileLinter> {
    const { uri, languageId } = document;
    const filePath = filePathOf(uri);
    const scriptPath = scriptPathOf(languageId, filePath);
    const configFile = filePath ? findConfigFile(path.dirname(filePath)) : undefined;
    const config = configFile && this.client.trusted ? this.#loaded(configFile) : undefined;
    const { verdict, process } = (filePath ? await config?.verdictOn(uri, filePath) : undefined) ?? {};
    // A config that changed meanwhile had its process stopped, and the verdict says only that.
    if (config && this.#configs.get(config.file.path) !== config) return this.for(document);

    const project = filePath && process && verdict === "covered" ? projectEngine(process, filePath) : undefined;
    const preset = verdict === "left out" || !scriptPath ? undefined : this.client.preset;
    const hasRules = (project ?? preset) !== undefined;
    const setup = describeSetup(this.client, hasRules, configFile?.path, verdict);
    if (config && setup.isFaulty) {
      this.#configsToRetry.add(config);
      this.#warnOnce(setup.reason, config.file.stamp);
    }
    const isAlive = () => !project || process?.isRunning === true;
    const engine = project ?? this.#defaults(preset);
    return { setup, hasRules, isAlive, ...this.#guarded(engine, uri, scriptPath) };
  }

  /** What a config lacked may have been installed since. */
  retryBrokenConfigs(): void {
    for (const config of this.#configsToRetry) this.#drop(config);
  }

  forget(uri: string): void {
    this.#checker.forget(uri);
    const configs = [...this.#configs.values()];
    const idle = configs.filter(({ isIdle }) => isIdle);
    for (const config of configs) config.release(uri);
    // Browsing a monorepo would otherwise leave a process behind in each package.
    if (configs.some((config) => config.isIdle && !idle.includes(config))) for (const config of idle) config.stop();
  }

  stop(): void {
    for (const config of this.#configs.values()) config.stop();
  }

  #loaded(file: ConfigFile): LoadedConfig {
    const known = this.#configs.get(file.path);
    if (known?.file.stamp === file.stamp) return known;
    if (known) this.#drop(known);
    const config = new LoadedConfig(file, this.reporter.log);
    this.#configs.set(file.path, config);
    return config;
  }

  #drop(config: LoadedConfig): void {
    config.stop();
    this.#configs.delete(config.file.path);
    this.#configsToRetry.delete(config);
  }

  #warnOnce(message: string, stamp = ""): void {
    if (this.#warnings.has(message + stamp)) return;
    this.#warnings.add(message + stamp);
    this.reporter.warnUser(message);
  }

  #defaults(preset: Preset | undefined): Engine {
    return {
      isConfigured: false,
      check: async (job) => {
        const { text, scriptPath } = job;
        if (!scriptPath) return NO_FINDINGS;
        return this.#checker.check(job, () => lintWithDefaults(text, scriptPath, preset), true);
      },
      ask: (query) => this.#checker.ask(query),
    };
  }

  #guarded(engine: Engine, uri: string, scriptPath: string | undefined): Pick<FileLinter, "lint" | "ask"> {
    return {
      lint: async (text, treeId) => {
        try {
          const findings = await engine.check({ uri, text, scriptPath, treeId });
          const problems = withoutSuppressed(findings.problems, filePathOf(uri), (message) => {
            this.#warnOnce(message);
          });
          return { ...findings, problems: engine.isConfigured ? problems : problems.map(softened) };
        } catch (error) {
          return { ...NO_FINDINGS, failure: String(error) };
        }
      },
      ask: async <Name extends Question>(query: Query<Name>) => {
        try {
          return await engine.ask(query);
        } catch (error) {
          this.reporter.log(
            `No ${query.question} for ${uri}: ${(error instanceof Error && error.stack) || String(error)}`,
          );
          return { dependencies: [] };
        }
      },
    };
  }
}

function projectEngine(process: ProjectProcess, filePath: string): Engine {
  return {
    isConfigured: true,
    check: (job) => process.call("check", { ...job, filePath }),
    ask: (query) => process.call("ask", query),
  };
}
