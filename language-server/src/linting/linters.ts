import path from "node:path";
import type { Linter, SourceCode } from "eslint";
import type { TextDocument } from "vscode-languageserver-textdocument";
import type { Client } from "../client";
import { bomLength } from "../spans";
import { findConfigFile, type ConfigFile } from "./config-file";
import { filePathOf, isDefaultRule, lintWithDefaults, scriptPathOf } from "./defaults";
import { problemsFrom, type Problem } from "./problems";
import { Project } from "./project";

export interface Reporter {
  log(message: string): void;
  warnUser(message: string): void;
}

/** Lints any text as the content of one file, under the config that applies to that file. It never throws. */
export interface FileLinter {
  hasRules: boolean;
  lint(text: string): Promise<{ problems: Problem[]; sourceCode: () => SourceCode | undefined }>;
}

interface Run {
  messages: Linter.LintMessage[];
  sourceCode?: SourceCode;
}

interface Rules {
  run(text: string): Run | Promise<Run>;
  owns(ruleId: string | null): boolean;
  usesBundledParser: boolean;
}

interface LoadedConfig {
  stamp: string;
  project: Promise<Project | undefined>;
  /** What the user has been told is wrong with it. */
  failures: Set<string>;
  shouldRetry?: boolean;
}

/** Chooses for each document between its project's ESLint config and the defaults. */
export class Linters {
  readonly #client: Client;
  readonly #reporter: Reporter;
  readonly #configs = new Map<string, LoadedConfig>();

  constructor(client: Client, reporter: Reporter) {
    this.#client = client;
    this.#reporter = reporter;
  }

  async for(document: TextDocument): Promise<FileLinter> {
    const scriptPath = scriptPathOf(document);
    const rules = await this.#rulesFor(filePathOf(document), scriptPath);
    const { uri } = document;
    return {
      hasRules: rules !== undefined,
      lint: async (text) => {
        const { messages, sourceCode } = await this.#run(rules, text, uri);
        const reports = messages.filter(({ ruleId }) => rules?.owns(ruleId));
        // A processor may have parsed only a block of the file, and an ignored file still gets hovers.
        let parsed = sourceCode?.text.length === text.length - bomLength(text) ? sourceCode : undefined;
        let canParse = !rules?.usesBundledParser;
        return {
          problems: problemsFrom(reports, text),
          sourceCode: () => {
            if (!parsed && canParse && scriptPath) parsed = lintWithDefaults(text, scriptPath).sourceCode;
            canParse = false;
            return parsed;
          },
        };
      },
    };
  }

  /** What a config lacked may have been installed since. */
  retryBrokenConfigs(): void {
    for (const config of this.#configs.values()) config.shouldRetry = config.failures.size > 0;
  }

  async #run(rules: Rules | undefined, text: string, uri: string): Promise<Run> {
    try {
      const run = (await rules?.run(text)) ?? { messages: [] };
      const syntaxError = run.messages.find(({ fatal }) => fatal);
      if (syntaxError && !rules?.usesBundledParser) this.#reporter.log(`${uri}: ${syntaxError.message}`);
      return run;
    } catch (error) {
      this.#reporter.log(`Could not check ${uri}: ${error instanceof Error ? error.stack : String(error)}`);
      return { messages: [] };
    }
  }

  async #rulesFor(filePath: string | undefined, scriptPath: string | undefined): Promise<Rules | undefined> {
    const configFile = filePath && this.#client.trusted ? findConfigFile(path.dirname(filePath)) : undefined;
    if (filePath && configFile) {
      const config = this.#load(configFile);
      try {
        const project = await config.project;
        if (project) return (await project.covers(filePath)) ? projectRules(project, filePath) : undefined;
      } catch (error) {
        this.#reportBroken(configFile, config, error);
      }
    }
    if (scriptPath === undefined) return undefined;
    const { preset } = this.#client;
    return { run: (text) => lintWithDefaults(text, scriptPath, preset), owns: isDefaultRule, usesBundledParser: true };
  }

  #load({ path: file, stamp }: ConfigFile): LoadedConfig {
    const known = this.#configs.get(file);
    if (known?.stamp === stamp && !known.shouldRetry) return known;
    this.#reporter.log(`Loading ${file}`);
    const failures = known?.stamp === stamp ? known.failures : new Set<string>();
    const config = { stamp, project: Project.load(file), failures };
    this.#configs.set(file, config);
    return config;
  }

  #reportBroken(file: ConfigFile, config: LoadedConfig, error: unknown): void {
    const reason = (error instanceof Error ? error.message : String(error)).split("\nRequire stack:")[0] ?? "";
    if (config.failures.has(reason)) return;
    config.failures.add(reason);
    const summary = reason.replace(/\s+/g, " ").trim();
    this.#reporter.warnUser(`Endian is using its ${this.#client.preset} rules, as ${file.path} is broken: ${summary}`);
    if (error instanceof Error && error.stack) this.#reporter.log(error.stack);
  }
}

function projectRules(project: Project, filePath: string): Rules {
  return {
    run: (text) => project.lint(text, filePath),
    owns: (ruleId) => project.ownsRule(ruleId),
    usesBundledParser: false,
  };
}
