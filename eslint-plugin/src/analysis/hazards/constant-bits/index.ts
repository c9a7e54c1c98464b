import { groupBy, isDefined } from "../../collections";
import { perFile } from "../../file";
import { bodiesWithBits } from "../../graph/search";
import type { Hazard } from "../hazard";
import { alwaysTrue, type AlwaysZero, alwaysZero, nothingShared } from "./fixed-result";
import { type NeverHolds, neverHolds } from "./never-holds";

export type ConstantBits = AlwaysZero | NeverHolds | Hazard<"alwaysTrue"> | Hazard<"nothingShared">;

export const constantBitsIn = perFile((file): ConstantBits[] => {
  const found = bodiesWithBits(file)
    .flatMap(({ operations }) => operations)
    .map((each) => alwaysZero(each) ?? nothingShared(each) ?? alwaysTrue(each) ?? neverHolds(each))
    .filter(isDefined);
  // The cases of one switch are one mistake.
  const bySubject = groupBy(found, (hazard) => ("side" in hazard ? hazard.side.operandNode : hazard));
  return [...bySubject.values()].flatMap((group) => group.slice(0, 1));
});
