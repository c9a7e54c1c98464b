import { groupBy, isDefined } from "../collections";
import { type HexJoin, joinsOf, numberInHex } from "../facts/hex-text";
import { rangeAt } from "../facts/range";
import type { Analysis } from "../file";
import { stepsOn } from "../graph/match";
import { lineOf, textOf } from "../graph/names";
import { ORDERINGS } from "../graph/operators";
import { callsWithOneArgumentIn } from "../graph/search";
import { ownResultOf, resultOf } from "../graph/summaries";
import type { Call, Value } from "../graph/values";
import { includes, type Integer } from "../integers/integer";
import { isLikelyBytes } from "../intent/hex-numbers";
import { saysHex } from "../knowledge/hints/hex";
import type { Hazard } from "./hazard";

// Hex digits that vary in number, put directly after others. Padding that is there is trusted, even if it is too short.

/** Some hex digits without their leading zeros. */
export interface Digits extends HexJoin {
  range: Integer;
  /** How many the widest value has, where that is known. */
  width: number | undefined;
}

export interface UnpaddedHex extends Hazard<"unpadded"> {
  /** Every piece of the join that lacks padding. */
  digits: Digits[];
}

/** Any number that can come first, for the witness. */
const LEADING = "12";

export function unpaddedHexIn(file: Analysis): UnpaddedHex[] {
  const found = callsWithOneArgumentIn(file, (name) => name === "toString" || saysHex(name)).flatMap(unpaddedAt);
  // Where one piece is joined twice, the later entry wins, and that is one with digits before it.
  found.sort((a, b) => Number(b.isFirst) - Number(a.isFirst));
  const pieces = new Map(found.map((each) => [each.piece, each]));
  return [...groupBy(pieces.values(), ({ joinedAt }) => joinedAt).values()].map(describe).filter(isDefined);
}

function unpaddedAt(call: Call): Digits[] {
  const own = numberInHex(call);
  // A helper of another file is looked up last, since that takes a parse. One of this file is followed from inside.
  const joins = (own ?? (call.name !== "toString" && !ownResultOf(call))) ? (joinsOf(call) ?? []) : [];
  const number = joins.length > 0 ? (own ?? numberInHex(resultOf(call) ?? call)) : undefined;
  if (!number) return [];
  const range = rangeAt(number, call.at);
  const width = range.min >= 0 && range.max <= 2 ** 64 ? digitsIn(Math.min(range.max, 2 ** 64 - 2 ** 11)) : undefined;
  const isUnpadded = variesInLength(range) && !isPaddedByHand(number) && isLikelyBytes(number, width);
  const isCharacter = number.kind === "call" && number.name === "charCodeAt";
  return isUnpadded ? joins.map((join) => ({ ...join, range, width: isCharacter ? undefined : width })) : [];
}

function digitsIn(value: number): number {
  return Math.floor(value).toString(16).length;
}

/** A value of unknown width is taken for a byte. */
function variesInLength({ min, max }: Integer): boolean {
  return max === Infinity ? min < 16 : max >= 16 && (min < 0 || digitsIn(min) < digitsIn(max));
}

/** `byte < 16 ? "0" : ""`, wherever it stands. */
function isPaddedByHand(number: Value): boolean {
  return stepsOn(number).some(({ operator, amount }) => ORDERINGS.has(operator) && (amount === 15 || amount === 16));
}

function describe(group: Digits[]): UnpaddedHex | undefined {
  const [first] = group.filter(({ isFirst }) => !isFirst).sort((a, b) => a.piece.range[0] - b.piece.range[0]);
  if (!first) return undefined;
  const { piece, joinedAt, range, width } = first;
  const digits = ([3, 4, 8, 1].find((each) => includes(range, each)) ?? Math.max(0, range.min)).toString(16);
  const padded = digits.padStart(width ?? 2, "0");
  return {
    kind: "unpadded",
    node: piece,
    label: "zeros dropped",
    related: [{ node: joinedAt.node, role: "It is joined here, with nothing before it." }],
    witness: `0x${LEADING} and 0x${padded} give "${LEADING}${digits}", not "${LEADING}${padded}"`,
    data: { piece: textOf(joinedAt, piece), line: lineOf(joinedAt) },
    digits: group,
  };
}
