import { only } from "../../collections";
import type { Analysis } from "../../file";
import { slotOf } from "../../program/fields";
import type { Write } from "../../program/writes";
import { argumentsFor } from "../../program/functions";
import { parameterBehind } from "../../program/reaching";
import { consumerOf, isCall, type Node, unwrap } from "../../syntax/ast";
import { returnedBy } from "../../syntax/node-index";
import { highestOf } from "../numbers/examples";
import { carriedOutOf } from "../numbers/loops/carried";
import { isLength, lengthOf } from "../numbers/loops/lengths";
import type { Unrolled } from "./unrolling";

/** A counter that starts as a parameter, as in `while (n--)`, is known by that parameter's declaration. */
function parameterAt(file: Analysis, name: Node): Write["parameter"] {
  const slot = slotOf(file, name);
  return slot?.declaration === name ? slot.writes[0]?.parameter : parameterBehind(file, name);
}

/** Whether a value is a parameter that code outside the file may set. */
export function isLeftToCallers(file: Analysis, name: Node): boolean {
  const parameter = parameterAt(file, name);
  return parameter !== undefined && argumentsFor(file, parameter).isOpen;
}

/**
 * For a function that returns what its loop builds from as many parts as its caller asks for: the calls that may ask for
 * as many as are written out. Undefined for any other loop.
 */
export function callsFilling(file: Analysis, { passes, count, carried }: Unrolled): Node[] | undefined {
  const width = passes.kind === "bounded" ? only(passes.total?.unknowns) : undefined;
  const parameter = width && parameterAt(file, width.node);
  const result = parameter && only(returnedBy(file, parameter.fn));
  if (!result || carriedOutOf(file, unwrap(result)) !== carried) return undefined;
  const passesFor = (argument: Node): number => {
    const length = isLength(width) ? lengthOf(file, argument) : undefined;
    const value = length ? (length.unknowns.length === 0 ? length.constant : undefined) : highestOf(file, argument);
    return value === undefined ? Infinity : (passes.total?.constant ?? 0) + width.factor * value;
  };
  const { values } = argumentsFor(file, parameter);
  const filling = values.filter((argument) => passesFor(argument) >= count).map(consumerOf);
  // With no such call, a default or a guard provides for the width.
  return filling.length > 0 && filling.every(isCall) ? filling : undefined;
}
