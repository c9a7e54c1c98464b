import { wordSet } from "../../collections";
import type { Analysis } from "../../file";
import { BINARY_ENCODINGS, BYTE_SCALES } from "../../knowledge/hints/memory";
import { FILE_READERS } from "../../knowledge/platform/results";
import { originOf } from "../../program/reaching";
import { consumerOf, isElement, methodOf, nameOf, type Node, unwrap, writerOf } from "../../syntax/ast";
import { operationOf, operationOn } from "../../syntax/operations";
import { storageOf } from "../../values/kinds/storage";
import type { ViewCall } from "../../values/memory/views";
import { constantOf, numberOf } from "../../values/numbers/constants";
import { linearOf, plus, times } from "../../values/numbers/linear";
import { followUses } from "../flow";
import { viewUseOf } from "./view-use";

/** Whether the elements of an array that was made from bytes are taken to be wider than a byte. */
export function isUsedAsWords(file: Analysis, view: ViewCall): boolean {
  const { touches, isWritten } = viewUseOf(file, view.call);
  const uses = touches.map(({ node }) => (isElement(node) && !writerOf(node) ? wordUseOf(file, node) : "other"));
  if (isWritten || uses.includes("byte")) return false;
  if (
    uses.includes("word") ||
    isCutToWords(file, view) ||
    touches.some(({ node }) => isElement(node) && countsWords(file, node.property, view))
  )
    return true;
  // Nobody decodes base64 or reads a file to get one number per byte as a float.
  return view.element.kind === "float" && isLoadedBinary(file, originOf(file, view.source));
}

function isLoadedBinary(file: Analysis, origin: Node): boolean {
  if (origin.type !== "CallExpression" || !storageOf(file, origin).isNodeBuffer) return false;
  const [, encoding] = origin.arguments;
  return (
    FILE_READERS.has(nameOf(origin.callee) ?? "") ||
    BINARY_ENCODINGS.includes(encoding && constantOf(file, encoding)?.value)
  );
}

/** `bytes.subarray(at, at + count * 4)` for elements of four bytes. */
function isCutToWords(file: Analysis, { source, element }: ViewCall): boolean {
  const method = methodOf(originOf(file, source));
  const [start, end] = method?.name === "subarray" || method?.name === "slice" ? method.args : [];
  const sum = end && operationOf(unwrap(end));
  const product = sum && operationOf(unwrap(sum.operator === "+" ? sum.right : sum.node));
  if (!start || !end || product?.operator !== "*") return false;
  const length = plus(linearOf(file, end), times(linearOf(file, start), -1));
  return (
    [product.left, product.right].some((side) => numberOf(file, side) === element.size) &&
    length.constant % element.size === 0
  );
}

/** An index such as `offset / 4` or `offset >> 2`. */
function countsWords(file: Analysis, index: Node, { element }: ViewCall): boolean {
  const operation = operationOf(originOf(file, index));
  const amount = numberOf(file, operation?.right);
  return operation?.operator === "/"
    ? amount === element.size
    : operation?.operator.startsWith(">>") === true && amount === Math.log2(element.size);
}

const TESTS_OF_WORDS = wordSet("& == != === !== > >=");

type WordUse = "other" | "word" | "byte";

/** Whether an element is treated as wider than a byte, or plainly as a byte. */
const wordUseOf: (file: Analysis, node: Node) => WordUse = followUses<WordUse>({
  none: "other",
  unknown: "other",
  merge: (a, b) => (a === "byte" || b === "other" ? a : b),
  stored: () => "other",
  held: (_, __, later) => later,
  consumed(file, node) {
    const user = consumerOf(node);
    if (user.type === "SwitchStatement")
      return user.cases.some(({ test }) => (numberOf(file, test ?? undefined) ?? 0) > 0xff) ? "word" : "other";
    const operation = operationOn(node);
    const amount = Math.abs(numberOf(file, operation?.other) ?? 0);
    if (!operation) return "other";
    if (operation.operator.startsWith(">>")) return operation.isLeft && amount >= 8 ? "word" : "other";
    if (operation.operator === "/") return useOfDivisor(amount);
    if (operation.operator === "<<") return "byte";
    return TESTS_OF_WORDS.has(operation.operator) && amount > 0xff ? "word" : "other";
  },
});

/** Dividing by the top of a range scales a value to 1, and so shows how wide it is taken to be. */
function useOfDivisor(divisor: number): WordUse {
  if (BYTE_SCALES.includes(divisor)) return "byte";
  return divisor >= 32767 && Number.isInteger(Math.log2(divisor + (divisor % 2))) ? "word" : "other";
}
