import { only } from "../../collections";
import { type Analysis, query } from "../../file";
import { scalarAccessOf } from "../../graph/accessors";
import { storageOf } from "../../graph/kinds/storage";
import { not } from "../../integers/bitwise";
import { ANY, between, exactly, type Integer } from "../../integers/integer";
import { operate, toInt32 } from "../../integers/operators";
import type { Scalar } from "../../knowledge/elements";
import { mayBeWrittenElsewhere, slotOf } from "../../program/fields";
import { definitionOf, reachingWrites } from "../../program/reaching";
import { isElement, type Node, unwrap } from "../../syntax/ast";
import { BITWISE, operationOf } from "../../syntax/operations";
import { helperAccessOf } from "../summaries/accesses";
import { numberOf } from "./constants";
import { integerOf, integerOfScalar, isBigInt } from "./integer-of";
import { elementOf } from "./loops/repetitions";

/** The expression that a variable, or a field that only one read fills, stands for. Otherwise the node itself. */
export function spelledOut(file: Analysis, wrapped: Node): Node {
  let node = unwrap(wrapped);
  for (let hops = 0; hops < 8 && node.type === "Identifier"; hops++) {
    const definition = slotOf(file, node)?.kind === "import" ? undefined : definitionOf(file, node);
    if (!definition || definition.type === "Property") break;
    node = unwrap(definition);
  }
  const field = node.type === "MemberExpression" ? slotOf(file, node) : undefined;
  const filling = only(field?.writes)?.value;
  if (field && filling && scalarAccessOf(file, unwrap(filling)) && !mayBeWrittenElsewhere(file, field))
    return unwrap(filling);
  return node.type === "AssignmentExpression" && node.operator === "=" ? unwrap(node.right) : node;
}

/** The type with which a value is read from memory. */
export function scalarReadBy(file: Analysis, node: Node): Scalar | undefined {
  if (node.type === "CallExpression") {
    const access = scalarAccessOf(file, node) ?? helperAccessOf(file, node);
    return access?.direction === "read" ? access.scalar : undefined;
  }
  const list = isElement(node)
    ? node.object
    : node.type === "Identifier" && (elementOf(file, node)?.list ?? only(reachingWrites(file, node))?.element?.list);
  const storage = list ? storageOf(file, list) : undefined;
  return storage?.kind === "typed" && storage.basis === "proof" ? storage.element : undefined;
}

/**
 * What the masks, shifts and reads that make a value leave of it. Unlike `integerOf`, it takes no account of guards,
 * callers or loops, under which general code is often constant and none the worse for it.
 */
export function declaredIntegerOf(file: Analysis, node: Node): Integer {
  const constant = numberOf(file, node);
  return constant === undefined ? computed(file, spelledOut(file, node)) : exactly(constant);
}

const computed = query(ANY, (file, node: Node): Integer => {
  const operation = operationOf(node);
  if (operation && BITWISE.has(operation.operator)) {
    const [a, b] = [declaredIntegerOf(file, operation.left), declaredIntegerOf(file, operation.right)];
    return operate(operation.operator, a, b, operation.operator !== ">>>" && isBigInt(file, node));
  }
  if (node.type === "UnaryExpression" && node.operator === "~")
    return isBigInt(file, node) ? ANY : not(toInt32(declaredIntegerOf(file, node.argument)));
  if (node.type === "UnaryExpression" && node.operator === "!") return between(0, 1);
  const scalar = scalarReadBy(file, node);
  if (!scalar) return ANY;
  // A helper may also return a marker such as -1.
  return node.type === "CallExpression" && !scalarAccessOf(file, node)
    ? integerOf(file, node)
    : integerOfScalar(scalar);
});
