// An `if` whose arms do nothing but read a field alike, in a function where the same test picks the width of another.
import { groupBy, neighbours } from "../collections";
import type { Analysis } from "../file";
import { isSame, keyOf } from "../graph/equality";
import { branchOf, guardsSince } from "../graph/guards";
import { lineOf } from "../graph/names";
import type { Value } from "../graph/values";
import { type TypedUse, typedUsesByRoutine } from "../intent/typed-uses";
import { typeName } from "../layout/fields";
import type { TypeHazard } from "./field-types";
import { twoReadingsWitness } from "./type-witness";

/** Two reads into one variable, of which a test picks one. */
interface Fork {
  test: Value;
  first: TypedUse;
  second: TypedUse;
}

export function sameWidthBranchesIn(file: Analysis): TypeHazard[] {
  return [...typedUsesByRoutine(file).values()].flatMap((uses) => {
    const forks = neighbours(uses).flatMap(([first, second]) => forkOf(first, second) ?? []);
    return [...groupBy(forks, ({ test }) => keyOf(test)).values()].flatMap((group) =>
      group.filter(isIdle).flatMap(({ second }) => {
        const { size } = second.type;
        const model = group.find((fork) => fork.first.type.size === size && fork.second.type.size !== size);
        return model ? describe(second, model.second) : [];
      }),
    );
  });
}

function forkOf(first: TypedUse, second: TypedUse): Fork | undefined {
  const guard = branchOf(first.at);
  if (!guard || first.written || second.written || !first.holder || first.holder.name !== second.holder?.name)
    return undefined;
  const isOtherArm = guardsSince(second.at, guard.outer).some(
    ({ test, holds }) => test === guard.test && holds !== guard.holds,
  );
  return isOtherArm ? { test: guard.test, first, second } : undefined;
}

function isIdle({ first: { call: first }, second: { call: second } }: Fork): boolean {
  if (!first || first.name !== second?.name || first.args.length !== second.args.length) return false;
  const isAlone = first.at.body.calls.every(
    (call) => call === first || call === second || ![first.at.guard, second.at.guard].includes(call.at.guard),
  );
  return isAlone && first.args.every((argument, index) => isSame(argument, second.args[index] ?? argument));
}

function describe(read: TypedUse, model: TypedUse): TypeHazard {
  return {
    kind: "sameWidth",
    node: read.node,
    label: "width conflict",
    related: [{ node: model.node, role: `The same test picks ${typeName(model.type)} here.` }],
    witness: twoReadingsWitness(read.type, model.type),
    data: { type: typeName(read.type), other: typeName(model.type), line: lineOf(model) },
    changes: [{ call: read.node, type: model.type }],
  };
}
