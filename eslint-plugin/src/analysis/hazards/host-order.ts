import type { Analysis } from "../file";
import { isGoverned } from "../uses/memory/governed";
import { isOrderNeutral } from "../uses/memory/order-neutral";
import { type Reinterpretation, reinterpretationOf } from "../uses/memory/reinterpretations";
import { viewCallOf } from "../values/memory/views";
import type { Node } from "../syntax/ast";

/** A view whose elements depend on the host's byte order, in code that does not allow for that. */
export function hostOrderHazard(file: Analysis, node: Node): Reinterpretation | undefined {
  const view = viewCallOf(file, node);
  const found = view && reinterpretationOf(file, view);
  return found && !isOrderNeutral(file, found) && !isGoverned(file, view) ? found : undefined;
}
