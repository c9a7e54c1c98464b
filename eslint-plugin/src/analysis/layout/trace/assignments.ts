import type { TSESTree } from "@typescript-eslint/utils";
import { type Node, unwrap } from "../../syntax/ast";
import { elementOf, setElement } from "./elements";
import { evaluate, keyOf, named } from "./expressions";
import type { Run } from "./run";
import { constant, isAbsent, unknown } from "./terms";
import type { Value } from "./values";
import { declare, readVariable, writeVariable } from "./variables";

/** Somewhere to assign to, whose object and key have been evaluated once. */
export interface Place {
  get(): Value;
  /** `site` is the assignment. */
  set(value: Value, site: Node): void;
}

export function placeOf(run: Run, wrapped: Node): Place {
  const node = unwrap(wrapped);
  if (node.type === "Identifier") {
    return {
      get: () => named(run, node, readVariable(run, node)),
      set(value) {
        writeVariable(run, node, named(run, node, value));
      },
    };
  }
  if (node.type !== "MemberExpression") return { get: () => unknown(), set: () => undefined };
  const object = evaluate(run, node.object);
  const key = keyOf(run, node.property, node.computed);
  return {
    get: () => named(run, node, elementOf(run, object, key, node)),
    set(value, site) {
      setElement(run, { object, key, target: node, site }, named(run, node, value));
    },
  };
}

/** Gives a value to a name, a member or a pattern. With `kind`, the names are being declared. */
export function assign(run: Run, target: Node, value: Value, kind?: string): void {
  switch (target.type) {
    case "AssignmentPattern":
      assign(run, target.left, isAbsent(value) ? evaluate(run, target.right) : value, kind);
      break;
    case "ObjectPattern":
      for (const property of target.properties) assignProperty(run, property, value, kind);
      break;
    case "ArrayPattern":
      target.elements.forEach((item, index) => {
        if (item)
          assign(run, item, item.type === "RestElement" ? value : elementOf(run, value, constant(index), item), kind);
      });
      break;
    case "RestElement":
      assign(run, target.argument, unknown(), kind);
      break;
    default:
      if (target.type !== "Identifier" || kind === undefined) placeOf(run, target).set(value, target);
      else declare(run, target, isImport(value) ? value : named(run, target, value), kind === "var");
  }
}

/** It is looked up only where it is used, since that takes a parse. */
function isImport(value: Value): boolean {
  return value.kind === "unknown" && value.isImported === true;
}

function assignProperty(run: Run, property: TSESTree.Property | TSESTree.RestElement, object: Value, kind?: string) {
  if (property.type === "RestElement") assign(run, property, object, kind);
  else assign(run, property.value, elementOf(run, object, keyOf(run, property.key, property.computed), property), kind);
}
