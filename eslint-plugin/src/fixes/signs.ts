import type { Analysis } from "../analysis/file";
import type { Hazard } from "../analysis/hazards/hazard";
import type { NegativeJoin } from "../analysis/hazards/negative-join";
import type { NegativeMask } from "../analysis/hazards/negative-mask";
import type { SignSpill } from "../analysis/hazards/sign-spill";
import { consumerOf, contains, isPure, type Node, unwrap } from "../analysis/syntax/ast";
import { operationOf } from "../analysis/syntax/operations";
import { provenUnsigned } from "../analysis/uses/sign";
import { type Lane, maskOf } from "../analysis/values/bits/lanes";
import { isBigInt } from "../analysis/values/numbers/integer-of";
import { assemblyAsArithmetic } from "./arithmetic";
import { asHelperOutsideLoops } from "./assemblies";
import { widenAssembly } from "./assemblies-widening";
import { type Edit, insertAt, replace, type Rewrite, surround } from "./edits";
import { appendOperator, bracketed, precedenceOf, textOf, withOperator } from "./operands";
import { type Alternatives, autofix, type Evidence, type Remedies } from "./proof";

type SignRemedies = Remedies<"useUnsigned" | "useSigned" | "useHelper" | "useArithmetic">;

/** The most that a helper reads without the risk of throwing past 53 bits. */
const MAX_HELPER_BITS = 48;

export function negativeJoinRemedies(file: Analysis, hazard: NegativeJoin): SignRemedies {
  const { assembly, unsigned, lowWord, kind } = hazard;
  const { node } = assembly;
  if (assembly.isTiled && assembly.width > 32) return widenAssembly(file, assembly, hazard);
  const alsoLowWord = (rewrite: Rewrite | undefined): Rewrite | undefined =>
    rewrite && lowWord ? (helper) => [...rewrite(helper), ...appendOperator(file, lowWord, ">>> 0")] : rewrite;
  const asUnsigned = [asHelperOutsideLoops(file, assembly), coerced(file, unsigned, ">>> 0")].map(alsoLowWord);
  // A part that is added to something else may be a step backwards, whatever the sum is for.
  const proof = kind === "negative" && unsigned === node ? provenUnsigned(file, node) : undefined;
  const remedies = eitherSign(hazard, proof, asUnsigned, coerced(file, unsigned, "| 0"));
  if (kind === "negative") return remedies;
  return {
    suggest: [{ messageId: "useArithmetic", fix: assemblyAsArithmetic(file, assembly) }, ...(remedies.suggest ?? [])],
  };
}

export function negativeMaskRemedies(file: Analysis, hazard: NegativeMask): SignRemedies {
  const { node } = hazard;
  return eitherSign(hazard, provenUnsigned(file, node), maskAs(file, node, ">>>"), maskAs(file, node, "|"));
}

function eitherSign(hazard: Hazard, proof: Evidence, asUnsigned: Alternatives, asSigned: Alternatives): SignRemedies {
  const title = "Make the value unsigned";
  const fix = autofix({ contract: "the only reading", because: [hazard, proof], title, rewrite: asUnsigned });
  if (fix) return { fix };
  return {
    suggest: [
      { messageId: "useUnsigned", fix: asUnsigned },
      { messageId: "useSigned", fix: asSigned },
    ],
  };
}

export function spillRemedies(file: Analysis, hazard: SignSpill): Remedies<"mask"> {
  const { assembly, lanes, includesTop, data } = hazard;
  const masks = withMasks(file, lanes);
  // A helper would change the sign of an unsigned top part that wraps.
  const helper =
    assembly.wrapsAt || assembly.width > MAX_HELPER_BITS ? undefined : asHelperOutsideLoops(file, assembly);
  const rewrite = includesTop ? helper : [helper, masks];
  const fix = autofix({
    contract: "the only reading",
    because: [mayBeMeant(hazard) ? undefined : hazard],
    title: "Keep the sign from spilling",
    rewrite,
  });
  return fix && !includesTop ? { fix } : { fix, suggest: [{ messageId: "mask", data, fix: masks }] };
}

/** A signed part that is mixed in, or added as a number of its own, may be meant to carry its sign. */
function mayBeMeant({ assembly, lanes }: SignSpill): boolean {
  const { node, joins, field, loop } = assembly;
  if (joins.includes("|")) return false;
  const isOwnNumber = ({ width, source }: Lane): boolean => {
    const isFromElsewhere = source.node.type === "CallExpression" && source.place !== undefined && !field;
    return width < 32 && (!contains(node, source.node) || isFromElsewhere);
  };
  const isMixed = joins.includes("^") && !assembly.lanes.some(({ isMasked }) => isMasked);
  return isMixed || (!loop && lanes.some(isOwnNumber));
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
  const leaves = [...new Map(lanes.map((lane) => [lane.leaf, lane.leafWidth]))];
  if (leaves.some(([leaf, width]) => width > 32 && !isBigInt(file, leaf))) return undefined;
  return () =>
    leaves.flatMap(([leaf, width]) => {
      const mask = isBigInt(file, leaf) ? `& 0x${((1n << BigInt(width)) - 1n).toString(16)}n` : maskOf(width);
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
