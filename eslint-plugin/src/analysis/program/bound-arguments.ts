import { type Analysis, newAnalysis } from "../file";
import type { FunctionNode, Node } from "../syntax/ast";
import { parameterPattern, parametersOf } from "../syntax/declarations";
import { impliedLiteral, type Primitive } from "../syntax/literals";
import { slotAtCall, variableSlot } from "./slots";
import { newWrite } from "./writes";

/** What one call passes, where that is a constant. Every parameter past the end is given `undefined`. */
export type ConstantArguments = readonly ({ value: Primitive } | undefined)[];

/** A longer function, in characters, is not analysed again for each call: that would take quadratic time. */
const MAX_BOUND_LENGTH = 4000;

export function keyOfArguments(constants: ConstantArguments): string {
  return JSON.stringify(constants);
}

/** An analysis of the same file in which the parameters of one function start as these constants. */
export function withArguments(asking: Analysis, fn: FunctionNode, constants: ConstantArguments): Analysis {
  const general = asking.general ?? asking;
  if (fn.range[1] - fn.range[0] > MAX_BOUND_LENGTH) return general;
  const file = newAnalysis(general.sourceCode, general);
  // Its questions are asked on top of those that are open, and share the stack with them.
  file.depth = asking.depth;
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
