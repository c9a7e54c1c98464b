import type { TSESTree } from "@typescript-eslint/utils";
import { satisfying } from "../../../integers/comparisons";
import { exactly } from "../../../integers/integer";
import { LENGTHS } from "../../../knowledge/list-methods";
import { definitionOf } from "../../../program/reaching";
import { memberOf, type Node, unwrap } from "../../../syntax/ast";
import { exitOf } from "../../../syntax/control-flow";
import { comparisonOf } from "../../../syntax/operations";
import { someNode } from "../../../syntax/walk";
import { constantOf } from "../constants";
import { integerOf } from "../integer-of";
import { evaluate, keyOf } from "./expressions";
import { forget, holdsVia, holdsWatched, MAX_NESTING, type Run } from "./run";

/** How an unknown condition should come out. */
export interface Wish {
  outcome: boolean;
  /** Whether the other outcome is an error or the end of a loop, so that working input gives this one. */
  isUsual: boolean;
}

type Branch = Node | null | undefined;

/** Which of two branches runs. Undefined where the condition is unknown and nothing speaks for either. */
export function outcomeBetween(run: Run, test: Node, whenTrue: Branch, whenFalse?: Branch): boolean | undefined {
  return decide(run, test, wishBetween(run, whenTrue, whenFalse));
}

export function wishBetween(run: Run, whenTrue: Branch, whenFalse: Branch): Wish | undefined {
  const outcome = preferred(run, whenTrue, whenFalse);
  if (outcome === undefined) return undefined;
  return { outcome, isUsual: exitOf(outcome ? whenFalse : whenTrue)?.type === "ThrowStatement" };
}

function preferred(run: Run, whenTrue: Branch, whenFalse: Branch): boolean | undefined {
  if (holdsWatched(run, whenTrue) || holdsWatched(run, whenFalse)) return holdsWatched(run, whenTrue);
  if (run.loopDepth === 0 && (holdsVia(run, whenTrue) || holdsVia(run, whenFalse))) return holdsVia(run, whenTrue);
  if (exitOf(whenTrue) || exitOf(whenFalse)) return !exitOf(whenTrue);
  // Past the write that the run was to go through, the writes that may be skipped are.
  const isPastVia = run.via && whenTrue && run.via.range[1] <= whenTrue.range[0];
  return isPastVia && run.loopDepth === 0 && !whenFalse ? false : undefined;
}

export function decide(run: Run, condition: Node, wish: Wish | undefined): boolean | undefined {
  const test = unwrap(condition);
  if (run.watched.includes(test) || run.depth > MAX_NESTING) return decideAtom(run, test, wish);
  run.depth++;
  let outcome: boolean | undefined;
  if (test.type === "UnaryExpression" && test.operator === "!") {
    const inner = decide(run, test.argument, wish && { ...wish, outcome: !wish.outcome });
    outcome = inner === undefined ? undefined : !inner;
  } else if (test.type === "LogicalExpression" && test.operator !== "??") outcome = decideLogical(run, test, wish);
  else outcome = decideAtom(run, test, wish);
  run.depth--;
  return outcome;
}

function decideLogical(run: Run, test: TSESTree.LogicalExpression, wish: Wish | undefined): boolean | undefined {
  const goesOnIf = test.operator === "&&";
  const left = decide(run, test.left, holdsWatched(run, test.right) ? { outcome: goesOnIf, isUsual: false } : wish);
  if (left === !goesOnIf) return left;
  const right = decide(run, test.right, wish);
  if (left !== undefined) return right;
  forget(run, test.right);
  return right === !goesOnIf ? right : undefined;
}

function decideAtom(run: Run, test: Node, wish: Wish | undefined): boolean | undefined {
  const { knownReads } = run;
  const value = evaluate(run, test);
  if (value !== undefined) return Boolean(value);

  const proven = provenOutcome(run, test);
  if (proven !== undefined) return proven;

  const equality = equalityIn(run, test);
  const key = equality ? `${equality.key}=${String(equality.constant)}` : keyOf(run.file, test);
  const isNegated = equality?.isNegated === true;
  const assumed = run.assumed.get(key);
  if (assumed === undefined && !wish) return undefined;
  run.assumptions++;
  if (assumed !== undefined || !wish) return assumed !== isNegated;

  if (run.knownReads > knownReads ? !mayGoEitherWay(run, test, wish) : testsPartlyKnownSum(run, test)) run.fuel = 0;
  run.assumed.set(key, wish.outcome !== isNegated);
  if (equality && wish.outcome !== isNegated && run.loopDepth === 0) run.given.set(equality.key, equality.constant);
  return wish.outcome;
}

function provenOutcome({ file }: Run, test: Node): boolean | undefined {
  const subject = test.type === "BinaryExpression" && comparisonOf(test.left) ? test.left : test;
  const known = integerOf(file, subject);
  const canBe = (outcome: boolean): boolean => {
    const comparison = subject === test ? undefined : comparisonOf(subject, outcome);
    const other = comparison ? integerOf(file, comparison.other) : exactly(0);
    return satisfying(known, comparison?.operator ?? (outcome ? "!==" : "==="), other) !== undefined;
  };
  return known.isWhole && canBe(true) !== canBe(false) ? canBe(true) : undefined;
}

/**
 * For a condition that mixes a known value with an unknown one, which may be just what keeps the known one in bounds,
 * as in `at + n <= 8` or `n <= this.bitsLeft`. Only a check that there is enough input is taken to pass.
 */
function mayGoEitherWay(run: Run, test: Node, { isUsual }: Wish): boolean {
  if (test.type !== "BinaryExpression" || !comparisonOf(test.left)) return isUsual || test.type === "BinaryExpression";
  if (constantOf(run.file, test.left) ?? constantOf(run.file, test.right))
    return !isSum(test.left) && !isSum(test.right);
  return isUsual || someNode(run.file, test, (node) => LENGTHS.has(memberOf(node)?.name ?? ""));
}

/** As in `end = at + n` and then `end <= 32`, which bounds a known `n` as `at + n <= 32` does. */
function testsPartlyKnownSum(run: Run, test: Node): boolean {
  if (test.type !== "BinaryExpression" || !comparisonOf(test.left)) return false;
  const [bound, subject] = constantOf(run.file, test.right) ? [test.right, test.left] : [test.left, test.right];
  const sum = constantOf(run.file, bound) && definitionOf(run.file, subject);
  if (!sum || !isSum(sum) || holdsWatched(run, sum)) return false;
  const isKnownVariable = (part: Node): boolean =>
    part.type === "Identifier" && !constantOf(run.file, part) && evaluate(run, part) !== undefined;
  return someNode(run.file, sum, isKnownVariable);
}

function isSum(wrapped: Node): boolean {
  const node = unwrap(wrapped);
  return node.type === "BinaryExpression" && (node.operator === "+" || node.operator === "-" || node.operator === "*");
}

interface Equality {
  key: string;
  constant: number | string | boolean | null;
  isNegated: boolean;
}

function equalityIn({ file }: Run, test: Node): Equality | undefined {
  const operator = test.type === "BinaryExpression" ? comparisonOf(test.left)?.operator : undefined;
  if (test.type !== "BinaryExpression" || (operator !== "===" && operator !== "!==")) return undefined;
  const right = constantOf(file, test.right);
  const constant = right ?? constantOf(file, test.left);
  if (!constant || typeof constant.value === "bigint") return undefined;
  const key = keyOf(file, unwrap(right ? test.left : test.right));
  return { key, constant: constant.value ?? null, isNegated: operator === "!==" };
}
