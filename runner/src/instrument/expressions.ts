import type { TSESTree } from "@typescript-eslint/utils";
import { assignment } from "./assignments";
import { call } from "./calls";
import { anyTag, listOperands, NO_TAG, observed, operand, pair, tagsOf, type Tracked, valuesOf } from "./operands";
import { CONTEXT, type Scope } from "./scope";
import { slotOfName, WATCHER } from "./sites";
import { visit, visitChildren } from "./statements";
import { isConstant, isDefinition, isInOpenChain, keyOf, type Node } from "./syntax";

const JOINS = new Set(["|", "+", "^"]);
const ARITHMETIC = new Set([...JOINS, "&", "<<", ">>", ">>>", "*", "/", "%", "-"]);
const COMPARISONS = new Set(["===", "==", "!==", "!=", ">"]);
const UNARY = new Set(["-", "+", "~", "!"]);
/** A longer list is a table of constants. */
const MAX_ELEMENTS = 64;

/** Instruments an expression. Without `wantsTag` its reads and joins are still seen, but not where its value goes. */
export function track(scope: Scope, node: Node, wantsTag: boolean, around: Node = node): Tracked {
  switch (node.type) {
    case "Identifier":
      return { value: node.name, tag: wantsTag ? variableTag(scope, node.name) : undefined };
    case "ThisExpression":
      return { value: "this" };
    case "Literal":
      return typeof node.value === "number" || typeof node.value === "boolean" ? { value: node.raw } : {};
    case "ChainExpression":
      return track(scope, node.expression, wantsTag, node);
    case "MemberExpression":
      return member(scope, node, wantsTag, around);
    case "CallExpression":
    case "NewExpression":
      return call(scope, node, wantsTag, around);
    case "AssignmentExpression":
      return assignment(scope, node);
    case "BinaryExpression":
      return binary(scope, node, wantsTag);
    case "ObjectExpression":
      return object(scope, node);
    case "ArrayExpression":
      return array(scope, node);
    case "AwaitExpression":
    case "YieldExpression":
      return pause(scope, node);
    default:
      return (wantsTag ? passedOn(scope, node) : undefined) ?? untracked(scope, node);
  }
}

function untracked(scope: Scope, node: Node): Tracked {
  if (isDefinition(node)) visit(scope, node);
  else visitChildren(scope, node);
  return {};
}

function variableTag(scope: Scope, name: string): string | undefined {
  const shadow = scope.shadow(name);
  return scope.lists.has(name) ? `(${shadow ?? NO_TAG}||${WATCHER}.list(${name}))` : shadow;
}

/** The forms that matter only for where a value goes. */
function passedOn(scope: Scope, node: Node): Tracked | undefined {
  switch (node.type) {
    case "ConditionalExpression":
      visit(scope, node.test);
      return choice(scope, node, [node.consequent, node.alternate]);
    case "LogicalExpression":
      return choice(scope, node, [node.left, node.right]);
    case "SequenceExpression":
      for (const earlier of node.expressions.slice(0, -1)) visit(scope, earlier);
      return { tag: track(scope, node.expressions.at(-1) as Node, true).tag };
    case "UnaryExpression":
      return UNARY.has(node.operator) ? unary(scope, node) : undefined;
    case "TemplateLiteral":
      return node.expressions.length > 0 ? template(scope, node) : undefined;
    default:
      return undefined;
  }
}

function choice(scope: Scope, node: Node, branches: Node[]): Tracked {
  const tag = scope.temp();
  const tagged = branches.filter((branch) =>
    scope.borrowing(() => {
      const own = track(scope, branch, true).tag;
      if (own === undefined) return false;
      const value = scope.temp();
      scope.wrap(branch, `(${value}=(`, `),${tag}=${own},${value})`);
      return true;
    }),
  );
  if (tagged.length === 0) return {};
  scope.wrap(node, `(${tag}=${NO_TAG},`, ")");
  return { tag };
}

function unary(scope: Scope, node: TSESTree.UnaryExpression): Tracked {
  if (isConstant(node)) return {};
  return observed(scope, node, (value) => {
    const argument = operand(scope, node.argument, true);
    return argument.tag && `${argument.tag}&&${WATCHER}.derive(${pair(argument)},${value})`;
  });
}

function template(scope: Scope, node: TSESTree.TemplateLiteral): Tracked {
  return observed(scope, node, (value) => {
    const { operands } = listOperands(scope, node.expressions);
    const any = anyTag(operands);
    return any && `${any}&&${WATCHER}.template(${valuesOf(operands)},${tagsOf(operands)},${value})`;
  });
}

function binary(scope: Scope, node: TSESTree.BinaryExpression, wantsTag: boolean): Tracked {
  const { left, right, operator } = node;
  const hasConstant = isConstant(left) || isConstant(right);
  const isTest = COMPARISONS.has(operator) && hasConstant;
  const matters = wantsTag ? ARITHMETIC.has(operator) || isTest : JOINS.has(operator) && !hasConstant;
  if (!matters || (isConstant(left) && isConstant(right))) return untracked(scope, node);

  return observed(scope, node, (value) => {
    const [a, b] = [operand(scope, left, true, [right]), operand(scope, right, true)];
    const guard = wantsTag ? anyTag([a, b]) : a.tag && b.tag && `${a.tag}&&${b.tag}`;
    return (
      guard &&
      `${guard}&&${WATCHER}.operate(${scope.site(node, { operator, hasConstant })},${pair(a)},${pair(b)},${value})`
    );
  });
}

function member(scope: Scope, node: TSESTree.MemberExpression, wantsTag: boolean, around: Node): Tracked {
  const key = keyOf(node.property, node.computed);
  const isOfInterest = key === undefined || (wantsTag && key !== "length");
  if (!isOfInterest || node.object.type === "Super" || isInOpenChain(node.object)) {
    reference(scope, node);
    return {};
  }
  return observed(scope, around, (value) => {
    const holder = operand(scope, node.object, key === undefined);
    if (key !== undefined) return propertyTag(holder.value, key, value);
    const index = operand(scope, node.property, wantsTag && node.property.type !== "BinaryExpression");
    const site = scope.site(node);
    const isPlain = `${CONTEXT}.plain[${scope.unit.sites.length - 1}]===${holder.value}`;
    return `!(${isPlain}||typeof ${value}=="object")&&${WATCHER}.element(${site},${pair(holder)},${pair(index)},${value})`;
  });
}

export function isNameInUse(key: string): string {
  return `${WATCHER}.names[${slotOfName(key)}]`;
}

export function propertyTag(holder: string, key: string, value: string): string {
  return `${isNameInUse(key)}&&${WATCHER}.property(${holder},${JSON.stringify(key)},${value})`;
}

/** Instruments the parts of something that must stay a reference, or a link of its chain. */
export function reference(scope: Scope, node: Node): void {
  if (node.type === "ChainExpression") {
    reference(scope, node.expression);
  } else if (node.type === "MemberExpression") {
    if (isInOpenChain(node.object)) reference(scope, node.object);
    else visit(scope, node.object);
    if (node.computed) visit(scope, node.property);
  } else if (node.type === "CallExpression" && isInOpenChain(node)) {
    reference(scope, node.callee);
    for (const argument of node.arguments) visit(scope, argument);
  } else {
    visit(scope, node);
  }
}

function object(scope: Scope, node: TSESTree.ObjectExpression): Tracked {
  const { value } = observed(scope, node, (made) => {
    const stores = node.properties.flatMap((property) => propertyStore(scope, property, node, made) ?? []);
    return stores.length > 0 ? `(${stores.join()})` : undefined;
  });
  return { value };
}

function propertyStore(scope: Scope, node: TSESTree.ObjectLiteralElement, parent: Node, made: string) {
  if (node.type === "SpreadElement" || isDefinition(node.value) || isConstant(node.value)) {
    visit(scope, node, parent);
    return undefined;
  }
  const name = keyOf(node.key, node.computed);
  const key = name === undefined ? operand(scope, node.key, false).value : JSON.stringify(name);
  const { tag } = track(scope, node.value, true);
  return tag && `${tag}&&${WATCHER}.initialise(${scope.site(node)},${made},${key},${tag})`;
}

function array(scope: Scope, node: TSESTree.ArrayExpression): Tracked {
  const elements = node.elements.filter((element) => element !== null);
  const hasHoles = elements.length < node.elements.length;
  if (hasHoles || elements.length > MAX_ELEMENTS || elements.every(isConstant)) return untracked(scope, node);
  return observed(scope, node, (value) => {
    const { operands, spreads } = listOperands(scope, elements);
    const guard = spreads ? "1" : anyTag(operands);
    const site = () => scope.site(node, { spreads });
    return guard && `${guard}&&${WATCHER}.listed(${site()},${valuesOf(operands)},${tagsOf(operands)},${value})`;
  });
}

function pause(scope: Scope, node: TSESTree.AwaitExpression | TSESTree.YieldExpression): Tracked {
  const { argument } = node;
  if (!argument) return {};
  return observed(scope, node, (value) => {
    const { tag = NO_TAG } = track(scope, argument, true);
    if (node.type === "AwaitExpression") scope.wrap(argument, ` ${WATCHER}.pause((`, "))");
    return `${WATCHER}.resume(${value},${tag})`;
  });
}
