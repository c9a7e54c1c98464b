import type { TSESTree } from "@typescript-eslint/utils";
import { isFunction, isStatement, isWrapper, keyName, type Node, unwrap } from "../../syntax/ast";
import { walk } from "../../syntax/walk";
import { constant, newList, nextId, unary, unknown, use } from "../make";
import { LOGICAL } from "../operators";
import type { Fields, Primitive, Value } from "../values";
import { branch, type Builder, MAX_NESTING, note, noteMade, operate, type Spelt, startBlock } from "./builder";
import { evaluateCall, passTime } from "./calls";
import { bind, placeOf, readInStep, readPlace, variableAt, writePlace } from "./places";
import { type Cell, choose, read, variableCell } from "./state";
import { execute } from "./statements";

const GLOBAL_CONSTANTS = new Map<string, Primitive>([
  ["undefined", undefined],
  ["Infinity", Infinity],
]);

/** Carries out an expression, and gives its value. */
export function evaluate(builder: Builder, node: Node): Value {
  const value = builder.depth++ < MAX_NESTING ? valueOfNode(builder, node) : skip(builder, node);
  builder.depth--;
  builder.body.valueAt.set(node, value);
  return value;
}

export function spelt(builder: Builder, node: Node): Spelt {
  return [evaluate(builder, node), node];
}

/** For an operand that runs only under a condition. */
export function evaluateHere(builder: Builder, node: Node): Value {
  builder.body.points.set(node, builder.at);
  return evaluate(builder, node);
}

export function evaluateTest(builder: Builder, node: Node): Value {
  const test = evaluateHere(builder, node);
  use(test, "test", node, builder.at);
  note(builder, { kind: "test", node, at: builder.at, value: test });
  return test;
}

export function skip(builder: Builder, node: Node): Value {
  startBlock(builder, { kind: "doubt", node, at: builder.at });
  return unknown(node, builder.at);
}

function valueOfNode(builder: Builder, node: Node): Value {
  const { body, at } = builder;
  switch (node.type) {
    case "Identifier": {
      const cell = variableAt(builder, node);
      const isConstant = !cell.slot && GLOBAL_CONSTANTS.has(node.name);
      return isConstant ? constant(node, at, GLOBAL_CONSTANTS.get(node.name)) : readVariable(builder, node, cell);
    }
    case "Literal":
      return "regex" in node ? unknown(node, at) : constant(node, at, node.value);
    case "MemberExpression":
      return readPlace(builder, placeOf(builder, node));
    case "BinaryExpression":
      return evaluateChain(builder, node);
    case "CallExpression":
    case "NewExpression":
      return evaluateCall(builder, node);
    case "AssignmentExpression":
      return evaluateAssignment(builder, node);
    case "ThisExpression":
    case "Super":
      return readVariable(builder, node, variableCell(body, undefined, "this", node));
    case "UpdateExpression": {
      const place = placeOf(builder, node.argument);
      const before = readPlace(builder, place);
      body.valueAt.set(node.argument, before);
      const after = operate(builder, node, node.operator.slice(1), [before, node.argument], implied(builder, node, 1));
      writePlace(builder, place, [after, node], node);
      return node.prefix ? after : before;
    }
    case "UnaryExpression":
      return evaluateUnary(builder, node);
    case "LogicalExpression":
      return evaluateLogical(builder, node, node.operator, spelt(builder, node.left), node.right);
    case "ConditionalExpression":
      return evaluateConditional(builder, node);
    case "SequenceExpression":
      return node.expressions.reduce<Value>((_, each) => evaluateHere(builder, each), unknown(node, at));
    case "TemplateLiteral":
      return evaluateTemplate(builder, node);
    case "ArrayExpression":
      return evaluateList(builder, node);
    case "ObjectExpression":
      return evaluateFields(builder, node);
    case "AwaitExpression": {
      const value = evaluate(builder, node.argument);
      passTime(builder, undefined);
      return value;
    }
    case "YieldExpression":
      if (node.argument) use(evaluate(builder, node.argument), "exported", node.argument, builder.at);
      passTime(builder, undefined);
      return unknown(node, builder.at);
    default:
      if (isWrapper(node)) return evaluate(builder, node.expression);
      return isFunction(node) ? unknown(node, at, node) : evaluateParts(builder, node);
  }
}

function readVariable(builder: Builder, node: Node, cell: Cell): Value {
  return builder.body.steps ? readInStep(builder, node, cell) : read(builder.body, builder.block, cell);
}

function implied({ at }: Builder, node: Node, value: Primitive): Spelt {
  return [constant(node, at, value), node];
}

/** Classes, JSX and the syntax of other languages: whatever they hold still runs. */
function evaluateParts(builder: Builder, whole: Node): Value {
  const hasOwnBody = whole.type === "PropertyDefinition" || whole.type === "MethodDefinition";
  if (!hasOwnBody && !whole.type.startsWith("TS")) {
    walk(builder.body.file, whole, (part) => {
      if (part === whole) return true;
      if (isStatement(part)) execute(builder, part);
      else use(evaluate(builder, part), "other", part, builder.at);
      return false;
    });
  }
  return unknown(whole, builder.at);
}

/** A long sum is as deep as it is long, so its left side is not recursed into. */
function evaluateChain(builder: Builder, last: TSESTree.BinaryExpression): Value {
  const chain = [last];
  let first: Node = last.left;
  for (; first.type === "BinaryExpression"; first = first.left) chain.push(first);
  return chain.reduceRight(
    (left, node) => {
      const value = operate(builder, node, node.operator, [left, node.left], spelt(builder, node.right));
      builder.body.valueAt.set(node, value);
      return value;
    },
    evaluate(builder, first),
  );
}

function evaluateAssignment(builder: Builder, node: TSESTree.AssignmentExpression): Value {
  const { left, right } = node;
  if (left.type.endsWith("Pattern")) {
    const stored = spelt(builder, right);
    bind(builder, left, stored, node, false);
    return stored[0];
  }
  const place = placeOf(builder, left);
  const operator = node.operator.slice(0, -1);
  let stored: Spelt;
  if (operator === "") {
    stored = spelt(builder, right);
  } else {
    const before = readPlace(builder, place);
    builder.body.valueAt.set(left, before).set(place.node, before);
    const value = LOGICAL.has(operator)
      ? evaluateLogical(builder, node, operator, [before, left], right)
      : operate(builder, node, operator, [before, left], spelt(builder, right));
    stored = [value, node];
  }
  writePlace(builder, place, stored, node);
  return stored[0];
}

function evaluateUnary(builder: Builder, node: TSESTree.UnaryExpression): Value {
  const { operator, argument } = node;
  const inner = unwrap(argument);
  if (operator === "~" && inner.type === "UnaryExpression" && inner.operator === "~")
    return operate(builder, node, "|", spelt(builder, inner.argument), implied(builder, node, 0));
  const operand = spelt(builder, argument);
  if (operator === "~") return operate(builder, node, "^", operand, implied(builder, node, -1));
  if (operator === "void") return constant(node, builder.at, undefined);
  if (operator === "delete") return unknown(node, builder.at);
  return convert(builder, node, operator === "+" ? "Number" : operator, operand);
}

export function convert(builder: Builder, node: Node, operator: string, [operand, operandNode]: Spelt): Value {
  const value = unary(node, builder.at, operator, operand, operandNode);
  use(operand, "operand", operandNode, builder.at, value);
  builder.body.unaries.push(value);
  return value;
}

function evaluateLogical(builder: Builder, node: Node, operator: string, left: Spelt, rightNode: Node): Value {
  let [right, rightAt] = [left[0], builder.at];
  const goOn = (): void => {
    right = evaluateHere(builder, rightNode);
    rightAt = builder.at;
  };
  const stop = (): void => undefined;
  const test = operator === "??" ? unknown(node, builder.at) : left[0];
  branch(builder, node, test, operator === "&&" ? goOn : stop, operator === "&&" ? stop : goOn);
  return operate(builder, node, operator, left, [right, rightNode], rightAt);
}

function evaluateConditional(builder: Builder, node: TSESTree.ConditionalExpression): Value {
  const test = evaluateTest(builder, node.test);
  const [yes, no] = [node.consequent, node.alternate].map((arm) => ({ value: test, at: builder.at, node: arm }));
  if (!yes || !no) return test;
  const walkArm = (arm: typeof yes) => (): void => {
    arm.value = evaluateHere(builder, arm.node);
    arm.at = builder.at;
  };
  branch(builder, node, test, walkArm(yes), walkArm(no));
  return choose(node, builder.at, test, yes, no);
}

function evaluateTemplate(builder: Builder, node: TSESTree.TemplateLiteral): Value {
  let text: Spelt | undefined;
  const append = (piece: Spelt): void => {
    text = text ? [operate(builder, node, "+", text, piece), node] : piece;
  };
  node.quasis.forEach((quasi, index) => {
    if (index === 0 || quasi.value.raw !== "") append(implied(builder, quasi, quasi.value.cooked));
    const expression = node.expressions[index];
    if (expression) append(spelt(builder, expression));
  });
  return text?.[0] ?? unknown(node, builder.at);
}

/** The items of a list or the arguments of a call. */
export function evaluateAll(builder: Builder, nodes: readonly Node[]): { values: Value[]; spreadAt: number } {
  let spreadAt = Infinity;
  const values = nodes.map((node, index) => {
    if (node.type !== "SpreadElement") return evaluate(builder, node);
    spreadAt = Math.min(spreadAt, index);
    return evaluate(builder, node.argument);
  });
  return { values, spreadAt };
}

function evaluateList(builder: Builder, node: TSESTree.ArrayExpression): Value {
  const itemNodes = node.elements.filter((item) => item !== null);
  const { values: items, spreadAt } = evaluateAll(builder, itemNodes);
  const { body, at } = builder;
  if (itemNodes.length < node.elements.length) return unknown(node, at);
  const list = newList(node, at, items, itemNodes, spreadAt);
  items.forEach((item, index) => use(item, "item", itemNodes[index] ?? node, at, list));
  body.lists.push(list);
  return noteMade(builder, list);
}

function evaluateFields(builder: Builder, node: TSESTree.ObjectExpression): Value {
  const fields = new Map<string, Value>();
  const { body, at } = builder;
  const object: Fields = { kind: "fields", id: nextId(body.file), node, at, uses: [], answers: null, fields };
  if (builder.body.steps) return fillInSteps(builder, noteMade(builder, object), node);
  for (const property of node.properties) {
    if (property.type === "SpreadElement") {
      use(evaluate(builder, property.argument), "other", property.argument, builder.at);
      fields.clear();
      continue;
    }
    const name =
      property.key.type === "Literal" ? String(property.key.value) : keyName(property.key, property.computed);
    if (property.computed) use(evaluate(builder, property.key), "other", property.key, builder.at);
    const value = evaluate(builder, property.value);
    const holder = { name: name ?? "", node: property, slot: undefined };
    use(value, "kept", property.value, builder.at, object, undefined, holder);
    if (name !== undefined && property.kind === "init") fields.set(name, value);
  }
  return object;
}

function fillInSteps(builder: Builder, object: Fields, { properties }: TSESTree.ObjectExpression): Value {
  for (const node of properties) {
    if (node.type === "SpreadElement") {
      note(builder, { kind: "spread", node, value: evaluate(builder, node.argument), object, at: builder.at });
      continue;
    }
    const name = keyName(node.key, node.computed);
    const key = name === undefined ? evaluate(builder, node.key) : constant(node, builder.at, name);
    const value = evaluate(builder, node.value);
    note(builder, { kind: "store", node, at: builder.at, value, object, key, target: node });
  }
  return object;
}
