import type { TSESTree } from "@typescript-eslint/utils";
import { binding, declarator, target } from "./assignments";
import { reference, track } from "./expressions";
import { instrumentClass, instrumentFunction } from "./functions";
import { NO_TAG, operand, pair } from "./operands";
import type { Scope } from "./scope";
import { WATCHER } from "./sites";
import { childrenOf, isFunction, type Node } from "./syntax";

const TICK = `${WATCHER}.tick();`;

/** Instruments a statement, or an expression whose value is of no interest. */
export function visit(scope: Scope, node: Node, parent?: Node): void {
  scope.borrowing(() => {
    if (isFunction(node)) instrumentFunction(scope, node, parent);
    else if (node.type === "ClassDeclaration" || node.type === "ClassExpression") instrumentClass(scope, node, parent);
    else if (/(?:Expression|Literal|Identifier)$/.test(node.type)) track(scope, node, false);
    else statement(scope, node, parent);
  });
}

export function visitChildren(scope: Scope, node: Node, each = visit): void {
  if (needsReference(node)) {
    reference(scope, node.argument);
  } else if (node.type === "TaggedTemplateExpression") {
    reference(scope, node.tag);
    visitChildren(scope, node.quasi);
  } else {
    for (const child of childrenOf(node)) each(scope, child, node);
  }
}

function needsReference(node: Node): node is TSESTree.UpdateExpression | TSESTree.UnaryExpression {
  return node.type === "UpdateExpression" || (node.type === "UnaryExpression" && node.operator === "delete");
}

function statement(scope: Scope, node: Node, parent: Node | undefined): void {
  switch (node.type) {
    case "VariableDeclaration":
      declaration(scope, node, parent);
      break;
    case "ReturnStatement":
      returnStatement(scope, node);
      break;
    case "ExpressionStatement":
    case "ThrowStatement":
    case "ExportDefaultDeclaration":
      visitChildren(scope, node);
      terminate(scope, node);
      break;
    case "CatchClause":
      if (node.param) target(scope, node.param);
      visit(scope, node.body);
      break;
    case "ForOfStatement":
    case "ForInStatement":
      iteration(scope, node);
      break;
    case "ForStatement":
    case "WhileStatement":
    case "DoWhileStatement":
      visitChildren(scope, node);
      scope.wrap(node.body, `{${TICK}`, "}");
      break;
    default:
      visitChildren(scope, node);
  }
}

/** The next statement may now start with a bracket, which would continue this one. */
function terminate(scope: Scope, node: Node): void {
  if (scope.rewrite.text[node.range[1] - 1] !== ";") scope.wrap(node, "", ";");
}

function declaration(scope: Scope, node: TSESTree.VariableDeclaration, parent: Node | undefined): void {
  const isIterated = (parent?.type === "ForInStatement" || parent?.type === "ForOfStatement") && parent.left === node;
  for (const each of node.declarations) {
    scope.borrowing(() => {
      declarator(scope, each, !isIterated);
    });
  }
  const isLoopHead = isIterated || (parent?.type === "ForStatement" && parent.init === node);
  if (!isLoopHead) terminate(scope, node);
}

function returnStatement(scope: Scope, node: TSESTree.ReturnStatement): void {
  if (node.argument) {
    const { tag = NO_TAG } = track(scope, node.argument, true);
    scope.wrap(node.argument, ` ${scope.leavingStart}(`, `),${tag})`);
    terminate(scope, node);
  } else {
    scope.wrap(node, `{${scope.leaving("void 0", NO_TAG)};`, "}");
  }
}

function iteration(scope: Scope, node: TSESTree.ForOfStatement | TSESTree.ForInStatement): void {
  const { left, right, body } = node;
  if (left.type === "VariableDeclaration") visit(scope, left, node);
  else target(scope, left);
  const pattern = left.type === "VariableDeclaration" ? left.declarations[0].id : left;
  if (node.type === "ForInStatement" || node.await || pattern.type !== "Identifier") {
    visit(scope, right);
    visit(scope, body);
    scope.wrap(body, `{${TICK}`, "}");
    return;
  }
  const index = scope.temp();
  const source = operand(scope, right, true, [body]);
  scope.wrap(right, `(${index}=0,`, ")");
  const element = `${WATCHER}.unpacked(${scope.site(pattern)},${pair(source)},${index}++,${pattern.name})`;
  const report = binding(scope, pattern, element);
  visit(scope, body);
  scope.wrap(body, `{${TICK}${report};`, "}");
}
