import { only } from "../../collections";
import { type Analysis, cached, query } from "../../file";
import { CASE_METHODS, PADDING_METHODS, saysHex, saysPadding } from "../../knowledge/hints/hex";
import { functionOf } from "../../program/functions";
import { importedResult } from "../../program/imports/questions";
import { parameterBehind, reachingWrites } from "../../program/reaching";
import { consumerOf, contains, type FunctionNode, methodOf, nameOf, type Node, unwrap } from "../../syntax/ast";
import { returnedBy } from "../../syntax/node-index";
import { operationOf } from "../../syntax/operations";
import { numberOf } from "../../values/numbers/constants";
import { carriedAt } from "../../values/numbers/loops/carried";
import { repetitionsAround } from "../../values/numbers/loops/repetitions";

/** Only this many writes of one variable are looked at. */
const MAX_WRITES = 16;

/** The `x` of `x.toString(16)`, through any change of case, or of an imported `hex(x)` that does just that. */
export function numberInHex(file: Analysis, text: Node): Node | undefined {
  const method = methodOf(unwrap(text));
  if (method && CASE_METHODS.has(method.name)) return numberInHex(file, method.object);
  if (method?.name === "toString") return numberOf(file, only(method.args)) === 16 ? unwrap(method.object) : undefined;
  const call = unwrap(text);
  const argument = call.type === "CallExpression" && saysHex(nameOf(call.callee)) ? only(call.arguments) : undefined;
  return argument && importedResult(file, call, givesBareHex) ? unwrap(argument) : undefined;
}

/** Whether a function returns the hex digits of its first parameter, and nothing else. */
function givesBareHex(file: Analysis, fn: FunctionNode): boolean {
  const result = only(returnedBy(file, fn));
  const value = result && numberInHex(file, result);
  return value !== undefined && parameterBehind(file, value)?.index === 0;
}

/** The operands of `+`, `+=`, a template or `concat`. */
function operandsOf(node: Node): Node[] | undefined {
  if (node.type === "TemplateLiteral" && node.parent.type !== "TaggedTemplateExpression")
    return node.quasis.flatMap((quasi, index): Node[] => [quasi, ...node.expressions.slice(index, index + 1)]);
  const operation = operationOf(node);
  if (operation) return operation.operator === "+" ? [operation.left, operation.right] : undefined;
  const method = methodOf(node);
  return method?.name === "concat" ? [method.object, ...method.args] : undefined;
}

/** The whole concatenation that a node is a piece of. */
export function concatenationAround(piece: Node): Node | undefined {
  let whole: Node | undefined;
  for (let inner = piece; ; inner = whole) {
    const user = consumerOf(inner);
    const outer = user.type === "MemberExpression" ? consumerOf(user) : user;
    if (!operandsOf(outer)?.some((operand) => unwrap(operand) === inner)) return whole;
    whole = outer;
  }
}

/** The pieces of a concatenation from left to right, without those that are written as empty. */
export const piecesOf = cached((_, whole: Node): Node[] => {
  const pieces: Node[] = [];
  const pending = [whole];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const node = unwrap(next);
    const operands = operandsOf(node);
    if (operands) pending.push(...operands.reverse());
    else if (node.type === "TemplateElement" ? node.value.raw !== "" : node.type !== "Literal" || node.value !== "")
      pieces.push(node);
  }
  return pieces;
});

/** Whether a string always ends in the hex digits of a number, padded or not. */
export const endsInHex = query(false, (file, wrapped: Node): boolean => {
  const node = unwrap(wrapped);
  const allDo = (values: readonly (Node | undefined)[]): boolean =>
    values.length > 0 && values.length <= MAX_WRITES && values.every((value) => value && endsInHex(file, value));
  if (numberInHex(file, node)) return true;
  if (operandsOf(node)) return allDo(piecesOf(file, node).slice(-1));
  if (node.type === "ConditionalExpression") return allDo([node.consequent, node.alternate]);
  if (node.type === "Identifier" || node.type === "MemberExpression") return allDo(valuesOf(file, node));
  if (node.type !== "CallExpression") return false;
  const fn = functionOf(file, node.callee);
  if (fn && allDo(returnedBy(file, fn))) return true;
  // `hex.padStart(2, "0")`, `("0" + hex).slice(-2)` and `pad(hex, 2)`.
  const method = methodOf(node);
  return allDo([
    method && PADDING_METHODS.has(method.name)
      ? method.object
      : saysPadding(nameOf(node.callee))
        ? node.arguments[0]
        : undefined,
  ]);
});

/** What a name may hold. In a loop that builds on it, that is what the last pass left. */
function valuesOf(file: Analysis, name: Node): (Node | undefined)[] {
  const writes = reachingWrites(file, name);
  const loop =
    name.type === "MemberExpression" && writes.length <= MAX_WRITES ? repetitionsAround(file, name)[0] : undefined;
  const inLoop = loop ? writes.filter(({ site }) => contains(loop.node, site)) : [];
  return carriedAt(file, name)?.steps ?? (inLoop.length > 0 ? inLoop : writes).map(({ value }) => value);
}
