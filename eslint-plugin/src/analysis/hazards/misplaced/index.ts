import { isDefined } from "../../collections";
import type { Analysis } from "../../file";
import { type Hazard, onePerNode } from "../hazard";
import { misbracketedIn } from "../bracketing";
import { bodiesTakingBits } from "../../graph/radices";
import { bodiesWithBits, bodiesWithLogicOnBits, shiftsIn } from "../../graph/search";
import { brokenCutsIn } from "./bit-splits";
import { droppedBits } from "./dropped-bits";
import { wrongScale } from "./fixed-point";
import { wrongLowPartsOf } from "./low-part";
import { misplacedPartsIn } from "./joins";
import { logicalForBitwise } from "./logical";
import { LABELS, type MisplacedByte } from "./misplaced-byte";
import { overlappingReadsIn } from "./overlapping-reads";
import { overwritesIn } from "./overlapping-writes";
import { wrongRadicesIn } from "./radix";
import { sharedBitsIn } from "./shared-bits";
import { shortStepsIn } from "./short-steps";
import { wrongSignExtensionsOf } from "./sign-extension";
import { misplacedStoresIn } from "./splits";
import { strayPartsIn } from "./stray-part";
import { unmovedCursorsIn } from "./unmoved-cursor";
import { brokenVarintsIn } from "./varints";

export function misplacedBytesIn(file: Analysis): (MisplacedByte & Hazard)[] {
  const all = [
    ...misbracketedIn(file),
    ...bodiesWithLogicOnBits(file).flatMap(({ operations }) => operations.map(logicalForBitwise).filter(isDefined)),
    ...bodiesWithBits(file).flatMap(({ operations }) => operations.map(wrongScale).filter(isDefined)),
    ...shiftsIn(file).map(droppedBits).filter(isDefined),
    ...bodiesWithBits(file).flatMap(wrongSignExtensionsOf),
    ...wrongRadicesIn(file),
    ...misplacedPartsIn(file),
    ...misplacedStoresIn(file),
    ...strayPartsIn(file),
    ...bodiesTakingBits(file).flatMap(wrongLowPartsOf),
    ...brokenCutsIn(file),
    ...overwritesIn(file),
    ...sharedBitsIn(file),
    ...overlappingReadsIn(file),
    ...shortStepsIn(file),
    ...unmovedCursorsIn(file),
    ...brokenVarintsIn(file),
  ];
  // One node gets one report, the first.
  return onePerNode(all.reverse().map((found) => ({ ...found, label: LABELS[found.kind] })));
}
