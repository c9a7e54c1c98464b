import { cached, type Analysis } from "../file";
import type { Node } from "./ast";
import { someNode } from "./walk";

/** No bound on the size of a piece of code is larger, so counting stops here. */
const MAX_COUNTED = 1000;

const nodeCountOf = cached((file, root: Node): number => {
  let count = 0;
  someNode(file, root, () => ++count > MAX_COUNTED);
  return count;
});

/** A measure of code that comments, spacing and the length of names do not change. `limit` is at most 1,000. */
export function hasMoreNodesThan(file: Analysis, root: Node, limit: number): boolean {
  return nodeCountOf(file, root) > limit;
}
