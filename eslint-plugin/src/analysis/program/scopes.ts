import type { Scope } from "@typescript-eslint/utils/ts-eslint";
import { wordSet } from "../collections";
import type { Analysis } from "../file";
import { bodyOf, closest, isClass, type Node } from "../syntax/ast";
import { someNode } from "../syntax/walk";

const SCOPELESS = wordSet(`
  Identifier MemberExpression BinaryExpression CallExpression AssignmentExpression NewExpression UpdateExpression
  UnaryExpression LogicalExpression ConditionalExpression VariableDeclarator VariableDeclaration ExpressionStatement
  IfStatement ReturnStatement
`);

/** Libraries that also run in browsers write `declare const Buffer`, which is still Node's own. */
function isAmbientBuffer({ name, defs: [definition] }: Scope.Variable): boolean {
  return name === "Buffer" && definition?.node.type === "VariableDeclarator" && definition.node.parent.declare;
}

export function variableNamed(file: Analysis, name: string, at: Node): Scope.Variable | undefined {
  // ESLint caches a scope by node, so asking once for the whole block is much cheaper than for each name in it.
  let block = at;
  while (block.parent?.parent && SCOPELESS.has(block.type)) block = block.parent;
  for (let scope: Scope.Scope | null = file.sourceCode.getScope(block); scope; scope = scope.upper) {
    const variable = scope.set.get(name);
    if (variable) return variable.defs.length > 0 && !isAmbientBuffer(variable) ? variable : undefined;
  }
  return undefined;
}

/** Whether an expression would mean the same at another place. */
export function isVisibleAt(file: Analysis, expression: Node, place: Node): boolean {
  return !someNode(file, expression, (node) => {
    if (node.type === "ThisExpression") return closest(node, isClass) !== closest(place, isClass);
    if (node.type !== "Identifier" || (node.parent.type === "MemberExpression" && node.parent.object !== node))
      return false;
    const variable = variableNamed(file, node.name, node);
    const declaration = variable?.identifiers[0];
    const isDeclaredLater =
      declaration !== undefined && declaration.range[0] > place.range[0] && bodyOf(declaration) === bodyOf(place);
    return variable !== variableNamed(file, node.name, place) || isDeclaredLater;
  });
}
