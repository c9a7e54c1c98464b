import type { Analysis } from "../file";
import { ORDER_NAMES } from "../knowledge/elements";
import { saysSwap } from "../knowledge/hints/order";
import { callersOf } from "../program/functions";
import { parameterBehind } from "../program/reaching";
import type { Slot } from "../program/slots";
import { functionNameAround } from "../syntax/names";
import { flagsIn } from "../uses/order/flags";
import { opposite, orderWhenTrue } from "../uses/order/named-order";
import type { Hazard } from "./hazard";

/** A use of a flag such as `bigEndian` that picks the other order. */
export type InvertedFlag = Hazard<"invertedFlag">;

export function invertedFlagsIn(file: Analysis): InvertedFlag[] {
  return flagsIn(file).flatMap(({ slot, uses }) => {
    const named = orderWhenTrue(slot.name);
    const contrary = uses.filter(({ whenTrue, basis }) => named && whenTrue === opposite(named) && basis === "proof");
    // Where the file sets the flag and uses it the same way throughout, only the name is wrong.
    const isOnlyMisnamed = contrary.length === uses.length && !isSetByOthers(file, slot);
    if (!named || isOnlyMisnamed || contrary.length > Math.max(1, uses.length / 2)) return [];
    return contrary
      .filter(({ node }) => !saysSwap(functionNameAround(node)))
      .map(({ read }): InvertedFlag => ({
        kind: "invertedFlag",
        node: read,
        basis: "hint",
        label: "order conflict",
        data: { flag: slot.name, order: ORDER_NAMES[opposite(named)] },
      }));
  });
}

function isSetByOthers(file: Analysis, { writes }: Slot): boolean {
  return writes.every(({ parameter, value }) => {
    const given = parameter ?? (value && parameterBehind(file, value));
    return given !== undefined && callersOf(file, given.fn).calls.length === 0;
  });
}
