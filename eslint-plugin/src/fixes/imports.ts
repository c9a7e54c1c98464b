import { resolve } from "node:path";
import type { RuleContext } from "@typescript-eslint/utils/ts-eslint";
import type { Analysis } from "../analysis/file";
import type { Node } from "../analysis/syntax/ast";
import type { Edit } from "./edits";
import { type Load, loadsIn, nameThrough } from "./existing-imports";
import { extendList, importStatements, newName } from "./import-text";
import { type ModuleSystem, moduleSystemOf, specifiersIn, usesNodeModules } from "./module-system";
import { findRuntimeSource, RUNTIME_SPECIFIERS, type RuntimeSource } from "./runtime-source";
import { insertStatements, topLevelStatements } from "./top-of-file";

type Context = Readonly<RuleContext<string, readonly unknown[]>>;

/** Gives fixes access to the runtime's functions. */
export interface Importer {
  /** Undefined where the project has no runtime that this file is sure to load. */
  source: RuntimeSource | undefined;
  /** The name to call a helper by at a node, and whether it has yet to be imported. */
  nameAt: (helper: string, node: Node) => { name: string; isMissing: boolean };
  /** Undefined where they cannot be imported. */
  importEdit: (helpers: readonly string[], node: Node) => Edit | undefined;
}

export function runtimeSetting({ settings }: Context): string | false | undefined {
  const runtime: unknown = (settings.endian as { runtime?: unknown } | null | undefined)?.runtime;
  if (runtime === undefined || runtime === false || (typeof runtime === "string" && /^[^\n\r'"\\]+$/.test(runtime)))
    return runtime;
  throw new TypeError(`settings.endian.runtime must be a module specifier or false, not ${JSON.stringify(runtime)}.`);
}

function systemFor(file: Analysis, context: Context, filename: string): ModuleSystem | undefined {
  const { sourceType, ecmaVersion } = context.languageOptions;
  const isExtractedBlock = context.filename !== context.physicalFilename;
  // The runtime is written for newer engines.
  const isConfinedToES5 = ecmaVersion === 3 || ecmaVersion === 5;
  const system = isExtractedBlock ? undefined : moduleSystemOf(file, filename, sourceType);
  return system === "require" && isConfinedToES5 ? undefined : system;
}

/** Undefined where the file can import nothing, or the user wants no imports. */
export function createImporter(file: Analysis, context: Context): Importer | undefined {
  const setting = runtimeSetting(context);
  const filename = resolve(context.cwd, context.physicalFilename);
  const system = systemFor(file, context, filename);
  if (setting === false || !system) return undefined;
  const specifiers = specifiersIn(file).filter((specifier) => specifier.startsWith("."));
  const source: RuntimeSource | undefined =
    setting === undefined
      ? findRuntimeSource({ filename, system, specifiers }, usesNodeModules(file))
      : { specifier: setting };
  const accepted = source ? [source.specifier, ...(setting === undefined ? RUNTIME_SPECIFIERS : [])] : [];
  const loadsByScript = new Map<Node | undefined, Load[]>();
  const loadsAt = (node: Node): Load[] => {
    const statements = topLevelStatements(file, node);
    const loads =
      loadsByScript.get(statements[0]) ?? statements.flatMap((statement) => loadsIn(file, statement, accepted));
    loadsByScript.set(statements[0], loads);
    return loads.filter(({ availableFrom }) => availableFrom <= node.range[0]);
  };
  const offers = (helper: string): boolean => source?.helpers?.includes(helper) ?? true;

  return {
    source,
    nameAt(helper, node) {
      const name = (offers(helper) ? loadsAt(node) : [])
        .map((load) => nameThrough(file, load, helper, node))
        .find((each) => each !== undefined);
      return { name: name ?? newName(file, helper, system), isMissing: name === undefined };
    },
    importEdit(helpers, node) {
      if (!source || !helpers.every(offers)) return undefined;
      const list = loadsAt(node).find(({ lastName }) => lastName);
      if (list?.lastName && system !== "import-equals") return extendList(file, list.lastName, helpers, list.system);
      const statements = importStatements(file, helpers, source.specifier, system);
      return insertStatements(file, topLevelStatements(file, node), statements);
    },
  };
}
