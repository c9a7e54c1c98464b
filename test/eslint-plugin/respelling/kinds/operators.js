import { ARITHMETIC, commute, effectOf, isOperation, restsOnPrecedence, WRITES } from "../meaning.js";

const SYMMETRIC = "& | ^ * + == != === !==".split(" ").map((operator) => [operator, operator]);
const MIRRORED = { ...Object.fromEntries(SYMMETRIC), "<": ">", ">": "<", "<=": ">=", ">=": "<=" };

/** Anything else may be text, which `+` joins in order. */
function isNumeric(node) {
  if (node.type === "Literal") return typeof node.value === "number" || typeof node.value === "bigint";
  return isOperation(node) && (node.operator !== "+" || (isNumeric(node.left) && isNumeric(node.right)));
}

/** `n & 0xff` to `0xff & n`, and `i < n` to `n > i`. */
export function swapped(draft) {
  for (const node of draft.nodes) {
    const { type, operator, left, right } = node;
    if (type !== "BinaryExpression" || !MIRRORED[operator] || restsOnPrecedence(draft, node)) continue;
    if ((operator === "+" && !isNumeric(node)) || !commute(effectOf(draft, left), effectOf(draft, right))) continue;
    draft.replace(node, () => `${draft.operand(right)} ${MIRRORED[operator]} ${draft.operand(left)}`);
  }
}

/** `x |= y` to `x = x | y`, and the other way round. */
export function compound(draft) {
  const { sourceCode } = draft;
  for (const node of draft.nodes) {
    const { type, operator, left, right } = node;
    if (type !== "AssignmentExpression" || effectOf(draft, left) === WRITES) continue;
    const isUpdate = isOperation(right) && sourceCode.getText(right.left) === sourceCode.getText(left);
    const plain = operator.slice(0, -1);
    if (ARITHMETIC.has(plain))
      draft.replace(node, () => `${draft.text(left)} = ${draft.text(left)} ${plain} ${draft.operand(right)}`);
    else if (operator === "=" && isUpdate && !restsOnPrecedence(draft, right))
      draft.replace(node, () => `${draft.text(left)} ${right.operator}= ${draft.operand(right.right)}`);
  }
}
