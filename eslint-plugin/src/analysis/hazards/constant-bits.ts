import { isDefined } from "../collections";
import { perFile } from "../file";
import { nodeIndex } from "../syntax/node-index";
import type { Operation } from "../syntax/operations";
import { mayMakeViews } from "../syntax/signs-in-text";
import { scalarAccessesIn } from "../graph/accessors";
import { alwaysTrue, type AlwaysZero, alwaysZero, nothingShared } from "./constant-bits/fixed-result";
import { type NeverHolds, neverHolds, neverMatches } from "./constant-bits/never-holds";
import type { Hazard } from "./hazard";

export type ConstantBits = AlwaysZero | NeverHolds | Hazard<"alwaysTrue"> | Hazard<"nothingShared">;

export const constantBitsIn = perFile((file): ConstantBits[] => {
  const { operations, switches, placing } = nodeIndex(file);
  const hasOr = placing.join.some(({ operator }) => operator === "|");
  const hasBits = hasOr || placing.mask.length > 0 || placing.shift.length > 0;
  if (!hasBits && !mayMakeViews(file) && scalarAccessesIn(file).length === 0)
    return operations.filter(hasHighLiteral).flatMap((node) => neverHolds(file, node) ?? []);
  const found = operations.map(
    (node) => alwaysZero(file, node) ?? nothingShared(file, node) ?? alwaysTrue(file, node) ?? neverHolds(file, node),
  );
  return [...found.filter(isDefined), ...switches.flatMap((node) => neverMatches(file, node))];
});

/** A file that handles no bytes itself may still compare what an imported reader gives with 0xff. */
function hasHighLiteral({ left, right }: Pick<Operation, "left" | "right">): boolean {
  return [left, right].some((side) => side.type === "Literal" && typeof side.value === "number" && side.value > 0x7f);
}
