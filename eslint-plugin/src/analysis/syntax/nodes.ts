import type { TSESTree } from "@typescript-eslint/utils";
import { addTo, countUpTo } from "../collections";
import { type Analysis, cached, perFile } from "../file";
import { bodyOf, type Call, type FunctionNode, keyName, type Node } from "./ast";

/** Visits a tree in source order, without recursion. A visitor that returns false skips the node's children. */
export function walk(file: Analysis, root: Node, visit: (node: Node) => unknown): void {
  const { visitorKeys } = file.sourceCode;
  const pending = [root];
  for (let node = pending.pop(); node; node = pending.pop()) {
    if (visit(node) === false) continue;
    const keys = visitorKeys[node.type] ?? [];
    for (let k = keys.length - 1; k >= 0; k--) {
      const child = (node as unknown as Record<string, Node | (Node | null)[] | null>)[keys[k] as string];
      if (!Array.isArray(child)) {
        if (child) pending.push(child);
        continue;
      }
      for (let c = child.length - 1; c >= 0; c--) {
        const item = child[c];
        if (item) pending.push(item);
      }
    }
  }
}

export function someNode(file: Analysis, root: Node, matches: (node: Node) => boolean): boolean {
  let found = false;
  walk(file, root, (node) => !(found ||= matches(node)));
  return found;
}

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

/** A parameter without its modifiers and default. */
export function parameterPattern(parameter: Node): Node {
  const plain = parameter.type === "TSParameterProperty" ? parameter.parameter : parameter;
  return plain.type === "AssignmentPattern" ? plain.left : plain;
}

export function returnedBy(file: Analysis, fn: FunctionNode): Node[] {
  if (fn.generator) return [];
  return fn.body.type === "BlockStatement" ? (nodeIndex(file).returns.get(fn) ?? []) : [fn.body];
}

/** The part of a list in source order that starts between two positions. */
export function between<Item extends Node>(nodes: readonly Item[], start: number, end: number): Item[] {
  const startOf = (node: Node): number => node.range[0];
  return nodes.slice(countUpTo(nodes, start - 1, startOf), countUpTo(nodes, end - 1, startOf));
}

/** The text of a node without its white space, for telling whether two expressions are spelt alike. */
export const spellingOf = cached((file, node: Node): string => file.sourceCode.getText(node).replace(/\s+/g, ""));

export function isParenthesized(file: Analysis, node: Node): boolean {
  const { sourceCode } = file;
  return sourceCode.getTokenBefore(node)?.value === "(" && sourceCode.getTokenAfter(node)?.value === ")";
}
