import type { Scope } from "@typescript-eslint/utils/ts-eslint";
import type { Analysis } from "../file";
import { maySayHostOrder, saysHostOrder } from "../knowledge/hints/memory";
import { LISTENER_METHODS } from "../knowledge/platform/results";
import { callOf, consumerOf, type FunctionNode, isCall, memberOn, nameOf, type Node } from "../syntax/ast";
import { nodeIndex } from "../syntax/node-index";
import { importOf } from "./externals";
import { callersOf } from "./functions";
import { variableSlot } from "./slots";

/** The expressions that give the host's byte order from another module, such as `os.endianness()`, by their names. */
export function importedProbesIn(file: Analysis): Node[] {
  const members = [...nodeIndex(file).properties]
    .filter(([name]) => maySayHostOrder(name) && saysHostOrder(name))
    .flatMap(([name, mentions]) =>
      mentions.filter((node) => (name === "endianness" && callOf(node)) || importOf(file, node)),
    );
  const scopes = file.sourceCode.scopeManager?.scopes.slice(0, 3) ?? [];
  const variables = scopes.flatMap((scope) => scope.variables.flatMap((variable) => readsOfProbe(file, variable)));
  // An enum member such as `Endianness.Little` names an order without testing the host.
  return [...members, ...variables].filter((node) => !memberOn(node)).map((node) => callOf(node) ?? node);
}

function readsOfProbe(file: Analysis, { name, defs: [definition], references: [first] }: Scope.Variable): Node[] {
  if (!definition || first?.identifier.type !== "Identifier") return [];
  const isRenamed = definition.node.type === "ImportSpecifier" && definition.node.imported !== definition.node.local;
  const imported = isRenamed || maySayHostOrder(name) ? importOf(file, first.identifier) : undefined;
  const isProbe = imported && (saysHostOrder(imported.name) || saysHostOrder(name));
  return isProbe ? (variableSlot(file, first.identifier)?.reads ?? []) : [];
}

const MAX_REFERENCES = 8;

/** Whether a function is given the events of one type, such as the "message" of another thread. */
export function listensFor(file: Analysis, fn: FunctionNode, type: string): boolean {
  return [fn, ...callersOf(file, fn).references.slice(0, MAX_REFERENCES)].some((listener) => {
    const user = consumerOf(listener);
    if (user.type === "AssignmentExpression") return nameOf(user.left) === `on${type}`;
    const [event] = isCall(user) && LISTENER_METHODS.has(nameOf(user.callee) ?? "") ? user.arguments : [];
    return event?.type === "Literal" && event.value === type;
  });
}
