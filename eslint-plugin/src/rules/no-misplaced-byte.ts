import { assembliesIn } from "../analysis/values/bits/assembly";
import { storingContainers } from "../analysis/values/bits/store-sites";
import { describeWitness } from "../analysis/values/bits/witness";
import { isDefined } from "../analysis/collections";
import type { Analysis } from "../analysis/file";
import { isInShiftChain, misbracketing } from "../analysis/hazards/misbracketed";
import { misplacedLane } from "../analysis/hazards/misplaced-reads";
import { type MisplacedWrite, misplacedWrites, overlapAcrossPasses } from "../analysis/hazards/misplaced-writes";
import { wrongRadix } from "../analysis/hazards/wrong-radix";
import { type ScalarAccess, wideAccessesIn } from "../analysis/values/memory/accesses";
import { counted } from "../analysis/numerals";
import { contains, type Node } from "../analysis/syntax/ast";
import { placingOperations } from "../analysis/syntax/node-index";
import { movedAccess, raisedRadix, shiftedOperand, shiftedPart, withGroups } from "../fixes/placements";
import type { Finding } from "../fixes/reporter";
import { createRule } from "./create-rule";
import { quoted } from "./wording";

type MessageId =
  | "index"
  | "shift"
  | "wrongByte"
  | "overlap"
  | "stride"
  | "gap"
  | "radix"
  | "precedence"
  | "move"
  | "shiftBy"
  | "useRadix"
  | "group";

export default createRule<MessageId>({
  meta: {
    type: "problem",
    docs: { description: "disallow bytes that are doubled, skipped, overlapped or mis-bracketed" },
    hasSuggestions: true,
    schema: [],
    messages: {
      index: "`{{operand}}` {{fault}}{{witness}}. Read it {{distance}}.",
      shift: "`{{operand}}` lands at bit {{actual}}, {{fault}}{{witness}}. Shift it to bit {{meant}}.",
      wrongByte:
        "This stores the bits from {{actual}} up, so those from {{meant}} up are never written: {{example}} is stored as 0. Shift by {{meant}}.",
      overlap: "This overwrites {{bytes}} that line {{line}} has just written. Write it {{distance}}.",
      stride:
        "This writes {{size}} bytes and moves on by {{stride}}, so each pass overwrites part of the last. Step by {{size}}.",
      gap: "This leaves a hole in the value that line {{line}} also writes. Write it {{distance}}.",
      radix:
        "A part of {{bits}} bits has {{meant}} values, not {{actual}}: high part 1 and low part 0 stand for {{actual}} here. Use {{meant}}.",
      precedence:
        "`{{tighter}}` binds tighter than `{{looser}}`, so `{{grouped}}` is worked out first. Add parentheses.",
      move: "Move it {{distance}}.",
      shiftBy: "Shift it to match the others.",
      useRadix: "Use {{meant}}.",
      group: "Apply `{{looser}}` first.",
    },
  },
  create({ file, report }) {
    const operations = (["shift", "join", "mask"] as const).flatMap((role) => placingOperations(file, role));
    const findings = [
      ...operations.map((node) => badGrouping(file, node)),
      ...placingOperations(file, "scale").map((node) => badRadix(file, node)),
      ...assembliesIn(file).map(({ node }) => badLane(file, node)),
      ...wideAccessesIn(file).map((access) => badStride(file, access)),
      ...[...storingContainers(file)]
        .flatMap((container) => misplacedWrites(file, container))
        .map((write) => badWrite(file, write)),
    ];
    findings.filter(isDefined).forEach(report);
  },
});

function distanceOf(bytes: number): string {
  return `${counted(Math.abs(bytes), "byte")} ${bytes > 0 ? "later" : "earlier"}`;
}

function badGrouping(file: Analysis, node: Node): Finding<MessageId> | undefined {
  const found = misbracketing(file, node);
  if (!found || isInShiftChain(file, node)) return undefined;
  const data = { tighter: found.operators[0], looser: found.operators[1], grouped: quoted(file, found.grouped) };
  return {
    node,
    messageId: "precedence",
    data,
    suggest: [{ messageId: "group", data, fix: withGroups(file, found.meant) }],
  };
}

function badRadix(file: Analysis, node: Node): Finding<MessageId> | undefined {
  const found = wrongRadix(file, node);
  if (!found) return undefined;
  const { radix, value, partners } = found;
  const data = { actual: value, meant: value + 1, bits: Math.log2(value + 1) };
  return {
    node: radix,
    messageId: "radix",
    data,
    suggest: [{ messageId: "useRadix", data, fix: raisedRadix(file, [radix, ...partners], value) }],
  };
}

function badLane(file: Analysis, node: Node): Finding<MessageId> | undefined {
  const found = misplacedLane(file, node);
  if (!found) return undefined;
  const { lane, isDoubled, correction } = found;
  const witness = found.witness ? `: ${describeWitness(found.witness)}` : "";
  const { source } = lane;
  if (found.fault === "index") {
    const data = {
      operand: quoted(file, source.node),
      fault: isDoubled ? "reads a byte that another part reads too" : "skips a byte",
      distance: distanceOf(correction),
      witness,
    };
    const fix = movedAccess(file, source.node, correction, source.place?.size ?? 1);
    return { node: source.node, messageId: "index", data, suggest: [{ messageId: "move", data, fix }] };
  }
  const operand = lane.leafWidth === lane.width || lane.leaf === source.node ? lane.leaf : source.node;
  const data = {
    operand: quoted(file, operand),
    fault: isDoubled ? "on top of another part" : "out of step with the other parts",
    actual: lane.to,
    meant: lane.to + correction,
    witness,
  };
  const fix =
    contains(node, operand) || operand === source.node ? shiftedOperand(file, operand, correction) : undefined;
  return { node: operand, messageId: "shift", data, suggest: [{ messageId: "shiftBy", fix }] };
}

function badStride(file: Analysis, access: ScalarAccess): Finding<MessageId> | undefined {
  const overlap = overlapAcrossPasses(file, access);
  return (
    overlap && {
      node: access.call,
      messageId: "stride",
      data: { size: overlap.size, stride: counted(overlap.stride, "byte") },
    }
  );
}

function badWrite(file: Analysis, write: MisplacedWrite): Finding<MessageId> {
  if (write.fault === "shift") {
    const { part, meantShift } = write;
    const node = part.store.value ?? part.store.node;
    const data = { actual: part.shift, meant: meantShift, example: String(1n << BigInt(meantShift)) };
    return {
      node,
      messageId: "wrongByte",
      data,
      suggest: [{ messageId: "shiftBy", fix: shiftedPart(file, node, meantShift) }],
    };
  }
  const { store, earlier, correction, fault } = write;
  const data = {
    line: earlier.node.loc.start.line,
    bytes: counted(Math.min(Math.abs(correction), store.place.size), "byte"),
    distance: distanceOf(correction),
  };
  return {
    node: store.node,
    messageId: fault,
    data,
    suggest: [{ messageId: "move", data, fix: movedAccess(file, store.node, correction, 1) }],
  };
}
