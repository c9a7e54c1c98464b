import { countUpTo } from "../../collections";
import { type Analysis, cached } from "../../file";
import { contains, type Node, siteOf, unwrap } from "../../syntax/ast";
import { type Operation, operationOf } from "../../syntax/operations";
import { slotOf } from "../../program/fields";
import { definitionOf, readsReachedBy, writeAt } from "../../program/reaching";
import { type Assembly, assemblyAt } from "./assembly";

/** The step that goes on to join more parts to the variable that an assembly is stored in. */
export const nextStep = cached((file, node: Node): Assembly | undefined => {
  const site = siteOf(node);
  const target =
    site.type === "AssignmentExpression" ? site.left : site.type === "VariableDeclarator" ? site.id : undefined;
  const slot = target?.type === "Identifier" ? slotOf(file, target) : undefined;
  const write = slot && writeAt(file, slot, site);
  if (!write) return undefined;
  const later = countUpTo(slot.writes, write.time, ({ time }) => time);
  const following = slot.writes[later]?.value;
  if (!following || !readsReachedBy(file, slot, write)[0]?.some((read) => contains(following, read))) return undefined;
  const joining = isShiftStep(following) ? slot.writes[later + 1]?.value : following;
  const step = joining && assemblyAt(file, unwrap(joining));
  return step && (joining === following || shiftStepBefore(file, step.node)?.node === following) ? step : undefined;
});

function isShiftStep(node: Node): boolean {
  return node.type === "AssignmentExpression" && node.operator === "<<=";
}

/** For `v |= b` straight after `v <<= 8`: that shift. */
export function shiftStepBefore(file: Analysis, step: Node): Operation | undefined {
  const definition = step.type === "AssignmentExpression" ? definitionOf(file, step.left) : undefined;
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
