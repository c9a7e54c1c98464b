import type { TSESTree } from "@typescript-eslint/utils";
import { isNameInUse, propertyTag, reference, track } from "./expressions";
import { anyTag, NO_TAG, observed, type Operand, operand, pair, type Tracked } from "./operands";
import type { Scope } from "./scope";
import { WATCHER } from "./sites";
import { visit, visitChildren } from "./statements";
import { isConstant, isDefinition, keyOf, nameOf, type Node } from "./syntax";

type Assignment = TSESTree.AssignmentExpression;

const LOGICAL = new Set(["&&=", "||=", "??=", "**="]);

export function assignment(scope: Scope, node: Assignment): Tracked {
  const { left, right, operator } = node;
  const isToSuper = left.type === "MemberExpression" && left.object.type === "Super";
  if (LOGICAL.has(operator) || isDefinition(right) || isToSuper) {
    target(scope, left);
    visit(scope, right, node);
    return {};
  }
  if (left.type === "Identifier") return toVariable(scope, node, left);
  if (left.type === "MemberExpression") return toMember(scope, node, left);
  const { value } = observed(scope, node, (source) => {
    target(scope, left);
    return unpacking(scope, left, { ...track(scope, right, true), value: source });
  });
  return { value };
}

/** Instruments the keys and defaults in something that is assigned to. */
export function target(scope: Scope, node: Node): void {
  if (node.type === "MemberExpression") {
    reference(scope, node);
  } else if (node.type === "AssignmentPattern") {
    target(scope, node.left);
    visit(scope, node.right, node);
  } else if (node.type === "Property") {
    if (node.computed) visit(scope, node.key);
    target(scope, node.value);
  } else {
    visitChildren(scope, node, target);
  }
}

/** Code that gives a variable the tag of what it now holds, and the field the variable's name. */
export function binding(scope: Scope, variable: TSESTree.Identifier, tag: string, value = variable.name): string {
  const shadow = scope.shadow(variable.name);
  const named = `${WATCHER}.bind(${scope.site(variable, { name: variable.name })},${value},${tag})`;
  const guarded = /^[\w$]+$/.test(tag) ? `${tag}&&${named}` : named;
  return shadow ? `(${shadow}=${guarded})` : guarded;
}

/** A tag would otherwise outlive its value where the next one is equal, as when a sum starts again at 0. */
function forgetting(scope: Scope, { name }: TSESTree.Identifier): string | undefined {
  const shadow = scope.shadow(name);
  return shadow && `${shadow}=${NO_TAG}`;
}

function toVariable(scope: Scope, node: Assignment, variable: TSESTree.Identifier): Tracked {
  if (node.operator === "=") {
    return observed(scope, node, (value) => {
      const { tag } = track(scope, node.right, true);
      return tag ? binding(scope, variable, tag, value) : forgetting(scope, variable);
    });
  }
  const shadow = scope.shadow(variable.name);
  return observed(scope, node, (value) => {
    const [before, tag] = [scope.temp(), scope.temp()];
    const operands = [{ value: before, tag: shadow }, operand(scope, node.right, true)];
    const any = anyTag(operands);
    if (!any) return undefined;
    scope.wrap(node, `(${before}=${variable.name},`, ")");
    const result = `${any}&&${WATCHER}.operate(${operationSite(scope, node)},${operands.map(pair).join()},${value})`;
    return `(${tag}=${result},${binding(scope, variable, tag, value)})`;
  });
}

function operationSite(scope: Scope, node: Assignment, list?: string): string {
  return scope.site(node, { operator: node.operator.slice(0, -1), hasConstant: isConstant(node.right), list });
}

function toMember(scope: Scope, node: Assignment, member: TSESTree.MemberExpression): Tracked {
  return observed(scope, node, (value) => {
    const name = keyOf(member.property, member.computed);
    const holder = operand(scope, member.object, false).value;
    const key = name === undefined ? operand(scope, member.property, false, [node.right]).value : JSON.stringify(name);
    const list = name === undefined ? listName(scope, member.object) : undefined;
    const hadTag = name === undefined ? undefined : isNameInUse(name);

    if (node.operator !== "=") {
      const right = operand(scope, node.right, true);
      const update = `${WATCHER}.update(${operationSite(scope, node, list)},${holder},${key},${pair(right)},${value})`;
      return hadTag ? `(${hadTag}||${anyTag([right]) ?? NO_TAG})&&${update}` : update;
    }
    const { tag } = track(scope, node.right, true);
    const any = hadTag ? `(${hadTag}||${anyTag([{ tag }]) ?? NO_TAG})` : anyTag([{ tag }]);
    return any && `${any}&&${WATCHER}.store(${scope.site(node, { list })},${holder},${key},${value},${tag ?? NO_TAG})`;
  });
}

export function listName(scope: Scope, list: Node): string | undefined {
  if (list.type === "Identifier") scope.lists.add(list.name);
  return nameOf(list);
}

/** `canAppend` is false in the head of a loop, where only one variable may be declared. */
export function declarator(scope: Scope, node: TSESTree.VariableDeclarator, canAppend: boolean): void {
  const { id, init } = node;
  target(scope, id);
  if (!init) return;
  if (isDefinition(init) || !canAppend) {
    visit(scope, init, node);
  } else if (id.type === "Identifier") {
    initialise(scope, id, init);
  } else {
    const unpacked = unpacking(scope, id, operand(scope, init, true));
    if (unpacked) scope.wrap(node, "", `,{}=(${unpacked},0)`);
  }
}

function initialise(scope: Scope, variable: TSESTree.Identifier, init: Node): void {
  const { tag } = track(scope, init, true);
  if (tag) {
    const value = scope.temp();
    scope.wrap(init, `(${value}=(`, `),${binding(scope, variable, tag, value)},${value})`);
  } else if (init.type === "Literal") {
    scope.wrap(init, `(${forgetting(scope, variable) ?? NO_TAG},`, ")");
  }
}

/** Code that reports what a pattern took from its source. It is run once the pattern's variables are set. */
export function unpacking(scope: Scope, pattern: Node, source: Operand): string | undefined {
  const reports: string[] = [];
  const bind = (part: Node | null, tagOf: (variable: TSESTree.Identifier) => string) => {
    const variable = part?.type === "AssignmentPattern" ? part.left : part;
    if (variable?.type === "Identifier") reports.push(binding(scope, variable, tagOf(variable)));
  };
  if (pattern.type === "ArrayPattern") {
    for (const [index, element] of pattern.elements.entries()) {
      const [hook, part] = element?.type === "RestElement" ? ["rest", element.argument] : ["unpacked", element];
      bind(part, (variable) => `${WATCHER}.${hook}(${scope.site(variable)},${pair(source)},${index},${variable.name})`);
    }
  } else if (pattern.type === "ObjectPattern") {
    for (const property of pattern.properties) {
      const key = property.type === "Property" ? keyOf(property.key, property.computed) : undefined;
      if (key !== undefined) bind(property.value ?? null, ({ name }) => propertyTag(source.value, key, name));
    }
  }
  return reports.length > 0 ? `(${reports.join()})` : undefined;
}
