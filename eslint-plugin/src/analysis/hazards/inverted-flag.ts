// A flag that is named for one order picks the other when it is true. Where the file sets the flag itself and uses it
// the same way throughout, only the name is wrong, and that is left alone.
import type { Analysis } from "../file";
import { namesOf } from "../graph/names";
import { namesAround } from "../graph/sites";
import { flagsIn, type FlagUse, isSetByOthers } from "../intent/order-flags";
import { orderWhenTrue } from "../intent/order-names";
import { opposite, ORDER_NAMES } from "../knowledge/elements";
import { saysSwap } from "../knowledge/hints/order";
import type { Hazard } from "./hazard";

export type InvertedFlag = Hazard<"invertedFlag">;

export function invertedFlagsIn(file: Analysis): InvertedFlag[] {
  return [...flagsIn(file).values()].flatMap(invertedAmong);
}

function invertedAmong(uses: readonly FlagUse[]): InvertedFlag[] {
  const flag = uses[0]?.flag;
  const name = flag && namesOf(flag).find(orderWhenTrue);
  const named = orderWhenTrue(name ?? "");
  if (!flag || !name || !named) return [];
  const contrary = uses.filter(({ whenTrue, basis }) => whenTrue === opposite(named) && basis === "proof");
  if (contrary.length > Math.max(1, uses.length / 2)) return [];
  if (contrary.length === uses.length && !isSetByOthers(flag)) return [];
  const data = { flag: name, order: ORDER_NAMES[opposite(named)] };
  return contrary
    .filter((use) => !namesAround(use).some(saysSwap))
    .map(({ node }) => ({ kind: "invertedFlag", node, label: "order conflict", data }));
}
