import { only } from "../../collections";
import { type Analysis, query } from "../../file";
import type { Basis } from "../../knowledge/basis";
import { NETWORK_PREFIX, PREFIX } from "../../knowledge/hints/numbers";
import { CUTS_TEXT } from "../../knowledge/list-methods";
import { globalNameOf } from "../../program/externals";
import { originOf, reachingWrites } from "../../program/reaching";
import type { Write } from "../../program/writes";
import { destructured, isElement, methodOf, nameOf, type Node, unwrap } from "../../syntax/ast";
import { functionNameAround } from "../../syntax/names";
import type { Operation } from "../../syntax/operations";
import { PARSERS } from "../../values/numbers/built-ins";
import { numberOf } from "../../values/numbers/constants";
import { type Example, examplesWith } from "../../values/numbers/examples";
import { linearOf } from "../../values/numbers/linear";

const MAX_WRITES = 4;

/** A count of `32 - prefix`, where the prefix comes from text or is named as one, and nothing rules out 0. */
export function emptyPrefix(file: Analysis, shift: Operation): (Example & { basis: Basis }) | undefined {
  const { constant, unknowns } = linearOf(file, shift.right);
  const prefix = only(unknowns);
  if (constant !== 32 || prefix?.factor !== -1) return undefined;
  const isParsed = isParsedFromText(file, prefix.node);
  if (!isParsed && !isNamedAsPrefix(file, shift, prefix.node)) return undefined;
  const example = examplesWith(file, shift.right, prefix.node, 0).find(({ value }) => value === 32);
  return example && { ...example, basis: isParsed ? "proof" : "hint" };
}

/** A prefix that is not said to be a network's may be a code's, and counts only where it makes a mask. */
function isNamedAsPrefix(file: Analysis, { node, left }: Operation, prefix: Node): boolean {
  const isParameter = only(reachingWrites(file, prefix))?.parameter !== undefined;
  const names = [nameOf(prefix), isParameter ? functionNameAround(node) : undefined].join(" ");
  return NETWORK_PREFIX.test(names) || (PREFIX.test(names) && numberOf(file, left) !== undefined);
}

const isParsedFromText = query(false, (file, wrapped: Node): boolean => {
  const node = unwrap(wrapped);
  if (node.type === "CallExpression") return isParser(file, node.callee);
  if (node.type === "ConditionalExpression")
    return isParsedFromText(file, node.consequent) || isParsedFromText(file, node.alternate);
  if (node.type === "LogicalExpression") return node.operator === "??" && isParsedFromText(file, node.left);
  if (node.type === "UnaryExpression") return node.operator === "+" && isParsedFromText(file, node.argument);
  if (isElement(node)) return holdsText(file, node.object);
  const writes = node.type === "Identifier" ? reachingWrites(file, node) : [];
  return writes.length <= MAX_WRITES && writes.some((write) => writesParsed(file, write));
});

function writesParsed(file: Analysis, { site, value, element }: Write): boolean {
  if (value) return isParsedFromText(file, value);
  const hasDefault = site.type === "AssignmentPattern" && site.parent.type === "ArrayPattern";
  const list = hasDefault ? destructured(site.parent) : element?.list;
  return list !== undefined && holdsText(file, list);
}

function isParser(file: Analysis, callee: Node): boolean {
  return PARSERS.has(globalNameOf(file, callee) ?? "");
}

/** The parts of a string, or the numbers that they have been made into. */
const holdsText = query(false, (file, list: Node): boolean => {
  const maker = methodOf(originOf(file, list));
  if (maker?.name === "map") return holdsText(file, maker.object);
  return maker !== undefined && CUTS_TEXT.has(maker.name);
});
