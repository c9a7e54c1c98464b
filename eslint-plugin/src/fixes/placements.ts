import { isDefined, only } from "../analysis/collections";
import type { Analysis } from "../analysis/file";
import { type Correction, type Move, operandOf } from "../analysis/hazards/misplaced/misplaced-byte";
import { originOf } from "../analysis/program/reaching";
import {
  consumerOf,
  contains,
  isCall,
  isElement,
  isPure,
  nameOf,
  type Node,
  unwrap,
  withWrappers,
} from "../analysis/syntax/ast";
import { type Operation, operationOf, operationOn } from "../analysis/syntax/operations";
import { someNode } from "../analysis/syntax/walk";
import { seenSign } from "../analysis/uses/signed-intent";
import { assemblyAround } from "../analysis/values/bits/assembly";
import { type Lane, topOf } from "../analysis/values/bits/lanes";
import { packingOf } from "../analysis/values/bits/packing";
import { scalarAccessOf } from "../analysis/values/memory/accesses";
import { numberOf, numericOf } from "../analysis/values/numbers/constants";
import { distance, linearOf } from "../analysis/values/numbers/linear";
import { helperAccessOf } from "../analysis/values/summaries/accesses";
import { type Edit, insertAt, replace, type Rewrite, surround } from "./edits";
import { powerOfTwo } from "./file-style";
import { appendOperator, bracketed, operatorToken, outerRange, precedenceOf, withOperator } from "./operands";

/** The change to the source that a correction stands for, where there is one that keeps the rest as it is. */
export function corrected(file: Analysis, correction: Correction): Rewrite | undefined {
  const edits = editsFor(file, correction);
  return edits && (() => edits);
}

function editsFor(file: Analysis, correction: Correction): Edit[] | undefined {
  switch (correction.change) {
    case "move":
      return movedAccess(file, correction.access, correction.bytes, correction.size);
    case "shiftBy":
      return withMoves(file, correction.moves, correction.lanes);
    case "takeFrom":
      return allOf(correction.parts.map(({ lane, value, from }) => shiftedPart(file, lane, value, from)));
    case "useRadix":
    case "useConstant":
      return [...new Set(correction.nodes)].map((node) => withConstant(file, node, correction.value));
    case "add":
      return adjusted(file, correction.node, correction.amount);
    case "widenStep":
      return allOf(correction.nodes.map((node) => widenedStep(file, node, correction.factor)));
    case "group":
      return correction.groups.flatMap(([first, last]) => grouped(file, first, last));
    case "useBitwise":
      return correction.operations.flatMap((operation) => asBitwise(file, operation));
    case "maskGroup":
      return correction.bytes.flatMap((byte) => maskedGroup(file, byte));
    case "keepTotal":
      return keepingTotal(file, correction.step, correction.shifted);
  }
}

function allOf(changes: (Edit[] | undefined)[]): Edit[] | undefined {
  return changes.every(isDefined) ? changes.flat() : undefined;
}

/** Replaces a constant by a number that is spelt like it. */
function withConstant(file: Analysis, node: Node, value: number): Edit {
  const isHex = file.sourceCode.getText(originOf(file, node)).toLowerCase().startsWith("0x");
  if (value > 0 && value < 1) return replace(node, `(1 / ${1 / value})`);
  if (!Number.isInteger(value)) return replace(node, String(value));
  const suffix = typeof numericOf(file, node) === "bigint" ? "n" : "";
  return replace(node, (isHex ? `0x${value.toString(16)}` : BigInt(value).toString()) + suffix);
}

/** Adds a constant to an expression, by changing its last literal where it ends in one. */
function adjusted(file: Analysis, node: Node, amount: number): Edit[] {
  const literal = node.type === "BinaryExpression" && node.operator === "+" ? node.right : node;
  const value = literal.type === "Literal" ? numberOf(file, literal) : undefined;
  if (value !== undefined && value + amount >= 0) return [withConstant(file, literal, value + amount)];
  const suffix = `${amount < 0 ? "-" : "+"} ${Math.abs(amount)}`;
  const isLoose = bracketed(file, node, precedenceOf("+")).length > 0 || outerRange(file, node)[0] < node.range[0];
  return isLoose ? appendOperator(file, node, suffix) : [insertAt(node.range[1], ` ${suffix}`)];
}

/** Moves an element access or a call by some bytes. */
function movedAccess(file: Analysis, access: Node, bytes: number, size: number): Edit[] | undefined {
  const element = access.type === "AssignmentExpression" ? unwrap(access.left) : access;
  if (isElement(element)) return adjusted(file, element.property, bytes / size);
  if (access.type === "BinaryExpression") return movedJoin(file, access, bytes);
  const offset = scalarAccessOf(file, access)?.offset ?? offsetGivenTo(file, access);
  return offset && offset !== access ? adjusted(file, offset, bytes) : undefined;
}

function movedJoin(file: Analysis, join: Node, bytes: number): Edit[] | undefined {
  const sources = packingOf(file, join).lanes.map(({ source }) => source);
  if (!sources.every(({ node }) => node !== join && contains(join, node))) return undefined;
  return allOf(sources.map(({ node, place }) => movedAccess(file, node, bytes, place?.size ?? 1)));
}

/** The argument of a helper that says where it reads or writes: the one that moves its place byte for byte. */
function offsetGivenTo(file: Analysis, call: Node): Node | undefined {
  const access = helperAccessOf(file, call);
  const offset = access?.offset;
  if (!access || !offset) return undefined;
  const given = access.call.arguments.filter((each) => ![access.value, access.target, access.flag].includes(each));
  return only(given.filter((argument) => distance(linearOf(file, argument), offset) !== undefined));
}

/** A part that is moved up to bit 31 would make the join negative, which is then mended too. */
function withMoves(file: Analysis, moves: readonly Move[], lanes: readonly Lane[]): Edit[] | undefined {
  const edits = allOf(moves.map((move) => shiftedOperand(file, move, operandOf(move.lane, lanes))));
  const top = moves.find(({ lane, bits }) => topOf(lane) + bits === 32 && lane.signTo === 0);
  const join = top && assemblyAround(file, operandOf(top.lane, lanes))?.node;
  if (!edits || join?.type !== "BinaryExpression" || !seenSign(file, join)) return edits;
  const unsigned = appendOperator(file, join, ">>> 0");
  return [...unsigned.slice(0, 1), ...edits, ...unsigned.slice(1)];
}

/** Changes how far a part of a join is shifted. */
function shiftedOperand(file: Analysis, { lane, bits }: Move, operand: Node): Edit[] | undefined {
  const user = consumerOf(operand);
  const leaf = isCall(user) && nameOf(user.callee) === "BigInt" ? user : operand;
  const above = operationOn(leaf);
  const constant = above && numberOf(file, above.other);
  const needsArithmetic =
    lane.width !== Infinity && topOf(lane) + bits > 32 && typeof numericOf(file, above?.other) !== "bigint";
  if (above?.operator === "*" && constant !== undefined) return [withConstant(file, above.other, constant * 2 ** bits)];
  if (above?.operator === "<<" && above.isLeft && constant !== undefined) {
    if (needsArithmetic) return asProduct(file, above, constant + bits);
    return constant + bits >= 0 ? [withConstant(file, above.right, constant + bits)] : undefined;
  }
  if (needsArithmetic || !above || leaf !== operand) return undefined;
  if (above.node.type !== "BinaryExpression" && above.isLeft) return undefined;
  return shiftedField(file, leaf, bits) ?? (bits > 0 ? appendOperator(file, leaf, `<< ${bits}`) : undefined);
}

/** A part that goes past bit 31 must be multiplied, and the parts added. */
function asProduct(file: Analysis, shift: Operation, count: number): Edit[] | undefined {
  const join = operationOn(shift.node);
  if (!join || join.node.type !== "BinaryExpression" || operationOn(join.node)?.operator === "|") return undefined;
  return [
    ...bracketed(file, shift.left, precedenceOf("*")),
    withOperator(file, shift.left, "*"),
    replace(shift.right, powerOfTwo(file, count)),
    ...(join.operator === "|"
      ? [withOperator(file, join.left, "+"), ...bracketed(file, join.other, precedenceOf("*"))]
      : []),
  ];
}

/** `(b & 0xc0) >> 5`, whose mask says which bits it takes whatever the count. */
function shiftedField(file: Analysis, leaf: Node, bits: number): Edit[] | undefined {
  const shift = operationOf(leaf);
  const count =
    shift?.operator.startsWith(">>") && operationOf(unwrap(shift.left))?.operator === "&"
      ? numberOf(file, shift.right)
      : undefined;
  return shift && count !== undefined && count >= bits ? [withConstant(file, shift.right, count - bits)] : undefined;
}

/** Changes which bits of a value a store takes. */
function shiftedPart(file: Analysis, lane: Lane, value: Node, from: number): Edit[] | undefined {
  let shift: Operation | undefined;
  someNode(file, contains(value, lane.leaf) ? lane.leaf : value, (node) => {
    const operation = operationOf(node);
    if (operation?.operator.startsWith(">>")) shift = operation;
    return shift !== undefined;
  });
  if (shift) return [...movedMask(file, shift.left, from - lane.from), withConstant(file, shift.right, from)];
  const mask = operationOf(unwrap(value));
  if (from >= 32 || lane.from > 0) return undefined;
  return appendOperator(file, mask?.operator === "&" ? mask.left : value, `>>> ${from}`);
}

/** A mask that comes before the shift moves with it. */
function movedMask(file: Analysis, operand: Node, bits: number): Edit[] {
  const masking = operationOf(unwrap(operand));
  const mask = masking?.operator === "&" ? numberOf(file, masking.right) : undefined;
  return masking && mask !== undefined ? [withConstant(file, masking.right, Math.floor((mask >>> 0) * 2 ** bits))] : [];
}

/** `i++` becomes `i += 2`, and the offset `i` becomes `i * 2`. */
function widenedStep(file: Analysis, node: Node, factor: number): Edit[] | undefined {
  if (node.type !== "UpdateExpression") return appendOperator(file, node, `* ${factor}`);
  const step = `${file.sourceCode.getText(node.argument)} ${node.operator === "++" ? "+=" : "-="} ${factor}`;
  const { type } = node.parent;
  if (type === "ForStatement" || type === "ExpressionStatement" || type === "SequenceExpression")
    return [replace(node, step)];
  return node.operator === "++" && !node.prefix ? [replace(node, `(${step}) - ${factor}`)] : undefined;
}

/** Puts parentheses around a run of operands. */
function grouped(file: Analysis, first: Node, last: Node): Edit[] {
  const [start] = outerRange(file, withWrappers(first));
  const [, end] = outerRange(file, last);
  const open = file.sourceCode.getTokenBefore(last);
  // `a << (8 + b)` already has one in the wrong place, which moves to the front.
  const isMisplaced = open?.value === "(" && open.range[0] > start && end === last.range[1];
  return [insertAt(start, isMisplaced ? "((" : "("), ...(isMisplaced ? [replace(open, "")] : []), insertAt(end, ")")];
}

function asBitwise(file: Analysis, node: Node): Edit[] {
  if (node.type !== "LogicalExpression") return [];
  const operator = node.operator.slice(1);
  const operands = [node.left, node.right].filter(({ type }) => type !== "LogicalExpression");
  return [
    replace(operatorToken(file, node.left), operator),
    ...operands.flatMap((operand) => bracketed(file, operand, precedenceOf(operator))),
  ];
}

function maskedGroup(file: Analysis, byte: Node): Edit[] {
  const mask = operationOn(byte);
  const isByteMask = mask?.operator === "&" && numberOf(file, mask.other) === 0xff;
  return isByteMask ? [withConstant(file, mask.other, 0x7f)] : appendOperator(file, byte, "& 0x7f");
}

/** `total = group << 7` becomes `total = (total + group) * 128`, which does not wrap, and any other step is added. */
function keepingTotal(file: Analysis, step: Node, shifted: Node | undefined): Edit[] | undefined {
  if (step.type !== "AssignmentExpression" || !isPure(step.left)) return undefined;
  const shift = shifted && operationOn(shifted);
  if (!shift) return [withOperator(file, step.left, "+=")];
  return [
    ...surround({ range: outerRange(file, shift.left) }, `(${file.sourceCode.getText(step.left)} + `, ")"),
    withOperator(file, shift.left, "*"),
    replace(shift.right, "128"),
  ];
}
