import type { Analysis } from "../analysis/file";
import type { Hazard } from "../analysis/hazards/hazard";
import { saysLong } from "../analysis/knowledge/hints/signs";
import { consumerOf, contains, type Node } from "../analysis/syntax/ast";
import { functionNameAround, givenName } from "../analysis/syntax/names";
import { nodeIndex } from "../analysis/syntax/node-index";
import { BITWISE, operationOn } from "../analysis/syntax/operations";
import { demandOf } from "../analysis/uses/demand";
import { has } from "../analysis/uses/demand/uses";
import { takesBigInt } from "../analysis/uses/flow-bigints";
import { liesAsLowWord } from "../analysis/uses/order/word-order";
import { signUseOf } from "../analysis/uses/sign";
import { isMeantSigned } from "../analysis/uses/signed-intent";
import type { Assembly } from "../analysis/values/bits/assembly";
import { declaresSignedAtAnyWidth } from "../analysis/values/bits/sign-names";
import { stepsFrom } from "../analysis/values/bits/steps";
import { assemblyAsArithmetic } from "./arithmetic";
import { asHelper, asHelperOutsideLoops, helperFor, type HelperOptions, mayReadPastEnd } from "./assemblies";
import { isShownUnsigned, plainJoinFix } from "./plain-join";
import type { Remedies, Suggestion } from "./proof";
import { asJoinedWords, asSumOfWords } from "./words";

type Widening = "useHelper" | "useArithmetic";

const SAFE_BITS = 53;

/** For an assembly that needs more than 32 bits. */
export function widenAssembly(file: Analysis, assembly: Assembly, hazard: Hazard): Remedies<Widening> {
  const whole = stepsFrom(file, assembly).at(-1) ?? assembly;
  if (resultsOf(whole).some(isCutToWord)) return {};
  // A `long` is signed in most languages.
  const asSigned =
    isDeclaredSigned(whole.node) ||
    isMeantSigned(file, whole.node, true) ||
    (whole.width === 64 && saysLong(functionNameAround(whole.node)));
  const hasSignedTop = whole.lanes.at(-1)?.signTo !== 0;
  const dropsSign = hasSignedTop && isShownUnsigned(file, whole);
  const kind = dropsSign ? "uint" : asSigned ? "int" : undefined;
  // The parts are unsigned, and only a name or a comment says that the whole is not.
  const isSignGuessed = asSigned && !hasSignedTop && !isDeclaredSigned(whole.node);
  const byHelper = (asBigInt: boolean, as: HelperOptions["kind"] = kind): Suggestion<Widening>[] => {
    const name = helperFor(whole, { asBigInt, kind: as });
    const fix = asHelper(file, assembly, { asBigInt, kind: as, trustsTarget: true });
    return name === undefined ? [] : [{ messageId: "useHelper", data: { name }, fix }];
  };
  // Arithmetic would make an unsigned number of one that is meant to be signed.
  const losesSign = asSigned && whole.isTiled && whole.lanes.at(-1)?.signTo === 0;
  const arithmetic =
    asSumOfWords(file, assembly, asSigned) ?? (losesSign ? undefined : assemblyAsArithmetic(file, assembly));
  const words = mayReadPastEnd(file, assembly) ? undefined : asJoinedWords(file, assembly, asSigned);
  const isExact = whole.width <= SAFE_BITS;
  // Operators keep the sign of a top part that has its own operand. In a loop, the mask of the others takes it away.
  const operatorsKeepMeaning = !hasSignedTop || dropsSign === sharesTopOperand(whole);
  const rewrite = [
    (isExact && arithmetic ? asHelperOutsideLoops : asHelper)(file, assembly, { kind }),
    operatorsKeepMeaning ? words : undefined,
    operatorsKeepMeaning && isExact ? arithmetic : undefined,
  ];
  const fix =
    isSignGuessed || leavesHalfWrong(file, whole)
      ? undefined
      : plainJoinFix(file, hazard, whole, { mends: "wideShift", title: "Keep all the bits", rewrite });
  const asBigInt = mayBecomeBigInt(file, whole) ? byHelper(true) : [];
  if (fix && rewrite.at(-1)) return { fix, suggest: asBigInt };
  const byArithmetic = { messageId: "useArithmetic", fix: arithmetic } as const;
  if (fix && (rewrite[0] ?? rewrite[1])) return { fix, suggest: [...asBigInt, byArithmetic] };
  const byWords = {
    messageId: "useHelper",
    data: { name: "joinWords" },
    fix: whole.field ? undefined : words,
  } as const;
  const asUnsigned = isSignGuessed ? byHelper(false, "uint") : [];
  return { fix, suggest: [...byHelper(false), ...asBigInt, ...asUnsigned, byWords, byArithmetic] };
}

function isDeclaredSigned(join: Node): boolean {
  return [givenName(join), functionNameAround(join)].some(declaresSignedAtAnyWidth);
}

function sharesTopOperand({ lanes }: Assembly): boolean {
  return lanes.length > 1 && lanes.at(-1)?.source.node === lanes.at(-2)?.source.node;
}

/** Whether a 32-bit operator takes a value at once. It would cut a wider one down again, and hide that it did. */
export function isCutToWord(value: Node): boolean {
  const user = consumerOf(value);
  return BITWISE.has(operationOn(value)?.operator ?? "") || (user.type === "UnaryExpression" && user.operator === "~");
}

/** Later 32-bit operations, a word that it is compared with, or words the wrong way round would need mending too. */
function leavesHalfWrong(file: Analysis, join: Assembly): boolean {
  const goesOnAsWord = (result: Node): boolean =>
    signUseOf(file, result).isBitwise || has(demandOf(file, result), "equalsSigned");
  const top = join.lanes.at(-1);
  return resultsOf(join).some(goesOnAsWord) || (top?.to === 32 && liesAsLowWord(file, top.leaf));
}

/** In TypeScript, the variable that a loop adds to has the type of the 0 that it starts from. */
function mayBecomeBigInt(file: Analysis, assembly: Assembly): boolean {
  if (assembly.loop && nodeIndex(file).hasTypes) return false;
  return resultsOf(assembly).every((result) => takesBigInt(file, result));
}

/** The expressions that give an assembly's finished value. */
export function resultsOf({ node, loop }: Assembly): Node[] {
  if (!loop) return [node];
  const { slot, loop: repetition } = loop.carried;
  const isReduced = slot.declaration !== undefined && contains(repetition.body, slot.declaration);
  return isReduced ? [repetition.node] : slot.reads.filter((read) => !contains(repetition.node, read));
}
