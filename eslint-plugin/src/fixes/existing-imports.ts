import type { Analysis } from "../analysis/file";
import { importOf } from "../analysis/program/externals";
import { variableNamed } from "../analysis/program/scopes";
import { keyName, memberOf, type Node } from "../analysis/syntax/ast";
import type { ModuleSystem } from "./module-system";

/** An import of the runtime that the file already has. */
export interface Load {
  system: ModuleSystem;
  availableFrom: number;
  /** From exported name to local name. The whole module is under "*". */
  names: Map<string, Node & { name: string }>;
  /** Where more names can be added. */
  lastName?: Node;
}

export function loadsIn(file: Analysis, statement: Node, accepted: readonly string[]): Load[] {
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
  if (statement.type === "TSImportEqualsDeclaration") {
    const { moduleReference: reference, importKind, id, range } = statement;
    const isRuntime = reference.type === "TSExternalModuleReference" && accepted.includes(reference.expression.value);
    return isRuntime && importKind !== "type"
      ? [{ system: "import-equals", availableFrom: range[1], names: new Map([["*", id]]) }]
      : [];
  }
  if (statement.type !== "VariableDeclaration") return [];
  return statement.declarations.flatMap(({ id, init, range }): Load[] => {
    const member = init && memberOf(init);
    const call = member?.object ?? init;
    if (call?.type !== "CallExpression" || !accepted.includes(importOf(file, call)?.specifier ?? "")) return [];
    if (member && id.type !== "Identifier") return [];
    const load: Load = { system: "require", availableFrom: range[1], names: new Map() };
    if (id.type === "Identifier") load.names.set(member?.name ?? "*", id);
    for (const property of id.type === "ObjectPattern" ? id.properties : []) {
      if (property.type !== "Property" || property.value.type !== "Identifier") continue;
      load.names.set(keyName(property.key, property.computed) ?? "", property.value);
      // A name added beside a rest element would be taken out of it.
      if (id.type === "ObjectPattern" && id.properties.at(-1)?.type !== "RestElement") load.lastName = property;
    }
    return [load];
  });
}

export function nameThrough(file: Analysis, { names }: Load, helper: string, node: Node): string | undefined {
  const local = names.get(helper) ?? names.get("*");
  const isVisible = local && variableNamed(file, local.name, node)?.identifiers[0]?.range[0] === local.range[0];
  if (!isVisible) return undefined;
  return names.has(helper) ? local.name : `${local.name}.${helper}`;
}
