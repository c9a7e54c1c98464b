import { commute, effectOf, NOTHING, ownEffectOf, restsOnPrecedence } from "./meaning.js";

const HOLDS_STATEMENTS = /^(Program|BlockStatement|SwitchCase|StaticBlock)$/;
const IN_SOURCE_ORDER = /^(Binary|Member|Call|New|Array|Object|Await|Sequence)Expression$|^(Property|TemplateLiteral)$/;

/** The parts of an expression that always run, in the order in which they do. Any others run after them. */
function certainParts(draft, node) {
  if (restsOnPrecedence(draft, node)) return [];
  switch (node.type) {
    case "LogicalExpression":
      return [node.left];
    case "ConditionalExpression":
      return [node.test];
    case "UnaryExpression":
      return node.operator === "delete" || node.operator === "typeof" ? [] : [node.argument];
    case "AssignmentExpression":
      if (/^(&&|\|\||\?\?)=$/.test(node.operator) || node.left.type.endsWith("Pattern")) return [];
      if (node.operator !== "=") return [node.left, node.right];
      return [...(node.left.type === "MemberExpression" ? draft.childrenOf(node.left) : []), node.right];
    default:
      return IN_SOURCE_ORDER.test(node.type) ? draft.childrenOf(node) : [];
  }
}

/** A callee would lose its `this`, and a target is no value. */
function isValue(node) {
  const { parent } = node;
  return parent.callee !== node && !(parent.type === "AssignmentExpression" && parent.left === node);
}

/** Takes parts out of an expression, and gives the declarations that must run just before it. */
function hoistFrom(draft, root, { wants, declare, goesDeeper }) {
  const declarations = [];
  /** `before` is the effect of what stays in the expression and runs earlier. Gives that of what stays of the node. */
  const visit = (node, before) => {
    const isTaken = isValue(node) && wants(node) && commute(effectOf(draft, node), before);
    const parts = isTaken && !goesDeeper ? [] : certainParts(draft, node);
    let staying = NOTHING;
    for (const part of parts) staying = Math.max(staying, visit(part, Math.max(before, staying)));
    if (isTaken) {
      const { declaration, use } = declare(node, draft.newName());
      declarations.push(declaration);
      draft.replace(node, () => use);
      return NOTHING;
    }
    const others = draft.childrenOf(node).filter((child) => !parts.includes(child));
    if (parts.length === 0) return effectOf(draft, node);
    return Math.max(staying, ownEffectOf(draft, node), ...others.map((child) => effectOf(draft, child)));
  };
  if (root) visit(root, NOTHING);
  return declarations;
}

const textOf = (declarations) => declarations.map((declaration) => `${declaration()} `).join("");

/** A comment above a statement may annotate it, so nothing may come between them. */
function isAnnotated({ sourceCode }, statement) {
  const comment = sourceCode.getCommentsBefore(statement).at(-1);
  const previous = sourceCode.getTokenBefore(statement);
  return comment && (comment.type === "Block" || comment.loc.start.line !== previous?.loc.end.line);
}

function replaceStatement(draft, statement, text) {
  if (HOLDS_STATEMENTS.test(statement.parent.type)) draft.replace(statement, text);
  else draft.replace(statement, () => `{ ${text()} }`);
}

function hoistInStatement(draft, node, plan) {
  if (isAnnotated(draft, node)) return;
  const declarations = hoistFrom(draft, node.expression ?? node.argument ?? node.test, plan);
  if (declarations.length > 0) replaceStatement(draft, node, () => textOf(declarations) + draft.inner(node));
}

/** Each variable gets a statement of its own, since its value may rest on the one before. */
function hoistInDeclaration(draft, node, plan) {
  const isExported = node.parent.type === "ExportNamedDeclaration";
  const statement = isExported ? node.parent : node;
  if (!HOLDS_STATEMENTS.test(statement.parent.type) || isAnnotated(draft, statement)) return;
  const hoisted = node.declarations.map(({ init }) => hoistFrom(draft, init, plan));
  if (hoisted.flat().length === 0) return;
  const keyword = `${isExported ? "export " : ""}${node.kind}`;
  const declare = (declarator, index) => `${textOf(hoisted[index])}${keyword} ${draft.text(declarator)};`;
  draft.replace(statement, () => node.declarations.map(declare).join(" "));
}

function hoistInArrow(draft, node, plan) {
  const declarations = hoistFrom(draft, node.body, plan);
  if (declarations.length === 0) return;
  const arrow = draft.sourceCode.getTokenBefore(node.body, ({ value }) => value === "=>");
  const head = () => draft.inner(node, [node.range[0], arrow.range[1]]);
  draft.replace(node, () => `${head()} { ${textOf(declarations)}return ${draft.text(node.body)}; }`);
}

/**
 * Moves the expressions that a plan `wants` to declarations before their statements, where that keeps the order of
 * effects. Nothing leaves the head of a loop, or an arm that may not run.
 */
export function hoist(draft, plan) {
  for (const node of draft.nodes) {
    if (/^(Expression|Return|If)Statement$/.test(node.type)) hoistInStatement(draft, node, plan);
    else if (node.type === "VariableDeclaration") hoistInDeclaration(draft, node, plan);
    else if (node.type === "ArrowFunctionExpression" && node.expression) hoistInArrow(draft, node, plan);
  }
}
