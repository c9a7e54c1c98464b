import { isDefined } from "../../collections";
import type { Analysis } from "../../file";
import { varintLoopsIn } from "../../uses/varints";
import { assembliesIn } from "../../values/bits/assembly";
import { onePerNode } from "../hazard";
import { misbracketedIn } from "../bracketing";
import { bodiesWithBits, bodiesWithLogicOnBits } from "../../graph/search";
import { brokenCutsIn } from "./bit-splits";
import { wrongScale } from "./fixed-point";
import { misplacedPartsIn } from "./joins";
import { logicalForBitwise } from "./logical";
import type { MisplacedByte } from "./misplaced-byte";
import { overlappingReadsIn } from "./overlapping-reads";
import { overwritesIn } from "./overlapping-writes";
import { wrongRadicesIn } from "./radix";
import { sharedBitsIn } from "./shared-bits";
import { shortStepsIn } from "./short-steps";
import { wrongSignExtensionsOf } from "./sign-extension";
import { misplacedStoresIn } from "./splits";
import { brokenVarints, keptFlagInJoin } from "./varints";

export function misplacedBytesIn(file: Analysis): MisplacedByte[] {
  const found: MisplacedByte[] = [];
  // These lists hold most of a file's operations, so nothing is allocated for one that is in order.
  const check = <Item>(
    items: readonly Item[],
    find: (file: Analysis, item: Item) => MisplacedByte | undefined,
  ): void => {
    for (const item of items) {
      const hazard = find(file, item);
      if (hazard) found.push(hazard);
    }
  };
  check(assembliesIn(file), keptFlagInJoin);
  const all = [
    ...misbracketedIn(file),
    ...bodiesWithLogicOnBits(file).flatMap(({ operations }) => operations.map(logicalForBitwise).filter(isDefined)),
    ...bodiesWithBits(file).flatMap(({ operations }) => operations.map(wrongScale).filter(isDefined)),
    ...bodiesWithBits(file).flatMap(wrongSignExtensionsOf),
    ...found,
    ...wrongRadicesIn(file),
    ...misplacedPartsIn(file),
    ...misplacedStoresIn(file),
    ...brokenCutsIn(file),
    ...overwritesIn(file),
    ...sharedBitsIn(file),
    ...overlappingReadsIn(file),
    ...shortStepsIn(file),
    ...varintLoopsIn(file).flatMap((varint) => brokenVarints(file, varint)),
  ];
  // One node gets one report, the first.
  return onePerNode(all.reverse());
}
