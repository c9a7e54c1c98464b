import { type HostOrderHazard, hostOrderHazardsIn } from "../analysis/hazards/host-order";
import { hostOrderRemedies } from "../fixes/host-order";
import { createRule } from "./create-rule";

export default createRule<HostOrderHazard["kind"] | "useHelper" | "useCalls", [], HostOrderHazard>({
  meta: {
    type: "problem",
    docs: { description: "disallow views that show memory at another element width, in the host's byte order" },
    fixable: "code",
    hasSuggestions: true,
    schema: [],
    messages: {
      wideView: "This {{name}} takes the host's byte order: state it with `{{helper}}` or a DataView. The {{witness}}.",
      exposedBytes:
        "This {{name}} shows {{bits}}-bit elements in the host's byte order: state it with `asBytesLE` or a DataView. The {{witness}}.",
      sentArray:
        "The bytes of this {{name}} are taken in the host's order: state it with `asBytesLE`. The {{witness}}.",
      filledArray:
        "This {{name}} is filled in the host's byte order: read into bytes, then use `{{helper}}`. The {{witness}}.",
      useHelper: "Use `{{helper}}`: {{order}} on every host, and a copy where the host's order differs.",
      useCalls: "Read and write the elements as {{order}} on every host.",
    },
  },
  hazards: hostOrderHazardsIn,
  remedies: hostOrderRemedies,
});
