import { isDefined } from "../collections";
import { type Analysis, perFile } from "../file";
import { nodeIndex } from "../syntax/node-index";
import { alwaysTrue, type AlwaysZero, alwaysZero } from "./constant-bits/fixed-result";
import { type NeverHolds, neverHolds, neverMatches } from "./constant-bits/never-holds";
import type { Hazard } from "./hazard";

export type ConstantBits = AlwaysZero | NeverHolds | Hazard<"alwaysTrue">;

export const constantBitsIn = perFile((file): ConstantBits[] => {
  const { operations, switches } = nodeIndex(file);
  const found = operations.map((node) => alwaysZero(file, node) ?? alwaysTrue(file, node) ?? neverHolds(file, node));
  return [...found.filter(isDefined), ...switches.flatMap((node) => neverMatches(file, node))];
});
