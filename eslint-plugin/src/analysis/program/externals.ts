import type { TSESTree } from "@typescript-eslint/utils";
import type { Analysis } from "../file";
import { BUFFER_MODULE } from "../knowledge/hints/program-names";
import { GLOBAL_OBJECTS } from "../knowledge/language";
import { isElement, memberOf, nameOf, type Node, unwrap } from "../syntax/ast";
import { isImported } from "./definitions/meaning";
import { objectOf } from "./definitions/objects";

import { variableSlot } from "./slots";

/** The name of the built-in that a node refers to, such as "Uint8Array" or "Math.floor". */
export function globalNameOf(file: Analysis, wrapped: Node): string | undefined {
  const node = unwrap(wrapped);
  if (node.type === "Identifier") {
    if (!variableSlot(file, node)) return node.name;
    return node.name.endsWith("Buffer") && isNodeBuffer(file, node) ? "Buffer" : undefined;
  }
  const member = memberOf(node);
  const object = member && unwrap(member.object);
  if (object?.type !== "Identifier") return undefined;
  const owner = globalNameOf(file, object);
  if (owner === undefined) return undefined;
  return GLOBAL_OBJECTS.has(owner) ? member?.name : `${owner}.${member?.name ?? ""}`;
}

/** Node's Buffer as imported, or its constructor as `Buffer[Symbol.species]` gives it. */
function isNodeBuffer(file: Analysis, node: TSESTree.Identifier): boolean {
  const value = variableSlot(file, node)?.writes[0]?.value;
  if (value && isSpeciesOfBuffer(value)) return true;
  return node.name === "Buffer" && BUFFER_MODULE.test(importOf(file, node)?.specifier ?? "");
}

function isSpeciesOfBuffer(node: Node): boolean {
  return isElement(node) && nameOf(node.object) === "Buffer" && memberOf(node.property)?.name === "species";
}

export interface Import {
  specifier: string;
  /** The exported name, or "*" for the module as a whole. */
  name: string;
}

/** What a name or member was imported as, by `import` or by `require`. */
export function importOf(file: Analysis, node: Node): Import | undefined {
  const object = objectOf(file, node);
  if (!isImported(object) || !object.steps.every((step) => step.startsWith("."))) return undefined;
  const name = object.steps.at(-1)?.slice(1) ?? "default";
  return { specifier: object.specifier, name: name === "default" ? "*" : name };
}
