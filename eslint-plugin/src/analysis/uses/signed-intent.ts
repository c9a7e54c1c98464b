import type { Analysis } from "../file";
import { saysSignedQuantity, SIGNED_IN_PROSE, spellsWide, UNSIGNED_IN_PROSE } from "../knowledge/hints/signs";
import { callersOf } from "../program/functions";
import { closest, isFunction, type Node } from "../syntax/ast";
import { functionNameAround, givenName, namedFunctionAround } from "../syntax/names";
import { commentsAbout } from "../syntax/text";
import { demandOf } from "./demand";
import { isNeed } from "./demand/uses";
import { signUseOf } from "./sign";
import {
  codecNameOf,
  declaresSigned,
  declaresSignedAtAnyWidth,
  signAskedBy,
  typeNameIn,
} from "../values/bits/sign-names";

const MAX_ALIASES = 16;
const MAX_BLOCK_LENGTH = 32;

/** Whether the uses of a value, or the names, branches and comments around it, show that it may be negative by design. */
export function isMeantSigned(file: Analysis, node: Node, isWide = false): boolean {
  const { isExpected, isCoerced } = signUseOf(file, node);
  return isExpected || isCoerced || isDescribedAsSigned(file, node, isWide);
}

export function isDescribedAsSigned(file: Analysis, node: Node, isWide = false): boolean {
  const names = namesAround(file, node);
  if (names.some(isWide ? declaresSignedAtAnyWidth : declaresSigned) || isInSignedBranch(file, node)) return true;
  if (!isWide && spellsWide(functionNameAround(node))) return false;
  if (names.some(saysSignedQuantity) && !demandOf(file, node).uses.some(isNeed)) return true;
  const comments = [node, closest(node, isFunction)]
    .map((about) => (about ? commentsAbout(file, about) : ""))
    .join("\n");
  return SIGNED_IN_PROSE.test(comments) && !UNSIGNED_IN_PROSE.test(comments);
}

/** The names of the function, of its return type, of its other names, and of the object or class that has it. */
function namesAround(file: Analysis, node: Node): (string | undefined)[] {
  const fn = namedFunctionAround(node);
  if (!fn) return [];
  const aliases = callersOf(file, fn).references.slice(0, MAX_ALIASES).map(givenName);
  return [givenName(fn), typeNameIn(fn.returnType), codecNameOf(fn), ...aliases];
}

/** As in `if (signed) return ...`, `case "int32":`, or what follows `if (unsigned) return ...`. */
function isInSignedBranch(file: Analysis, node: Node): boolean {
  for (let inner = node; inner.parent && !isFunction(inner.parent); inner = inner.parent) {
    const above = inner.parent;
    if (above.type === "SwitchCase" && above.test && signAskedBy(file, above.test) === "signed") return true;
    const isBranch = (above.type === "IfStatement" || above.type === "ConditionalExpression") && above.test !== inner;
    if (isBranch && signAskedBy(file, above.test) === (above.consequent === inner ? "signed" : "unsigned")) return true;
    const siblings: Node[] = above.type === "BlockStatement" && above.body.length < MAX_BLOCK_LENGTH ? above.body : [];
    const previous = siblings[siblings.indexOf(inner) - 1];
    if (previous?.type === "IfStatement" && signAskedBy(file, previous.test) === "unsigned") return true;
  }
  return false;
}

/** How and where the sign of a value shows. */
export interface Sighting {
  how: string;
  node: Node;
}

/** Undefined where the sign does not show, or the value is meant to have one. */
export function seenSign(file: Analysis, node: Node): Sighting | undefined {
  const { seen, seenAt = node } = signUseOf(file, node);
  return seen === undefined || isMeantSigned(file, node) ? undefined : { how: seen, node: seenAt };
}
