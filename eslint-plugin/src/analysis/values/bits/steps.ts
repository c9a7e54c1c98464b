import { countUpTo, only } from "../../collections";
import { type Analysis, cached } from "../../file";
import { declaredField, slotOf } from "../../program/fields";
import { definitionOf, localHistory, writeAt, writesByBody } from "../../program/reaching";
import type { Slot } from "../../program/slots";
import { bodyOf, type Node, siteOf, unwrap } from "../../syntax/ast";
import { between, callsIn } from "../../syntax/node-index";
import { type Operation, operationOf } from "../../syntax/operations";
import { spellingOf } from "../../syntax/text";
import { type Assembly, assemblyAt } from "./assembly";

/** The value that the reader's own function has just given a field. */
export function fieldDefinitionOf(file: Analysis, read: Node): Node | undefined {
  const slot = slotOf(file, read);
  if (!slot || !writesByBody(file, slot).has(bodyOf(read))) return undefined;
  const { writes, isComplete } = localHistory(file, slot, read);
  const write = isComplete ? only(writes) : undefined;
  if (!write) return undefined;
  const { site, time, value } = write;
  // Two objects of one class share their fields' slots.
  if (site.type === "AssignmentExpression" && spellingOf(file, site.left) !== spellingOf(file, read)) return undefined;
  const hasCalls = between(callsIn(file, bodyOf(read)), time, read.range[0]).length > 0;
  return hasCalls && isChangedElsewhere(file, slot, read) ? undefined : value;
}

export function isChangedElsewhere(file: Analysis, slot: Slot, read: Node): boolean {
  const own = bodyOf(read);
  return bodiesChanging(file, slot).some((body) => body !== own);
}

/** A constant that a function stores is only where the field starts from. */
const bodiesChanging = cached((file, slot: Slot): Node[] =>
  [...writesByBody(file, slot)].flatMap(([body, writes]) =>
    writes.every(({ value }) => value?.type === "Literal") ? [] : body,
  ),
);

function definedAs(file: Analysis, read: Node): Node | undefined {
  return slotOf(file, read)?.kind === "field" ? fieldDefinitionOf(file, read) : definitionOf(file, read);
}

function slotWrittenAt(file: Analysis, site: Node): Slot | undefined {
  if (site.type === "AssignmentExpression") return slotOf(file, site.left);
  if (site.type === "Property") return declaredField(file, site);
  return site.type === "VariableDeclarator" ? slotOf(file, site.id) : undefined;
}

/** The step that goes on to join more parts to the variable or field that an assembly is stored in. */
export const nextStep = cached((file, node: Node): Assembly | undefined => {
  const site = siteOf(node);
  const slot = slotWrittenAt(file, site);
  const write = slot && writeAt(file, slot, site);
  if (!write) return undefined;
  const later = countUpTo(slot.writes, write.time, ({ time }) => time);
  const following = slot.writes[later]?.value;
  const buildsOn = (read: Node): boolean => definedAs(file, read) === write.value;
  if (!following || !between(slot.reads, ...following.range).some(buildsOn)) return undefined;
  const joining = isShiftStep(following) ? slot.writes[later + 1]?.value : following;
  const step = joining && assemblyAt(file, unwrap(joining));
  return step && (joining === following || shiftStepBefore(file, step.node)?.node === following) ? step : undefined;
});

function isShiftStep(node: Node): boolean {
  return node.type === "AssignmentExpression" && node.operator === "<<=";
}

/** For `v |= b` straight after `v <<= 8`: that shift. */
export function shiftStepBefore(file: Analysis, step: Node): Operation | undefined {
  const definition = step.type === "AssignmentExpression" ? definedAs(file, step.left) : undefined;
  return definition && isShiftStep(definition) ? operationOf(definition) : undefined;
}

/** An assembly, and each later step that adds to it. */
export function stepsFrom(file: Analysis, first: Assembly): Assembly[] {
  const steps = [first];
  for (let step = nextStep(file, first.node); step && steps.length < 16; step = nextStep(file, step.node))
    steps.push(step);
  return steps;
}

/** Whether an assembly is stored back into the variable that one of its operands names. */
export function isAccumulator(file: Analysis, { node }: Assembly, operand: Node): boolean {
  const site = siteOf(node);
  const slot = slotOf(file, operand);
  return site.type === "AssignmentExpression" && slot !== undefined && slotOf(file, site.left) === slot;
}
