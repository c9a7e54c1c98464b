import { type Assembly, resultOfAssembly } from "../analysis/facts/assemblies";
import type { Lane } from "../analysis/facts/lanes";
import type { Analysis } from "../analysis/file";
import { valueOf } from "../analysis/graph/bodies";
import { isBigInt } from "../analysis/graph/kinds/storage";
import type { Value } from "../analysis/graph/values";
import type { NegativeJoin } from "../analysis/hazards/negative-join";
import type { NegativeMask } from "../analysis/hazards/negative-mask";
import type { SignSpill } from "../analysis/hazards/sign-spill";
import { signUsesOf } from "../analysis/intent/sign-flow";
import { has, isNeed } from "../analysis/intent/sign-uses";
import { maskOf } from "../analysis/numerals";
import { consumerOf, isPure, type Node, unwrap } from "../analysis/syntax/ast";
import { operationOf } from "../analysis/syntax/operations";
import { asHelperOutsideLoops } from "./assemblies";
import { widenAssembly } from "./assemblies-widening";
import { type Edit, insertAt, replace, type Rewrite, surround } from "./edits";
import { appendOperator, bracketed, precedenceOf, textOf, withOperator } from "./operands";
import { isShownUnsigned, plainJoinFix } from "./plain-join";
import type { Alternatives, Remedies, Suggestion } from "./proof";
import { assemblyAsSum } from "./sums";

type SignRemedy = "useUnsigned" | "useSigned" | "useHelper" | "useArithmetic";
type SignRemedies = Remedies<SignRemedy>;

/** The most that a helper reads without the risk of throwing past 53 bits. */
const MAX_HELPER_BITS = 48;

export function negativeJoinRemedies(file: Analysis, hazard: NegativeJoin): SignRemedies {
  const { assembly, lowWord, kind } = hazard;
  if (assembly.isTiled && assembly.width > 32) return widenAssembly(file, assembly, hazard);

  const word = wrappedWord(assembly);
  const alsoLowWord = (own: Rewrite | undefined): Rewrite | undefined =>
    own && lowWord ? (helper) => [...own(helper), ...appendOperator(file, lowWord.node, ">>> 0")] : own;
  const helper = word === assembly.node ? asHelperOutsideLoops(file, assembly) : undefined;
  const rewrite = [helper, coerced(file, word, ">>> 0")].map(alsoLowWord);
  const result = resultOfAssembly(assembly);
  // A signed word that it is compared with would have to change as well.
  const hasSignedPartner = has(signUsesOf(result), "equalsSigned");
  const fix = plainJoinFix(file, hazard, assembly, { mends: "topBit", title: "Make the value unsigned", rewrite });
  if (fix && !hasSignedPartner) return { fix };

  const suggest = eitherSign(result, rewrite, coerced(file, word, "| 0"));
  if (kind === "negative") return { suggest };
  return { suggest: [{ messageId: "useArithmetic", fix: assemblyAsSum(file, assembly) }, ...suggest] };
}

/** What to make unsigned: the whole assembly, or just the word that wraps where something else is added to it. */
function wrappedWord({ node, wrapsAt, isTiled, joins, constant }: Assembly): Node {
  const addsMore = constant !== 0n || (!isTiled && joins.includes("+"));
  return addsMore && wrapsAt ? wrapsAt.node : node;
}

export function negativeMaskRemedies(file: Analysis, { node }: NegativeMask): SignRemedies {
  return { suggest: eitherSign(valueOf(file, node), maskAs(file, node, ">>>"), maskAs(file, node, "|")) };
}

/** `| 0` would only hide the mistake where no negative value can do what the code asks of it. */
function eitherSign(value: Value, asUnsigned: Alternatives, asSigned: Alternatives): Suggestion<SignRemedy>[] {
  const uses = signUsesOf(value);
  const needsUnsigned = (["comparedHigh", "declaredUnsigned", "writtenUnsigned"] as const).some((kind) =>
    has(uses, kind),
  );
  const suggest: Suggestion<SignRemedy>[] = [
    { messageId: "useUnsigned", fix: asUnsigned },
    { messageId: "useSigned", fix: needsUnsigned ? undefined : asSigned },
  ];
  // A measurement is more often below zero than past 2^31.
  return has(uses, "scaled") && !uses.some(isNeed) ? suggest.toReversed() : suggest;
}

export function spillRemedies(file: Analysis, hazard: SignSpill): Remedies<"mask"> {
  const { assembly, lanes, includesTop, data } = hazard;
  const top = assembly.lanes.at(-1);
  // Where the result is unsigned, the sign of the top part is the other half of the mistake.
  const isUnsigned = isShownUnsigned(assembly);
  const masksTop = isUnsigned && !includesTop && top !== undefined && top.signTo > 0;
  const masks = withMasks(file, masksTop ? [...lanes, top] : lanes);
  const mask = { messageId: "mask", data, fix: masks } as const;
  // Masks alone would leave a wide join as wrong as it was.
  if (assembly.width > 32 && assembly.lanes.some(({ lostAt, wrappedAt }) => lostAt ?? wrappedAt))
    return { fix: widenAssembly(file, assembly, hazard).fix, suggest: [mask] };
  // A helper would change the sign of an unsigned top part that wraps.
  const fitsHelper = (isUnsigned || !assembly.wrapsAt) && assembly.width <= MAX_HELPER_BITS;
  const helper = fitsHelper
    ? asHelperOutsideLoops(file, assembly, { kind: isUnsigned ? "uint" : undefined })
    : undefined;
  // In a loop one operand gives the top part too, so a mask would change its sign.
  const isMaskSure = isUnsigned || !includesTop;
  const rewrite = isMaskSure ? [helper, masks] : helper;
  const fix = plainJoinFix(file, hazard, assembly, {
    mends: "signedPart",
    title: "Keep the sign from spilling",
    rewrite,
  });
  return fix && isMaskSure ? { fix } : { fix, suggest: [mask] };
}

/** Puts `>>> 0` or `| 0` after a 32-bit result. */
function coerced(file: Analysis, node: Node, suffix: string): Rewrite | undefined {
  if (node.type !== "AssignmentExpression") return () => appendOperator(file, node, suffix);
  return isPure(node.left) ? () => spelledOut(file, node, textOf(file, node.left), ["(", `) ${suffix}`]) : undefined;
}

/** `x & 0xffffffff` becomes `x >>> 0` or `x | 0`. A named mask is kept, since it might otherwise go unused. */
function maskAs(file: Analysis, node: Node, operator: ">>>" | "|"): Rewrite | undefined {
  const mask = operationOf(node);
  if (mask?.operator !== "&" || mask.right.type !== "Literal" || mask.right.value !== 2 ** 32 - 1)
    return coerced(file, node, `${operator} 0`);
  const { left, right } = mask;
  const token = node.type === "AssignmentExpression" ? `${operator}=` : operator;
  // `|` binds less tightly than `&` did, which matters only beside `^` and `&`, where no sign shows.
  return () => [...bracketed(file, left, precedenceOf("**")), withOperator(file, left, token), replace(right, "0")];
}

/** Masks the operands whose sign spills. */
function withMasks(file: Analysis, lanes: readonly Lane[]): Rewrite | undefined {
  const leaves = [...new Map(lanes.map((lane) => [lane.leaf, lane])).values()];
  if (leaves.some(({ leafValue, leafWidth }) => leafWidth > 32 && !isBigInt(leafValue))) return undefined;
  return () =>
    leaves.flatMap(({ leaf, leafValue, leafWidth: width }) => {
      const mask = isBigInt(leafValue) ? `& 0x${((1n << BigInt(width)) - 1n).toString(16)}n` : maskOf(width);
      const holder = consumerOf(leaf);
      const isAccumulator = holder.type === "AssignmentExpression" && unwrap(holder.left) === leaf;
      return isAccumulator
        ? spelledOut(file, holder, `(${textOf(file, leaf)} ${mask})`)
        : appendOperator(file, leaf, mask);
    });
}

/** Turns `a |= b` into `a = left | b`, with text around the new right side. */
function spelledOut(
  file: Analysis,
  assignment: Node & { left: Node; right: Node; operator: string },
  left: string,
  [open, close] = ["", ""],
): Edit[] {
  const operator = assignment.operator.slice(0, -1);
  const { right } = assignment;
  const isGrouped =
    right.range[1] < assignment.range[1] || textOf(file, right, precedenceOf("**")) === textOf(file, right);
  return [
    withOperator(file, assignment.left, `= ${open}${left} ${operator}`),
    ...(isGrouped ? [] : surround(right, "(", ")")),
    insertAt(assignment.range[1], close),
  ];
}
