// An expression moves to a function of its own. Its inputs stay where they were, as the arguments, in the same order.
import { isConstant, isOperation, restsOnPrecedence } from "../meaning.js";

const ACCESSOR = /^(get|set|read|write)(Big)?(U?[Ii]nt|Float|Double)/;
const VIEW = /^(DataView|(Big)?(Uint|Int|Float)\d+(Clamped)?Array)$/;

function extract(draft, inputsByNode) {
  const helpers = inputsByNode.map(([node, operands]) => {
    const inputs = operands.filter((operand) => !isConstant(operand));
    const [name, ...parameters] = [node, ...inputs].map(() => draft.newName());
    const argument = (input) => (input.type === "SequenceExpression" ? `(${draft.inner(input)})` : draft.inner(input));
    inputs.forEach((input, index) => draft.replace(input, () => parameters[index]));
    draft.replace(node, () => `${name}(${inputs.map(argument).join(", ")})`);
    return () => `\nfunction ${name}(${parameters.join(", ")}) { return ${draft.inner(node)}; }`;
  });
  return helpers.map((helper) => helper()).join("");
}

function leavesOf(node) {
  return isOperation(node) ? [...leavesOf(node.left), ...leavesOf(node.right)] : [node];
}

function isMoreThanSum(node) {
  return isOperation(node) && (!/^[+-]$/.test(node.operator) || isMoreThanSum(node.left) || isMoreThanSum(node.right));
}

/** `b[0] << 8 | b[1]` to `f(b[0], b[1])`, with `function f(p, q) { return p << 8 | q; }`. */
export function helper(draft) {
  const isWhole = (node) => isMoreThanSum(node) && !isOperation(node.parent) && !isConstant(node);
  const hasSlip = (node) =>
    restsOnPrecedence(draft, node) || (isOperation(node) && (hasSlip(node.left) || hasSlip(node.right)));
  const wholes = draft.nodes.filter((node) => isWhole(node) && !hasSlip(node) && !hasSlip(node.parent));
  return extract(
    draft,
    wholes.map((node) => [node, leavesOf(node)]),
  );
}

function inputsOfAccess({ type, callee, optional, arguments: args }) {
  if (!callee || optional || args.some((argument) => argument.type === "SpreadElement")) return undefined;
  if (type === "NewExpression") return VIEW.test(callee.name) ? args : undefined;
  const isMethod = callee.type === "MemberExpression" && !callee.computed && callee.object.type !== "Super";
  return isMethod && ACCESSOR.test(callee.property.name) ? [callee.object, ...args] : undefined;
}

function isInChain({ parent }) {
  return parent.type === "ChainExpression" || (/^(Member|Call)Expression$/.test(parent.type) && isInChain(parent));
}

/** `v.getUint16(at)` to `f(v, at)`, with `function f(p, q) { return p.getUint16(q); }`. Likewise a new view. */
export function accessor(draft) {
  const accesses = new Map();
  for (const node of draft.nodes) {
    const inputs = inputsOfAccess(node);
    const isInput = [...accesses.values()].some((others) => others.includes(node));
    if (inputs && !isInput && !isInChain(node)) accesses.set(node, inputs);
  }
  return extract(draft, [...accesses]);
}
