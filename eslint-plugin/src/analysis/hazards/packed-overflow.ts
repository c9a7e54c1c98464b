// A join that needs more than the 32 bits that its operators keep. It misses a part whose width is unknown.
import { type Assembly, assembliesIn, isMadeIn, isWideOnlyToSkip } from "../facts/assemblies";
import { type Lane, topOf } from "../facts/lanes";
import { isFull, isPackedData } from "../facts/packing";
import { COUNTING, describeWitness, witnessFor } from "../facts/witness";
import type { Analysis } from "../file";
import { operationsOn } from "../graph/match";
import { namesOf } from "../graph/names";
import { shiftsIn } from "../graph/search";
import type { Operation } from "../graph/values";
import type { Fixable } from "./hazard";

export interface LostBits extends Fixable<"lostBits"> {
  assembly: Assembly;
}

export function lostBitsIn(file: Analysis): LostBits[] {
  return assembliesIn(file).flatMap((assembly) => lostBits(assembly) ?? []);
}

function lostBits(assembly: Assembly): LostBits | undefined {
  const { node, lanes } = assembly;
  const lost = lanes.filter(({ lostAt }) => lostAt);
  // A count of 32 or more is reported where it stands.
  if (lost.length === 0 || !isPackedData(assembly) || lanes.some(({ wrappedAt }) => wrappedAt)) return undefined;
  if (!lost.every((lane) => isMadeIn(assembly, lane.lostAt) && isWanted(lane, assembly))) return undefined;
  if (isLooselyBounded(assembly) || isWideOnlyToSkip(assembly) || fillsShiftRegister(assembly)) return undefined;
  const witness = witnessFor(assembly, COUNTING);
  if (!witness) return undefined;
  const data = { bits: Math.max(...lost.map(topOf)) };
  return {
    kind: "lostBits",
    node,
    basis: "proof",
    label: "bits lost",
    data,
    witness: describeWitness(witness),
    assembly,
  };
}

/** A limit that is past the widest of numbers is that of the buffer. */
function isLooselyBounded({ loop, width }: Assembly): boolean {
  return loop?.passes.kind === "bounded" && width > 64;
}

/** A range coder loads its code with a byte too many, and from then on shifts each byte in as another falls off. */
function fillsShiftRegister({ loop, at: { body } }: Assembly): boolean {
  const shiftsItToo = ({ operator, left, at }: Operation): boolean =>
    operator === "<<" && at.body !== body && namesOf(left).includes(loop?.total.name ?? "");
  return loop?.total.isField === true && shiftsIn(body.file).some(shiftsItToo);
}

function isWanted(lane: Lane, { isTiled, at }: Assembly): boolean {
  // The fifth group of a 32-bit varint has only four bits to give.
  if (lane.to === 28 && lane.width <= 8) return false;
  const isEntryOfTable = lane.width > 16 && lane.source.access?.api === "element" && !lane.isMasked;
  const goesIntoNextWord = [lane.leafValue, lane.source.value]
    .flatMap((part) => operationsOn(part, at.body))
    .some(({ operator }) => operator.startsWith(">>"));
  return isFull(lane, isTiled) && !isEntryOfTable && !goesIntoNextWord;
}
