import type { Analysis } from "../analysis/file";
import { elementOf, type Extent, isNumber, membersUnder } from "../analysis/hazards/declared-layout";
import type { Hazard } from "../analysis/hazards/hazard";
import { counted } from "../analysis/numerals";
import type { Node } from "../analysis/syntax/ast";
import { comparisonsIn } from "./comparison";
import type { Pairing } from "./pairing";
import { type Leaf, typeText, whereDeclared } from "./leaves";
import { witnessOf } from "./witness";

type Kind = NonNullable<Pairing["mismatch"]> | "padding" | "stride" | "unresolved";

export interface LayoutHazard extends Hazard<Kind> {
  /** The access as it is and as it is declared, where it is one number. */
  change?: { nodes: Pairing["nodes"]; from: Pairing["actual"]; to: Extent } | undefined;
}

export const LABELS: Record<Kind, string> = {
  sign: "wrong sign",
  width: "wrong type",
  order: "wrong order",
  offset: "wrong offset",
  padding: "padding missed",
  gap: "in padding",
  bits: "wrong bits",
  name: "other member",
  stride: "wrong step",
  unresolved: "not checked",
};

export function layoutHazardsIn(file: Analysis): LayoutHazard[] {
  return comparisonsIn(file).flatMap(({ failures, records, declarations }) => {
    const members = declarations.flatMap(({ leaves }) => leaves);
    const unresolved = failures.map(({ tag: { range, loc }, cause }): LayoutHazard => {
      // A report needs only a place.
      const node = { type: "Block", range, loc } as unknown as Node;
      return { kind: "unresolved", node, label: LABELS.unresolved, data: { cause } };
    });
    const found = records.flatMap(({ pairings }) => pairings.flatMap((pairing) => describe(pairing, members) ?? []));
    return [
      ...unresolved,
      ...new Map(found.map((each) => [[each.node.range, each.data?.member].join(), each])).values(),
    ];
  });
}

function describe(pairing: Pairing, members: Leaf[]): LayoutHazard | undefined {
  const { name, actual, nodes, member, mismatch, stride } = pairing;
  const padding = member && mismatch === "offset" ? paddingMissed(actual, member, members) : 0;
  const kind = padding > 0 ? "padding" : (mismatch ?? (stride && "stride"));
  if (!member || !kind) return undefined;
  const element = isNumber(actual) ? elementOf(member, actual) : member;
  const witness = stride
    ? `the second pass is ${counted(Math.abs(stride.declared - stride.actual), "byte")} out`
    : witnessOf(actual, member, kind === "sign");
  return {
    ...{ kind, node: nodes[0], witness, label: LABELS[kind] },
    data: {
      subject: name === null ? "A field" : `\`${name}\``,
      verb: actual.isWritten ? "written" : "read",
      type: typeText(actual) + (actual.isWordSwapped ? " with its words swapped" : ""),
      offset: actual.offset,
      member: member.name,
      place: whereDeclared(member),
      declared: typeText(element),
      declaredOffset: element.offset,
      other: membersUnder(actual, members)[0]?.name ?? "",
      padding: counted(padding, "byte"),
      step: stride?.actual ?? 0,
      declaredStep: stride?.declared ?? 0,
    },
    change: mismatch && kind !== "gap" && isNumber(actual) ? { nodes, from: actual, to: element } : undefined,
  };
}

/** The padding before a member, where an access is early by just that much. */
function paddingMissed(actual: Extent, member: Leaf, members: Leaf[]): number {
  let [end, total, last] = [0, 0, 0];
  for (const { offset, size } of members
    .filter((each) => each.offset <= member.offset)
    .sort((a, b) => a.offset - b.offset)) {
    last = Math.max(0, offset - end);
    total += last;
    end = Math.max(end, offset + size);
  }
  const early = member.offset - actual.offset;
  return early === total ? total : early > 0 && early <= last ? last : 0;
}
