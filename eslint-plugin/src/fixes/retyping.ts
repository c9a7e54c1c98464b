// Makes an access take another number: of another type, order, offset or bits.
import { isDefined } from "../analysis/collections";
import { accessAt } from "../analysis/facts/accesses";
import { packingOf } from "../analysis/facts/packing";
import { bytesAfter } from "../analysis/facts/places";
import type { Analysis } from "../analysis/file";
import { type ScalarAccess, scalarAccessOf } from "../analysis/graph/accessors";
import { bodyAround, valueOf } from "../analysis/graph/bodies";
import type { Access } from "../analysis/graph/values";
import type { Extent } from "../analysis/hazards/declared-layout";
import { scalar } from "../analysis/knowledge/elements";
import { saysEmscriptenHeap } from "../analysis/knowledge/hints/memory";
import { consumerOf, contains, isPure, nameOf, type Node, unwrap } from "../analysis/syntax/ast";
import { isParenthesized } from "../analysis/syntax/text";
import { someNode } from "../analysis/syntax/walk";
import { type Edit, endOfArguments, hasComments, insertAt, replace, type Rewrite, surround } from "./edits";
import { precedenceOf, PRIMARY, textOf } from "./operands";

/** `nodes` are the code of the access: one expression, or each store of a value that is written in parts. */
export function retyped(
  file: Analysis,
  nodes: readonly [Node, ...Node[]],
  from: Extent & { isWritten: boolean },
  to: Extent,
): Rewrite | undefined {
  const [node] = nodes;
  if (hasComments(file, ...node.range)) return undefined;
  if (from.isWritten && (from.bits ?? to.bits)) return reshifted(node, from, to);
  const stores = elementsIn(file, nodes).filter(({ direction }) => direction === "write");
  if (stores.length > 0) return movedStores(file, stores, from, to);
  if (from.bits ?? to.bits) return remasked(file, node, from, to) ?? rejoined(file, node, from, to);
  const access = scalarAccessOf(file, node);
  return access
    ? recalled(file, access, from, to)
    : (rejoined(file, node, from, to) ?? movedHelper(file, node, from, to));
}

function elementsIn(file: Analysis, nodes: readonly [Node, ...Node[]]): Access[] {
  return bodyAround(file, nodes[0]).elements.filter((element) => nodes.some((node) => contains(node, element.node)));
}

/** An offset, so many bytes further on. */
function shifted(file: Analysis, offset: Node, by: number): string {
  const signed = (amount: number, like?: Node) => `${amount < 0 ? "-" : "+"} ${numeral(file, Math.abs(amount), like)}`;
  if (by === 0) return textOf(file, offset);
  if (offset.type === "Literal" && typeof offset.value === "number") return numeral(file, offset.value + by, offset);
  if (offset.type !== "BinaryExpression" || offset.operator !== "+" || offset.right.type !== "Literal")
    return `${textOf(file, offset, precedenceOf("+"))} ${signed(by)}`;
  const [base, amount] = [textOf(file, offset.left, precedenceOf("+")), Number(offset.right.value) + by];
  return amount === 0 ? base : `${base} ${signed(amount, offset.right)}`;
}

function numeral({ sourceCode }: Analysis, value: number, like: Node | undefined): string {
  return like && /^0x/i.test(sourceCode.getText(like)) && value >= 0 ? `0x${value.toString(16)}` : String(value);
}

function haveOneType(from: Extent, to: Extent): boolean {
  return from.size === to.size && (from.scalar?.kind === to.scalar?.kind || from.isSignless || to.isSignless);
}

/** Each byte goes where the declaration has it. */
function movedStores(file: Analysis, stores: Access[], from: Extent, to: Extent): Rewrite | undefined {
  const [first] = stores;
  if (!first || stores.length !== from.size || !haveOneType(from, to)) return undefined;
  const distances = stores.map((store) => bytesAfter(store, first)).filter(isDefined);
  const isReversed = to.order !== undefined && from.order !== to.order;
  const edits = stores.map(({ offset }, index) => {
    const rank = (distances[index] ?? 0) - Math.min(...distances);
    const by = to.offset - from.offset + (isReversed ? from.size - 1 - 2 * rank : 0);
    return offset && isPure(offset) ? replace(offset, shifted(file, offset, by)) : undefined;
  });
  return distances.length === stores.length && edits.every(isDefined) ? () => edits : undefined;
}

/** A helper keeps its type, so only its offset can change. */
function movedHelper(file: Analysis, node: Node, from: Extent, to: Extent): Rewrite | undefined {
  const call = valueOf(file, node);
  const offset = call.kind === "call" ? accessAt(call)?.offset : undefined;
  const isOnlyMoved = haveOneType(from, to) && from.order === (to.order ?? from.order);
  return offset && isOnlyMoved ? () => [replace(offset, shifted(file, offset, to.offset - from.offset))] : undefined;
}

/** Gives a call of a DataView, a Buffer or the runtime another method, offset and flag. */
function recalled(file: Analysis, access: ScalarAccess, from: Extent, to: Extent): Rewrite | undefined {
  const { call, api, offset, flag, value, direction } = access;
  const callee = unwrap(call.callee);
  const name = callee.type === "MemberExpression" && !callee.computed ? callee.property : callee;
  const order = to.size === 1 ? undefined : (to.order ?? access.order);
  const keepsOwnPosition = offset === call;
  const isAsCalled = access.size === from.size && (from.size === 1 || access.order === from.order);
  if (name.type !== "Identifier" || !to.scalar || !isAsCalled || (keepsOwnPosition && to.offset !== from.offset))
    return undefined;
  // Where the code sets the sign itself, or either will do, the call keeps its own.
  const kind =
    haveOneType(from, to) && from.scalar?.kind !== "float" && to.scalar.kind !== "float"
      ? access.scalar.kind
      : to.scalar.kind;
  const isBigInt = kind !== "float" && to.size === 8;
  const takesLength = /Int[LB]E$/.test(name.name);
  const method = methodFor(access, name.name, scalar(kind, to.size, isBigInt).name, order, takesLength);
  const fitsMethod = takesLength ? to.size <= 6 && kind !== "float" : [1, 2, 4, 8].includes(to.size);
  if (!fitsMethod || (to.size > 1 && !order) || (flag && !isPure(flag))) return undefined;

  const edits: Edit[] = [];
  const added: string[] = [];
  const by = to.offset - from.offset;
  const needsFlag = api === "DataView" && order !== undefined && !flag && (order === "LE" || access.size === 1);
  if (offset && by !== 0) edits.push(replace(offset, shifted(file, offset, by)));
  if (!offset && (by !== 0 || needsFlag)) added.push(String(by));
  if (needsFlag) added.push(String(order === "LE"));
  if (flag && order && order !== access.order) edits.push(replace(flag, String(order === "LE")));
  const last = call.arguments.at(-1);
  if (flag && !order)
    edits.push(
      replace({ range: [file.sourceCode.getTokenBefore(flag)?.range[0] ?? flag.range[0], flag.range[1]] }, ""),
    );
  if (takesLength && last) edits.push(replace(last, String(to.size)));
  if (isBigInt !== access.scalar.isBigInt) {
    const converter = isBigInt === (direction === "read") ? "Number" : "BigInt";
    edits.push(...surround(value ?? call, `${converter}(`, ")"));
  }
  if (added.length > 0) edits.push(insertAt(endOfArguments(file, call), `${last ? ", " : ""}${added.join(", ")}`));
  return (helper) => [...edits, replace(name, name === callee ? helper(method) : method)];
}

/** `type` is as in DataView's names: "Uint16", "Float32", "BigInt64". */
function methodFor(
  { api, direction }: ScalarAccess,
  current: string,
  type: string,
  order: string | undefined,
  takesLength: boolean,
): string {
  const verb = /^_*([a-z]+)/.exec(current)?.[1] ?? direction;
  if (api === "DataView") return verb + type;
  if (api === "runtime") return verb + type + (order ?? "");
  const own = type
    .replace("Float32", "Float")
    .replace("Float64", "Double")
    .replace("Uint", current.includes("Uint") ? "Uint" : "UInt");
  return takesLength ? verb + own.replace(/\d+$/, "") + (order ?? current.slice(-2)) : verb + own + (order ?? "");
}

function isArithmetic({ type }: Node): boolean {
  return type === "BinaryExpression" || type === "UnaryExpression" || type === "MemberExpression";
}

/** Replaces an expression by one that may bind more loosely. */
function replaced(file: Analysis, node: Node, text: string, isPrimary: boolean): Rewrite {
  const needsBrackets = !isPrimary && isArithmetic(consumerOf(node)) && !isParenthesized(file, node);
  return () => [replace(node, needsBrackets ? `(${text})` : text)];
}

/** `word`, with no operator that binds more loosely than a shift, cut to some bits. */
function bitsText(word: string, from: number, { bits, scalar: type }: Extent, staysInPlace: boolean): string {
  const width = bits?.width ?? 8;
  const hex = (mask: number) => `0x${mask.toString(16)}`;
  if (type?.kind === "int") return `(${word} << ${32 - from - width}) >> ${32 - width}`;
  if (staysInPlace) return `${word} & ${hex((2 ** width - 1) * 2 ** from)}`;
  return `${from === 0 ? word : `(${word} >> ${from})`} & ${hex(2 ** width - 1)}`;
}

/** `(word >> 3) & 7`, or a whole read, where the declared bits are in the same bytes. */
function remasked(file: Analysis, node: Node, from: Extent, to: Extent): Rewrite | undefined {
  const within = lowBitWithin(from, to);
  if (!to.bits || within === undefined) return undefined;
  let [word, shift, isShifted] = [unwrap(node), 0, false];
  while (
    from.bits &&
    word.type === "BinaryExpression" &&
    word.right.type === "Literal" &&
    /^(?:&|>>>?|<<)$/.test(word.operator)
  ) {
    isShifted ||= word.operator !== "&";
    word = unwrap(word.left);
  }
  if (from.bits) {
    // The word may be wider than the bytes that hold the bits.
    const [taken] = packingOf(valueOf(file, node)).lanes;
    const lane = packingOf(valueOf(file, word)).lanes.find(({ source }) => source.key === taken?.source.key);
    if (word === unwrap(node) || !lane || !taken) return undefined;
    shift = lane.to + taken.from - lane.from - from.bits.from;
  }
  const low = shift + within;
  if (low < 0 || low + to.bits.width > 31) return undefined;
  const staysInPlace = !isShifted && (from.bits?.from ?? 0) > 0 && to.bits.width === 1;
  return replaced(file, node, bitsText(textOf(file, word, precedenceOf("*")), low, to, staysInPlace), false);
}

/** Moves a value that is packed with others, where its declared bits are in the same bytes. */
function reshifted(leaf: Node, from: Extent, to: Extent): Rewrite | undefined {
  const shift = [leaf, consumerOf(leaf)].find((node) => node.type === "BinaryExpression" && node.operator === "<<");
  const count = shift?.type === "BinaryExpression" ? shift.right : undefined;
  const isInPlace = count?.type === "Literal" && count.value === from.bits?.from;
  const low = lowBitWithin(from, to);
  const holdsAll = (from.bits?.width ?? 0) >= (to.bits?.width ?? Infinity);
  return isInPlace && holdsAll && low !== undefined ? () => [replace(count, String(low))] : undefined;
}

/** The bit of one extent's number at which the bits of another start. Undefined unless it has them all, in its order. */
function lowBitWithin(from: Extent, to: Extent): number | undefined {
  const isWithin = to.offset >= from.offset && to.offset + to.size <= from.offset + from.size;
  if (!to.bits || !isWithin || from.size > 4 || (to.size > 1 && from.order !== to.order)) return undefined;
  const bytesBelow = from.order === "BE" ? from.offset + from.size - to.offset - to.size : to.offset - from.offset;
  return 8 * bytesBelow + to.bits.from;
}

/** Its elements may be wider than the byte that is assumed of an unknown array. */
function isOnHeap({ target }: Access): boolean {
  return saysEmscriptenHeap(nameOf(target)) && nameOf(target) !== "HEAPU8";
}

/** Writes anew an expression that is made of nothing but constants and the bytes of one array. */
function rejoined(file: Analysis, node: Node, from: Extent, to: Extent): Rewrite | undefined {
  const elements = elementsIn(file, [node]).sort((a, b) => bytesAfter(a, b) ?? 0);
  const [first] = elements;
  const isForeign = (part: Node) =>
    part.type !== "BinaryExpression" &&
    part.type !== "Literal" &&
    !elements.some((element) => contains(element.node, part));
  const kind = to.isSignless ? from.scalar?.kind : to.scalar?.kind;
  const order = to.order ?? from.order;
  if (!first?.offset || first.size > 1 || isOnHeap(first) || kind === "float" || to.size > 4 || (to.size > 1 && !order))
    return undefined;
  if (
    new Set(elements.map((each) => bytesAfter(each, first))).size !== from.size ||
    !isPure(node) ||
    someNode(file, node, isForeign)
  )
    return undefined;

  const [array, offset] = [textOf(file, first.target, PRIMARY), first.offset];
  const { lanes, wrapsAt } = packingOf(valueOf(file, node));
  // Where later code sets the sign, it goes on doing so.
  const isSetLater = from.scalar?.kind === "int" && lanes.at(-1)?.signTo !== Infinity && !wrapsAt;
  if (isSetLater && (kind !== "int" || from.size !== to.size)) return undefined;
  const isSigned = kind === "int" && !isSetLater;
  const parts = Array.from({ length: to.size }, (_, index) => {
    const byte = `${array}[${shifted(file, offset, to.offset - from.offset + index)}]`;
    const shift = 8 * (order === "BE" ? to.size - 1 - index : index);
    if (isSigned && !to.bits && shift === 8 * (to.size - 1) && to.size < 4) return `((${byte} << 24) >> ${24 - shift})`;
    return shift === 0 ? byte : `(${byte} << ${shift})`;
  });
  const whole = parts.length > 1 ? `(${parts.join(" | ")})` : parts.join("");
  if (to.bits) return replaced(file, node, bitsText(whole, to.bits.from, to, false), false);
  if (to.size === 4 && !isSigned) return replaced(file, node, `${whole} >>> 0`, false);
  return replaced(
    file,
    node,
    whole.startsWith("(") && (parts.length > 1 || isSigned) ? whole.slice(1, -1) : whole,
    parts.length === 1 && !isSigned,
  );
}
