import { countUpTo, isDefined } from "../collections";
import { type Analysis, cached } from "../file";
import { declaredField, slotOf } from "../program/fields";
import { callersOf, parameterFor, slotHolding } from "../program/functions";
import { readsReachedBy, writeAt } from "../program/reaching";
import type { Slot } from "../program/slots";
import type { Write } from "../program/writes";
import {
  bodyOf,
  callOf,
  contains,
  type FunctionNode,
  isCall,
  isFunction,
  memberOn,
  nameOf,
  type Node,
} from "../syntax/ast";
import { isGetter, parameterPattern, parametersOf } from "../syntax/declarations";
import { givenName } from "../syntax/names";
import { between, returnedBy } from "../syntax/node-index";
import { spellingOf } from "../syntax/text";
import { repetitionCalling } from "../values/numbers/loops/repetitions";

const MAX_OTHERS = 16;

/** Somewhere a value is kept on its way to being used: a variable, a field, a parameter or a function's result. */
export interface Holder {
  name: string | undefined;
  slot?: Slot;
  /** Set for a function's result. */
  fn?: FunctionNode;
  annotation?: Node;
  /** The assignment, property or return that puts the value there. */
  site?: Node;
  /** Where the value is taken out again. */
  reads: (readonly Node[])[];
  /** Set where code that the file does not show can get at it. "exported" is certain, and the others are likely. */
  escape?: "exported" | "returned" | "stored";
  /** The other values that it may hold. */
  others: () => Node[];
}

export function holderAbove(file: Analysis, above: Node, node: Node): Holder | undefined {
  const holder = holderFedBy(file, above, node);
  if (holder) holder.site = isFunction(above) ? node : above;
  return holder;
}

function holderFedBy(file: Analysis, above: Node, node: Node): Holder | undefined {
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

export function holderWrittenAt(file: Analysis, target: Node, site: Node): Holder | undefined {
  if (target.type !== "Identifier" && target.type !== "MemberExpression") return undefined;
  const slot = slotOf(file, target);
  return { ...holderOf(file, slot, nameOf(target), slot && writeAt(file, slot, site)), site };
}

export function holderOf(file: Analysis, slot: Slot | undefined, name: string | undefined, write?: Write): Holder {
  if (!slot) return { name, reads: [], escape: "stored", others: () => [] };
  const isField = slot.kind === "field";
  const finalReads = write && slot.writes.length > 1 ? readsBeforeOverwrite(file, slot, write) : undefined;
  if (finalReads) return { name, slot, reads: [finalReads], others: () => [] };
  return {
    name,
    slot,
    annotation: annotationOn(slot.declaration),
    reads: write && !isField ? readsReachedBy(file, slot, write) : [slot.reads],
    escape: slot.isExposed && slot.kind !== "parameter" ? (isField ? "stored" : "exported") : undefined,
    others: () =>
      slot.writes.slice(0, MAX_OTHERS).flatMap((other) => (other !== write && other.value ? [other.value] : [])),
  };
}

/** For a variable or field that the very next statement sets again, as `this.size >>>= 0` does: the reads in that statement. */
function readsBeforeOverwrite(file: Analysis, slot: Slot, { site, time }: Write): Node[] | undefined {
  const next = slot.writes[countUpTo(slot.writes, time, (write) => write.time)]?.site;
  if (site.type !== "AssignmentExpression" || next?.type !== "AssignmentExpression") return undefined;
  const [statement, following] = [site.parent, next.parent];
  if (statement.type !== "ExpressionStatement" || following.type !== "ExpressionStatement") return undefined;
  const isNext =
    statement.parent === following.parent && file.sourceCode.getTokenAfter(statement)?.range[0] === following.range[0];
  if (!isNext || statement.parent.type === "IfStatement" || spellingOf(file, site.left) !== spellingOf(file, next.left))
    return undefined;
  return between(slot.reads, ...following.range);
}

function annotationOn(declaration: Node | undefined): Node | undefined {
  return declaration && "typeAnnotation" in declaration ? (declaration.typeAnnotation ?? undefined) : undefined;
}

function resultOf(file: Analysis, fn: Node): Holder {
  if (!isFunction(fn)) return { name: undefined, reads: [], escape: "exported", others: () => [] };
  const others = (): Node[] => returnedBy(file, fn).slice(0, MAX_OTHERS);
  const result = { name: givenName(fn), annotation: fn.returnType, fn, others };
  if (isGetter(fn)) return { ...result, reads: [slotHolding(file, fn)?.reads ?? []], escape: "returned" };
  const loop = repetitionCalling(file, fn);
  if (loop?.callback?.accumulates) {
    const [accumulator] = parametersOf(fn);
    const slot = accumulator && slotOf(file, parameterPattern(accumulator));
    const [entry] = slot?.writes ?? [];
    return { ...result, reads: [[loop.node], ...(slot && entry ? readsReachedBy(file, slot, entry) : [])] };
  }
  return { ...result, ...takersOf(file, fn) };
}

const takersOf = cached((file, fn: FunctionNode): Pick<Holder, "reads" | "escape"> => {
  const { calls, references, isOpen, isExported } = callersOf(file, fn);
  const borrowed = references.map(borrowingCall).filter(isDefined);
  if (borrowed.length > 0 && borrowed.length + calls.length === references.length) {
    const slot = slotHolding(file, fn);
    const escape = slot?.kind === "field" ? "returned" : "exported";
    return { reads: [calls, borrowed], escape: slot?.isExposed ? escape : undefined };
  }
  return { reads: [calls], escape: isExported ? "exported" : isOpen ? "returned" : undefined };
});

/** `f.call(...)` or `f.apply(...)`. */
function borrowingCall(fn: Node): Node | undefined {
  const member = memberOn(fn);
  const name = member && nameOf(member);
  return member && (name === "call" || name === "apply") ? callOf(member) : undefined;
}

/** A read that only updates the holder, as in `total *= 256`, takes nothing out of it. */
export function isNeverRead({ reads, slot }: Holder): boolean {
  const updates = slot?.writes.slice(0, MAX_OTHERS) ?? [];
  const isInUpdate = (read: Node): boolean => updates.some(({ site }) => contains(site, read));
  return reads.every((group) => group.every(isInUpdate));
}
