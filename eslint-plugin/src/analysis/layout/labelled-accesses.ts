import type { TSESTree } from "@typescript-eslint/utils";
import { only } from "../collections";
import { type Analysis, perFile } from "../file";
import { isCall, methodOf, nameOf, type Node, unwrap } from "../syntax/ast";
import { exitOf } from "../syntax/control-flow";
import { stringIn } from "../syntax/literals";
import { between, nodeIndex } from "../syntax/node-index";
import { operationOf } from "../syntax/operations";
import { type ScalarAccess, scalarAccessOf } from "../graph/accessors";
import { type DeclaredType, typeDeclaredBy } from "./declared-types";

/** The one read or write under a label such as `case "int16le":`, whose value the branch leaves as it is. */
export interface LabelledAccess {
  label: string;
  declared: DeclaredType;
  access: ScalarAccess;
}

export const labelledAccessesIn = perFile((file): LabelledAccess[] =>
  nodeIndex(file).switches.flatMap(({ cases }) =>
    cases.flatMap((branch, index) => {
      const before = cases[index - 1];
      return ((!before || exitOf(before)) && labelledAccess(file, branch)) || [];
    }),
  ),
);

function labelledAccess(file: Analysis, branch: TSESTree.SwitchCase): LabelledAccess | undefined {
  const label = branch.test ? (stringIn(branch.test) ?? nameOf(branch.test)) : undefined;
  const declared = typeDeclaredBy(label);
  if (label === undefined || !declared || !exitOf(branch)) return undefined;
  const { calls, operations } = nodeIndex(file);
  const call = only(between(calls, ...branch.range).filter((each) => methodOf(each)?.name !== "push"));
  const access = call && scalarAccessOf(file, call);
  if (!access || !between(operations, ...branch.range).every(isStoreOrStep)) return undefined;
  return { label, declared, access };
}

/** `value = ...`, `at += 2` or `at + 2`. */
function isStoreOrStep(node: Node): boolean {
  const operation = operationOf(node);
  return (
    !operation || (operation.operator === "+" && !isCall(unwrap(operation.left)) && operation.right.type === "Literal")
  );
}
