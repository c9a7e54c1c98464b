import { assembliesIn } from "../analysis/values/bits/assembly";
import { describeWitness } from "../analysis/values/bits/witness";
import { isDefined } from "../analysis/collections";
import type { Analysis } from "../analysis/file";
import { negativeMask } from "../analysis/hazards/negative-mask";
import { lostBits, negativeAssembly } from "../analysis/hazards/packed-overflow";
import { wrappedShift } from "../analysis/hazards/shift-count";
import { shiftWitness } from "../analysis/hazards/shift-witness";
import { overflowingShift, truncatingShift } from "../analysis/hazards/wide-shift";
import type { Node } from "../analysis/syntax/ast";
import { placingOperations } from "../analysis/syntax/node-index";
import { signUseOf } from "../analysis/uses/sign";
import { bitLength } from "../analysis/values/numbers/intervals";
import { asHelper } from "../fixes/assemblies";
import type { Alternatives, Finding } from "../fixes/reporter";
import { unwrapShift, widenAssembly, widenLeftShift, widenRightShift } from "../fixes/shifts";
import { asUnsigned, maskAsUnsigned } from "../fixes/signs";
import { createRule } from "./create-rule";

type MessageId =
  | "count"
  | "reachableCount"
  | "lostBits"
  | "truncated"
  | "negative"
  | "negativeMask"
  | "useUnsigned"
  | "useHelper"
  | "useArithmetic";

export default createRule<MessageId>({
  meta: {
    type: "problem",
    docs: { description: "disallow shifts that wrap, lose bits, or turn a value negative" },
    fixable: "code",
    hasSuggestions: true,
    schema: [],
    messages: {
      count:
        "A shift by {{count}} acts as a shift by {{actual}}: {{witness}}. Use arithmetic with `2 ** n`, or a bigint.",
      reachableCount:
        "This count can reach {{count}}, which acts as a shift by {{actual}}: {{witness}}. Keep it from 0 to 31, or use arithmetic with `2 ** n` or a bigint.",
      lostBits:
        "This value needs {{bits}} bits, and bit operators keep 32: {{witness}}. Multiply and add instead, or use a bigint.",
      truncated:
        "`{{operator}}` cuts this value to 32 bits before shifting it: {{witness}}. Divide by `2 ** {{count}}` instead.",
      negative:
        "The top bit makes this value negative, and it is then {{seen}}: {{witness}}. Apply `>>> 0` to the whole value, or `| 0` if it is meant to be signed.",
      negativeMask: "`&` gives a signed result, which is then {{seen}}: {{witness}}. Use `>>> 0` to make it unsigned.",
      useUnsigned: "Make it unsigned.",
      useHelper: "Read it with `{{name}}`.",
      useArithmetic: "Use arithmetic with `2 ** n`, which is exact up to 53 bits.",
    },
  },
  create({ file, report }) {
    const findings = [
      ...placingOperations(file, "shift").map((node) => badShift(file, node)),
      ...assembliesIn(file).map(({ node }) => badAssembly(file, node)),
      ...placingOperations(file, "mask").map((node) => badMask(file, node)),
    ];
    findings.filter(isDefined).forEach(report);
  },
});

function badShift(file: Analysis, node: Node): Finding<MessageId> | undefined {
  const wrapped = wrappedShift(file, node);
  if (wrapped?.isFirst) {
    const data = { count: wrapped.count, actual: wrapped.count & 31, witness: shiftWitness(file, wrapped) };
    return { node, messageId: wrapped.isConstant ? "count" : "reachableCount", data, ...unwrapShift(file, wrapped) };
  }
  const overflowing = overflowingShift(file, node);
  if (overflowing) {
    const bits = bitLength(overflowing.example) + overflowing.count;
    return {
      node,
      messageId: "lostBits",
      data: { bits, witness: shiftWitness(file, overflowing) },
      ...widenLeftShift(file, overflowing),
    };
  }
  const truncated = truncatingShift(file, node);
  if (!truncated) return undefined;
  const data = { operator: truncated.operator, count: truncated.count, witness: shiftWitness(file, truncated) };
  return { node, messageId: "truncated", data, ...widenRightShift(file, truncated, true) };
}

function badAssembly(file: Analysis, node: Node): Finding<MessageId> | undefined {
  const lost = lostBits(file, node);
  if (lost) {
    const data = { bits: lost.bits, witness: describeWitness(lost.witness) };
    return { node, messageId: "lostBits", data, ...widenAssembly(file, lost.assembly) };
  }
  const negative = negativeAssembly(file, node);
  if (!negative) return undefined;
  const { assembly, seen, witness } = negative;
  const unsigned = [asHelper(file, assembly), asUnsigned(file, negative.unsigned)];
  const remedies =
    assembly.isTiled && assembly.width > 32 ? widenAssembly(file, assembly) : unsignedRemedy(file, node, unsigned);
  return { node, messageId: "negative", data: { seen, witness: describeWitness(witness) }, ...remedies };
}

/** A value that also serves as a high word may be signed on purpose. */
function unsignedRemedy(file: Analysis, node: Node, fix: Alternatives): Pick<Finding<MessageId>, "fix" | "suggest"> {
  return signUseOf(file, node).isHighWord ? { suggest: [{ messageId: "useUnsigned", fix }] } : { fix };
}

function badMask(file: Analysis, node: Node): Finding<MessageId> | undefined {
  const mask = negativeMask(file, node);
  const witness = "0x80000000 gives -2147483648, not 2147483648";
  return (
    mask && {
      node,
      messageId: "negativeMask",
      data: { seen: mask.seen, witness },
      ...unsignedRemedy(file, node, maskAsUnsigned(file, mask)),
    }
  );
}
