import { takesBigInt } from "../analysis/facts/bigint-uses";
import { accessesOf } from "../analysis/facts/accesses";
import { type Assembly, finishedValuesOf, resultOfAssembly } from "../analysis/facts/assemblies";
import { bytesAfter } from "../analysis/facts/places";
import type { Analysis } from "../analysis/file";
import { consumersOf } from "../analysis/graph/match";
import { functionNamesOf, namesOf } from "../analysis/graph/names";
import { BITWISE } from "../analysis/graph/operators";
import type { Value } from "../analysis/graph/values";
import type { Fixable } from "../analysis/hazards/hazard";
import { signUsesOf } from "../analysis/intent/sign-flow";
import { declaresSignedAtAnyWidth } from "../analysis/intent/sign-names";
import { has } from "../analysis/intent/sign-uses";
import { isMeantSigned } from "../analysis/intent/signs";
import { saysLong } from "../analysis/knowledge/hints/signs";
import { nodeIndex } from "../analysis/syntax/node-index";
import { asHelper, asHelperOutsideLoops, helperFor, type HelperOptions, mayReadPastEnd } from "./assemblies";

import { isShownUnsigned, plainJoinFix } from "./plain-join";
import type { Remedies, Suggestion } from "./proof";

import { assemblyAsSum } from "./sums";
import { asJoinedWords, asSumOfWords } from "./words";

type Widening = "useHelper" | "useArithmetic";

const SAFE_BITS = 53;

/** For an assembly that needs more than 32 bits. */
export function widenAssembly(file: Analysis, assembly: Assembly, hazard: Fixable<string>): Remedies<Widening> {
  const { width, isTiled, field } = assembly;
  if (finishedValuesOf(assembly).some(isCutToWord)) return {};
  const { kind, asSigned, hasSignedTop, isGuessed, operatorsKeepIt } = signOf(assembly);
  const byHelper = (options: HelperOptions): Suggestion<Widening>[] => {
    const name = helperFor(assembly, options);
    const fix = asHelper(file, assembly, { ...options, trustsTarget: true });
    return name === undefined ? [] : [{ messageId: "useHelper", data: { name }, fix }];
  };

  // Arithmetic would make an unsigned number of one that is meant to be signed.
  const losesSign = asSigned && isTiled && !hasSignedTop;
  const arithmetic = asSumOfWords(file, assembly, asSigned) ?? (losesSign ? undefined : assemblyAsSum(file, assembly));
  const words = mayReadPastEnd(assembly) ? undefined : asJoinedWords(file, assembly, asSigned);
  const exact = width <= SAFE_BITS ? arithmetic : undefined;
  const helper = (exact ? asHelperOutsideLoops : asHelper)(file, assembly, { kind });
  const rewrite = operatorsKeepIt ? [helper, words, exact] : [helper];
  const change = { mends: "wideShift", title: "Keep all the bits", rewrite } as const;
  const fix = isGuessed || leavesHalfWrong(assembly) ? undefined : plainJoinFix(file, hazard, assembly, change);

  const asBigInt = mayBecomeBigInt(file, assembly) ? byHelper({ kind, asBigInt: true }) : [];
  if (fix && rewrite[2]) return { fix, suggest: asBigInt };
  const byArithmetic = { messageId: "useArithmetic", fix: arithmetic } as const;
  if (fix && rewrite.some(Boolean)) return { fix, suggest: [...asBigInt, byArithmetic] };
  const byWords = { messageId: "useHelper", data: { name: "joinWords" }, fix: field ? undefined : words } as const;
  const asUnsigned = isGuessed ? byHelper({ kind: "uint" }) : [];
  return { fix, suggest: [...byHelper({ kind }), ...asBigInt, ...asUnsigned, byWords, byArithmetic] };
}

/** The sign that a wide number is to have. */
interface Sign {
  /** Where it is not simply that of the top part. */
  kind: HelperOptions["kind"];
  asSigned: boolean;
  hasSignedTop: boolean;
  /** The parts are unsigned, and only a name or a comment says that the whole is not. */
  isGuessed: boolean;
  operatorsKeepIt: boolean;
}

function signOf(assembly: Assembly): Sign {
  const { lanes, width, loop } = assembly;
  const [result, functions] = [resultOfAssembly(assembly), functionNamesOf(assembly)];
  const isDeclared = [...namesOf(result), ...functions].some(declaresSignedAtAnyWidth);
  // A `long` is signed in most languages.
  const asSigned = isDeclared || isMeantSigned(result, true) || (width === 64 && functions.some(saysLong));
  const hasSignedTop = lanes.at(-1)?.signTo !== 0;
  const dropsSign = hasSignedTop && isShownUnsigned(assembly);
  // Operators keep the sign of a top part that has its own operand. In a loop, the mask of the others takes it away.
  const sharesTopOperand = loop !== undefined && lanes.at(-1)?.source.node === lanes.at(-2)?.source.node;
  return {
    kind: dropsSign ? "uint" : asSigned ? "int" : undefined,
    asSigned,
    hasSignedTop,
    isGuessed: asSigned && !hasSignedTop && !isDeclared,
    operatorsKeepIt: !hasSignedTop || dropsSign === sharesTopOperand,
  };
}

/** Whether only 32-bit operators take a value. They would cut a wider one down again, and hide that they did. */
export function isCutToWord(value: Value): boolean {
  const sides = consumersOf(value);
  return sides.length > 0 && sides.every(({ operator }) => BITWISE.has(operator));
}

/** Later 32-bit operations, a word that it is compared with, or words the wrong way round would need mending too. */
function leavesHalfWrong(assembly: Assembly): boolean {
  const uses = finishedValuesOf(assembly).flatMap(signUsesOf);
  return has(uses, "bitwise") || has(uses, "equalsSigned") || hasWordsSwapped(assembly);
}

/** Whether the high word is read from where its own byte order puts the low one. */
function hasWordsSwapped({ lanes, field }: Assembly): boolean {
  const top = lanes.at(-1);
  const word = top?.to === 32 ? top.source.access : undefined;
  if (!word || field) return false;
  const gaps = accessesOf(word.at.body).map((access) => bytesAfter(access, word));
  const toHigherWord = word.order === "LE" ? word.size : -word.size;
  return word.size > 1 && gaps.includes(toHigherWord) && !gaps.includes(-toHigherWord);
}

/** In TypeScript, the variable that a loop adds to has the type of the 0 that it starts from. */
export function mayBecomeBigInt(file: Analysis, assembly: Assembly): boolean {
  return !(assembly.loop && nodeIndex(file).hasTypes) && finishedValuesOf(assembly).every(takesBigInt);
}
