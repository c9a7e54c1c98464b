import type { Analysis } from "../../file";
import { scalarAccessOf } from "../../graph/accessors";
import { storageOf } from "../../graph/kinds/storage";
import { saysHalfOfPair, saysSignedQuantity, spellsShortUnsigned } from "../../knowledge/hints/signs";
import { slotOf } from "../../program/fields";
import { originOf } from "../../program/reaching";
import { memberOf, type Node, unwrap, writerOf } from "../../syntax/ast";
import { operationOf } from "../../syntax/operations";
import { declaresSigned, declaresUnsigned, typeNameIn } from "../../values/bits/sign-names";
import { numberOf } from "../../values/numbers/constants";
import { integerOf } from "../../values/numbers/integer-of";
import { type Holder, isNeverRead } from "../flow";
import { itemUsesAt } from "../flow-items";
import { type Demand, has, indirectly, keeping, lowBits, merge, noting, UNKNOWN, whole } from "./uses";

export function heldDemand(file: Analysis, holder: Holder, uses: Demand): Demand {
  // A caller that makes a function's result signed takes it to be unsigned, as the other callers may.
  const isSharedResult = holder.fn !== undefined && holder.name !== undefined;
  const later = isSharedResult ? keeping(uses, ({ kind }) => kind !== "coerced") : uses;
  // Each call of a function may read another field.
  const hasManyCallers = holder.fn !== undefined && (holder.escape !== undefined || holder.reads.flat().length > 1);
  const agreed = hasManyCallers ? indirectly(later) : later;
  if (holder.slot?.kind === "field" && saysHalfOfPair(holder.name))
    return has(later, "bitwise") || has(later, "mixed") ? UNKNOWN : merge(agreed, UNKNOWN);
  const demand = declared(holder, escaping(holder, agreed, isNeverRead(holder)));
  return holder.others().some((other) => isSignedOnPurpose(file, other)) ? noting(demand, "expectsNegative") : demand;
}

export function listHeldDemand(file: Analysis, holder: Holder, later: Demand): Demand {
  // Words that the file itself goes on to work with are not what it hands over.
  const isUnread =
    later.uses.length === 0 && !holder.reads.some((reads) => reads.some((read) => takesItem(file, read)));
  return declared(holder, escaping(holder, later, isUnread));
}

/** Asked of the syntax, since the demand of a word that goes back into its own list is not known until the cycle closes. */
function takesItem(file: Analysis, list: Node): boolean {
  return itemUsesAt(file, list)?.items.some((item) => !writerOf(item)) === true;
}

function escaping(holder: Holder, later: Demand, isUnread: boolean): Demand {
  if (!holder.escape) return later;
  if (holder.escape !== "exported" && !isUnread) return { ...later, bits: Infinity, mask: -1 };
  return merge(later, whole(holder.slot || holder.escape === "stored" ? "stored" : "returned", holder.site));
}

function declared({ name, annotation }: Holder, demand: Demand): Demand {
  const names = [name, typeNameIn(annotation)];
  if (names.some(declaresSigned)) return noting(demand, "expectsNegative");
  if (names.some(declaresUnsigned)) return noting(demand, "declaredUnsigned");
  if (names.some(spellsShortUnsigned)) return noting(demand, "declaredShortUnsigned");
  return saysSignedQuantity(name) ? noting(demand, "namedSigned") : demand;
}

/** A negated or sign-extended value, which shows that whatever holds it is meant to be signed. */
function isSignedOnPurpose(file: Analysis, wrapped: Node): boolean {
  const node = unwrap(wrapped);
  if (numberOf(file, node) !== undefined) return false;
  if (node.type === "UnaryExpression") return node.operator === "-";
  if (scalarAccessOf(file, node)?.scalar.kind === "int") return true;
  const operation = operationOf(node);
  if (!operation) return false;
  const { operator, left, right } = operation;
  if (operator === ">>") {
    // A mask leaves a field where it was. Anything else may have moved its sign up to bit 31.
    const isMovedUp = (operationOf(unwrap(left))?.operator ?? "&") !== "&";
    return isMovedUp && integerOf(file, node).min < 0 && (numberOf(file, right) ?? 0) % 8 === 0;
  }
  return (operator === "-" || operator === "*") && node.type === "BinaryExpression" && isSignedOnPurpose(file, left);
}

export function storedDemand(file: Analysis, list: Node, site: Node, items: () => Demand): Demand {
  const { kind, element } = storageOf(file, list);
  if (kind === "typed")
    return element?.kind === "float" ? whole("stored", site) : lowBits((element?.size ?? Infinity) * 8, "copied", site);
  // An array that another module keeps, such as a compiled program's heap, holds all manner of things.
  const origin = originOf(file, list);
  if (kind === "unknown" && memberOf(origin) && slotOf(file, origin)?.writes.length === 0) return UNKNOWN;
  // What one item needs says nothing of the others.
  const later = indirectly(items());
  const isHandedOver = has(later, "stored") || has(later, "returned");
  if (!isHandedOver) return later;
  const seen = keeping(later, (use) => use.kind !== "stored" && use.kind !== "returned");
  // A list that the file does not make may be a typed array.
  return merge(seen, kind === "array" || site.type !== "AssignmentExpression" ? whole("stored", site) : UNKNOWN);
}
