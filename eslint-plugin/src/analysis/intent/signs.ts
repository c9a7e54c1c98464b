import { commentsOn, declaredNamesAround, functionNamesOf, lineOf, namesOf } from "../graph/names";
import type { Value } from "../graph/values";
import {
  saysSignedQuantity,
  saysSize,
  saysUnixTime,
  SIGNED_IN_PROSE,
  spellsWide,
  UNSIGNED_IN_PROSE,
} from "../knowledge/hints/signs";
import type { Node } from "../syntax/ast";
import { signUsesOf } from "./sign-flow";
import { declaresSigned, declaresSignedAtAnyWidth, signAskedAt } from "./sign-names";
import { has, isNeed, meaningOf, showing } from "./sign-uses";

/** Whether the uses of a value show that the code expects a negative one. */
export function isSignExpected(value: Value): boolean {
  const uses = signUsesOf(value);
  return uses.some((use) => meaningOf(use).expectsNegative) || (has(uses, "namedSigned") && !uses.some(isNeed));
}

/** Whether the uses of a value, or the names, branches and comments around it, show that it may be negative by design. */
export function isMeantSigned(value: Value, isWide = false): boolean {
  return isSignExpected(value) || has(signUsesOf(value), "coerced") || isDescribedAsSigned(value, isWide);
}

export function isDescribedAsSigned(value: Value, isWide = false): boolean {
  const names = declaredNamesAround(value);
  if (names.some(isWide ? declaresSignedAtAnyWidth : declaresSigned) || signAskedAt(value.at) === "signed") return true;
  if (!isWide && functionNamesOf(value).some(spellsWide)) return false;
  if (names.some(saysSignedQuantity) && !signUsesOf(value).some(isNeed)) return true;
  const comments = commentsOn(value);
  return SIGNED_IN_PROSE.test(comments) && !UNSIGNED_IN_PROSE.test(comments);
}

/** The part of a hazard that says how and where the sign of a value shows. */
export interface Sighting {
  related: { node: Node; role: string }[];
  data: { seen: string; line: number; onset: string };
}

/** Whether or not the value is meant to have one. */
export function sightingOf(value: Value, use = showing(signUsesOf(value))): Sighting | undefined {
  const [seen, node] = [use && meaningOf(use).shows, use?.node ?? value.node];
  if (seen === undefined) return undefined;
  const data = { seen, line: lineOf({ node }), onset: onsetOf(value) };
  return { related: [{ node, role: `It is ${seen} here.` }], data };
}

/** When a value first gets that large. */
function onsetOf(value: Value): string {
  const [uses, names] = [signUsesOf(value), namesOf(value)];
  if (has(uses, "dated") || names.some(saysUnixTime)) return " from 2038";
  const isSize = uses.some(({ kind }) => kind === "size" || kind === "bound" || kind === "offset");
  return isSize || names.some(saysSize) ? " from 2 GiB" : "";
}

/** Undefined where the sign does not show, or the value is meant to have one. */
export function seenSign(value: Value): Sighting | undefined {
  const sighting = sightingOf(value);
  return sighting && !isMeantSigned(value) ? sighting : undefined;
}
