import { isDefined } from "../../collections";
import { type Analysis, cached, perFile } from "../../file";
import { CONSTANT_NAME } from "../../knowledge/hints/readers";
import { slotOf } from "../../program/fields";
import {
  consumerOf,
  contains,
  isCall,
  isElement,
  loopsAround,
  nameOf,
  type Node,
  unwrap,
  writerOf,
} from "../../syntax/ast";
import { placingOperations } from "../../syntax/node-index";
import { isJoin, type Operation, operationOf, operationOn } from "../../syntax/operations";
import { exponentOf, numericOf } from "../numbers/constants";
import { variableNamed } from "../../program/scopes";
import { isData } from "./lanes";
import { type Field, fieldReadBy, type Packing, packingOf } from "./packing";
import { mappingBehind } from "./items";
import { fieldDefinitionOf } from "./steps";
import { type Unrolled, unrolled } from "./unrolling";

const MAX_REFERENCES = 64;

/** An expression that joins two or more values into one number. */
export interface Assembly extends Packing {
  node: Node;
  field?: Field;
  /** Set where the expression is the step of a loop, and the lanes are those of all its passes. */
  loop?: Unrolled;
}

/** The assembly that a node is the whole of. A part of a larger one gives undefined. */
export function assemblyAt(file: Analysis, node: Node): Assembly | undefined {
  const operator = operationOf(node)?.operator;
  if (!isJoin(operator)) return undefined;
  const outer = operationOn(node)?.operator;
  if (outer === "|" || outer === "^" || !placesSomething(file, node, 0) || isPlainRotation(node)) return undefined;
  return rootAssembly(file, node);
}

/** In source order. */
export const assembliesIn = perFile((file): Assembly[] =>
  placingOperations(file, "join")
    .map((join) => assemblyAt(file, join))
    .filter(isDefined),
);

const rootAssembly = cached((file, node: Node): Assembly | undefined => {
  const packing = packingOf(file, node);
  if (packing.lanes.length < 2 || packing.lanes.every(({ to }) => to === 0) || isAbsorbed(file, node, packing))
    return undefined;
  const loop = unrolled(file, node);
  return { ...packing, node, loop, field: loop?.passes.kind === "open" ? undefined : fieldReadBy(packing) };
});

/** A quick look for a shift or a radix, so that ordinary sums and string building are never modelled. */
function placesSomething(file: Analysis, wrapped: Node, depth: number): boolean {
  const node = unwrap(wrapped);
  if (depth > 24) return false;
  if (node.type === "Identifier") return depth <= 3 && namesPlacedValue(file, node, depth);
  const operation = operationOf(node);
  if (!operation) return depth <= 3 && updatesPlacedField(file, node, depth);
  const { operator, left, right } = operation;
  if (operator === "<<") return !isShortShift(operation) || takesOneBit(operation);
  if (operator === "*") return isRadix(file, right) || isRadix(file, left);
  if (operator === "&" || operator === ">>>") return placesSomething(file, left, depth + 1);
  if (!isJoin(operator) || isText(left) || isText(right)) return false;
  if (right.type === "Literal" && !isJoin(operationOf(left)?.operator)) return false;
  return placesSomething(file, right, depth + 1) || placesSomething(file, left, depth + 1);
}

/** A short shift of a plain name scales an index or packs a few flags. Bytes are elements, calls or masked values. */
function isShortShift({ left, right }: Operation): boolean {
  return right.type === "Literal" && Number(right.value) < 7 && (left.type === "Identifier" || left.type === "Literal");
}

/** The shift of `total = total << 1 | bit`, or `total <<= 1`. */
function takesOneBit({ node, left, right }: Operation): boolean {
  if (right.type !== "Literal" || right.value !== 1) return false;
  const site = node.type === "AssignmentExpression" ? node : consumerOf(consumerOf(node));
  return site.type === "AssignmentExpression" && nameOf(site.left) === nameOf(left) && loopsAround(node).length > 0;
}

function isPlainRotation(node: Node): boolean {
  if (
    node.type !== "BinaryExpression" ||
    node.left.type !== "BinaryExpression" ||
    node.right.type !== "BinaryExpression"
  )
    return false;
  const [first, second] = [node.left, node.right];
  const isOpposite =
    (first.operator === "<<" && second.operator === ">>>") || (first.operator === ">>>" && second.operator === "<<");
  return (
    isOpposite &&
    first.left.type === "Identifier" &&
    second.left.type === "Identifier" &&
    first.left.name === second.left.name
  );
}

function isText(node: Node): boolean {
  return node.type === "TemplateLiteral" || (node.type === "Literal" && typeof node.value === "string");
}

function namesPlacedValue(file: Analysis, name: Node & { name: string }, depth: number): boolean {
  const variable = variableNamed(file, name.name, name);
  if (!variable || variable.references.length >= MAX_REFERENCES) return false;
  const places = (value: Node | null | undefined): boolean =>
    isDefined(value) && operationOf(unwrap(value)) !== undefined && placesSomething(file, value, depth + 4);
  const [definition] = variable.defs;
  if (definition && isCall(definition.node.parent) && places(mappingBehind(file, name))) return true;
  return variable.references.some(({ writeExpr, identifier }) => {
    const site = identifier.parent;
    const value = site.type === "AssignmentExpression" && site.operator !== "=" ? site : writeExpr;
    if (!value || contains(value, name)) return false;
    return (value.range[1] <= name.range[0] || isShiftedAfterJoin(name, site)) && places(value);
  });
}

/** As in a loop of `total += byte; total <<= 8`. */
function isShiftedAfterJoin(name: Node, site: Node): boolean {
  const [loop] = writerOf(name) ? loopsAround(name) : [];
  return loop !== undefined && contains(loop, site);
}

/** The `this.size` of `this.size |= byte`, where an earlier step shifted it. */
function updatesPlacedField(file: Analysis, node: Node, depth: number): boolean {
  if (node.type !== "MemberExpression" || isElement(node) || !writerOf(node)) return false;
  const value = fieldDefinitionOf(file, node);
  return value !== undefined && placesSomething(file, value, depth + 1);
}

function isRadix(file: Analysis, wrapped: Node): boolean {
  const node = unwrap(wrapped);
  if (node.type === "MemberExpression" && !CONSTANT_NAME.test(nameOf(node) ?? "")) return false;
  const operator = operationOf(node)?.operator;
  const isPower =
    operator === "**" ||
    (node.type === "CallExpression" && node.arguments.length === 2 && node.arguments[0]?.type === "Literal");
  return isPower || isRadixConstant(file, node) || isGrowingScale(file, node);
}

function isRadixConstant(file: Analysis, node: Node): boolean {
  return (exponentOf(numericOf(file, node)) ?? 0) >= 7;
}

/** The `scale` of `scale *= 256`. */
function isGrowingScale(file: Analysis, node: Node): boolean {
  const writes = node.type === "Identifier" ? slotOf(file, node)?.writes : undefined;
  const step = writes?.length === 2 && writes[1]?.value ? operationOf(writes[1].value) : undefined;
  return step?.operator === "*" && isRadixConstant(file, step.right);
}

/** The join that takes in a node's value, through any shift, radix or `>>> 0`. */
export function joinAbove(
  file: Analysis,
  node: Node,
): { node: Node; operator: string; part: Node; other: Node } | undefined {
  for (
    let part = node, operation = operationOn(node);
    operation;
    part = operation.node, operation = operationOn(part)
  ) {
    const { operator, other, isLeft } = operation;
    if (isJoin(operator)) return { node: operation.node, operator, part, other };
    const places = (operator === "<<" && isLeft) || (operator === "*" && isRadix(file, other));
    if (!places && !(operator === ">>>" && isLeft && numericOf(file, other) === 0)) break;
  }
  return undefined;
}

function isAbsorbed(file: Analysis, node: Node, packing: Packing): boolean {
  const join = joinAbove(file, node);
  if (!join) return false;
  const outer = packingOf(file, join.node);
  if (outer.lanes.length < packing.lanes.length) return false;
  return join.operator !== "+" || extendsAssembly(file, join.part, join.other);
}

/** Whether a sum places one part beside another, as opposed to adding two finished numbers. */
export function extendsAssembly(file: Analysis, part: Node, other: Node): boolean {
  const [own, theirs] = [part, other].map((side) => packingOf(file, side));
  if (!own || !theirs || theirs.lanes.length === 0) return false;
  const addsData = theirs.lanes.every(isData);
  const lowest = theirs.lanes[0]?.to ?? 0;
  const isAbove = lowest > 0 && (addsData || lowest >= own.width || own.width === Infinity);
  return (own.lanes[0]?.to ?? 0) > 0 || isAbove || (addsData && !own.isDisjoint);
}

/** The outermost assembly in the same expression that a node is part of. */
export function assemblyAround(file: Analysis, node: Node): Assembly | undefined {
  for (let join = joinAbove(file, node), depth = 0; join && depth < 64; join = joinAbove(file, join.node), depth++) {
    const assembly = assemblyAt(file, join.node);
    if (assembly) return assembly;
  }
  return undefined;
}
