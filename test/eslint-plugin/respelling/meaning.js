// What a respelling must know so as to keep the meaning. It takes operands for plain data, with no getter or `valueOf`,
// and a method for one that the arguments of its call do not replace.

/** What evaluating an expression involves, from least to most. */
export const [NOTHING, READS, WRITES] = [0, 1, 2];

export const ARITHMETIC = new Set("+ - * / % ** & | ^ << >> >>>".split(" "));
const PURE_FUNCTION = /^(Math\.(?!random)\w+|Number|BigInt)$/;
const ACTS = /^(Assignment|Update|Call|New|Await|Yield|TaggedTemplate|Import|Class)Expression$|^SpreadElement$/;

export const isFunction = ({ type }) => /^(Arrow)?Function/.test(type);
export const isOperation = ({ type, operator }) => type === "BinaryExpression" && ARITHMETIC.has(operator);

export function isConstant(node) {
  if (node.type === "UnaryExpression") return isConstant(node.argument);
  return node.type === "Literal" ? !node.regex : isOperation(node) && isConstant(node.left) && isConstant(node.right);
}

/** Whether two expressions give the same results in either order. */
export function commute(effect, other) {
  return effect === NOTHING || other === NOTHING || (effect === READS && other === READS);
}

function isReassigned({ sourceCode }, { name }) {
  return sourceCode.scopeManager.scopes.some(({ references }) =>
    references.some((each) => each.identifier.name === name && each.isWrite() && !each.init),
  );
}

/** Apart from that of its children. */
export function ownEffectOf(draft, node) {
  const { type, parent } = node;
  if (type === "Identifier") {
    const isKey = (parent.property === node || (parent.key === node && !parent.shorthand)) && !parent.computed;
    return !isKey && isReassigned(draft, node) ? READS : NOTHING;
  }
  if (type === "MemberExpression") return parent.callee === node && !node.computed ? NOTHING : READS;
  if (type === "CallExpression" && PURE_FUNCTION.test(draft.sourceCode.getText(node.callee))) return NOTHING;
  return ACTS.test(type) || node.operator === "delete" ? WRITES : NOTHING;
}

export function effectOf(draft, node) {
  if (isFunction(node)) return NOTHING;
  return Math.max(ownEffectOf(draft, node), ...draft.childrenOf(node).map((child) => effectOf(draft, child)));
}

/** For an operator, those that bind more tightly than people expect. */
const SURPRISING = [
  [/^[&|^]$/, /^([=!]==?|[<>]=?|!)$/],
  [/^(<<|>>>?|&)$/, /^[+-]$/],
  [/^&$/, /^(<<|>>>?)$/],
];

function lacksBrackets({ sourceCode }, node) {
  const { parent } = node;
  if (parent.type !== "BinaryExpression" || (node.type !== "BinaryExpression" && node.operator !== "!")) return false;
  const isBracketed = sourceCode.getTokenBefore(node)?.value === "(" && sourceCode.getTokenAfter(node)?.value === ")";
  const isUsualMask = parent.operator === "&" && parent.left === node && node.operator.startsWith(">>");
  const surprises = ([outer, inner]) => outer.test(parent.operator) && inner.test(node.operator);
  return !isBracketed && !isUsualMask && SURPRISING.some(surprises);
}

/** A missing bracket is a mistake of spelling. To take `a << 8 + b` apart would be to say that it is meant. */
export function restsOnPrecedence(draft, node) {
  return node.type === "BinaryExpression" && [node.left, node.right].some((side) => lacksBrackets(draft, side));
}
