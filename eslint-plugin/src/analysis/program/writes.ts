import type { TSESTree } from "@typescript-eslint/utils";
import { wordSet } from "../collections";
import { destructured, type FunctionNode, isFunction, type Node, writerOf } from "../syntax/ast";
import { parameterPattern, parametersOf } from "../syntax/declarations";
import { storesAsIs } from "../syntax/operations";

export interface Write {
  site: Node;
  /** The expression stored. For `a += b` it is the assignment, and for `const { a } = b` the property. */
  value?: Node;
  /** Set for `for (const x of list)` and `const [x] = list`. */
  element?: { list: Node; index?: number };
  /** Set for the value that a parameter has on entry. */
  parameter?: { fn: FunctionNode; index: number };
  /** Where in the source the write is complete, or -1 for one that is hoisted. The graph knows when it runs. */
  time: number;
}

/** Every write has the same shape, which keeps the code that reads them fast. */
export function newWrite(
  site: Node,
  time: number,
  value?: Node,
  element?: Write["element"],
  parameter?: Write["parameter"],
): Write {
  return { site, time, value, element, parameter };
}

/** Describes the write whose target is the given name or member. */
export function writeTo(target: Node): Write {
  const site = writerOf(target) ?? target.parent ?? target;
  const time = site.range[1];
  switch (site.type) {
    case "VariableDeclarator":
      return site.init ? newWrite(site, time, site.init) : (loopWrite(site.parent.parent) ?? newWrite(site, time));
    case "AssignmentExpression":
      return newWrite(site, time, storesAsIs(site.operator) ? site.right : site);
    case "Property":
      return newWrite(site, patternTime(site), site);
    case "ArrayPattern": {
      const index = site.elements.indexOf(target as TSESTree.Identifier);
      return newWrite(site, patternTime(site), undefined, { list: destructured(site), index });
    }
    default:
      return loopWrite(site) ?? newWrite(site, time);
  }
}

export function entryWrite(fn: Node, name: Node): Write {
  const time = name.range[1];
  if (!isFunction(fn)) return newWrite(name, time);
  const index = parametersOf(fn).findIndex((parameter) => parameterPattern(parameter) === name);
  if (index >= 0) return newWrite(name, time, undefined, undefined, { fn, index });
  return newWrite(name, time, name.parent?.type === "Property" ? name.parent : undefined);
}

const PATTERN_PARTS = wordSet("ArrayPattern ObjectPattern AssignmentPattern Property");

function patternTime(part: Node): number {
  let whole = part;
  while (whole.parent && PATTERN_PARTS.has(whole.type)) whole = whole.parent;
  return whole.range[1];
}

function loopWrite(loop: Node): Write | undefined {
  if (loop.type !== "ForOfStatement" && loop.type !== "ForInStatement") return undefined;
  const element = loop.type === "ForOfStatement" ? { list: loop.right } : undefined;
  return newWrite(loop.left, loop.body.range[0], undefined, element);
}

export function sortByTime(writes: Write[]): void {
  if (writes.length > 1) writes.sort((a, b) => a.time - b.time);
}
