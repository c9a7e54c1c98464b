import { groupBy, isDefined } from "../collections";
import type { Analysis } from "../file";
import { includes } from "../integers/integer";
import { CONVERSIONS, saysChance, saysDigit, saysHex, saysPartOfNumber } from "../knowledge/hints/hex";
import { globalNameOf } from "../program/externals";
import { originOf, reachingWrites } from "../program/reaching";
import { operationsOn } from "../program/same-spelling";
import { type Call, isCall, isElement, methodOf, nameOf, type Node } from "../syntax/ast";
import { ORDERINGS } from "../syntax/operations";
import { quoted } from "../syntax/quoted";
import { someNode } from "../syntax/walk";
import { type HexJoin, joinsOf } from "../uses/text/hex-joins";
import { numberInHex } from "../uses/text/hex-text";
import { isData } from "../values/bits/lanes";
import { packingOf } from "../values/bits/packing";
import { isOpenKind } from "../values/kinds/kinds";
import { storageOf } from "../values/kinds/storage";
import { callsWhere } from "../graph/accessors";
import { numberOf } from "../values/numbers/constants";
import { integerOf } from "../values/numbers/integer-of";
import { elementOf } from "../values/numbers/loops/repetitions";
import type { Hazard } from "./hazard";

/** Some hex digits without their leading zeros. */
export interface Digits {
  piece: Node;
  /** How many the widest value has, where that is known. */
  width?: number;
}

/** Hex digits that vary in number, put directly after others. */
export interface UnpaddedHex extends Hazard<"unpadded"> {
  /** Every piece of the join that lacks padding. */
  digits: Digits[];
}

interface Found extends HexJoin, Digits {
  value: Node;
}

/** Any number that can come first, for the witness. */
const LEADING = 0x12;

export function unpaddedHexIn(file: Analysis): UnpaddedHex[] {
  const found = callsWhere(file, (name) => name === "toString" || saysHex(name)).flatMap((call): Found[] => {
    // A helper is looked up last, since that may take reading an import.
    const joins = nameOf(call.callee) !== "toString" || numberInHex(file, call) ? joinsOf(file, call) : [];
    const value = joins.length > 0 ? numberInHex(file, call) : undefined;
    if (!value || !variesInLength(file, value)) return [];
    return joins.map((join) => ({ ...join, value, width: widthOf(file, value) }));
  });
  // Where one piece is joined twice, the later entry wins, and that is one with digits before it.
  found.sort((a, b) => Number(b.isFirst ?? false) - Number(a.isFirst ?? false));
  const pieces = new Map(found.map((each) => [each.piece, each]));
  return [...groupBy(pieces.values(), ({ joinedAt }) => joinedAt).values()]
    .map((group) => describe(file, group))
    .filter(isDefined);
}

function digitsIn(value: number): number {
  return Math.floor(value).toString(16).length;
}

function variesInLength(file: Analysis, value: Node): boolean {
  const storage = storageOf(file, value);
  if (storage.kind !== "number" && storage.kind !== "bigint" && !isOpenKind(storage)) return false;
  const { min, max } = integerOf(file, value);
  // A value of unknown width is taken for a byte.
  if (max < 16 || (min >= 16 && max === Infinity) || (min >= 0 && max < Infinity && digitsIn(min) === digitsIn(max)))
    return false;
  return (
    mayBeByteOrWord(file, value) &&
    !mayBeOneDigit(file, value) &&
    !isPaddedByHand(file, value) &&
    !isChance(file, value)
  );
}

/** A property or a result of which nothing is known is as likely a size or a time, joined into a key. */
function mayBeByteOrWord(file: Analysis, value: Node): boolean {
  const origin = originOf(file, value);
  if (origin.type === "Identifier" || isElement(origin) || widthOf(file, value) !== undefined) return true;
  if (isFromBinaryDigits(file, origin)) return false;
  const isComputed = isCall(origin) ? isConversion(file, origin) : origin.type === "BinaryExpression";
  return isComputed || saysPartOfNumber(nameOf(value)) || packingOf(file, value).lanes.some(isData);
}

function isConversion(file: Analysis, { callee }: Call): boolean {
  return CONVERSIONS.has(globalNameOf(file, callee) ?? "");
}

/** `parseInt(bits, 2)` is how a string of bits becomes hex, four at a time. */
function isFromBinaryDigits(file: Analysis, origin: Node): boolean {
  return isCall(origin) && nameOf(origin.callee) === "parseInt" && numberOf(file, origin.arguments[1]) === 2;
}

/** The top of a number of unknown width, as in `byte >> 4`, or something named as a digit. */
function mayBeOneDigit(file: Analysis, value: Node): boolean {
  const top = packingOf(file, value).lanes.at(-1);
  if (top && top.from > 0 && !top.isMasked && top.source.width === undefined) return true;
  const origin = originOf(file, value);
  if (reachingWrites(file, origin).some((write) => write.value && integerOf(file, write.value).max === 15)) return true;
  if (origin.type === "BinaryExpression" && widthOf(file, value) === undefined && !top?.to) return true;
  const list = isElement(origin) ? origin.object : elementOf(file, origin)?.list;
  return saysDigit(nameOf(value)) || (widthOf(file, value) === undefined && saysDigit(list && nameOf(list)));
}

/** `byte < 16 ? "0" : ""`, wherever it stands. */
function isPaddedByHand(file: Analysis, value: Node): boolean {
  return operationsOn(file, value).some(({ operator, other }) => {
    const limit = ORDERINGS.has(operator) ? numberOf(file, other) : undefined;
    return limit === 15 || limit === 16;
  });
}

/** A clock or a random number goes into a name, which need not be read back. */
function isChance(file: Analysis, value: Node): boolean {
  return someNode(file, originOf(file, value), (node) => isCall(node) && saysChance(nameOf(node.callee)));
}

function widthOf(file: Analysis, value: Node): number | undefined {
  // A character is most often a byte of a binary string.
  if (methodOf(originOf(file, value))?.name === "charCodeAt") return undefined;
  const { min, max } = integerOf(file, value);
  return min >= 0 && max <= 2 ** 64 ? digitsIn(Math.min(max, 2 ** 64 - 2 ** 11)) : undefined;
}

function describe(file: Analysis, group: Found[]): UnpaddedHex | undefined {
  const [first] = group.filter(({ isFirst }) => !isFirst).sort((a, b) => a.piece.range[0] - b.piece.range[0]);
  if (!first) return undefined;
  const { piece, joinedAt, value, width } = first;
  const integer = integerOf(file, value);
  const short = [3, 4, 8, 1].find((each) => includes(integer, each)) ?? Math.max(0, integer.min);
  const [before, digits] = [LEADING.toString(16), short.toString(16)];
  const padded = digits.padStart(width ?? 2, "0");
  return {
    kind: "unpadded",
    node: piece,
    basis: width === undefined ? "hint" : "proof",
    label: "zeros dropped",
    related: [{ node: joinedAt, role: "It is joined here, with nothing before it." }],
    witness: `0x${before} and 0x${padded} give "${before}${digits}", not "${before}${padded}"`,
    data: { piece: quoted(file, piece), line: joinedAt.loc.start.line },
    digits: group,
  };
}
