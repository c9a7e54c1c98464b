import { groupBy, only } from "../collections";
import { numberMovedBy } from "../facts/accesses";
import { perFile } from "../file";
import { type ScalarAccess, scalarAccessesIn } from "../graph/accessors";
import { branchOf } from "../graph/guards";
import { callOf, operationOf, realUsesOf, sidesOf } from "../graph/match";
import { speltName } from "../graph/names";
import { ownConstantOf, plain } from "../graph/plain";
import type { Guard } from "../graph/values";
import { type DeclaredType, typeDeclaredBy } from "./declared-types";
import { nodeIndex } from "../syntax/node-index";

/** The one read or write under a label such as `case "int16le":`, whose value the branch leaves as it is. */
interface LabelledAccess {
  readonly label: string;
  readonly declared: DeclaredType;
  readonly access: ScalarAccess;
}

export const labelledAccessesIn = perFile((file): LabelledAccess[] => {
  const accesses = nodeIndex(file).switches.length > 0 ? scalarAccessesIn(file) : [];
  return [...groupBy(accesses, ({ at }) => branchOf(at))].flatMap(([guard, group]) => {
    const [access, label] = [only(group), labelOf(guard)];
    const declared = typeDeclaredBy(label);
    return access && label && declared && movesValueAsItIs(access) ? { label, declared, access } : [];
  });
});

function labelOf({ test, holds }: Guard): string | undefined {
  const match = holds ? operationOf(test, "===", "==") : undefined;
  const label = match && sidesOf(match)[0];
  const text = label && ownConstantOf(label.other)?.value;
  return typeof text === "string" ? text : speltName(label?.otherNode);
}

function movesValueAsItIs(access: ScalarAccess): boolean {
  const value = plain(numberMovedBy(access));
  if (access.written) return value.kind === "input" || value.kind === "load";
  return realUsesOf(value).every(({ role, by }) => (role === "argument" ? callOf(by, "push") : role !== "operand"));
}
