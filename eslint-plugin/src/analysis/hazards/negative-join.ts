// An unsigned join that its top bit turns negative, where that shows. It misses one whose result goes where it cannot
// be followed.
import { groupBy, neighbours, only } from "../collections";
import { type Assembly, assembliesIn, assemblyOf, isMadeIn, operationsOf, resultOfAssembly } from "../facts/assemblies";
import { isData, type Lane, topOf } from "../facts/lanes";
import { fieldReadBy, isFull, isPackedData, type Packing, packingOf } from "../facts/packing";
import { callsAskingFor } from "../facts/unrolling";
import { describeWitness, TOP_BIT_SET, witnessFor } from "../facts/witness";
import type { Analysis } from "../file";
import { originalOf } from "../graph/copy";
import { callOf } from "../graph/match";
import { JOINS } from "../graph/operators";
import { constantOf, numberOf } from "../graph/plain";
import type { Value } from "../graph/values";
import { signUsesOf } from "../intent/sign-flow";
import { has, isNeed } from "../intent/sign-uses";
import { isDescribedAsSigned, seenSign, type Sighting } from "../intent/signs";
import { BINARY_ENCODINGS } from "../knowledge/number-consumers";
import type { Fixable } from "./hazard";

export interface NegativeJoin extends Fixable<"negative" | "anyLength"> {
  assembly: Assembly;
  /** A low word, negative too, that a later step adds below this one. */
  lowWord?: Value;
}

export function negativeJoinsIn(file: Analysis): NegativeJoin[] {
  const found = assembliesIn(file).flatMap((assembly) => negativeJoin(assembly) ?? negativeHighWord(assembly) ?? []);
  const byTopPart = groupBy(found, ({ assembly }) => assembly.lanes.at(-1)?.source.value);
  return [...byTopPart.values()].flatMap(asOneMistake);
}

/** A word, and the wider number of which it becomes the high word. */
function asOneMistake(hazards: readonly NegativeJoin[]): readonly NegativeJoin[] {
  const [high, wider, third] = hazards;
  const lowWord = wider && wider.assembly.width > 32 && !third ? wider.assembly.wrapsAt : undefined;
  if (!high || !lowWord) return hazards;
  const related = [...(high.related ?? []), { node: lowWord.node, role: "The low word goes negative too." }];
  return [{ ...high, related, lowWord }];
}

function negativeJoin(assembly: Assembly): NegativeJoin | undefined {
  const { node, wrapsAt, loop } = assembly;
  if (!wrapsAt || !fillsSignBit(assembly) || isWrappedElsewhere(assembly)) return undefined;
  const sighting = signSeenOf(assembly, wrapsAt);
  const witness = sighting && !joinsLetters(assembly) ? witnessFor(assembly, TOP_BIT_SET) : undefined;
  if (!sighting || !witness) return undefined;

  const isOpen = loop?.passes.kind === "open";
  const first = isOpen ? loop.steps[0]?.node : undefined;
  const startsEarlier = first !== undefined && first.range[1] <= node.range[0];
  return {
    kind: isOpen ? "anyLength" : "negative",
    node: startsEarlier ? first : node,
    until: startsEarlier ? node : undefined,
    basis: "proof",
    label: "goes negative",
    witness: describeWitness(witness),
    ...sighting,
    assembly,
  };
}

/** The high word of a wider number may be negative, unless the wider number cannot be. */
function negativeHighWord(assembly: Assembly): NegativeJoin | undefined {
  const top = assembly.lanes.at(-1)?.source;
  const isHighWord = ({ lanes, width }: Packing): boolean => width === 32 && lanes.at(-1)?.source.key === top?.key;
  const joins = assembly.width > 32 ? operationsOf(assembly).filter(({ operator }) => JOINS.has(operator)) : [];
  const join = joins.findLast((each) => isHighWord(packingOf(each)));
  if (!join || assemblyOf(join)) return undefined;
  const word = packingOf(join);
  return negativeJoin({ ...word, join, node: join.node, at: join.at, field: fieldReadBy(word), loop: undefined });
}

function fillsSignBit(assembly: Assembly): boolean {
  const { lanes, constant, isTiled } = assembly;
  const top = lanes.find((lane) => topOf(lane) === 32);
  if (!top || !(isPackedData(assembly) || isAddedToBase(assembly)) || lanes.some(({ lostAt }) => lostAt)) return false;
  // With nothing in its low bits, it is a narrower signed number moved up to meet the sign bit.
  if (lanes[0]?.to !== 0 && constant === 0n) return false;
  // Untyped elements with room between them are the fields of a packed entry, and no bytes.
  const hasRoom = neighbours(lanes).some(([low, high]) => high.to - topOf(low) >= 8);
  return isFull(top, isTiled) && !(hasRoom && isUntyped(top));
}

/** As in `base + (b[0] << 24) + (b[1] << 16) + (b[2] << 8) + b[3]`. */
function isAddedToBase({ lanes, joins }: Assembly): boolean {
  const bytes = lanes.filter(isData);
  return (
    only(joins) === "+" && bytes.length === 4 && bytes.every(({ to, width }, index) => to === 8 * index && width === 8)
  );
}

function isUntyped({ source, isMasked }: Lane): boolean {
  return source.width === undefined && !isMasked;
}

/** A word that is widened here is reported where it is joined or masked. */
function isWrappedElsewhere(assembly: Assembly): boolean {
  const { width, wrapsAt } = assembly;
  return width > 32 && (wrapsAt?.operator === "&" || !isMadeIn(assembly, wrapsAt));
}

function signSeenOf(assembly: Assembly, wrapsAt: Value): Sighting | undefined {
  const result = resultOfAssembly(assembly);
  if (assembly.width > 32) return seenSign(result) ?? seenSign(originalOf(wrapsAt));
  // Only the calls that ask for a whole word can see its sign.
  const calls = assembly.loop ? callsAskingFor(assembly.loop, assembly.loop.count) : [];
  if (calls.length === 0) return seenSign(result);
  return isDescribedAsSigned(result) ? undefined : calls.map(seenSign).find(Boolean);
}

/** Letters seldom reach the top bit: the four of a tag such as "RIFF", or two that are joined to be compared at once. */
function joinsLetters({ join, lanes }: Assembly): boolean {
  const uses = signUsesOf(join);
  if (lanes.every((lane) => isUntyped(lane) && lane.width === 16)) return has(uses, "equalsUnknown");
  return lanes.every(isLetterOfTag) && !uses.some((use) => isNeed(use) && use.kind !== "equalsUnsigned");
}

function isLetterOfTag({ source: { value }, isMasked }: Lane): boolean {
  const call = isMasked ? undefined : callOf(originalOf(value), "charCodeAt");
  return call !== undefined && (numberOf(call.args[0]) ?? Infinity) < 4 && !isBinaryString(call.receiver);
}

function isBinaryString(text: Value | undefined): boolean {
  const encoding = callOf(text, "toString")?.args[0];
  return encoding ? BINARY_ENCODINGS.has(String(constantOf(encoding)?.value)) : callOf(text)?.global === "atob";
}
