import type { Analysis } from "../analysis/file";
import type { Hazard } from "../analysis/hazards/hazard";
import { saysLong } from "../analysis/knowledge/hints/signs";
import { contains, type Node } from "../analysis/syntax/ast";
import { functionNameAround } from "../analysis/syntax/names";
import { nodeIndex } from "../analysis/syntax/node-index";
import { demandOf } from "../analysis/uses/demand";
import { has } from "../analysis/uses/demand/uses";
import { takesBigInt } from "../analysis/uses/flow-bigints";
import { provenUnsigned, signUseOf } from "../analysis/uses/sign";
import { isMeantSigned } from "../analysis/uses/signed-intent";
import type { Assembly } from "../analysis/values/bits/assembly";
import { isData } from "../analysis/values/bits/lanes";
import { stepsFrom } from "../analysis/values/bits/steps";
import { asJoinedWords, assemblyAsArithmetic } from "./arithmetic";
import { asHelper, asHelperOutsideLoops, helperFor } from "./assemblies";
import { type Alternatives, autofix, type Remedies, type Suggestion } from "./proof";

type Widening = "useHelper" | "useArithmetic";

const SAFE_BITS = 53;

/** For an assembly that needs more than 32 bits. */
export function widenAssembly(file: Analysis, assembly: Assembly, hazard: Hazard): Remedies<Widening> {
  const whole = stepsFrom(file, assembly).at(-1) ?? assembly;
  const asSigned = isMeantSigned(file, whole.node, true);
  const byHelper = (asBigInt: boolean): Suggestion<Widening>[] => {
    const name = helperFor(whole, { asBigInt, asSigned });
    const fix = asHelper(file, assembly, { asBigInt, asSigned, trustsTarget: true });
    return name === undefined ? [] : [{ messageId: "useHelper", data: { name }, fix }];
  };
  const asBigInt = mayBecomeBigInt(file, whole) ? byHelper(true) : [];
  // Arithmetic would make an unsigned number of one that is meant to be signed.
  const losesSign = asSigned && whole.isTiled && whole.lanes.at(-1)?.signTo === 0;
  const arithmetic = losesSign ? undefined : assemblyAsArithmetic(file, assembly);
  const suggest = [...byHelper(false), ...asBigInt, { messageId: "useArithmetic", fix: arithmetic } as const];
  if (!hasOneReading(file, whole)) return { suggest };

  const isTooWide = whole.width > SAFE_BITS && whole.lanes.every(isData);
  const rewrite: Alternatives = [
    isTooWide || losesSign ? asHelper(file, assembly, { asSigned: losesSign }) : asHelperOutsideLoops(file, assembly),
    isTooWide && !losesSign ? asJoinedWords(file, assembly) : undefined,
    isTooWide && whole.lanes.length > 2 ? undefined : arithmetic,
  ];
  const fix = autofix({ contract: "the only reading", because: [hazard], title: "Keep all the bits", rewrite });
  const isSureToApply = fix !== undefined && rewrite.at(-1) !== undefined;
  return { fix, suggest: isSureToApply ? asBigInt : suggest };
}

/** In TypeScript, the variable that a loop adds to has the type of the 0 that it starts from. */
function mayBecomeBigInt(file: Analysis, assembly: Assembly): boolean {
  if (assembly.loop && nodeIndex(file).hasTypes) return false;
  return resultsOf(assembly).every((result) => takesBigInt(file, result));
}

function hasOneReading(file: Analysis, assembly: Assembly): boolean {
  if (!assembly.isDisjoint || hasGapBetweenBytes(assembly)) return false;
  // A `long` is signed in most languages, and -1 came out right.
  if (assembly.width === 64 && saysLong(functionNameAround(assembly.node))) return false;
  // A loop that may also stop after four bytes gives a signed word there, which may be relied on.
  if (assembly.loop && assembly.loop.passes.kind !== "known" && !provenUnsigned(file, assembly.node)) return false;
  return !resultsOf(assembly).some((result) => goesOnAsWord(file, result));
}

/** More likely a mistyped count than a wide number. */
function hasGapBetweenBytes({ isTiled, lanes }: Assembly): boolean {
  return !isTiled && lanes.length > 2 && lanes.every(({ width, source }) => width === 8 && source.place);
}

/** More 32-bit operations would cut the wider value down again and hide that they did, and a word would no longer equal it. */
function goesOnAsWord(file: Analysis, result: Node): boolean {
  return signUseOf(file, result).isBitwise || has(demandOf(file, result), "equalsSigned");
}

/** The expressions that give an assembly's finished value. */
export function resultsOf({ node, loop }: Assembly): Node[] {
  if (!loop) return [node];
  const { slot, loop: repetition } = loop.carried;
  const isReduced = slot.declaration !== undefined && contains(repetition.body, slot.declaration);
  return isReduced ? [repetition.node] : slot.reads.filter((read) => !contains(repetition.node, read));
}
