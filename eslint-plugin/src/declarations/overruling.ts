import type { Analysis } from "../analysis/file";
import type { Hazard } from "../analysis/hazards/hazard";
import { contains } from "../analysis/syntax/ast";
import { comparisonsIn } from "./comparison";

/**
 * Leaves out the guesses at a sign, an order or a place that a declaration settles. Where the access is wrong,
 * `match-declared-layout` says so.
 */
export function unlessDeclared<Found extends Hazard>(
  file: Analysis,
  hazards: readonly Found[],
  about: "sign" | "order" | "place",
): Found[] {
  const pairings =
    hazards.length > 0 ? comparisonsIn(file).flatMap(({ records }) => records.flatMap((each) => each.pairings)) : [];
  const settled = pairings.filter(
    ({ member }) =>
      member && { sign: !member.isArray || member.scalar.size > 1, order: member.order, place: true }[about],
  );
  const nodes = settled.flatMap((each) => each.nodes);
  return hazards.filter((hazard) => !nodes.some((node) => contains(hazard.node, node) || contains(node, hazard.node)));
}
