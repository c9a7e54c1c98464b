import type { Analysis } from "../analysis/file";
import type { Node } from "../analysis/syntax/ast";
import { walk } from "../analysis/syntax/walk";

/** The innermost node at a position. ESLint's own search finds none under `endian-lint`, which hides the tree from it. */
export function nodeHolding(file: Analysis, position: number): Node {
  let found: Node = file.sourceCode.ast;
  walk(file, found, (node) => {
    const holds = node.range[0] <= position && position < node.range[1];
    if (holds) found = node;
    return holds || node.type === "Program";
  });
  return found;
}
