import type { TSESTree } from "@typescript-eslint/utils";
import { callOf, isWrapper, memberOn, type Node } from "../../syntax/ast";
import { importedValue } from "../../program/imports/questions";
import { constantAt } from "../../graph/plain";
import { assign, placeOf } from "./assignments";
import { branch, decided } from "./branches";
import { branchOn } from "./conditions";
import { elementOf, listedBytes } from "./elements";
import { callFrom } from "./calls";
import { load } from "./cells";
import { classFrom, closureFrom } from "./classes";
import { fieldTypeOf, sizeOfFieldType } from "./field-types";
import { joined } from "./joins";
import { defineAccessor, defineMember, getMember, newList, prototypeOf } from "./members";
import { convert, not, operate } from "./operators";
import type { Run } from "./run";
import { constant, isAbsent, numberIn, ONE, termOf, textIn, UNDEFINED, unknown, ZERO } from "./terms";
import { type Instance, isOpenable, isTerm, type Term, type Value } from "./values";
import { readVariable } from "./variables";

/** A longer literal is a table, whose items say nothing of a layout. */
const MAX_LISTED = 128;

export function evaluate(run: Run, node: Node): Value {
  run.descend();
  const value = valueOf(run, node);
  run.nesting--;
  return value;
}

function valueOf(run: Run, node: Node): Value {
  if (isWrapper(node)) return evaluate(run, node.expression);
  switch (node.type) {
    case "Literal":
      return "regex" in node ? unknown() : constant(node.value);
    case "Identifier":
      return named(run, node, readVariable(run, node));
    case "ThisExpression":
      return named(run, node, run.frame.receiver);
    case "MemberExpression":
      return memberValue(run, node).value;
    case "CallExpression":
    case "NewExpression":
      return callFrom(run, node);
    case "BinaryExpression":
      return binary(run, node.operator, evaluate(run, node.left), evaluate(run, node.right), node);
    case "LogicalExpression":
      return logical(run, node.operator, evaluate(run, node.left), () => evaluate(run, node.right));
    case "ConditionalExpression":
      return branchOn(
        run,
        node.test,
        () => evaluate(run, node.consequent),
        () => evaluate(run, node.alternate),
      );
    case "UnaryExpression":
      return unary(run, node, evaluate(run, node.argument));
    case "UpdateExpression":
      return update(run, node);
    case "AssignmentExpression":
      return assignment(run, node);
    case "SequenceExpression":
      return node.expressions.map((each) => evaluate(run, each)).at(-1) ?? UNDEFINED;
    case "TemplateLiteral":
      return template(run, node);
    case "AwaitExpression":
      return evaluate(run, node.argument);
    case "YieldExpression":
      if (node.argument) evaluate(run, node.argument);
      return unknown();
    case "ArrayExpression":
      return list(run, node);
    case "ObjectExpression":
      return object(run, node);
    case "FunctionExpression":
    case "ArrowFunctionExpression":
      return closureFrom(run, node);
    case "ClassExpression":
      return classFrom(run, node);
    default:
      return unknown();
  }
}

/** What a name or member stands for, which for an import may be a constant of another file. */
export function named(run: Run, node: Node, held: Value): Value {
  const value = decided(run, held);

  if (value.kind === "unknown" && value.isImported) {
    value.named ??= run.siteAt(node);
    const fixed =
      (memberOn(node) ?? callOf(node))
        ? undefined
        : importedValue(value.named.frame.file, value.named.node, constantAt);
    if (fixed) return constant(fixed.value);
  }
  if (value.kind !== "constant" && run.frame.isOwn) run.seen.set(node, value);
  return value;
}

export function keyOf(run: Run, key: Node, isComputed: boolean): Value {
  if (key.type === "PrivateIdentifier") return constant(`#${key.name}`);
  return key.type === "Identifier" && !isComputed ? constant(key.name) : evaluate(run, key);
}

export function memberValue(run: Run, node: TSESTree.MemberExpression): { receiver: Value; value: Value } {
  if (node.object.type === "Super") {
    const { receiver, callee } = run.frame;
    const home = callee?.code?.home ?? (callee && prototypeOf(run, callee));
    const above = (home?.kind === "instance" ? home.prototype : undefined) ?? unknown();
    const key = keyOf(run, node.property, node.computed);
    const view = run.newInstance({ prototype: above, isOpen: true });
    return {
      receiver,
      value: key.kind === "constant" ? getMember(run, view, String(key.value), node, receiver) : unknown(),
    };
  }
  const receiver = evaluate(run, node.object);
  const key = keyOf(run, node.property, node.computed);
  const type = isOpenable(receiver) && textIn(key) === "size" ? fieldTypeOf(run, receiver, node.object) : undefined;
  return { receiver, value: (type && sizeOfFieldType(type)) ?? named(run, node, elementOf(run, receiver, key, node)) };
}

function binary(run: Run, operator: string, left: Value, right: Value, node: Node): Term {
  const result = operate(operator, left, right);
  // `flags >> 0` is one of a row of shifts, and does not ask for a signed value.
  const isIdle = numberIn(right) === 0 && (operator === ">>" || operator === "<<");
  return isIdle ? result : joined(run, result, node);
}

function logical(run: Run, operator: string, left: Value, right: () => Value): Value {
  if (operator === "&&") return branch(run, left, right, () => left);
  const isGiven = operator === "||" ? left : operate("!=", left, constant(null));
  return branch(run, isGiven, () => left, right);
}

function unary(run: Run, node: TSESTree.UnaryExpression, operand: Value): Value {
  switch (node.operator) {
    case "!":
      return not(operand);
    case "-":
      return operate("-", isTerm(operand) && operand.type === "bigint" ? constant(0n) : ZERO, operand);
    case "+":
      return operand.kind === "constant" ? convert("Number", operand) : operand;
    case "~":
      return joined(run, convert("~", termOf(operand)), node);
    case "typeof":
      return typeName(operand);
    default:
      return node.operator === "void" ? UNDEFINED : unknown();
  }
}

function typeName(value: Value): Term {
  if (value.kind === "constant") return constant(typeof value.value);
  if (!isTerm(value)) return constant(value.kind === "instance" && (value.code ?? value.bound) ? "function" : "object");
  return value.kind === "sum" ? constant("number") : unknown();
}

function update(run: Run, node: TSESTree.UpdateExpression): Value {
  const place = placeOf(run, node.argument);
  const before = place.get();
  const after = operate(
    node.operator.charAt(0),
    before,
    isTerm(before) && before.type === "bigint" ? constant(1n) : ONE,
  );
  place.set(after, node);
  return node.prefix ? after : before;
}

function assignment(run: Run, node: TSESTree.AssignmentExpression): Value {
  const operator = node.operator.slice(0, -1);
  if (node.left.type === "ObjectPattern" || node.left.type === "ArrayPattern") {
    const value = evaluate(run, node.right);
    assign(run, node.left, value);
    return value;
  }
  const place = placeOf(run, node.left);
  const stored = (value: Value) => {
    place.set(value, node);
    return value;
  };
  if (operator === "") return stored(evaluate(run, node.right));
  if (operator === "&&" || operator === "||" || operator === "??") {
    return logical(run, operator, place.get(), () => stored(evaluate(run, node.right)));
  }
  return stored(binary(run, operator, place.get(), evaluate(run, node.right), node));
}

function template(run: Run, { quasis, expressions }: TSESTree.TemplateLiteral): Value {
  const textAt = (index: number) => constant(quasis[index]?.value.cooked ?? "");
  return expressions.reduce<Term>(
    (text, part, index) => operate("+", operate("+", text, evaluate(run, part)), textAt(index + 1)),
    textAt(0),
  );
}

/** The values of some arguments or items, up to a spread of unknown length. */
export function spreadOut(run: Run, nodes: readonly (Node | null)[]): { values: Value[]; rest?: Value[] } {
  const values: Value[] = [];
  let rest: Value[] | undefined;
  for (const node of nodes) {
    const isSpread = node?.type === "SpreadElement";
    const value = node ? evaluate(run, isSpread ? node.argument : node) : UNDEFINED;
    const isKnown = isSpread && value.kind === "instance" && value.isList;
    const length = isKnown ? numberIn(getMember(run, value, "length", node)) : undefined;
    if (isSpread && (length === undefined || length > MAX_LISTED)) (rest ??= []).push(value);
    else if (!isSpread) (rest ?? values).push(value);
    else
      for (let index = 0; index < (length ?? 0); index++)
        (rest ?? values).push(getMember(run, value, String(index), node));
  }
  return { values, rest };
}

function list(run: Run, node: TSESTree.ArrayExpression): Value {
  if (node.elements.length > MAX_LISTED) return unknown();
  const { values, rest } = spreadOut(run, node.elements);
  const made = newList(run, values);
  if (rest) defineMember(made, "length", unknown());
  listedBytes(run, made, ZERO, values, node, node.elements);
  return made;
}

function object(run: Run, node: TSESTree.ObjectExpression): Value {
  const made = run.newInstance();
  for (const property of node.properties) {
    const key = property.type === "Property" ? keyOf(run, property.key, property.computed) : undefined;
    const value = evaluate(run, property.type === "Property" ? property.value : property.argument);
    if (!key && isFullyKnown(run, value)) {
      for (const [name, cell] of value.members) defineMember(made, name, load(run, cell));
    } else if (property.type !== "Property" || key?.kind !== "constant") {
      // What comes before a spread may be replaced by it.
      if (!key) made.members.clear();
      made.isOpen = true;
    } else if (property.kind === "init") {
      defineMember(made, String(key.value), value);
    } else {
      defineAccessor(made, String(key.value), property.kind, value);
    }
  }
  return made;
}

/** A plain object to which no other code can have added members. */
function isFullyKnown(run: Run, value: Value): value is Instance {
  if (value.kind !== "instance" || value.run !== run || value.isOpen || value.accessors) return false;
  // A member that was only asked for has a cell too.
  return [...value.members.values()].every((cell) => !isAbsent(cell.first));
}
