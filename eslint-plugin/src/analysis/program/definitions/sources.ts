import { type Analysis, cached } from "../../file";
import { isFunction, type Node, unwrap } from "../../syntax/ast";
import { returnedBy } from "../../syntax/node-index";
import { argumentsFrom, namedCallersOf } from "../callers";
import type { Slot } from "../slots";
import { type Definition, isNode, isResult, isSlot, type Meaning, NO_OBJECT } from "./meaning";
import { meaningOf, settled } from "./objects";

const MAX_SOURCES = 64;

/** Some of the objects that a meaning may hold: those that the file shows, where others may come from outside. */
export function possibleObjectsOf(file: Analysis, start: Meaning): Definition[] {
  const objects: Definition[] = [];
  const seen = new Set([start]);
  for (const meaning of seen) {
    const object = settled(file, meaning);
    if (object && object !== NO_OBJECT) objects.push(object);
    if (object || seen.size > MAX_SOURCES) continue;
    for (const source of sourcesOf(file, meaning).slice(0, MAX_SOURCES)) if (source) seen.add(source);
  }
  return objects;
}

function sourcesOf(file: Analysis, meaning: Meaning): readonly (Meaning | undefined)[] {
  if (isResult(meaning)) return isFunction(meaning.resultOf) ? returnedBy(file, meaning.resultOf) : [];
  if (isSlot(meaning)) return valuesGivenTo(file, meaning);
  return isNode(meaning) ? sourcesOfExpression(file, unwrap(meaning)) : [];
}

function sourcesOfExpression(file: Analysis, node: Node): (Meaning | undefined)[] {
  if (node.type === "ConditionalExpression") return [node.consequent, node.alternate];
  if (node.type === "LogicalExpression") return [node.left, node.right];
  return [node.type === "AssignmentExpression" ? node.right : meaningOf(file, node)];
}

const valuesGivenTo = cached((file, { writes }: Slot) =>
  writes.flatMap(({ value, parameter }) =>
    parameter ? argumentsFrom(namedCallersOf, file, parameter).values : [value],
  ),
);
