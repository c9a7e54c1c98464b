import { resolve } from "node:path";
import type { RuleContext } from "@typescript-eslint/utils/ts-eslint";
import { type Analysis, cached, perFile } from "../analysis/file";
import { keyName, type Node } from "../analysis/syntax/ast";
import { importOf } from "../analysis/program/externals";
import { variableNamed } from "../analysis/program/scopes";
import { type Edit, insertAt } from "./edits";
import { insertStatement, styleOf, topLevelStatements } from "./file-style";
import { type ModuleSystem, moduleSystemOf } from "./module-system";
import { findRuntimeSource, RUNTIME_SPECIFIERS } from "./runtime-source";

type Context = Readonly<RuleContext<string, readonly unknown[]>>;

/** Gives fixes access to the runtime's functions. */
export interface Importer {
  /** The name to call a helper by at a node, and whether it has yet to be imported. */
  nameAt: (helper: string, node: Node) => { name: string; isMissing: boolean };
  /** Undefined where there is no place for an import. */
  importEdit: (helpers: readonly string[], node: Node) => Edit | undefined;
}

export function runtimeSetting({ settings }: Context): string | false | undefined {
  const runtime: unknown = (settings.endian as { runtime?: unknown } | null | undefined)?.runtime;
  if (runtime === undefined || runtime === false || (typeof runtime === "string" && /^[^\n\r'"\\]+$/.test(runtime)))
    return runtime;
  throw new TypeError(`settings.endian.runtime must be a module specifier or false, not ${JSON.stringify(runtime)}.`);
}

/** Undefined where fixes must do without the runtime. */
export function createImporter(file: Analysis, context: Context): Importer | undefined {
  const setting = runtimeSetting(context);
  if (setting === false) return undefined;
  const filename = resolve(context.cwd, context.physicalFilename);
  const system = moduleSystemOf(file, filename, context.languageOptions.sourceType, setting !== undefined);
  const specifier = system && (setting ?? findRuntimeSource(filename)?.specifier);
  if (!system || specifier === undefined) return undefined;
  const accepted = setting === undefined ? RUNTIME_SPECIFIERS : [setting];
  const loadsByScript = new Map<Node | undefined, Load[]>();
  const loadsAt = (node: Node): Load[] => {
    const statements = topLevelStatements(file, node);
    const loads =
      loadsByScript.get(statements[0]) ?? statements.flatMap((statement) => loadsIn(file, statement, accepted));
    loadsByScript.set(statements[0], loads);
    return loads.filter(({ availableFrom }) => availableFrom <= node.range[0]);
  };

  return {
    nameAt(helper, node) {
      const name = loadsAt(node)
        .map((load) => nameThrough(file, load, helper, node))
        .find((each) => each !== undefined);
      return { name: name ?? freeName(file, helper), isMissing: name === undefined };
    },
    importEdit(helpers, node) {
      const list = loadsAt(node).find(({ lastName }) => lastName);
      const names = helpers.toSorted().map((helper) => binding(file, helper, list?.system ?? system));
      if (list?.lastName) return insertAt(list.lastName.range[1], `, ${names.join(", ")}`);
      const { quote } = styleOf(file);
      const [braces, source] = [`{ ${names.join(", ")} }`, `${quote}${specifier}${quote}`];
      const statement =
        system === "import" ? `import ${braces} from ${source}` : `const ${braces} = require(${source})`;
      return insertStatement(file, topLevelStatements(file, node), statement);
    },
  };
}

/** An import of the runtime that the file already has. */
interface Load {
  system: ModuleSystem;
  availableFrom: number;
  /** From exported name to local name. The whole module is under "*". */
  names: Map<string, Node & { name: string }>;
  /** Where more names can be added. */
  lastName?: Node;
}

function loadsIn(file: Analysis, statement: Node, accepted: readonly string[]): Load[] {
  if (
    statement.type === "ImportDeclaration" &&
    accepted.includes(statement.source.value) &&
    statement.importKind !== "type"
  ) {
    const values = statement.specifiers.filter(
      (each) => each.type !== "ImportDefaultSpecifier" && !("importKind" in each && each.importKind === "type"),
    );
    const names = new Map(
      values.map((each) => [each.type === "ImportSpecifier" ? (keyName(each.imported, false) ?? "") : "*", each.local]),
    );
    return [
      {
        system: "import",
        availableFrom: 0,
        names,
        lastName: statement.specifiers.findLast(({ type }) => type === "ImportSpecifier"),
      },
    ];
  }
  if (statement.type !== "VariableDeclaration") return [];
  return statement.declarations.flatMap(({ id, init, range }): Load[] => {
    if (init?.type !== "CallExpression" || !accepted.includes(importOf(file, init)?.specifier ?? "")) return [];
    const load: Load = { system: "require", availableFrom: range[1], names: new Map() };
    if (id.type === "Identifier") load.names.set("*", id);
    for (const property of id.type === "ObjectPattern" ? id.properties : []) {
      if (property.type !== "Property" || property.value.type !== "Identifier") continue;
      load.names.set(keyName(property.key, property.computed) ?? "", property.value);
      // A name added beside a rest element would be taken out of it.
      if (id.type === "ObjectPattern" && id.properties.at(-1)?.type !== "RestElement") load.lastName = property;
    }
    return [load];
  });
}

function nameThrough(file: Analysis, { names }: Load, helper: string, node: Node): string | undefined {
  const local = names.get(helper) ?? names.get("*");
  const isVisible = local && variableNamed(file, local.name, node)?.identifiers[0]?.range[0] === local.range[0];
  if (!isVisible) return undefined;
  return names.has(helper) ? local.name : `${local.name}.${helper}`;
}

const namesInUse = perFile((file): Set<string> => {
  const scopes = file.sourceCode.scopeManager?.scopes ?? [];
  const declared = scopes.flatMap(({ variables }) => variables.map(({ name }) => name));
  return new Set([...declared, ...(scopes[0]?.through.map(({ identifier }) => identifier.name) ?? [])]);
});

const freeName = cached((file, helper: string): string => {
  if (!file.sourceCode.text.includes(helper)) return helper;
  let name = helper;
  while (namesInUse(file).has(name)) name = `_${name}`;
  return name;
});

function binding(file: Analysis, helper: string, system: ModuleSystem): string {
  const local = freeName(file, helper);
  return local === helper ? helper : `${helper}${system === "import" ? " as" : ":"} ${local}`;
}
