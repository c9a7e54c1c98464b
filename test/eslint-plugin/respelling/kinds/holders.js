// A value is put somewhere, and taken out again.
import { hoist } from "../hoist.js";
import { isConstant, isOperation, restsOnPrecedence } from "../meaning.js";

const USES_VALUE = /^(Binary|Unary|Member|Call|New|Assignment)Expression$/;

function isComputedOperand(node) {
  const isComputed = isOperation(node) || /^(Member|Call|New)Expression$/.test(node.type);
  return isComputed && !isConstant(node) && USES_VALUE.test(node.parent.type) && node.callee?.type !== "Super";
}

/** `f(a & b)` to `const t = a & b; f(t)`, at every depth. */
export function temporaries(draft) {
  hoist(draft, {
    wants: isComputedOperand,
    goesDeeper: true,
    declare: (node, name) => ({ declaration: () => `const ${name} = ${draft.inner(node)};`, use: name }),
  });
}

/** `f(a & b)` to `const o = { held: a & b }; f(o.held)`. */
export function field(draft) {
  hoist(draft, {
    wants: isComputedOperand,
    declare: (node, name) => ({
      declaration: () => `const ${name} = { held: ${draft.inner(node)} };`,
      use: `${name}.held`,
    }),
  });
}

function isNamedMember({ type, computed, object, property }) {
  return type === "MemberExpression" && !computed && object.type !== "Super" && property.type === "Identifier";
}

/** `f(v.buffer, a & b)` to `const { buffer: t } = v; const [u] = [a & b]; f(t, u)`. */
export function destructuring(draft) {
  const binding = (node, name) =>
    isNamedMember(node)
      ? `{ ${node.property.name}: ${name} } = ${draft.operand(node.object)}`
      : `[${name}] = [${draft.inner(node)}]`;
  hoist(draft, {
    wants: isComputedOperand,
    declare: (node, name) => ({ declaration: () => `const ${binding(node, name)};`, use: name }),
  });
}

/** `f(x << 8 >> 8)` to `let t = x; t <<= 8; t >>= 8; f(t)`. */
export function steps(draft) {
  const isStep = (node) => isOperation(node) && !isConstant(node) && !restsOnPrecedence(draft, node);
  const stepsTo = (node, name) =>
    isStep(node)
      ? `${stepsTo(node.left, name)} ${name} ${node.operator}= ${draft.operand(node.right)};`
      : `let ${name} = ${draft.operand(node)};`;
  hoist(draft, {
    wants: (node) => isStep(node) && node.parent.type !== "MemberExpression",
    declare: (node, name) => ({ declaration: () => stepsTo(node, name), use: name }),
  });
}
