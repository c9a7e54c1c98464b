import type { Analysis } from "../file";
import type { Node } from "./ast";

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
