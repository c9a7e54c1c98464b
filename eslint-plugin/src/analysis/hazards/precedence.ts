import type { Analysis } from "../file";
import { misbracketedIn } from "./bracketing";
import type { Hazard } from "./hazard";
import { misplacedPartsIn } from "./misplaced/joins";
import { negativeMasksIn } from "./negative-mask";
import { shiftHazardsIn } from "./shift-hazards";
import { wideMasksIn } from "./wide-mask";

type Placed = Pick<Hazard, "node" | "restsOn">;
type Finder = (file: Analysis) => readonly Placed[];

/** Where two hazards can see one mistake: the kinds that give way, and to what. The one nearer the cause stands. */
const GIVE_WAY: [kinds: string[], to: Finder[]][] = [
  [
    ["maskedAway", "shiftedAway", "nothingShared", "alwaysTrue"],
    [misbracketedIn, shiftHazardsIn, wideMasksIn],
  ],
  [
    ["neverEquals", "signedNeverEquals", "unsignedNeverEquals"],
    [misbracketedIn, shiftHazardsIn, negativeMasksIn],
  ],
  [["negativeMask"], [misplacedPartsIn]],
  [["wideMask"], [shiftHazardsIn]],
  [["count", "reachableCount", "index", "shift"], [misbracketedIn]],
];

const WINNERS = new Map(GIVE_WAY.flatMap(([kinds, finders]) => kinds.map((kind) => [kind, finders] as const)));

/** Leaves out the hazards that another explains. */
export function standing<Found extends Hazard>(file: Analysis, hazards: readonly Found[]): Found[] {
  return hazards.filter((hazard) => !WINNERS.get(hazard.kind)?.some((find) => find(file).some(explains(hazard))));
}

function explains({ node, restsOn = [] }: Hazard): (other: Placed) => boolean {
  const places = [node, ...restsOn];
  return (other) => places.includes(other.node) || (other.restsOn ?? []).includes(node);
}
