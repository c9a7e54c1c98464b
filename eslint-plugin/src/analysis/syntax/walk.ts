import type { Analysis } from "../file";
import type { Node } from "./ast";

type Children = Record<string, Node | (Node | null)[] | null>;

type VisitorKeys = Analysis["sourceCode"]["visitorKeys"];

const PROGRAM_KEYS = ["body"];

/** `endian-lint` hides a program's children from ESLint. */
function keysOf({ type }: Node, visitorKeys: VisitorKeys): readonly string[] {
  return type === "Program" ? PROGRAM_KEYS : (visitorKeys[type] ?? []);
}

/** Visits a tree in source order, without recursion. A visitor that returns false skips the node's children. */
export function walk(file: Analysis, root: Node, visit: (node: Node) => unknown): void {
  const { visitorKeys } = file.sourceCode;
  const pending = [root];
  for (let node = pending.pop(); node; node = pending.pop()) {
    if (visit(node) === false) continue;
    const keys = keysOf(node, visitorKeys);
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

/** Prepares a tree that ESLint does not walk. Its own traversal would also work out code paths, which nothing needs. */
export function linkParents(ast: Node, visitorKeys: VisitorKeys): void {
  if (UNLISTED in ast) return;
  Object.defineProperty(ast, UNLISTED, { value: true });
  const pending = [ast];
  const adopt = (child: Node | null | undefined, parent: Node): void => {
    if (!child) return;
    child.parent = parent;
    pending.push(child);
  };
  for (let parent = pending.pop(); parent; parent = pending.pop()) {
    for (const key of keysOf(parent, visitorKeys)) {
      const child = (parent as unknown as Children)[key];
      if (Array.isArray(child)) for (const item of child) adopt(item, parent);
      else adopt(child, parent);
    }
  }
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
