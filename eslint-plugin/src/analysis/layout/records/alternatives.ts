import { areOpposite } from "../trace/operators";
import type { Term } from "../trace/values";
import type { Namer } from "./names";
import { conditionBetween, conditionsOf, overlap, type Piece } from "./pieces";

/** One field that has two forms takes two rows. More than that is easier to read branch by branch. */
const MIN_CLASHES = 2;
/** Pieces are compared in pairs. */
const MAX_PIECES = 300;

export interface Alternative {
  members: Piece[];
  isBranch: boolean;
}

/** Parts the pieces at one base by the branches that lay the same bytes out in different ways. */
export function alternativesIn(members: Piece[], namer: Namer, isBranch = false): Alternative[] {
  const clashes = members.length > MAX_PIECES ? [] : clashesAmong(members, namer);
  const [test] = clashes;
  if (!test || clashes.length < (isBranch ? 1 : MIN_CLASHES)) return members.length > 0 ? [{ members, isBranch }] : [];
  const holds = members.filter((piece) => conditionsOf(piece).some(({ key }) => key === test.key));
  const fails = members.filter(
    (piece) => !holds.includes(piece) && conditionsOf(piece).some((each) => areOpposite(each, test)),
  );
  const common = members.filter((piece) => !holds.includes(piece) && !fails.includes(piece));
  if (fails.length === 0) return [{ members, isBranch }];
  return [
    ...alternativesIn(common, namer, isBranch),
    ...[holds, fails].flatMap((arm) => alternativesIn(arm, namer, true)),
  ];
}

/** The conditions that part overlapping pieces, the outermost first. */
function clashesAmong(pieces: Piece[], namer: Namer): Term[] {
  const conditional = pieces.filter((piece) => conditionsOf(piece).length > 0);
  const isOneField = (a: Piece, b: Piece) =>
    a.offset.key === b.offset.key && a.size?.key === b.size?.key && namer.of(a).name === namer.of(b).name;
  const clashes = conditional.flatMap((a, index) =>
    conditional.slice(index + 1).flatMap((b) => {
      const test = overlap(a, b) && !isOneField(a, b) ? conditionBetween(a, b) : undefined;
      return test ? [{ test, depth: conditionsOf(a).indexOf(test) }] : [];
    }),
  );
  return clashes.sort((a, b) => a.depth - b.depth).map(({ test }) => test);
}
