// Each mutation looks at syntax alone, so that what gets planted does not depend on what the analysis understands.

const isLiteral = (node, value) => node?.type === "Literal" && node.value === value;
const isBinary = (node, ...operators) => node?.type === "BinaryExpression" && operators.includes(node.operator);
const isElement = (node) => node.type === "MemberExpression" && node.computed;
const propertyName = (node) => (node?.type === "MemberExpression" && !node.computed ? node.property.name : undefined);

function operandsOf(node) {
  return isBinary(node, "|", "+") ? [...operandsOf(node.left), ...operandsOf(node.right)] : [node];
}

/** For `b[i] << 8 | b[i + 1]` and the like: the elements, from the least significant up. */
function bytesJoinedBy(node, text) {
  if (!isBinary(node, "|", "+") || isBinary(node.parent, "|", "+")) return undefined;
  const lanes = operandsOf(node)
    .map((operand) => {
      if (isBinary(operand, "<<")) return { element: operand.left, shift: Number(operand.right.value) };
      return isBinary(operand, "*")
        ? { element: operand.left, shift: Math.log2(Number(operand.right.value)) }
        : { element: operand, shift: 0 };
    })
    .toSorted((a, b) => a.shift - b.shift);
  const isWhole = lanes.every(
    ({ element, shift }, index) =>
      isElement(element) && shift === index * 8 && text(element.object) === text(lanes[0].element.object),
  );
  return isWhole ? lanes.map(({ element }) => element) : undefined;
}

function isWordRadix(node, text) {
  return isLiteral(node, 2 ** 32) || /^(2\*\*32|Math\.pow\(2,32\))$/.test(text(node).replace(/\s/g, ""));
}

/** Each takes a node, and gives the range to replace and its new text, or nothing. */
export const MUTATIONS = {
  "drop a flag"(node) {
    const [, verb] = /^(get|set)(Big)?(Uint|Int|Float)(16|32|64)$/.exec(propertyName(node.callee) ?? "") ?? [];
    const flag = verb && node.arguments[verb === "get" ? 1 : 2];
    return flag && !isLiteral(flag, false) && [[node.arguments.at(-2).range[1], flag.range[1]], ""];
  },

  "drop an offset"(node, text) {
    const [buffer, offset] =
      node.type === "NewExpression" || propertyName(node.callee) === "from" ? node.arguments : [];
    if (propertyName(buffer) !== "buffer" || !offset) return undefined;
    const isOwnOffset = (part) => propertyName(part) === "byteOffset" && text(part.object) === text(buffer.object);
    if (isOwnOffset(offset)) return [[buffer.range[1], node.arguments.at(-1).range[1]], ""];
    return isBinary(offset, "+") && isOwnOffset(offset.left) && [offset.range, text(offset.right)];
  },

  "drop a `>>> 0`"(node, text) {
    const packsTopByte =
      isBinary(node, ">>>") &&
      isLiteral(node.right, 0) &&
      operandsOf(node.left).some((operand) => isBinary(operand, "<<") && isLiteral(operand.right, 24));
    return packsTopByte && operandsOf(node.left).length === 4 && [node.range, `(${text(node.left)})`];
  },

  "double a lane"(node, text) {
    const elements = bytesJoinedBy(node, text);
    if (!elements) return undefined;
    const [first, second] = elements.slice(-2);
    // A moving cursor reads a new byte however it is spelt, so there the shift is doubled.
    if (!/\+\+|--/.test(text(first) + text(second))) return [second.property.range, text(first.property)];
    return isBinary(first.parent, "<<") && [second.parent.right.range, text(first.parent.right)];
  },

  "make a byte signed"(node, text) {
    const lowest = bytesJoinedBy(node, text)?.[0];
    return lowest && [lowest.object.range, `Int8Array.from(${text(lowest.object)})`];
  },

  "turn `* 2 ** 32` into a shift"(node, text) {
    if (!isBinary(node, "*")) return undefined;
    const factor = isWordRadix(node.right, text) ? node.left : isWordRadix(node.left, text) && node.right;
    return factor && [node.range, `((${text(factor)}) << 32)`];
  },
};
