import type { TSESTree } from "@typescript-eslint/utils";
import { addTo, countUpTo } from "../collections";
import { type Analysis, perFile } from "../file";
import { bodyOf, type Call, type FunctionNode, keyName, type Node } from "./ast";
import { parameterPattern } from "./declarations";
import { walk } from "./walk";

/** ESLint has already listed every node, and reading its list is faster than walking the tree. Other hosts have none. */
function visitAll(file: Analysis, visit: (node: Node) => void): void {
  const sourceCode = file.sourceCode as { traverse?: () => unknown };
  const steps = sourceCode.constructor.name === "SourceCode" ? sourceCode.traverse?.() : undefined;
  if (!Array.isArray(steps)) {
    walk(file, file.sourceCode.ast, visit);
    return;
  }
  for (const step of steps as { phase?: number; target: Node }[]) {
    if (step.phase === 1) visit(step.target);
  }
}

export interface NodeIndex {
  /** In source order. */
  calls: Call[];
  /** In source order. */
  operations: (TSESTree.BinaryExpression | TSESTree.AssignmentExpression)[];
  /** Every place that names a property: member expressions, patterns, literals and class members. */
  properties: Map<string, Node[]>;
  returns: Map<Node, Node[]>;
}

export const nodeIndex = perFile((file): NodeIndex => {
  const index: NodeIndex = { calls: [], operations: [], properties: new Map(), returns: new Map() };
  const addProperty = (name: string | undefined, node: Node): void => {
    if (name !== undefined) addTo(index.properties, name, node);
  };
  visitAll(file, (node) => {
    switch (node.type) {
      case "CallExpression":
      case "NewExpression":
        index.calls.push(node);
        break;
      case "BinaryExpression":
      case "AssignmentExpression":
        index.operations.push(node);
        break;
      case "MemberExpression":
        addProperty(keyName(node.property, node.computed), node);
        break;
      case "Property":
      case "PropertyDefinition":
      case "MethodDefinition":
        addProperty(keyName(node.key, node.computed), node);
        break;
      case "TSEnumMember":
        addProperty(keyName(node.id, false), node);
        break;
      case "TSParameterProperty":
        addProperty(keyName(parameterPattern(node), false), node);
        break;
      case "ReturnStatement":
        if (node.argument) addTo(index.returns, bodyOf(node), node.argument);
        break;
    }
  });
  return index;
});

export function returnedBy(file: Analysis, fn: FunctionNode): Node[] {
  if (fn.generator) return [];
  return fn.body.type === "BlockStatement" ? (nodeIndex(file).returns.get(fn) ?? []) : [fn.body];
}

/** The part of a list in source order that starts between two positions. */
export function between<Item extends Node>(nodes: readonly Item[], start: number, end: number): Item[] {
  const startOf = (node: Node): number => node.range[0];
  return nodes.slice(countUpTo(nodes, start - 1, startOf), countUpTo(nodes, end - 1, startOf));
}
