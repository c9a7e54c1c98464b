import type { ESLint, Linter } from "eslint";
import plugin from "../../../eslint-plugin/src/index";
import type { ConfigFile } from "./config-file";
import { Probe, PROBE_PLUGIN, PROBE_RULE, type Run } from "./probe";
import { eslintFor, importConfig, majorOf } from "./project-modules";

// These report nothing. They are how `<!-- eslint-disable -->` works in markup.
const MARKUP_DIRECTIVE_RULES = ["vue/comment-directive", "svelte/comment-directive"];

/** An eslintrc names a plugin by its package. */
const ESLINTRC_NAMESPACE = plugin.meta.namespace;

/** "unused" is a config that does not load the plugin, and "unreadable" an eslintrc beside an ESLint that reads none. */
export type LoadFailure = "unused" | "unreadable";

/** What a config says of one file. */
export type Coverage = "covered" | "left out" | "unused";

/** A project's ESLint config, run by the project's own ESLint and its own copy of the rules. */
export class Project {
  readonly #probe = new Probe();
  readonly #eslints = new Map<string, ESLint>();
  #lastRun: Promise<unknown> = Promise.resolve();

  /** Throws if the config is broken. */
  static async load(file: ConfigFile): Promise<Project | LoadFailure> {
    const configs = file.format === "flat" ? await importConfig(file.path) : undefined;
    const namespaces = configs ? namespacesOfPlugin(configs) : [ESLINTRC_NAMESPACE];
    if (namespaces.length === 0) return "unused";
    const eslintClass = await eslintFor(file);
    return eslintClass ? new Project(eslintClass, file.home, configs, namespaces) : "unreadable";
  }

  private constructor(
    private readonly eslintClass: typeof ESLint,
    private readonly cwd: string,
    /** Undefined for an eslintrc, which ESLint reads by itself. */
    private readonly configs: Linter.Config[] | undefined,
    private readonly namespaces: string[],
  ) {}

  /** Throws if the config is invalid for the file. */
  async coverageOf(filePath: string): Promise<Coverage> {
    const config = await this.#configFor(filePath);
    if (this.configs) return config && namespacesOfPlugin([config]).length > 0 ? "covered" : "left out";
    if (!(config as Linter.LegacyConfig).plugins?.includes(ESLINTRC_NAMESPACE)) return "unused";
    return (await this.#eslint().isPathIgnored(filePath)) ? "left out" : "covered";
  }

  /** Runs take turns, so that each gets the syntax tree of its own text. */
  lint(text: string, filePath: string): Promise<Run> {
    const run = this.#lastRun.then(async () => {
      const eslint = this.#eslint(await this.#rulesToTurnOff(filePath));
      const [result] = await eslint.lintText(text, { filePath, warnIgnored: false });
      return this.#probe.runFrom(result?.messages ?? [], (ruleId) => this.#owns(ruleId));
    });
    this.#lastRun = run.catch(() => this.#probe.runFrom([], () => false));
    return run;
  }

  #owns(ruleId: string | null): boolean {
    return this.namespaces.some((namespace) => ruleId?.startsWith(`${namespace}/`));
  }

  #runs(ruleId: string): boolean {
    return this.#owns(ruleId) || ruleId === PROBE_RULE || MARKUP_DIRECTIVE_RULES.includes(ruleId);
  }

  get #filtersRules(): boolean {
    return this.configs !== undefined && majorOf(this.eslintClass) >= 9;
  }

  async #rulesToTurnOff(filePath: string): Promise<string[]> {
    if (this.#filtersRules) return [];
    return Object.keys((await this.#configFor(filePath))?.rules ?? {}).filter((ruleId) => !this.#runs(ruleId));
  }

  #configFor(filePath: string): Promise<Linter.Config | undefined> {
    return this.#eslint().calculateConfigForFile(filePath) as Promise<Linter.Config | undefined>;
  }

  #eslint(rulesToTurnOff: string[] = []): ESLint {
    const key = rulesToTurnOff.join();
    const eslint = this.#eslints.get(key) ?? new this.eslintClass(this.#options(rulesToTurnOff));
    this.#eslints.set(key, eslint);
    return eslint;
  }

  #options(rulesToTurnOff: string[]): ESLint.Options {
    const { cwd, configs } = this;
    const rules = Object.fromEntries(rulesToTurnOff.map((ruleId) => [ruleId, "off" as const]));
    if (configs) {
      const overrideConfig = [...configs, this.#probe.flatConfig, { rules }];
      const ruleFilter = ({ ruleId }: { ruleId: string }) => this.#runs(ruleId);
      return { cwd, overrideConfigFile: true, overrideConfig, ...(this.#filtersRules && { ruleFilter }) };
    }
    const { plugin: probePlugin, settings } = this.#probe;
    const overrideConfig = { plugins: [PROBE_PLUGIN], rules: { ...rules, [PROBE_RULE]: "error" }, settings };
    return {
      cwd,
      plugins: { [PROBE_PLUGIN]: probePlugin },
      overrideConfig: overrideConfig as unknown as Linter.Config,
    };
  }
}

function namespacesOfPlugin(configs: Linter.Config[]): string[] {
  return configs
    .flat(Infinity)
    .flatMap((config) => Object.entries(config.plugins ?? {}))
    .filter(([, candidate]) => candidate.meta?.name === plugin.meta.name)
    .map(([namespace]) => namespace);
}
