import type { Analysis } from "../../file";
import { scalarAccessOf } from "../../graph/accessors";
import { storageOf } from "../../graph/kinds/storage";
import { bodyOf, isElement, type Node, writerOf } from "../../syntax/ast";
import { someNode } from "../../syntax/walk";

interface Access {
  node: Node;
  target?: Node;
  direction: "read" | "write";
}

/**
 * Whether a number only passes through the program's own memory: its function first fills what it reads, or goes on to
 * read what it writes. The order of such an access says nothing about the order of the data.
 */
export function isStaged(file: Analysis, { node, target, direction }: Access): boolean {
  const memory = target && storageOf(file, target).allocation;
  if (!memory) return false;
  return someNode(file, bodyOf(node), (candidate) => {
    const isOnFarSide =
      direction === "read" ? candidate.range[1] <= node.range[0] : candidate.range[0] >= node.range[1];
    const other = isOnFarSide ? accessAt(file, candidate) : undefined;
    return other !== undefined && other.direction !== direction && storageOf(file, other.target).allocation === memory;
  });
}

function accessAt(file: Analysis, node: Node): Omit<Required<Access>, "node"> | undefined {
  if (!isElement(node)) return scalarAccessOf(file, node);
  return { target: node.object, direction: writerOf(node) ? "write" : "read" };
}
