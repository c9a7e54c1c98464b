// The part of a join that is read from the wrong place, or lands in the wrong one.
import { assembliesIn, type Assembly, operationsOf } from "../../facts/assemblies";
import type { Analysis } from "../../file";
import { functionNamesOf, namesOf } from "../../graph/names";
import { saysScrambling } from "../../knowledge/hints/placement";
import type { MisplacedByte } from "./misplaced-byte";
import { wrongIndex } from "./wrong-index";
import { wrongShift } from "./wrong-shift";

/** More parts than this make a table or a permutation. */
const MAX_PARTS = 8;

export function misplacedPartsIn(file: Analysis): MisplacedByte[] {
  return assembliesIn(file).flatMap((assembly) => misplacedPart(assembly) ?? []);
}

function misplacedPart(assembly: Assembly): MisplacedByte | undefined {
  const { join, field, lanes } = assembly;
  // A count that wraps is `no-shift-overflow`'s.
  if (field || lanes.length > MAX_PARTS || lanes.some(({ wrappedAt }) => wrappedAt)) return undefined;
  const mistake = wrongIndex(assembly) ?? wrongShift(assembly);
  if (!mistake || [...namesOf(join), ...functionNamesOf(join)].some(saysScrambling)) return undefined;
  return { ...mistake, restsOn: operationsOf(assembly).map(({ node }) => node) };
}
