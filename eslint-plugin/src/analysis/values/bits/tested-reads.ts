import { groupBy } from "../../collections";
import { type Analysis, cached } from "../../file";
import { bodyOf, isElement, isFunction, type Node } from "../../syntax/ast";
import { walk } from "../../syntax/walk";
import { sourceOf } from "./sources";
import type { Source } from "./terms";

/** Only this many of the nearest tests of one place are looked at. */
const MAX_TESTS = 16;

const testedByKey = cached((file, body: Node): Map<string, Node[]> => {
  const reads: Node[] = [];
  let testedUpTo = 0;
  let testedFrom = 0;
  walk(file, body, (node) => {
    const isInTest = node.range[0] >= testedFrom && node.range[1] <= testedUpTo;
    if (!isInTest && "test" in node && node.test) [testedFrom, testedUpTo] = node.test.range;
    if (isInTest && (isElement(node) || node.type === "CallExpression")) reads.push(node);
    return node === body || !isFunction(node);
  });
  return groupBy(reads, (read) => sourceOf(file, read).key);
});

/** The earlier conditions' own reads of a source's bytes, as the `b[0]` that guards a loop over `b[i]`. */
export function testedReadsOf(file: Analysis, { key, node, place }: Source): Node[] {
  const reads = place && testedByKey(file, bodyOf(node)).get(key);
  return reads?.filter(({ range }) => range[1] <= node.range[0]).slice(-MAX_TESTS) ?? [];
}
