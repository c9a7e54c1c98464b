// Rewrites TypeScript into the forms that ES2018 has. The compiler would drop the types, and it leaves some of these alone.
import ts from "typescript";

const { QuestionQuestionEqualsToken, QuestionQuestionToken } = ts.SyntaxKind;

/** `replacementFor` gets a node and a function that gives the rewritten text of any node below it. */
function rewritten(code, replacementFor) {
  const source = ts.createSourceFile("code.ts", code, ts.ScriptTarget.Latest, true);
  function textOf(node, start = node.getStart()) {
    const replacement = replacementFor(node, (child) => textOf(child));
    if (replacement !== undefined) return replacement;
    let [text, end] = ["", start];
    node.forEachChild((child) => {
      text += code.slice(end, child.getStart()) + textOf(child);
      end = child.end;
    });
    return text + code.slice(end, node.end);
  }
  return textOf(source, 0);
}

function unwrapped(node) {
  return ts.isParenthesizedExpression(node) || ts.isAsExpression(node) ? unwrapped(node.expression) : node;
}

/** Whether it may be written twice. */
function isReference(wrapped) {
  const node = unwrapped(wrapped);
  return ts.isIdentifier(node) || (ts.isPropertyAccessExpression(node) && isReference(node.expression));
}

/** The few newer methods that the records call. */
function withOldMethod({ expression: callee, arguments: args }, textOf) {
  if (!ts.isPropertyAccessExpression(callee)) return undefined;
  const [name, listed] = [callee.getText(), () => args.map(textOf).join(", ")];
  if (name === "Object.hasOwn") return `Object.prototype.hasOwnProperty.call(${listed()})`;
  if (name === "Object.fromEntries") return `${listed()}.reduce((all, [key, value]) => ({ ...all, [key]: value }), {})`;
  return callee.name.text === "flatMap" ? `[].concat(...${textOf(callee.expression)}.map(${listed()}))` : undefined;
}

/** `globalThis`, bigint literals and newer methods. The literals would stop an older engine that never runs them. */
export function withOldGlobals(code) {
  return rewritten(code, (node, textOf) => {
    if (ts.isLiteralTypeNode(node)) return node.getText();
    if (ts.isCallExpression(node)) return withOldMethod(node, textOf);
    if (ts.isBigIntLiteral(node)) return `BigInt("${node.text.slice(0, -1)}")`;
    if (!ts.isPropertyAccessExpression(node) || unwrapped(node.expression).getText() !== "globalThis") return undefined;
    return `(typeof ${node.name.text} === "undefined" ? undefined : ${node.name.text})`;
  });
}

/** What needs a temporary variable is left to the compiler. */
export function withOldSyntax(code) {
  return rewritten(code, (node, textOf) => {
    if (ts.isCatchClause(node) && !node.variableDeclaration) return `catch (_error) ${textOf(node.block)}`;
    const isEndOfChain =
      ts.isPropertyAccessExpression(node) && node.questionDotToken && !ts.isOptionalChain(node.parent);
    if (isEndOfChain && !ts.isOptionalChain(node.expression) && isReference(node.expression)) {
      const object = textOf(node.expression);
      return `(${object} == null ? undefined : ${object}.${node.name.text})`;
    }
    if (!ts.isBinaryExpression(node)) return undefined;
    const { left, operatorToken, right } = node;
    if (
      operatorToken.kind === QuestionQuestionEqualsToken &&
      isReference(left) &&
      ts.isBlock(node.parent.parent) &&
      ts.isExpressionStatement(node.parent)
    )
      return `if (${textOf(left)} == null) ${textOf(left)} = ${textOf(right)}`;
    if (operatorToken.kind !== QuestionQuestionToken || !choicesOf(left).every(isReference)) return undefined;
    const tests = choicesOf(left)
      .map(textOf)
      .map((choice) => `${choice} != null ? ${choice} : `);
    return `(${tests.join("")}${textOf(right)})`;
  });
}

function choicesOf(node) {
  const isChain = ts.isBinaryExpression(node) && node.operatorToken.kind === QuestionQuestionToken;
  return isChain ? [...choicesOf(node.left), node.right] : [node];
}
