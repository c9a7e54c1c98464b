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
  /** When the write takes effect. See `timeOf`. */
  time: number;
}

/** A position in the source, except that the update clause of a `for` comes after the body. */
export function timeOf(node: Node, position: number): number {
  for (let inner = node; inner.parent && !inner.type.endsWith("Statement"); inner = inner.parent) {
    const loop = inner.parent;
    if (loop.type === "ForStatement" && loop.update === inner) {
      return loop.range[1] - 0.75 + (position - inner.range[0]) / (2 * (inner.range[1] - inner.range[0]));
    }
  }
  return position;
}

/** Describes the write whose target is the given name or member. */
export function writeTo(target: Node): Write {
  const site = writerOf(target) ?? target.parent ?? target;
  const write: Write = { site, time: timeOf(site, site.range[1]) };
  switch (site.type) {
    case "VariableDeclarator":
      return site.init ? { ...write, value: site.init } : loopWrite(site.parent.parent, write);
    case "AssignmentExpression":
      return { ...write, value: storesAsIs(site.operator) ? site.right : site };
    case "ForOfStatement":
    case "ForInStatement":
      return loopWrite(site, write);
    case "Property":
      return { ...write, value: site, time: patternTime(site) };
    case "ArrayPattern": {
      const index = site.elements.indexOf(target as TSESTree.Identifier);
      return { ...write, element: { list: destructured(site), index }, time: patternTime(site) };
    }
    default:
      return write;
  }
}

export function entryWrite(fn: Node, name: Node): Write {
  const entry = { site: name, time: name.range[1] };
  if (!isFunction(fn)) return entry;
  const index = parametersOf(fn).findIndex((parameter) => parameterPattern(parameter) === name);
  if (index >= 0) return { ...entry, parameter: { fn, index } };
  return name.parent?.type === "Property" ? { ...entry, value: name.parent } : entry;
}

const PATTERN_PARTS = wordSet("ArrayPattern ObjectPattern AssignmentPattern Property");

function patternTime(part: Node): number {
  let whole = part;
  while (whole.parent && PATTERN_PARTS.has(whole.type)) whole = whole.parent;
  return timeOf(whole, whole.range[1]);
}

function loopWrite(loop: Node, write: Write): Write {
  if (loop.type !== "ForOfStatement" && loop.type !== "ForInStatement") return write;
  const element = loop.type === "ForOfStatement" ? { list: loop.right } : undefined;
  return { site: loop.left, element, time: loop.body.range[0] };
}
