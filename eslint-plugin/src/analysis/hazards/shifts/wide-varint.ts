import type { Analysis } from "../../file";
import type { Basis } from "../../knowledge/basis";
import { saysWideVarint } from "../../knowledge/hints/signs";
import { functionNameAround } from "../../syntax/names";
import type { Operation } from "../../syntax/operations";
import { varintLoopsIn } from "../../uses/varints";
import type { Example } from "../../values/numbers/examples";
import { comparisonsNear } from "../../values/numbers/guards";
import { integerOf } from "../../values/numbers/integer-of";
import { counterOf } from "../../values/numbers/loops/counters";

const GROUP_BITS = 7;
/** Where the sixth group goes. */
const FIRST_WRAPPED_COUNT = 5 * GROUP_BITS;

/** The count of a varint loop that nothing bounds, in a function that is named for more than 32 bits. */
export function wideVarint(
  file: Analysis,
  { node, operator, right }: Operation,
): (Example & { basis: Basis }) | undefined {
  const name = operator === "<<" && right.type === "Identifier" ? functionNameAround(node) : undefined;
  if (!saysWideVarint(name)) return undefined;
  const counter = counterOf(file, right);
  const isVarint = counter?.step === GROUP_BITS && varintLoopsIn(file).some(({ loop }) => loop === counter.loop);
  if (!isVarint || comparisonsNear(file, right).length > 0 || integerOf(file, right).max < Infinity) return undefined;
  return { value: FIRST_WRAPPED_COUNT, inputs: [], basis: "hint" };
}
