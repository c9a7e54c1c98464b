import { type Analysis, newAnalysis } from "../file";
import type { FunctionNode, Node } from "../syntax/ast";
import { parameterPattern, parametersOf } from "../syntax/declarations";
import { impliedLiteral, type Primitive } from "../syntax/literals";
import { hasMoreNodesThan } from "../syntax/size";
import { type Slot, slotAtCall, variableSlot } from "./slots";
import { newWrite, type Write } from "./writes";

/** What one call passes, where that is a constant. Every parameter past the end is given `undefined`. */
export type ConstantArguments = readonly ({ value: Primitive } | undefined)[];

/** A function of more nodes is not analysed again for each call: that would take quadratic time. */
const MAX_BOUND_NODES = 800;
/** The questions for one call, with those for the calls that it makes in turn, whose arguments could multiply. */
const MAX_BOUND_STEPS = 2000;

export function keyOfArguments(constants: ConstantArguments): string {
  return JSON.stringify(constants);
}

/** Whether a call is worth an analysis of its own. */
export function isBindable(file: Analysis, fn: FunctionNode, constants: ConstantArguments): boolean {
  const isGiven = (_: Node, index: number): boolean => index >= constants.length || constants[index] !== undefined;
  return parametersOf(fn).some(isGiven) && !hasMoreNodesThan(file, fn, MAX_BOUND_NODES);
}

/** Whether a node, a write or a slot is known to belong to other code. */
function isOutside(fn: FunctionNode, key: unknown): boolean {
  if (typeof key !== "object" || key === null) return false;
  const { range, site, declaration, kind } = key as Partial<Pick<Node, "range"> & Write & Slot>;
  const place = range ?? site?.range ?? declaration?.range;
  return place ? place[0] < fn.range[0] || place[1] > fn.range[1] : kind === "field";
}

/** An analysis of the same file in which the parameters of one function start as these constants. */
export function withArguments(asking: Analysis, fn: FunctionNode, constants: ConstantArguments): Analysis {
  const general = asking.general ?? asking;
  if (!isBindable(general, fn, constants)) return general;
  const budget = asking.call?.budget ?? { steps: MAX_BOUND_STEPS };
  const file = newAnalysis(general.sourceCode, { general, budget, isOutside: (key) => isOutside(fn, key) });
  parametersOf(fn).forEach((parameter, index) => {
    const name = parameterPattern(parameter);
    const constant = index < constants.length ? constants[index] : { value: undefined };
    const slot = constant && name.type === "Identifier" ? variableSlot(general, name) : undefined;
    if (!slot || !constant) return;
    const value = (constant.value === undefined ? defaultOf(name) : undefined) ?? impliedLiteral(constant.value, name);
    const writes = slot.writes.map((write) => (write.parameter ? newWrite(write.site, write.time, value) : write));
    slotAtCall(file, slot).slot = { ...slot, writes };
  });
  return file;
}

function defaultOf({ parent }: Node): Node | undefined {
  return parent?.type === "AssignmentPattern" ? parent.right : undefined;
}
