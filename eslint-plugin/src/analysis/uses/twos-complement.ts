import type { TSESTree } from "@typescript-eslint/utils";
import { only } from "../collections";
import type { Analysis } from "../file";
import { consumerOf, type Node, unwrap } from "../syntax/ast";
import { BITWISE, comparisonOf, operationOf, ORDERINGS } from "../syntax/operations";
import { statementsAfter } from "../syntax/siblings";
import { walk } from "../syntax/walk";
import { packingOf } from "../values/bits/packing";
import { constantOf, numberOf } from "../values/numbers/constants";
import { valueGiven } from "../values/numbers/examples";
import { valueKey } from "../values/numbers/linear";

/** A branch that leaves the lower half of some values as they are, and takes a constant off the upper half. */
export interface SignTest {
  value: Node;
  /** The width of the value, going by where the test divides it. */
  bits: number;
  /** The constant in the test. */
  limit: { node: Node; value: number };
  /** False where the constant is a shift count, or is held against the value's high byte. */
  isOfValue: boolean;
  /** What the upper half gives, and how much less than the value that is. */
  negative: Node;
  drop: number;
  resultFor: (input: number) => number | undefined;
}

/** The narrowest signed field that is looked for has 4 bits. */
const MIN_SIGN_BIT = 3;
/** A longer arm does more than convert. */
const MAX_ARM_LENGTH = 120;

/** For the comparison, mask or shift in the test of such a branch. */
export function signTestAt(file: Analysis, operation: TSESTree.BinaryExpression): SignTest | undefined {
  const isShift = operation.operator === ">>" || operation.operator === ">>>";
  if (operation.operator !== "&" && !isShift && !ORDERINGS.has(operation.operator)) return undefined;
  const branch = branchOn(operation);
  const arms = branch && armsOf(branch);
  const changing = only(arms?.filter((arm) => arm && mayChange(arm)));
  if (!branch || !arms || !changing) return undefined;

  const isConstantLeft = operation.left.type === "Literal";
  const [subject, limitNode] = isConstantLeft ? [operation.right, operation.left] : [operation.left, operation.right];
  const constant = numberOf(file, limitNode) ?? 0;
  const limit = isShift ? 2 ** constant : constant;
  const signBit = Math.round(Math.log2(limit));
  if (!(signBit >= MIN_SIGN_BIT) || Math.abs(limit - 2 ** signBit) > (operation.operator === "&" ? 0 : 1))
    return undefined;
  const value = variableIn(file, changing);
  const position = value && positionIn(file, value, subject, signBit);
  if (!value || position === undefined) return undefined;

  const resultFor = (input: number): number | undefined => {
    const given = new Map<Node, number>([
      [value, input],
      [subject, Math.floor(input / 2 ** position)],
    ]);
    const outcome = valueGiven(file, branch.test, given);
    const arm = arms[outcome ? 0 : 1];
    return outcome === undefined ? undefined : arm ? valueGiven(file, arm, given) : input;
  };
  const half = 2 ** (signBit + position);
  const [low, high] = [half / 2, half * 1.5];
  const drop = high - (resultFor(high) ?? high);
  if (drop <= 0 || resultFor(low) !== low || resultFor(high + 1) !== high + 1 - drop) return undefined;
  const bits = signBit + position + 1;
  return {
    value,
    bits,
    limit: { node: limitNode, value: limit },
    isOfValue: position === 0 && !isShift,
    negative: changing,
    drop,
    resultFor,
  };
}

type Branch = TSESTree.IfStatement | TSESTree.ConditionalExpression;

function branchOn(test: Node): Branch | undefined {
  const user = consumerOf(test);
  if (user.type === "IfStatement" || user.type === "ConditionalExpression")
    return unwrap(user.test) === test ? user : undefined;
  const isOfMask = BITWISE.has(operationOf(test)?.operator ?? "") && comparisonOf(test) !== undefined;
  return isOfMask || (user.type === "UnaryExpression" && user.operator === "!") ? branchOn(user) : undefined;
}

/** The value that each arm gives, stores or returns. An arm that is not there leaves the value alone. */
function armsOf(branch: Branch): [Node, Node | undefined] | undefined {
  if (branch.type === "ConditionalExpression") return [unwrap(branch.consequent), unwrap(branch.alternate)];
  const first = valueOf(branch.consequent);
  const returns = first !== undefined && consumerOf(first).type === "ReturnStatement";
  const other = branch.alternate ?? (returns ? statementsAfter(branch, 1)[0] : undefined);
  const second = other && valueOf(other);
  return first && (second || (!other && !returns)) ? [first, second] : undefined;
}

function valueOf(statement: Node): Node | undefined {
  const single = statement.type === "BlockStatement" ? only(statement.body) : statement;
  if (single?.type === "ReturnStatement") return single.argument ? unwrap(single.argument) : undefined;
  if (single?.type !== "ExpressionStatement" || single.expression.type !== "AssignmentExpression") return undefined;
  return single.expression.operator === "=" ? unwrap(single.expression.right) : single.expression;
}

function mayChange(arm: Node): boolean {
  const isArithmetic = arm.type === "UnaryExpression" || operationOf(arm) !== undefined;
  return isArithmetic && arm.range[1] - arm.range[0] <= MAX_ARM_LENGTH;
}

/** The first operand that is not a constant. */
function variableIn(file: Analysis, expression: Node): Node | undefined {
  let found: Node | undefined;
  walk(file, expression, (node) => {
    if (found ?? constantOf(file, node)) return false;
    if (node.type === "Identifier" || node.type === "MemberExpression") found = node;
    return !found;
  });
  return found;
}

/** The bit of a value at which what is tested starts: 0 for the value itself, 8 for the high byte of two. */
function positionIn(file: Analysis, value: Node, tested: Node, bit: number): number | undefined {
  if (valueKey(file, value) === valueKey(file, tested)) return 0;
  const top = packingOf(file, value).lanes.at(-1);
  const part = only(packingOf(file, tested).lanes);
  if (!top || top.source.key !== part?.source.key || top.from !== part.from) return undefined;
  // Where a mask has left the tested bit out of the value, its weight is taken off just once.
  return top.width > bit ? top.to : undefined;
}
