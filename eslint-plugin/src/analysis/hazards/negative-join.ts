import { isDefined, neighbours } from "../collections";
import type { Analysis } from "../file";
import { BINARY_ENCODINGS } from "../knowledge/number-consumers";
import { globalNameOf } from "../program/externals";
import { originOf } from "../program/reaching";
import { operationsOn } from "../program/same-spelling";
import { contains, methodOf, type Node } from "../syntax/ast";
import { ORDERINGS } from "../syntax/operations";
import { demandOf } from "../uses/demand";
import { has, isNeed } from "../uses/demand/uses";
import { isDescribedAsSigned, seenSign, type Sighting } from "../uses/signed-intent";
import { type Assembly, assembliesIn, assemblyAround } from "../values/bits/assembly";
import { callsFilling } from "../values/bits/caller-widths";
import { isFull, type Lane, topOf } from "../values/bits/lanes";
import { fieldReadBy, isPackedData, packingOf } from "../values/bits/packing";
import { isCharacter } from "../values/bits/sources";
import { describeWitness, TOP_BIT_SET, witnessFor } from "../values/bits/witness";
import { constantOf, numberOf } from "../values/numbers/constants";
import type { Hazard } from "./hazard";
import { valueOf } from "../graph/bodies";
import { stepOf } from "../graph/match";
import { sighted } from "./sign-sighting";

/** An unsigned assembly that its top bit turns negative, where that shows. */
export interface NegativeJoin extends Hazard<"negative" | "anyLength"> {
  assembly: Assembly;
  /** A low word, negative too, that a later step adds below this one. */
  lowWord?: Node;
}

export function negativeJoinsIn(file: Analysis): NegativeJoin[] {
  const found = assembliesIn(file)
    .map((assembly) => negativeJoin(file, assembly) ?? negativeHighWord(file, assembly))
    .filter(isDefined);
  const byTopPart = new Map<Node | undefined, NegativeJoin>();
  for (const hazard of found) {
    const { lanes, width } = hazard.assembly;
    const top = lanes.at(-1)?.source.node;
    const highWord = width > 32 ? byTopPart.get(top) : undefined;
    if (highWord) byTopPart.set(top, withLowWord(highWord, hazard));
    else byTopPart.set(byTopPart.has(top) ? hazard.node : top, hazard);
  }
  return [...byTopPart.values()];
}

/** Two words of one number are one mistake. */
function withLowWord(high: NegativeJoin, { node, assembly }: NegativeJoin): NegativeJoin {
  const related = [...(high.related ?? []), { node, role: "The low word goes negative too." }];
  return { ...high, related, lowWord: assembly.wrapsAt };
}

function negativeJoin(file: Analysis, assembly: Assembly): NegativeJoin | undefined {
  const { node, wrapsAt, loop } = assembly;
  if (!wrapsAt || !fillsSignBit(file, assembly) || isWrappedElsewhere(file, assembly, wrapsAt)) return undefined;
  const sighting = sightingOf(file, assembly);
  const witness = sighting && !isAsciiTag(file, assembly) ? witnessFor(file, assembly, TOP_BIT_SET) : undefined;
  if (!sighting || !witness) return undefined;
  if (joinsUntypedHalves(assembly) && has(demandOf(file, node), "equalsUnknown")) return undefined;

  const isOpen = loop?.passes.kind === "open";
  const shifting = isOpen ? loop.carried.steps.find((step) => contains(step, wrapsAt)) : undefined;
  return {
    kind: isOpen ? "anyLength" : "negative",
    node: shifting ?? node,
    until: shifting && shifting.range[1] <= node.range[0] ? node : undefined,
    basis: "proof",
    label: "goes negative",
    witness: describeWitness(witness),
    ...sighted(sighting),
    assembly,
  };
}

/** The high word of a wider number may be negative, unless the wider number cannot be. */
function negativeHighWord(file: Analysis, { node, lanes, width }: Assembly): NegativeJoin | undefined {
  const top = lanes.at(-1);
  if (!top || width <= 32 || top.leafWidth !== 32 || !contains(node, top.leaf) || top.leaf.type !== "BinaryExpression")
    return undefined;
  const word = packingOf(file, top.leaf);
  return negativeJoin(file, { ...word, node: top.leaf, field: fieldReadBy(word) });
}

function fillsSignBit(file: Analysis, assembly: Assembly): boolean {
  const { lanes, constant, isTiled } = assembly;
  if (!isPackedData(assembly) || lanes.some(({ lostAt }) => lostAt)) return false;
  // With nothing in its low bits, it is a narrower signed number moved up to meet the sign bit.
  if (lanes[0]?.to !== 0 && constant === 0n) return false;
  const top = lanes.find((lane) => topOf(lane) === 32);
  // Untyped elements with room between them are the fields of a packed entry, and no bytes.
  const hasRoom =
    !isTiled &&
    neighbours(lanes).some(
      ([low, high]) => high.to - low.to - (low.source.width === undefined && !low.isMasked ? 8 : low.width) >= 8,
    );
  if (hasRoom && top?.source.origin === "element" && top.source.width === undefined && !top.isMasked) return false;
  return top !== undefined && isFull(top, isTiled) && !isTopBitTested(file, top);
}

/** Two characters are joined in this way too, to compare them at once, and seldom reach the top bit. */
function joinsUntypedHalves({ lanes }: Assembly): boolean {
  return lanes.every(({ source, width, isMasked }) => source.width === undefined && width === 16 && !isMasked);
}

/** A word that is widened here is reported where it is joined or masked. */
function isWrappedElsewhere(file: Analysis, assembly: Assembly, wrapsAt: Node): boolean {
  if (assembly.width <= 32) return false;
  const isOwn = wrapsAt === assembly.node || assemblyAround(file, wrapsAt) === assembly;
  return !isOwn || stepOf(valueOf(file, wrapsAt), "&")?.amount === 0xffffffff;
}

/** Where callers pass the width, only those that ask for a whole word can see its sign. */
function sightingOf(file: Analysis, { node, loop }: Assembly): Sighting | undefined {
  const calls = loop && callsFilling(file, loop);
  if (!calls) return seenSign(file, node);
  return isDescribedAsSigned(file, node) ? undefined : calls.map((call) => seenSign(file, call)).find(isDefined);
}

function isTopBitTested(file: Analysis, { leaf, source, width }: Lane): boolean {
  if (width < 8) return false;
  const bit = 2 ** (width - 1);
  return operationsOn(file, leaf, source.node).some(({ operator, other }) => {
    const operand = numberOf(file, other);
    return ORDERINGS.has(operator) ? operand === bit || operand === bit - 1 : operator === "&" && operand === bit;
  });
}

/** The first four characters of a string are a tag such as "RIFF", unless the string or the result shows otherwise. */
function isAsciiTag(file: Analysis, { node, lanes }: Assembly): boolean {
  const isLetter = ({ source, isMasked }: Lane): boolean => {
    const call = isCharacter(source.node) && !isMasked && source.pass === undefined ? methodOf(source.node) : undefined;
    return call !== undefined && (numberOf(file, call.args[0]) ?? Infinity) < 4 && !isBinaryString(file, call.object);
  };
  return (
    lanes.every(isLetter) && !demandOf(file, node).uses.some((use) => isNeed(use) && use.kind !== "equalsUnsigned")
  );
}

function isBinaryString(file: Analysis, text: Node): boolean {
  const origin = originOf(file, text);
  if (origin.type !== "CallExpression") return false;
  const [encoding] = origin.arguments;
  if (methodOf(origin)?.name === "toString" && encoding)
    return BINARY_ENCODINGS.has(String(constantOf(file, encoding)?.value));
  return globalNameOf(file, origin.callee) === "atob";
}
