import { parseArgs } from "node:util";
import plugin from "../index";
import { UsageError } from "./errors";
import { type FormatName, formats } from "./formats";

const PRESETS = { recommended: true, correctness: true };

type PresetName = keyof typeof PRESETS;
type Concurrency = number | "auto";

/** What decides a file's result, apart from its text. */
export interface LintSettings {
  preset: PresetName;
  /** Names of rules to turn on besides those of the preset. */
  extraRules: string[];
  types: boolean;
  fix: boolean;
  /** Names of the rules for which fixing also applies the first suggestion of each hazard. */
  unsafeFixesFor: string[];
  /** Whether messages carry the text of their fixes and suggestions. */
  showEdits: boolean;
  runtime: string | false | undefined;
}

export type Command =
  | { name: "help" | "version" }
  | { name: "explain"; rule: string }
  | { name: "check"; options: Options; vendorTo?: string }
  | { name: "vendor"; options: Options; vendorTo: string };

export interface Options {
  paths: string[];
  /** Whether the user gave them. */
  namesPaths: boolean;
  settings: LintSettings;
  format: FormatName;
  /** Whether fixes are printed as a diff, and not saved. */
  isDryRun: boolean;
  ignorePatterns: string[];
  useGitignore: boolean;
  cacheFile: string | undefined;
  concurrency: Concurrency;
}

const DEFAULT_CACHE_FILE = ".endian-lint-cache";

const FLAGS = {
  fix: { type: "boolean" },
  "unsafe-fixes": { type: "boolean" },
  "unsafe-fixes-for": { type: "string", multiple: true },
  diff: { type: "boolean" },
  vendor: { type: "string" },
  explain: { type: "string" },
  preset: { type: "string" },
  rule: { type: "string", multiple: true },
  types: { type: "boolean" },
  runtime: { type: "string" },
  format: { type: "string", short: "f" },
  "ignore-pattern": { type: "string", multiple: true },
  "no-gitignore": { type: "boolean" },
  cache: { type: "boolean" },
  "cache-location": { type: "string" },
  concurrency: { type: "string" },
  help: { type: "boolean", short: "h" },
  version: { type: "boolean", short: "v" },
} as const;

export const HELP = `Usage: endian-lint [options] [file | directory | glob]...

Finds byte-order, shift and sign hazards in JavaScript and TypeScript.
It needs no configuration, and checks the current directory by default.

Checking:
  --preset <name>             recommended (default): wrong values, and code that depends on the host
                              correctness: only what is wrong on little-endian machines too
  --rule <name>               Also turn on a rule, such as no-lossy-int64; repeatable
  --types                     Also use the type checker, with the nearest tsconfig.json
  --explain <rule>            Print a rule's page

Fixing:
  --fix                       Apply the fixes that do not depend on intent
  --diff                      Print what --fix would change, and write nothing
  --unsafe-fixes              With either of those, also apply each hazard's first suggestion
  --unsafe-fixes-for <rule>   The same for one rule; repeatable
  --vendor <file>             Write the helpers that your code and its fixes call to a .js, .cjs or .ts file
  --runtime <specifier>       Where fixes import helpers from, or "none" for no imports
                              (default: found from package.json)

Files:
  --ignore-pattern <pattern>  Leave out what matches, in .gitignore syntax; repeatable
  --no-gitignore              Also check what .gitignore files hide

Speed:
  --cache                     Reuse the results for files that have not changed
  --cache-location <file>     Where to keep them (default: ${DEFAULT_CACHE_FILE})
  --concurrency <threads>     auto (default), off, or a number

Output:
  -f, --format <name>         stylish (default), json, sarif or github
  -h, --help                  Show this help
  -v, --version               Show the version

Exit code: 0 if clean, 1 if hazards remain, 2 if something could not be checked or fixed.

Examples:
  endian-lint --vendor src/endian.js
  endian-lint src --fix
  endian-lint --preset correctness --format github
`;

export function appliesSuggestionsOf({ unsafeFixesFor }: LintSettings, ruleId: string | null): boolean {
  return unsafeFixesFor.some((name) => ruleId === `endian/${name}`);
}

function listOfChoices(choices: string[]): string {
  return new Intl.ListFormat("en-GB", { type: "disjunction" }).format(choices);
}

function oneOf<Name extends string>(flag: string, value: string, choices: Record<Name, unknown>): Name {
  if (Object.hasOwn(choices, value)) return value as Name;
  throw new UsageError(`${flag} must be ${listOfChoices(Object.keys(choices))}, not "${value}".`);
}

function parseConcurrency(value: string): Concurrency {
  if (value === "auto") return value;
  if (value === "off") return 1;
  if (/^[1-9]\d*$/.test(value)) return Number(value);
  throw new UsageError(`--concurrency must be off, auto or a positive whole number, not "${value}".`);
}

/** Node's strict mode makes the same checks, but words them for the author of the program. */
function rejectMisusedFlags(args: string[]): void {
  for (const token of parseArgs({ args, options: FLAGS, strict: false, tokens: true }).tokens) {
    if (token.kind !== "option") continue;
    const { name, rawName, value, inlineValue } = token;
    if (!Object.hasOwn(FLAGS, name)) throw new UsageError(`Unknown option ${rawName}. See endian-lint --help.`);
    if (FLAGS[name as keyof typeof FLAGS].type === "boolean") {
      if (value !== undefined) throw new UsageError(`${rawName} takes no value.`);
    } else if (!value || (!inlineValue && value.startsWith("-"))) {
      throw new UsageError(`${rawName} needs a value. See endian-lint --help.`);
    }
  }
}

type Values = ReturnType<typeof parseArgs<{ options: typeof FLAGS }>>["values"];

function ruleNamed(flag: string, name: string): string {
  return oneOf(flag, name.replace(/^endian\//, ""), plugin.rules);
}

export function parseCommand(args: string[]): Command {
  rejectMisusedFlags(args);
  const { values, positionals } = parseArgs({ args, options: FLAGS, allowPositionals: true });
  if (values.help) return { name: "help" };
  if (values.version) return { name: "version" };
  if (values.explain !== undefined) return { name: "explain", rule: ruleNamed("--explain", values.explain) };
  const options = optionsFrom(values, positionals);
  const vendorTo = values.vendor;
  if (vendorTo === undefined) return { name: "check", options };
  if (options.isDryRun) throw new UsageError("--vendor cannot be used with --diff, which writes nothing.");
  return { name: values.fix || options.namesPaths ? "check" : "vendor", options, vendorTo };
}

function optionsFrom(values: Values, positionals: string[]): Options {
  const isDryRun = values.diff ?? false;
  const fix = isDryRun || values.fix === true;
  const unsafeRules = (values["unsafe-fixes-for"] ?? []).map((name) => ruleNamed("--unsafe-fixes-for", name));
  for (const flag of ["unsafe-fixes", "unsafe-fixes-for"] as const)
    if (values[flag] && !fix) throw new UsageError(`--${flag} needs --fix or --diff.`);
  if (isDryRun && (values.format ?? "stylish") !== "stylish")
    throw new UsageError("--diff cannot be used with --format.");
  const cacheFile = values["cache-location"] ?? (values.cache ? DEFAULT_CACHE_FILE : undefined);
  if (cacheFile !== undefined && values.types) {
    throw new UsageError("--cache cannot be used with --types, because a file's result then depends on other files.");
  }
  if (positionals.includes("")) throw new UsageError('A path is empty. Use "." for the current directory.');
  return {
    paths: positionals.length > 0 ? positionals : ["."],
    namesPaths: positionals.length > 0,
    settings: {
      preset: oneOf("--preset", values.preset ?? "recommended", PRESETS),
      extraRules: (values.rule ?? []).map((name) => ruleNamed("--rule", name)),
      types: values.types ?? false,
      fix,
      unsafeFixesFor: values["unsafe-fixes"] ? Object.keys(plugin.rules) : unsafeRules,
      showEdits: values.format === "json",
      runtime: values.runtime === "none" || values.runtime === "false" ? false : values.runtime,
    },
    format: oneOf("--format", values.format ?? "stylish", formats),
    isDryRun,
    ignorePatterns: values["ignore-pattern"] ?? [],
    useGitignore: !values["no-gitignore"],
    cacheFile,
    concurrency: parseConcurrency(values.concurrency ?? "auto"),
  };
}
