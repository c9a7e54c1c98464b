import type { Analysis } from "../analysis/file";
import type { ScalarAccess } from "../analysis/graph/accessors";
import { provenViewMethod } from "../analysis/graph/kinds/overrides";
import { type OmittedOrder, omittedOrdersIn } from "../analysis/hazards/omitted-order";
import { type WrongFlag, wrongFlagsIn } from "../analysis/hazards/wrong-flag";
import { opposite, type Order } from "../analysis/knowledge/elements";
import { dataViewMethodFor } from "../analysis/knowledge/platform/accessors";
import { asHelperCall, flagIndexOf, keepingFalse, withFlagAt, withOrder } from "../fixes/accesses";
import { autofix, type Remedies, type Suggestion } from "../fixes/proof";
import { createRule } from "./create-rule";

type Found = OmittedOrder | WrongFlag;
type MessageId = Found["kind"] | "littleEndian" | "bigEndian" | "sameFlag" | "keepFalse";

export default createRule<MessageId, [{ allowBigEndianDefault?: boolean }?], Found>({
  meta: {
    type: "problem",
    docs: { description: "require DataView calls to state their byte order" },
    fixable: "code",
    hasSuggestions: true,
    schema: [
      {
        type: "object",
        properties: {
          allowBigEndianDefault: {
            type: "boolean",
            description: "Allow a missing flag, unless the file shows that another order was meant.",
          },
        },
        additionalProperties: false,
      },
    ],
    defaultOptions: [{ allowBigEndianDefault: false }],
    messages: {
      omitted: "`{{method}}` has no `littleEndian` argument, so it is big-endian by default. State the byte order.",
      mixed:
        "`{{method}}` is big-endian by default, which is probably a bug. State the byte order: line {{line}} accesses the same view little-endian, and here {{witness}}.",
      mixedVariable:
        "`{{method}}` is big-endian by default, which is probably a bug. State the byte order: line {{line}} accesses the same view in the order given by `{{flag}}`. With little-endian data, {{witness}}.",
      ignoredFlag:
        "`{{method}}` is big-endian whatever `{{flag}}` says, which is probably a bug. Pass the flag on. With little-endian data, {{witness}}.",
      misnamed:
        "`{{method}}` is big-endian by default, but `{{name}}` is named little-endian. Pass `true`: {{witness}}.",
      platform:
        "`{{method}}` is big-endian by default, which is probably a bug. Pass `true`: {{platform}} memory is little-endian, and here {{witness}}.",
      string: "`{{flag}}` is a string, and any string that is not empty means little-endian. Pass `true` or `false`.",
      alwaysTrue:
        "`{{flag}}` is never false, so this is always little-endian. Pass a boolean. With big-endian data, {{witness}}.",
      neverFalse:
        "`{{flag}}` turns a flag of `false` into `true`. Apply the default only where it is missing: as it is, the other byte order cannot be chosen.",
      misplaced: "`{{flag}}` is taken as the {{role}} {{number}} here, not as the byte order. Call `{{signature}}`.",
      littleEndian: "Make it little-endian.",
      bigEndian: "Make it big-endian.",
      sameFlag: "Pass `{{flag}}` here too.",
      keepFalse: "Let `false` through.",
    },
  },
  hazards(file, [options]) {
    const wrong = wrongFlagsIn(file);
    // A flag that is one place early also leaves its own place empty.
    const explained = new Set<unknown>(wrong.map((hazard) => hazard.kind === "misplaced" && hazard.call.node));
    const omitted = omittedOrdersIn(file, options?.allowBigEndianDefault).filter(({ node }) => !explained.has(node));
    return [...wrong, ...omitted];
  },
  remedies(file, hazard) {
    if (hazard.kind === "neverFalse")
      return { suggest: [{ messageId: "keepFalse", fix: keepingFalse(file, hazard.node) }] };
    if (hazard.kind === "string") return { suggest: eitherOrder(file, hazard.access, hazard.order) };
    return "access" in hazard ? statedOrder(file, hazard) : {};
  },
});

function eitherOrder(file: Analysis, access: ScalarAccess, likelier: Order): Suggestion<MessageId>[] {
  return [likelier, opposite(likelier)].map((order) => ({
    messageId: order === "LE" ? "littleEndian" : "bigEndian",
    fix: withOrder(file, access, order),
  }));
}

function statedOrder(file: Analysis, hazard: OmittedOrder): Remedies<MessageId> {
  const { access, order, flag, isInDoubt, data } = hazard;
  const fix = autofix({
    contract: "the same",
    because: [hazard, provenViewMethod(file, access.target, dataViewMethodFor(access))],
    title: "State that it is big-endian",
    rewrite: [asHelperCall(file, access, "BE"), withOrder(file, access, "BE")],
  });
  if (fix && !isInDoubt) return { fix };
  const sameFlag = withFlagAt(file, access.call, flagIndexOf(access), flag);
  // A fixed order beside a flag, or one against the function's name, would be a mistake of its own.
  if (sameFlag) return { suggest: [{ messageId: "sameFlag", data, fix: sameFlag }] };
  const orders = eitherOrder(file, access, order);
  return { suggest: hazard.kind === "misnamed" ? orders.slice(0, 1) : orders };
}
