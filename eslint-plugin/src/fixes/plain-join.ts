import type { Analysis } from "../analysis/file";
import type { Hazard } from "../analysis/hazards/hazard";
import { isTried } from "../analysis/syntax/control-flow";
import { demandOf } from "../analysis/uses/demand";
import { has, meaningOf, type Use } from "../analysis/uses/demand/uses";
import type { Assembly } from "../analysis/values/bits/assembly";
import { isData, type Lane } from "../analysis/values/bits/lanes";
import { isPackedData, packingOf } from "../analysis/values/bits/packing";
import { isAccumulator, nextStep } from "../analysis/values/bits/steps";
import { numberOf, numericOf } from "../analysis/values/numbers/constants";
import { integerOf } from "../analysis/values/numbers/integer-of";
import { partsOf } from "./parts";
import { type Alternatives, type Autofix, autofix } from "./proof";

// The one autofix that changes a number. It follows docs/fixes.md line by line, and takes no exceptions.

/** The ways in which a plain join is broken. Each licenses only the change that mends it. */
const IS_BROKEN_BY = {
  wideShift: shiftsPartBy32,
  signedPart: (_: Analysis, { lanes }: Assembly) => lanes.some(({ spillsAt }) => spillsAt),
  topBit: isWronglyNegative,
};

export function plainJoinFix(
  file: Analysis,
  hazard: Hazard,
  join: Assembly,
  { mends, ...change }: { mends: keyof typeof IS_BROKEN_BY; title: string; rewrite: Alternatives },
): Autofix | undefined {
  if (!isPlainJoin(file, join) || !IS_BROKEN_BY[mends](file, join)) return undefined;
  return autofix({ contract: "a broken plain join", because: [hazard], ...change });
}

function isPlainJoin(file: Analysis, join: Assembly): boolean {
  return (
    (join.loop ? isWholeCountedLoop(join) : isWholeExpression(file, join)) &&
    placesWholePartsSideBySide(join) &&
    join.joins.every((operator) => operator === "|" || (operator === "+" && hasOnlyUnsignedParts(file, join))) &&
    !usesOf(file, join).some((use) => meaningOf(use).testsSign)
  );
}

function isWronglyNegative(file: Analysis, join: Assembly): boolean {
  if (!topBitMakesNegative(join)) return false;
  const demand = demandOf(file, join.node);
  return has(demand, "declaredUnsigned") || has(demand, "comparedHigh") || onlyThrowsOnNegative(demand.uses);
}

/** Whether a join is declared unsigned, or compared with a constant that it reaches only as such. */
export function isShownUnsigned(file: Analysis, { node, width }: Assembly): boolean {
  const shows = ({ kind, other }: Use): boolean =>
    kind === "declaredUnsigned" ||
    (kind === "declaredShortUnsigned" && width < 32) ||
    (numberOf(file, other) ?? 0) >= 2 ** (width - 1);
  return demandOf(file, node).uses.some(shows);
}

/** A loop whose first part is wider than the others goes on with an earlier number. */
function isWholeCountedLoop({ loop, lanes }: Assembly): boolean {
  return loop?.passes.kind === "known" && lanes.every(({ width }) => width === lanes[0]?.width);
}

/** It is no step of a longer computation, and has no constant among its parts. */
function isWholeExpression(file: Analysis, join: Assembly): boolean {
  const isOwnPart = ({ node }: { node: Assembly["node"] }): boolean =>
    numericOf(file, node) === undefined && !isAccumulator(file, join, node) && !isSpoilt(packingOf(file, node).lanes);
  return (
    join.node.type === "BinaryExpression" && !nextStep(file, join.node) && partsOf(file, join.node).every(isOwnPart)
  );
}

function isSpoilt(lanes: readonly Lane[]): boolean {
  return lanes.some(({ lostAt, wrappedAt, spillsAt }) => lostAt ?? wrappedAt ?? spillsAt);
}

function placesWholePartsSideBySide(join: Assembly): boolean {
  const { lanes, isTiled, constant } = join;
  if (!isPackedData(join) || constant !== 0n) return false;
  if (isTiled) return lanes.every(({ from, width }) => from % 8 === 0 && width % 8 === 0);
  // A bit operator makes a 32-bit word of a number whose width is unknown.
  const isWord = ({ width, from }: Lane): boolean => from === 0 && (width === 32 || width === Infinity);
  return lanes.every((lane, index) => lane.to === 32 * index && isWord(lane));
}

/** An untyped element that the shifts around it show to be a byte counts as unsigned. */
function hasOnlyUnsignedParts(file: Analysis, { lanes }: Assembly): boolean {
  const isUnsigned = (lane: Lane): boolean =>
    integerOf(file, lane.leaf).min >= 0 ||
    (isData(lane) && lane.width < Infinity && lane.signTo === 0 && !packingOf(file, lane.leaf).wrapsAt);
  return lanes.every(isUnsigned);
}

function usesOf(file: Analysis, { node }: Assembly): readonly Use[] {
  return demandOf(file, node).uses;
}

function shiftsPartBy32(file: Analysis, { node, lanes, loop }: Assembly): boolean {
  const shifts = loop ? lanes.map(({ to }) => to) : partsOf(file, node).map(({ shift }) => shift);
  return shifts.some((shift) => shift >= 32) && lanes.some(({ lostAt, wrappedAt }) => lostAt ?? wrappedAt);
}

function topBitMakesNegative({ wrapsAt, width }: Assembly): boolean {
  return wrapsAt !== undefined && width === 32;
}

/** An error that is caught is a test for the sign. */
function onlyThrowsOnNegative(uses: readonly Use[]): boolean {
  return uses.length > 0 && uses.every((use) => meaningOf(use).throwsOnNegative && use.node && !isTried(use.node));
}
