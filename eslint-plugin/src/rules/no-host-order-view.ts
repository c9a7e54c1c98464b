import { orderWitness } from "../analysis/values/bits/witness";
import type { Analysis } from "../analysis/file";
import { hostOrderHazard } from "../analysis/hazards/host-order";
import { canBeCopy } from "../analysis/uses/memory/aliasing";
import type { Reinterpretation } from "../analysis/uses/memory/reinterpretations";
import { viewsIn } from "../analysis/values/memory/views";
import { ORDER_NAMES } from "../analysis/knowledge/elements";
import { viewUseOf } from "../analysis/uses/memory/view-use";
import { elementsAsCalls } from "../fixes/element-calls";
import type { Suggestion } from "../fixes/reporter";
import { arrayHelperFor, staysShared, withStatedOrder } from "../fixes/views";
import { createRule } from "./create-rule";

type MessageId = "wideView" | "exposedBytes" | "useHelper" | "useCalls";

export default createRule<MessageId>({
  meta: {
    type: "problem",
    docs: { description: "disallow views that show memory at another element width, in the host's byte order" },
    fixable: "code",
    hasSuggestions: true,
    schema: [],
    messages: {
      wideView:
        "This {{name}} takes the host's byte order: {{witness}}. State the order with `{{helper}}` or a DataView.",
      exposedBytes:
        "This {{name}} shows {{bits}}-bit elements in smaller pieces, which come in the host's byte order: they are reversed on a big-endian host. State the order with `asBytesLE` or a DataView.",
      useHelper: "Use `{{helper}}`: {{order}} on every host, and a copy where the host's order differs.",
      useCalls: "Access the elements with `{{helper}}` and its kin: {{order}} on every host.",
    },
  },
  create({ file, report }) {
    for (const { call: node } of viewsIn(file)) {
      const hazard = hostOrderHazard(file, node);
      if (!hazard) continue;
      const { view, held, evidence } = hazard;
      const messageId = held && held.size > view.element.size ? "exposedBytes" : "wideView";
      const data = {
        name: view.name,
        witness: orderWitness(view.element),
        helper: arrayHelperFor(view, "LE"),
        bits: (held?.size ?? 1) * 8,
      };
      const isCertain = evidence !== "name" && canBeCopy(file, view) && staysShared(file, hazard);
      report({
        node,
        messageId,
        data,
        ...(isCertain ? { fix: withStatedOrder(file, hazard, "LE") } : { suggest: eitherOrder(file, hazard) }),
      });
    }
  },
});

function eitherOrder(file: Analysis, hazard: Reinterpretation): Suggestion<MessageId>[] {
  const { view, held } = hazard;
  const orders = ["LE", "BE"] as const;
  const calls = orders.map((order) => ({
    messageId: "useCalls" as const,
    data: { helper: `write${(held ?? view.element).name}${order}`, order: ORDER_NAMES[order] },
    fix: held || viewUseOf(file, view.call).isWritten ? elementsAsCalls(file, hazard, order) : undefined,
  }));
  const helpers = orders.map((order) => ({
    messageId: "useHelper" as const,
    data: { helper: arrayHelperFor(view, order), order: ORDER_NAMES[order] },
    fix: withStatedOrder(file, hazard, order),
  }));
  // A big-endian helper is a copy on most machines, where writes through it would be lost.
  return [...calls, ...helpers.slice(0, viewUseOf(file, view.call).isWritten && calls[0]?.fix ? 1 : 2)];
}
