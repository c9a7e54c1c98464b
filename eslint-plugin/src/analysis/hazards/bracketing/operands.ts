import { mayReach, numberGiven } from "../../facts/evaluate";
import { type Packing, packingAt } from "../../facts/packing";
import type { Analysis } from "../../file";
import { pointOf, valueOf } from "../../graph/bodies";
import { numberOf } from "../../graph/plain";
import type { Node } from "../../syntax/ast";

// The graph's answers for operands as they are spelt.

export function numberAt(file: Analysis, node: Node): number | undefined {
  return numberOf(valueOf(file, node));
}

export function packingAtNode(file: Analysis, node: Node): Packing {
  return packingAt(valueOf(file, node), pointOf(file, node), node);
}

/** Undefined where one of those operands is a constant, or the guards keep the inputs from it. */
export function valueGiven(file: Analysis, node: Node, inputs: ReadonlyMap<Node, number>): number | undefined {
  const given = [...inputs].map(([operand, number]) => [valueOf(file, operand), number] as const);
  const isPossible =
    given.every(([operand]) => numberOf(operand) === undefined) && mayReach(pointOf(file, node), given);
  return isPossible ? numberGiven(valueOf(file, node), given) : undefined;
}
