import { type Assembly, joinAbove, resultOfAssembly } from "../analysis/facts/assemblies";
import { isData, type Lane } from "../analysis/facts/lanes";
import { isPackedData, packingOf } from "../analysis/facts/packing";
import { rangeAt } from "../analysis/facts/range";
import type { Analysis } from "../analysis/file";
import { numberOf, numericOf } from "../analysis/graph/plain";
import { signUsesOf } from "../analysis/intent/sign-flow";
import { has, meaningOf, type SignUse, type SignUses } from "../analysis/intent/sign-uses";
import { type Node, siteOf } from "../analysis/syntax/ast";
import { isTried } from "../analysis/syntax/control-flow";
import { textOf } from "./operands";
import { type Part, partsOf } from "./parts";
import { type Alternatives, type Autofix, autofix, type Evidence } from "./proof";

// The one autofix that changes a number. It follows docs/fixes.md line by line, and takes no exceptions.

/** The ways in which a plain join is broken. Each licenses only the change that mends it. */
const IS_BROKEN_BY = { wideShift: shiftsPartBy32, signedPart: hasSignedLowerPart, topBit: isWronglyNegative };

export function plainJoinFix(
  file: Analysis,
  hazard: Evidence,
  join: Assembly,
  { mends, ...change }: { mends: keyof typeof IS_BROKEN_BY; title: string; rewrite: Alternatives },
): Autofix | undefined {
  if (!isPlainJoin(file, join) || !IS_BROKEN_BY[mends](join)) return undefined;
  return autofix({ contract: "a broken plain join", because: [hazard], ...change });
}

function isPlainJoin(file: Analysis, join: Assembly): boolean {
  return (
    (join.loop ? isWholeCountedLoop(join) : isWholeExpression(file, join)) &&
    placesWholePartsSideBySide(join) &&
    join.joins.every((operator) => operator === "|" || (operator === "+" && hasOnlyUnsignedParts(join))) &&
    !usesOf(join).some((use) => meaningOf(use).testsSign)
  );
}

/** A loop whose first part is wider than the others goes on with an earlier number. */
function isWholeCountedLoop({ loop, lanes }: Assembly): boolean {
  return loop?.passes.kind === "known" && lanes.every(({ width }) => width === lanes[0]?.width);
}

/** It is no step of a longer computation, and has no constant among its parts. */
function isWholeExpression(file: Analysis, { join, node }: Assembly): boolean {
  const isOwnPart = (part: Part): boolean =>
    numericOf(part.value) === undefined &&
    !isStoredBackIn(file, node, part.node) &&
    !isSpoilt(packingOf(part.value).lanes);
  const goesOn = joinAbove(join)?.operator === "|";
  return node.type === "BinaryExpression" && !goesOn && partsOf(file, node).every(isOwnPart);
}

function isStoredBackIn(file: Analysis, join: Node, part: Node): boolean {
  const site = siteOf(join);
  return site.type === "AssignmentExpression" && textOf(file, site.left) === textOf(file, part);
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
function hasOnlyUnsignedParts({ lanes, at }: Assembly): boolean {
  const isUnsigned = (lane: Lane): boolean =>
    rangeAt(lane.leafValue, at).min >= 0 ||
    (isData(lane) && lane.width < Infinity && lane.signTo === 0 && !packingOf(lane.leafValue).wrapsAt);
  return lanes.every(isUnsigned);
}

function shiftsPartBy32({ node, lanes, loop, at }: Assembly): boolean {
  const shifts = loop ? lanes.map(({ to }) => to) : partsOf(at.body.file, node).map(({ shift }) => shift);
  return shifts.some((shift) => shift >= 32) && lanes.some(({ lostAt, wrappedAt }) => lostAt ?? wrappedAt);
}

function hasSignedLowerPart({ lanes }: Assembly): boolean {
  return lanes.some(({ spillsAt }) => spillsAt);
}

function isWronglyNegative(join: Assembly): boolean {
  if (!join.wrapsAt || join.width !== 32) return false;
  const uses = usesOf(join);
  return has(uses, "declaredUnsigned") || has(uses, "comparedHigh") || onlyThrowsOnNegative(uses);
}

/** Whether a join is declared unsigned, or compared with a constant that it reaches only as such. */
export function isShownUnsigned(join: Assembly): boolean {
  const shows = ({ kind, other }: SignUse): boolean =>
    kind === "declaredUnsigned" ||
    (kind === "declaredShortUnsigned" && join.width < 32) ||
    (numberOf(other) ?? 0) >= 2 ** (join.width - 1);
  return usesOf(join).some(shows);
}

function usesOf(join: Assembly): SignUses {
  return signUsesOf(resultOfAssembly(join));
}

/** An error that is caught is a test for the sign. */
function onlyThrowsOnNegative(uses: SignUses): boolean {
  return uses.length > 0 && uses.every((use) => meaningOf(use).throwsOnNegative && use.node && !isTried(use.node));
}
