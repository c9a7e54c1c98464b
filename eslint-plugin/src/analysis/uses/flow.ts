import { type Analysis, query } from "../file";
import {
  bodyOf,
  isCall,
  isCondition,
  isElement,
  isFunction,
  isWrapper,
  nameOf,
  type Node,
  unwrap,
} from "../syntax/ast";
import { isGetter } from "../syntax/declarations";
import { givenName } from "../syntax/names";
import { returnedBy } from "../syntax/node-index";
import { storesAsIs } from "../syntax/operations";
import { declaredField, slotOf } from "../program/fields";
import { callersOf, parameterFor, slotHolding } from "../program/functions";
import { readsReachedBy, writeAt } from "../program/reaching";
import type { Slot } from "../program/slots";
import type { Write } from "../program/writes";

/** Somewhere a value is kept on its way to being used: a variable, a field, a parameter or a function's result. */
export interface Holder {
  name: string | undefined;
  slot?: Slot;
  /** Where the value is taken out again. */
  reads: (readonly Node[])[];
  /** Set where code that the file does not show can get at it. "exported" is certain, and the others are likely. */
  escape?: "exported" | "returned" | "stored";
  /** The other values that it may hold. */
  others: () => Node[];
}

/** A question about everything that happens to a value. Answers for separate paths are merged. */
export interface UseQuestion<Answer> {
  none: Answer;
  /** For paths that are too long to follow. */
  unknown: Answer;
  merge: (a: Answer, b: Answer) => Answer;
  /** The value of `node` is consumed by its parent. Where `node` is an assignment, that is its result. */
  consumed: (file: Analysis, node: Node) => Answer;
  /** The value is stored in an element of `list`. */
  stored: (file: Analysis, list: Node, assignment: Node) => Answer;
  /** `later` is the answer for the holder's reads. */
  held: (file: Analysis, holder: Holder, later: Answer) => Answer;
}

/** Builds a cached function that follows a value through variables, fields, calls and returns to its uses. */
export function followUses<Answer>(question: UseQuestion<Answer>): (file: Analysis, node: Node) => Answer {
  const { none, unknown, merge } = question;
  const followAll = query(
    unknown,
    (file, reads: readonly Node[]): Answer => reads.reduce((answer, read) => merge(answer, follow(file, read)), none),
    none,
  );
  const through = (file: Analysis, holder: Holder | undefined): Answer =>
    holder
      ? question.held(file, holder, holder.reads.map((reads) => followAll(file, reads)).reduce(merge, none))
      : unknown;

  const assigned = (file: Analysis, target: Node, site: Node): Answer => {
    const left = unwrap(target);
    return isElement(left)
      ? question.stored(file, left.object, site)
      : through(file, holderWrittenAt(file, left, site));
  };

  const onward = (file: Analysis, node: Node): Answer => {
    const above = node.parent;
    if (!above || above.type === "ExpressionStatement") return none;
    if (passesOn(above, node)) return follow(file, above);
    if (above.type === "VariableDeclarator" && above.id.type === "Identifier") return assigned(file, above.id, above);
    const holder = holderAbove(file, above, node);
    return holder ? through(file, holder) : question.consumed(file, node);
  };

  const follow = query(
    unknown,
    (file, node: Node): Answer => {
      if (node.type === "Property")
        return node.value.type === "Identifier" ? assigned(file, node.value, node) : unknown;
      const answer = onward(file, node);
      return node.type === "AssignmentExpression" ? merge(assigned(file, node.left, node), answer) : answer;
    },
    none,
  );
  return follow;
}

function passesOn(above: Node, node: Node): boolean {
  switch (above.type) {
    case "AwaitExpression":
      return true;
    case "ConditionalExpression":
      return above.test !== node;
    case "LogicalExpression":
      return !isCondition(node);
    case "SequenceExpression":
      return above.expressions.at(-1) === node;
    case "AssignmentExpression":
      return above.right === node && storesAsIs(above.operator) && !above.left.type.endsWith("Pattern");
    default:
      return isWrapper(above);
  }
}

function holderAbove(file: Analysis, above: Node, node: Node): Holder | undefined {
  if (above.type === "ReturnStatement" || (isFunction(above) && above.body === node))
    return resultOf(file, bodyOf(node));
  if (above.type === "ExportDefaultDeclaration" || above.type === "ExportSpecifier") {
    return { name: nameOf(node), reads: [], escape: "exported", others: () => [] };
  }
  if ((above.type === "Property" || above.type === "PropertyDefinition") && above.value === node) {
    return holderOf(file, declaredField(file, above), givenName(node));
  }
  if (above.type === "TSEnumMember") return holderOf(file, undefined, givenName(node));
  if (above.type === "AssignmentPattern" && above.right === node)
    return holderOf(file, slotOf(file, above.left), givenName(node));
  const parameter = isCall(above) && above.callee !== node ? parameterFor(file, above, node) : undefined;
  return parameter && parameterHolder(file, parameter);
}

function parameterHolder(file: Analysis, parameter: Slot): Holder {
  const holder = holderOf(file, parameter, parameter.name, parameter.writes[0]);
  const declaration = parameter.declaration?.parent;
  const property = declaration?.type === "AssignmentPattern" ? declaration.parent : declaration;
  return property?.type === "TSParameterProperty" ? { ...holder, escape: "stored" } : { ...holder, others: () => [] };
}

function holderWrittenAt(file: Analysis, target: Node, site: Node): Holder | undefined {
  if (target.type !== "Identifier" && target.type !== "MemberExpression") return undefined;
  const slot = slotOf(file, target);
  return holderOf(file, slot, nameOf(target), slot && writeAt(file, slot, site));
}

function holderOf(file: Analysis, slot: Slot | undefined, name: string | undefined, write?: Write): Holder {
  if (!slot) return { name, reads: [], escape: "stored", others: () => [] };
  const isField = slot.kind === "field";
  return {
    name,
    slot,
    reads: write && !isField ? readsReachedBy(file, slot, write) : [slot.reads],
    escape: slot.isExposed ? (isField ? "stored" : "exported") : undefined,
    others: () => slot.writes.slice(0, 16).flatMap((other) => (other !== write && other.value ? [other.value] : [])),
  };
}

function resultOf(file: Analysis, fn: Node): Holder {
  if (!isFunction(fn)) return { name: undefined, reads: [], escape: "exported", others: () => [] };
  const others = (): Node[] => returnedBy(file, fn).slice(0, 16);
  const name = givenName(fn);
  if (isGetter(fn)) return { name, reads: [slotHolding(file, fn)?.reads ?? []], escape: "returned", others };
  const { calls, isOpen, isExported } = callersOf(file, fn);
  return { name, reads: [calls], escape: isExported ? "exported" : isOpen ? "returned" : undefined, others };
}

export function isNeverRead(holder: Holder): boolean {
  return holder.reads.every((reads) => reads.length === 0);
}
