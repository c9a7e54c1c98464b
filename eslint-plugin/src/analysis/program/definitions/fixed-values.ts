import { only } from "../../collections";
import type { Analysis } from "../../file";
import { bodyOf, consumerOf, isFunction, memberOf, nameOf, type Node, unwrap } from "../../syntax/ast";
import { isGetter } from "../../syntax/declarations";
import { isNullish } from "../../syntax/literals";
import { returnedBy } from "../../syntax/node-index";
import type { Slot } from "../slots";
import type { Write } from "../writes";
import { isExportsObject, wholeExportOf } from "./exports";
import { isNode, isSlot, type Meaning } from "./meaning";

/** The one expression that gives an exported name or member its value, where nothing changes that later. */
export function fixedValueOf(file: Analysis, meaning: Meaning, isNamedAsConstant: boolean): Node | undefined {
  if (isNode(meaning)) return meaning.type === "Program" ? wholeExportOf(file) : meaning;
  if (!isSlot(meaning)) return "resultOf" in meaning ? soleResultOf(file, meaning.resultOf) : undefined;
  const write = only(meaning.writes.filter((each) => !isPlaceholder(each)));
  if (!write?.value || !isFixed(file, meaning, write, isNamedAsConstant)) return undefined;
  return isGetter(write.value) ? soleResultOf(file, write.value) : write.value;
}

/** Compilers set every export to `void 0` before they give it its value. */
function isPlaceholder({ site, value }: Write): boolean {
  return value !== undefined && isNullish(value) && bodyOf(site).type === "Program";
}

function soleResultOf(file: Analysis, fn: Node): Node | undefined {
  return isFunction(fn) ? only(returnedBy(file, fn)) : undefined;
}

/** A field that its own file writes once may be state that other files change, unless something marks it as fixed. */
function isFixed(file: Analysis, slot: Slot, { site, value }: Write, isNamedAsConstant: boolean): boolean {
  if (value === site && site.type === "AssignmentExpression") return false;
  if (slot.kind !== "field") return slot.writes.length === 1;
  if (isNamedAsConstant || isDeclaredFixed(site) || (value && isFunction(unwrap(value)))) return true;
  if (site.type === "AssignmentExpression") return isExportsObject(file, memberOf(site.left)?.object ?? site);
  return site.type === "Property" && site.parent === wholeExportOf(file);
}

/** A member of an enum, one that is `readonly` or `static`, or one in a literal under `as` or `Object.freeze`. */
export function isDeclaredFixed(member: Node): boolean {
  if (member.type === "PropertyDefinition") return member.readonly || member.static;
  if (member.type !== "Property") return member.type === "TSEnumMember";
  const literal = outermostLiteral(member.parent);
  const holder = consumerOf(literal);
  return holder.type === "CallExpression"
    ? nameOf(holder.callee) === "freeze"
    : literal.parent?.type === "TSAsExpression";
}

export function outermostLiteral(literal: Node): Node {
  return literal.parent?.type === "Property" ? outermostLiteral(literal.parent.parent) : literal;
}
