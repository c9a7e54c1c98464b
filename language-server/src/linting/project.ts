import { createRequire } from "node:module";
import path from "node:path";
import { ESLint, type Linter, type Rule, type SourceCode } from "eslint";
import plugin from "../../../eslint-plugin/src/index";
import { importConfig } from "./config-file";

const CAPTURE_RULE = "endian-language-server/capture";

// These report nothing. They are how `<!-- eslint-disable -->` works in markup.
const MARKUP_DIRECTIVE_RULES = ["vue/comment-directive", "svelte/comment-directive"];

/** A project whose ESLint config loads the plugin. It is linted by its own ESLint and its own copy of the rules. */
export class Project {
  readonly #eslint: ESLint;
  readonly #namespaces: string[];
  #lastParsed: SourceCode | undefined;
  #lastRun: Promise<unknown> = Promise.resolve();

  /** Gives undefined if the config does not load the plugin, and throws if it is broken. */
  static async load(configFile: string): Promise<Project | undefined> {
    const configs = await importConfig(configFile);
    const namespaces = namespacesOfPlugin(configs);
    return namespaces.length > 0 ? new Project(configFile, configs, namespaces) : undefined;
  }

  private constructor(configFile: string, configs: Linter.Config[], namespaces: string[]) {
    const capture: Rule.RuleModule = {
      create: ({ sourceCode }) => {
        this.#lastParsed = sourceCode;
        return {};
      },
    };
    const additions: Linter.Config = {
      plugins: { "endian-language-server": { rules: { capture } } },
      rules: { [CAPTURE_RULE]: "error" },
      linterOptions: { reportUnusedDisableDirectives: "off" },
    };
    this.#namespaces = namespaces;
    this.#eslint = new (eslintOfProject(configFile))({
      cwd: path.dirname(configFile),
      overrideConfigFile: true,
      overrideConfig: [...configs, additions],
      ruleFilter: ({ ruleId }) =>
        this.ownsRule(ruleId) || ruleId === CAPTURE_RULE || MARKUP_DIRECTIVE_RULES.includes(ruleId),
    });
  }

  ownsRule(ruleId: string | null): boolean {
    return this.#namespaces.some((namespace) => ruleId?.startsWith(`${namespace}/`));
  }

  /** Whether the config applies the plugin to this file. Throws if the config is invalid for it. */
  async covers(filePath: string): Promise<boolean> {
    const config = (await this.#eslint.calculateConfigForFile(filePath)) as Linter.Config | undefined;
    return config !== undefined && namespacesOfPlugin([config]).length > 0;
  }

  /** Runs take turns, so that each gets the syntax tree of its own text. */
  lint(text: string, filePath: string): Promise<{ messages: Linter.LintMessage[]; sourceCode?: SourceCode }> {
    const run = this.#lastRun.then(async () => {
      try {
        const [result] = await this.#eslint.lintText(text, { filePath, warnIgnored: false });
        return { messages: result?.messages ?? [], sourceCode: this.#lastParsed };
      } finally {
        this.#lastParsed = undefined;
      }
    });
    const settle = () => undefined;
    this.#lastRun = run.then(settle, settle);
    return run;
  }
}

function namespacesOfPlugin(configs: Linter.Config[]): string[] {
  return configs
    .flat(Infinity)
    .flatMap((config) => Object.entries(config.plugins ?? {}))
    .filter(([, candidate]) => candidate.meta?.name === plugin.meta.name)
    .map(([namespace]) => namespace);
}

// The project's parsers and plugins were chosen to suit its ESLint, and may fail under another major version.
function eslintOfProject(configFile: string): typeof ESLint {
  try {
    const installed = (createRequire(configFile)("eslint") as { ESLint: typeof ESLint }).ESLint;
    return parseInt(installed.version) >= 9 ? installed : ESLint;
  } catch {
    return ESLint;
  }
}
