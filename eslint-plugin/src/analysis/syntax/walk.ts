import type { Analysis } from "../file";
import type { Node } from "./ast";

type Children = Record<string, Node | (Node | null)[] | null>;

/** Visits a tree in source order, without recursion. A visitor that returns false skips the node's children. */
export function walk(file: Analysis, root: Node, visit: (node: Node) => unknown): void {
  const { visitorKeys } = file.sourceCode;
  const pending = [root];
  for (let node = pending.pop(); node; node = pending.pop()) {
    if (visit(node) === false) continue;
    const keys = visitorKeys[node.type] ?? [];
    for (let k = keys.length - 1; k >= 0; k--) {
      const child = (node as unknown as Children)[keys[k] as string];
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

const UNLISTED = Symbol("unlisted");

/** Prepares a tree that ESLint did not parse. Its own traversal would also work out code paths, which nothing needs. */
export function linkParents(file: Analysis): void {
  const { ast, visitorKeys } = file.sourceCode;
  Object.defineProperty(ast, UNLISTED, { value: true });
  walk(file, ast, (parent) => {
    for (const key of visitorKeys[parent.type] ?? []) {
      const child = (parent as unknown as Children)[key];
      if (!Array.isArray(child)) {
        if (child) child.parent = parent;
        continue;
      }
      for (const item of child) if (item) item.parent = parent;
    }
  });
}

/** ESLint has already listed every node, and reading its list is faster than walking the tree. Other hosts have none. */
export function visitAll(file: Analysis, visit: (node: Node) => void): void {
  const sourceCode = file.sourceCode as { traverse?: () => unknown };
  const isListed = sourceCode.constructor.name === "SourceCode" && !(UNLISTED in file.sourceCode.ast);
  const steps = isListed ? sourceCode.traverse?.() : undefined;
  if (!Array.isArray(steps)) {
    walk(file, file.sourceCode.ast, visit);
    return;
  }
  for (const step of steps as { phase?: number; target: Node }[]) {
    if (step.phase === 1) visit(step.target);
  }
}
