import { type OrderConflict, orderConflicts } from "../analysis/hazards/inconsistent-order";
import { ORDER_NAMES } from "../analysis/knowledge/elements";
import { withOrder } from "../fixes/accesses";
import { reversed } from "../fixes/placements";
import { createRule } from "./create-rule";

export default createRule<OrderConflict["fault"] | "useOrder">({
  meta: {
    type: "problem",
    docs: { description: "disallow handling one piece of data in two byte orders" },
    hasSuggestions: true,
    schema: [],
    messages: {
      sameBytes:
        "These bytes are read {{order}}, but line {{line}} writes them {{otherOrder}}: {{witness}}. Use one order for both.",
      pair: "This reads {{order}}, but its counterpart on line {{line}} writes {{otherOrder}}: {{witness}}. Use one order for both.",
      stream:
        "This is the only {{order}} access to a stream that is otherwise {{otherOrder}}, as on line {{line}}: {{witness}}. Use the same order, or say in a comment that it is {{order}}.",
      useOrder: "Make it {{otherOrder}}.",
    },
  },
  create({ file, report }) {
    for (const { fault, access, other } of orderConflicts(file)) {
      const data = {
        order: ORDER_NAMES[access.order],
        otherOrder: ORDER_NAMES[other.order],
        line: other.node.loc.start.line,
        witness: `the integer 1 is taken for ${String(1n << BigInt(8 * (access.place.size - 1)))}`,
      };
      const fix = access.call
        ? withOrder(file, access.call, other.order)
        : access.assembly && reversed(file, access.assembly);
      report({ node: access.node, messageId: fault, data, suggest: [{ messageId: "useOrder", data, fix }] });
    }
  },
});
