import { only } from "../../collections";
import type { Analysis } from "../../file";
import { ALL_ONES, saysChannels, saysFixedPoint } from "../../knowledge/hints/placement";
import { slotHolding } from "../../program/functions";
import { methodOf, nameOf, type Node } from "../../syntax/ast";
import { functionNameAround } from "../../syntax/names";
import { operationOn } from "../../syntax/operations";
import { quoted } from "../../syntax/quoted";
import { spellingOf } from "../../syntax/text";
import { isData, type Lane } from "../../values/bits/lanes";
import { fieldReadBy, type Packing, packingOf } from "../../values/bits/packing";
import { bytesAfter, type Place } from "../../values/memory/places";
import { exponentOf } from "../../values/numbers/constants";
import { valueGiven } from "../../values/numbers/examples";
import type { MisplacedByte } from "./misplaced-byte";
import { ownConstantOf } from "./own-constant";

/** With fewer bits, every small divisor is close to the right one. */
const MIN_FRACTION = 4;

/** The fraction of a fixed-point number, divided by something other than its number of values. */
export function wrongScale(file: Analysis, node: Node): MisplacedByte | undefined {
  if (node.type !== "BinaryExpression") return undefined;
  if (node.operator === "*" && (node.right.type === "Literal" || node.right.type === "Identifier")) return undefined;
  const sum = operationOn(node) ?? operationOnName(file, node);
  const isAdded = sum?.operator === "+";
  if (!isAdded && (node.operator !== "/" || node.right.type !== "Literal")) return undefined;
  const constant = ownConstantOf(file, node.right) ?? 0;
  const scale = node.operator === "/" ? constant : 1 / constant;
  if (!Number.isInteger(scale) || scale < 2 || (!isAdded && !ALL_ONES.has(scale))) return undefined;

  const packing = packingOf(file, node.left);
  const bits = isAdded ? fractionBits(file, packing, sum.other, scale) : namedFractionBits(node, packing, scale);
  if (!bits) return undefined;
  const half = 2 ** (bits - 1);
  const actual = valueGiven(file, node, new Map([[node.left, half]]));
  if (actual === undefined) return undefined;
  const meant = 2 ** bits;
  return {
    kind: "scale",
    node: node.right,
    basis: "hint",
    label: "wrong scale",
    witness: `the fraction ${half} gives ${actual}, not 0.5`,
    data: { bits, meant, actual: scale, operand: quoted(file, node.left) },
    correction: { change: "useConstant", nodes: [node.right], value: node.operator === "/" ? meant : 1 / meant },
  };
}

/** What is done with a value by way of a variable that is read once. */
function operationOnName(file: Analysis, value: Node): ReturnType<typeof operationOn> {
  const read = value.parent?.type === "VariableDeclarator" ? only(slotHolding(file, value)?.reads) : undefined;
  return read && operationOn(read);
}

/** The width of a fraction that is added to the whole part beside it, where the scale is a slip for that width. */
function fractionBits(file: Analysis, fraction: Packing, whole: Node, scale: number): number | undefined {
  const [lowest] = fraction.lanes;
  if (!lowest || fraction.constant !== 0n || lowest.to !== 0 || fraction.lanes.some(({ signTo }) => signTo > 0))
    return undefined;
  const isUntyped = fraction.width === Infinity && fraction.lanes.length === 1;
  if (isUntyped ? scale !== 0xff : !fraction.isTiled) return undefined;
  const bits = isUntyped ? 8 : fraction.width;
  if (!isSlipFor(scale, bits) || saysChannels(nameOf(lowest.source.place?.target ?? whole))) return undefined;
  return areOneNumber(file, packingOf(file, whole), fraction, bits) ? bits : undefined;
}

/** Off by one, by one bit or by whole bytes, or the count of bits itself, or `2 ^ 16`, which is no power. */
function isSlipFor(scale: number, bits: number): boolean {
  const exponent = exponentOf(scale);
  if (bits < MIN_FRACTION || exponent === bits) return false;
  if (exponent === undefined) return Math.abs(scale - 2 ** bits) === 1 || (bits >= 16 && scale === (2 ^ bits));
  return scale === bits || Math.abs(exponent - bits) === 1 || exponent % 8 === 0;
}

function placeOf(packing: Packing): Place | undefined {
  return packing.lanes.length === 1 ? packing.lanes[0]?.source.place : fieldReadBy(packing)?.place;
}

function areOneNumber(file: Analysis, whole: Packing, fraction: Packing, bits: number): boolean {
  const [high, low] = [whole.lanes[0], fraction.lanes[0]];
  if (!high || !low || high.to !== 0) return false;
  if (high.source.key === low.source.key) return high.from === low.from + bits;
  const [first, second] = [placeOf(whole), placeOf(fraction)];
  const gap = first && second && bytesAfter(second, first);
  return gap === undefined ? areReadInTurn(file, high, low) : gap === first?.size || gap === -(second?.size ?? 0);
}

/** Two calls on one reader that keeps its own position. */
function areReadInTurn(file: Analysis, ...lanes: [Lane, Lane]): boolean {
  const [first, second] = lanes.map(({ source }) => methodOf(source.node));
  if (!first || !second || first.args.length + second.args.length > 0 || !lanes.every(isData)) return false;
  return spellingOf(file, first.object) === spellingOf(file, second.object);
}

/** `word / 65535` in a function that is named for fixed point. A value no wider than the scale is being normalised. */
function namedFractionBits(node: Node, { width, lanes }: Packing, scale: number): number | undefined {
  const bits = ALL_ONES.get(scale) ?? Infinity;
  return width > bits && width < Infinity && lanes.every(isData) && saysFixedPoint(functionNameAround(node))
    ? bits
    : undefined;
}
