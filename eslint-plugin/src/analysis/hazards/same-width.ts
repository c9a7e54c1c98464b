import type { TSESTree } from "@typescript-eslint/utils";
import { groupBy, only } from "../collections";
import type { Analysis } from "../file";
import { typeName } from "../layout/fields";
import { type TypedUse, typedUsesIn } from "../layout/typed-uses";
import { type Node, statementOf } from "../syntax/ast";
import type { TypeHazard } from "./field-types";
import { twoReadingsWitness } from "./type-witness";

/** Two arms of an `if` that each do nothing but read one field. */
interface Fork {
  test: Node;
  first: TypedUse;
  second: TypedUse;
}

/** An `if` whose arms read a field alike, in a function where the same test picks the width of another field. */
export function sameWidthBranchesIn(file: Analysis): TypeHazard[] {
  const textOf = (node: Node) => file.sourceCode.getText(node);
  const forks = groupBy(forksIn(file), ({ test, first }) => `${first.body.range[0]} ${textOf(test)}`);
  return [...forks.values()].flatMap((group) => {
    const isIdle = ({ first, second }: Fork) => textOf(statementOf(first.node)) === textOf(statementOf(second.node));
    return group.filter(isIdle).flatMap(({ second }): TypeHazard[] => {
      const model = group.find(
        (fork) => fork.first.type.size === second.type.size && fork.second.type.size !== second.type.size,
      );
      if (!model) return [];
      const { type, node } = model.second;
      return [
        {
          kind: "sameWidth",
          node: second.node,
          basis: "hint",
          label: "width conflict",
          related: [{ node, role: `The same test picks ${typeName(type)} here.` }],
          witness: twoReadingsWitness(second.type, type),
          data: { type: typeName(second.type), other: typeName(type), line: node.loc.start.line },
          changes: [{ call: second.node, type }],
        },
      ];
    });
  });
}

function forksIn(file: Analysis): Fork[] {
  const byArm = new Map<Node, TypedUse>();
  for (const use of typedUsesIn(file)) {
    const statement = use.direction === "read" && use.holder ? statementOf(use.node) : undefined;
    const block = statement?.parent;
    if (statement) byArm.set(block?.type === "BlockStatement" && only(block.body) ? block : statement, use);
  }
  return [...byArm].flatMap(([arm, first]) => {
    const branch = arm.parent?.type === "IfStatement" && arm.parent.consequent === arm ? arm.parent : undefined;
    const second = branch?.alternate && byArm.get(armAfter(branch.alternate));
    return branch && second ? [{ test: branch.test, first, second }] : [];
  });
}

function armAfter(alternate: TSESTree.Statement): Node {
  return alternate.type === "IfStatement" ? alternate.consequent : alternate;
}
