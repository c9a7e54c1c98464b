import type { ESLint, Linter } from "eslint";
import plugin from "../../../eslint-plugin/src/index";
import type { ConfigFile } from "./config-file";
import { Probe, PROBE_PLUGIN, PROBE_RULE, type Run } from "./probe";
import { eslintFor, importConfig, majorOf } from "./project-modules";

// These report nothing. They are how `<!-- eslint-disable -->` works in markup.
const MARKUP_DIRECTIVE_RULES = ["vue/comment-directive", "svelte/comment-directive"];

/** An entry with no other keys ignores its files for the whole config. */
const IGNORING_KEYS = ["ignores", "name", "basePath"];

/** An eslintrc names a plugin by its package. */
const ESLINTRC_NAMESPACE = plugin.meta.namespace;

/**
 * What a config says of one file. "unused" is a config that does not load the plugin, and "unreadable" an eslintrc
 * beside an ESLint that reads none.
 */
export type Coverage = "covered" | "left out" | "unused" | "unused, and ignores it" | "unreadable";

/** ESLint takes a file that no entry matches for an ignored one. A pattern as wide as this would not count as a match. */
const EVERY_FILE = { files: [() => true] } as unknown as Linter.Config;

/** A project's ESLint config, run by the project's own ESLint and its own copy of the rules. */
export class Project {
  readonly #probe = new Probe();
  readonly #eslints = new Map<string, ESLint>();

  /** Throws if the config is broken. */
  static async load(file: ConfigFile): Promise<Project | "unreadable"> {
    const configs = file.format === "flat" ? await importConfig(file.path) : undefined;
    const namespaces = configs ? namespacesOfPlugin(configs) : [ESLINTRC_NAMESPACE];
    const eslintClass = await eslintFor(file);
    if (!eslintClass) return "unreadable";
    const needed = configs && namespaces.length === 0 ? [...globalIgnoresOf(configs), EVERY_FILE] : configs;
    return new Project(eslintClass, file.home, needed, namespaces);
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
    const isIgnored = await this.#eslint().isPathIgnored(filePath);
    if (!this.#loadsPlugin(config)) return isIgnored ? "unused, and ignores it" : "unused";
    const applies = !this.configs || (config !== undefined && namespacesOfPlugin([config]).length > 0);
    return applies && !isIgnored ? "covered" : "left out";
  }

  /** Runs must take turns, so that each gets the syntax tree of its own text. */
  async lint(text: string, filePath: string): Promise<Run> {
    try {
      const eslint = this.#eslint(await this.#rulesToTurnOff(filePath));
      const [result] = await eslint.lintText(text, { filePath, warnIgnored: false });
      return this.#probe.runFrom(result?.messages ?? [], (ruleId) => this.#owns(ruleId));
    } catch (error) {
      this.#probe.runFrom([], () => false);
      throw error;
    }
  }

  #loadsPlugin(config: Linter.Config | undefined): boolean {
    if (this.configs) return this.namespaces.length > 0;
    return (config as Linter.LegacyConfig).plugins?.includes(ESLINTRC_NAMESPACE) ?? false;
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

function globalIgnoresOf(configs: Linter.Config[]): Linter.Config[] {
  const onlyIgnores = (config: Linter.Config) => Object.keys(config).every((key) => IGNORING_KEYS.includes(key));
  return configs.flat(Infinity).filter(onlyIgnores);
}

function namespacesOfPlugin(configs: Linter.Config[]): string[] {
  return configs
    .flat(Infinity)
    .flatMap((config) => Object.entries(config.plugins ?? {}))
    .filter(([, candidate]) => candidate.meta?.name === plugin.meta.name)
    .map(([namespace]) => namespace);
}
