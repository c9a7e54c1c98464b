import type { TSESTree } from "@typescript-eslint/utils";
import type { Analysis } from "../file";
import { memberOf, type Node, unwrap } from "../syntax/ast";
import { variableNamed } from "./scopes";
import { variableSlot } from "./slots";

/** The name of the built-in that a node refers to, such as "Uint8Array" or "Math.floor". */
export function globalNameOf(file: Analysis, wrapped: Node): string | undefined {
  const node = unwrap(wrapped);
  if (node.type === "Identifier") {
    if (!variableNamed(file, node.name, node)) return node.name;
    return node.name.endsWith("Buffer") && isNodeBuffer(file, node) ? "Buffer" : undefined;
  }
  const member = memberOf(node);
  const object = member && unwrap(member.object);
  if (object?.type !== "Identifier") return undefined;
  const owner = globalNameOf(file, object);
  if (owner === undefined) return undefined;
  return /^(globalThis|window|self|global)$/.test(owner) ? member?.name : `${owner}.${member?.name ?? ""}`;
}

/** Node's Buffer as imported, or its constructor as `Buffer[Symbol.species]` gives it. */
function isNodeBuffer(file: Analysis, node: TSESTree.Identifier): boolean {
  const value = variableSlot(file, node)?.writes[0]?.value;
  if (value?.type === "MemberExpression" && file.sourceCode.getText(value) === "Buffer[Symbol.species]") return true;
  return node.name === "Buffer" && /(^|[:/-])buffer\/?$/.test(importOf(file, node)?.specifier ?? "");
}

export interface Import {
  specifier: string;
  /** The exported name, or "*" for the module as a whole. */
  name: string;
}

/** What a name or member was imported as, by `import` or by `require`. */
export function importOf(file: Analysis, wrapped: Node, depth = 0): Import | undefined {
  const node = unwrap(wrapped);
  if (depth > 4) return undefined;
  if (node.type === "CallExpression") {
    const [argument] = node.arguments;
    const isRequire = node.callee.type === "Identifier" && node.callee.name === "require";
    return isRequire && argument?.type === "Literal" ? { specifier: String(argument.value), name: "*" } : undefined;
  }
  const member = memberOf(node);
  if (member) {
    const module = importOf(file, member.object, depth + 1);
    return module && { specifier: module.specifier, name: member.name };
  }
  const slot = node.type === "Identifier" ? variableSlot(file, node) : undefined;
  const write = slot?.writes.length === 1 ? slot.writes[0] : undefined;
  if (write?.value) return importOf(file, write.value, depth + 1);
  const binding = write?.site;
  if (binding?.parent?.type !== "ImportDeclaration") return undefined;
  const imported = binding.type === "ImportSpecifier" ? binding.imported : undefined;
  const name = imported?.type === "Identifier" ? imported.name : (imported?.value ?? "*");
  return { specifier: binding.parent.source.value, name };
}
