import { resolve } from "node:path";
import type { RuleContext } from "@typescript-eslint/utils/ts-eslint";
import type { Analysis } from "../analysis/file";
import type { Node } from "../analysis/syntax/ast";
import type { Edit } from "./edits";
import { type Load, loadsIn, nameThrough } from "./existing-imports";
import { extendList, importStatements, newName } from "./import-text";
import { type WayToRuntime, wayToRuntime } from "./missing-runtime";
import { isWholeScript, type ModuleSystem, moduleSystemOf, specifiersIn, usesNodeModules } from "./module-system";
import { runtimeSetting } from "./runtime-setting";
import { findRuntimeSource, RUNTIME_SPECIFIERS, type RuntimeSource, runtimeSourceNamed } from "./runtime-source";
import { insertStatements, topLevelStatements } from "./top-of-file";
import { vendoringHostOf } from "./vendoring-host";

type Context = Readonly<RuleContext<string, readonly unknown[]>>;

/** Gives fixes access to the runtime's functions. */
export interface Importer {
  /** Undefined where the project has no runtime that this file is sure to load. */
  source: RuntimeSource | undefined;
  /** The name to call a helper by at a node, and whether it has yet to be imported. */
  nameAt: (helper: string, node: Node) => { name: string; isMissing: boolean };
  /** Undefined where they cannot be imported. */
  importEdit: (helpers: readonly string[], node: Node) => Edit | undefined;
  /** Whether the host must add it to the vendored copy before a fix can import it. */
  isYetToVendor: (helper: string) => boolean;
  /** Undefined where the file can import the whole runtime. */
  wayToRuntime: () => WayToRuntime | undefined;
}

function isExtractedBlock({ filename, physicalFilename }: Context): boolean {
  return filename !== physicalFilename;
}

/** The runtime is written for newer engines. */
function isConfinedToES5({ languageOptions: { ecmaVersion } }: Context): boolean {
  return ecmaVersion === 3 || ecmaVersion === 5;
}

function systemFor(file: Analysis, context: Context, filename: string): ModuleSystem | undefined {
  const { sourceType } = context.languageOptions;
  const system = isExtractedBlock(context) ? undefined : moduleSystemOf(file, filename, sourceType);
  return system === "require" && isConfinedToES5(context) ? undefined : system;
}

/** Whether a helper could be written at the end of the file. */
export function canHoldHelpers(context: Context): boolean {
  return isWholeScript(context.physicalFilename) && !isExtractedBlock(context) && !isConfinedToES5(context);
}

/** Undefined where the file can import nothing, or the user wants no imports. */
export function createImporter(file: Analysis, context: Context): Importer | undefined {
  const setting = runtimeSetting(context);
  const filename = resolve(context.cwd, context.physicalFilename);
  const system = systemFor(file, context, filename);
  if (setting === false || !system) return undefined;
  const specifiers = specifiersIn(file).filter((specifier) => specifier.startsWith("."));
  const from = { filename, system, specifiers };
  const source =
    setting === undefined ? findRuntimeSource(from, usesNodeModules(file)) : runtimeSourceNamed(setting, filename);
  const accepted = source ? [source.specifier, ...(setting === undefined ? RUNTIME_SPECIFIERS : [])] : [];
  const loadsByScript = new Map<Node | undefined, Load[]>();
  const loadsAt = (node: Node): Load[] => {
    const statements = topLevelStatements(file, node);
    const loads =
      loadsByScript.get(statements[0]) ?? statements.flatMap((statement) => loadsIn(file, statement, accepted));
    loadsByScript.set(statements[0], loads);
    return loads.filter(({ availableFrom }) => availableFrom <= node.range[0]);
  };
  const host = vendoringHostOf(context.settings);
  const copy = source?.copy;
  const addable = (copy && host?.addable(copy)) ?? [];
  const isYetToVendor = (helper: string): boolean => copy?.helpers?.includes(helper) === false;
  const offers = (helper: string): boolean => !isYetToVendor(helper) || addable.includes(helper);
  let way: WayToRuntime | undefined;

  return {
    source,
    isYetToVendor,
    wayToRuntime() {
      if (source && !copy) return undefined;
      return (way ??= wayToRuntime({
        from,
        source,
        usesNodeModules: usesNodeModules(file),
        cwd: host?.cwd ?? context.cwd,
      }));
    },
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
