import { countUpTo, only } from "../../collections";
import { type Analysis, cached } from "../../file";
import type { Order } from "../../knowledge/elements";
import {
  mentionsOrder,
  ORDER_MARKS,
  saysOrderChoice,
  saysQuestion,
  saysSwap,
  saysTag,
  SIGNATURE_TEXT,
  TAG_TEXT,
} from "../../knowledge/hints/order";
import { MAKES_TEXT } from "../../knowledge/number-consumers";
import { globalNameOf } from "../../program/externals";
import { originOf } from "../../program/reaching";
import { bodyOf, consumerOf, contains, isCall, nameOf, type Node, statementOf } from "../../syntax/ast";
import { exitOf } from "../../syntax/control-flow";
import { functionNameAround, givenName } from "../../syntax/names";
import { comparisonOf } from "../../syntax/operations";
import { statementsAfter } from "../../syntax/siblings";
import { someNode } from "../../syntax/walk";
import { isCharacter } from "../../values/bits/sources";
import { scalarAccessOf, type ScalarAccess } from "../../graph/accessors";
import { bytesAfter } from "../../values/memory/places";
import { constantOf, numberOf } from "../../values/numbers/constants";
import { demandOf } from "../demand";
import { type OrderedAccess, orderedAccesses } from "./ordered";

/** An early return chooses the order for the rest of a block only if the block is short. */
const MAX_STATEMENTS = 8;

/** Whether the code around an access shows that its order is a choice: a name, or a branch on a flag. */
export function choosesItsOrder(file: Analysis, access: Node): boolean {
  const names = [functionNameAround(access), givenName(access)];
  return names.some((name) => mentionsOrder(name) || saysSwap(name)) || isInOrderBranch(file, access);
}

export function isInOrderBranch(file: Analysis, access: Node): boolean {
  const body = bodyOf(access);
  for (let inner = access; inner.parent && inner !== body; inner = inner.parent) {
    if (isOrderBranch(file, inner.parent)) return true;
  }
  return false;
}

const isOrderBranch = cached((file, node: Node): boolean => {
  switch (node.type) {
    case "BlockStatement":
      return node.body.length <= MAX_STATEMENTS && node.body.some((each) => returnsForOneOrder(file, each));
    case "IfStatement":
    case "ConditionalExpression":
      return testsOrder(file, node.test) || orderOfFirstArm(file, node) !== undefined;
    case "SwitchCase":
      return node.test !== null && testsOrder(file, node.test);
    default:
      return false;
  }
});

function returnsForOneOrder(file: Analysis, statement: Node): boolean {
  return (
    statement.type === "IfStatement" &&
    exitOf(statement.consequent)?.type === "ReturnStatement" &&
    isOrderBranch(file, statement)
  );
}

function testsOrder(file: Analysis, test: Node): boolean {
  return someNode(file, test, (part) => {
    const word = part.type === "Literal" ? String(part.value) : nameOf(part);
    return mentionsOrder(word) || saysOrderChoice(word);
  });
}

/** For a branch whose arms make the same access in the two orders: the order taken when its test holds. */
export function orderOfFirstArm(file: Analysis, branch: Node): Order | undefined {
  if (branch.type !== "IfStatement" && branch.type !== "ConditionalExpression") return undefined;
  const arms = [branch.consequent, branch.alternate ?? statementsAfter(branch, 1)[0]];
  const [first, second] = arms.map((arm) => arm && firstAccessIn(file, arm));
  return first && second && areMirrored(first, second) ? first.order : undefined;
}

function areMirrored(a: OrderedAccess, b: OrderedAccess): boolean {
  if (a.order === b.order || a.direction !== b.direction || a.scalar.size !== b.scalar.size) return false;
  return a.place.offset.unknowns.length > 0 || bytesAfter(a.place, b.place) === 0;
}

function firstAccessIn(file: Analysis, arm: Node): OrderedAccess | undefined {
  const all = orderedAccesses(file);
  const access = all[countUpTo(all, arm.range[0] - 1, ({ node }) => node.range[0])];
  return access && contains(arm, access.node) ? access : undefined;
}

/** Magic numbers and tags keep one order in any format, so that they spell their text, and so do checksums. */
export function isTag(file: Analysis, access: Node): boolean {
  const value = scalarAccessOf(file, access)?.value;
  const constant = numberOf(file, comparisonOf(access)?.other ?? value) ?? 0;
  if (constant > 0xff || statementOf(access).type === "SwitchStatement" || findsOutFormat(file, access)) return true;
  return [givenName(access), value && nameOf(isCall(value) ? value.callee : value), functionNameAround(access)].some(
    saysTag,
  );
}

/** Whether a read is matched with a byte-order mark, or with a signature by a function that asks what the data is. */
export function findsOutFormat(file: Analysis, read: Node): boolean {
  const match = demandOf(file, read).uses.find(({ kind }) => kind === "matched" || kind === "comparedHigh");
  const constant = numberOf(file, match?.other) ?? 0;
  return ORDER_MARKS.includes(constant) || (constant > 0xff && saysQuestion(functionNameAround(read)));
}

/** Whether a field is a character, which has the order of its text's encoding. */
export function isCharacterCode(file: Analysis, { node, call, direction }: OrderedAccess): boolean {
  if (direction === "read") {
    const user = consumerOf(node);
    return isCall(user) && MAKES_TEXT.has(globalNameOf(file, user.callee) ?? "");
  }
  return someNode(file, call?.value ?? node, (part) => part.type === "Identifier" && isCharacter(originOf(file, part)));
}

/** `fourCC("RIFF")`. */
function isMadeFromTag(file: Analysis, value: Node): boolean {
  const text = value.type === "CallExpression" ? only(value.arguments) : undefined;
  const tag = text && constantOf(file, text)?.value;
  return typeof tag === "string" && TAG_TEXT.test(tag);
}

/** Whether an access writes or looks for a text such as "RIFF", or a constant that is the same in both orders. */
export function hasNeutralConstant(file: Analysis, { call, value, scalar, order }: ScalarAccess): boolean {
  const comparison = comparisonOf(call);
  const operand = value ?? (comparison?.operator.endsWith("==") ? comparison.other : undefined);
  if (operand && isMadeFromTag(file, originOf(file, operand))) return true;
  const constant = numberOf(file, operand);
  if (constant === undefined || !Number.isInteger(constant)) return false;
  if (scalar.kind === "float") return constant === 0;
  const bytes = Array.from({ length: scalar.size }, (_, rank) => Math.floor(constant / 256 ** rank) & 0xff);
  const text = String.fromCharCode(...bytes.toReversed());
  return new Set(bytes).size === 1 || TAG_TEXT.test(text) || (order === "BE" && SIGNATURE_TEXT.test(text));
}
