import type { Analysis } from "../file";
import { type ViewCall, viewCallOf } from "../values/memory/views";
import type { Scalar } from "../knowledge/elements";
import { storageOf } from "../values/kinds/storage";
import { consumerOf, isElement, methodOf, nameOf, type Node, unwrap, writerOf } from "../syntax/ast";
import { functionNameAround, givenName, saysConversion, saysPixels } from "../syntax/names";
import { operationOf, operationOn } from "../syntax/operations";
import { followUses } from "../uses/flow";
import { viewUseOf } from "../uses/memory/view-use";
import { numberOf } from "../values/numbers/constants";
import { isWithin } from "../values/numbers/intervals";
import { linearOf, plus, times } from "../values/numbers/linear";
import { rangeOf } from "../values/numbers/range";
import { originOf } from "../program/reaching";

/** A constructor that converts elements one by one, where the code wants their bytes. */
export interface CopyForView {
  view: ViewCall;
  fault: "narrowed" | "widened" | "ignoredArguments";
  from?: Scalar;
}

export function copyForView(file: Analysis, node: Node): CopyForView | undefined {
  const view = viewCallOf(file, node);
  if (!view || view.isHelper || view.name === "DataView") return undefined;
  const { kind, element: from, isProven } = storageOf(file, view.source);
  if (kind !== "typed") return undefined;
  if (view.offset) {
    const isEncoding = view.name === "Buffer" && storageOf(file, view.offset).kind !== "number";
    return isEncoding || !(isProven || methodOf(originOf(file, view.source))?.name === "subarray")
      ? undefined
      : { view, fault: "ignoredArguments", from };
  }
  const isBytes = from ? from.size === 1 : methodOf(originOf(file, view.source))?.name === "subarray";
  if (from && from.size > 1 && view.element.size === 1)
    return isDeliberate(file, view) || holdsBytes(file, view.source) ? undefined : { view, fault: "narrowed", from };
  return isBytes && view.element.size > 1 && isUsedAsWords(file, view) ? { view, fault: "widened", from } : undefined;
}

function isDeliberate(file: Analysis, { call, name, source }: ViewCall): boolean {
  const names = [givenName(call), nameOf(source), functionNameAround(call), nameOf(originOf(file, source))];
  return name === "Uint8ClampedArray" || names.some((each) => saysPixels(each) || saysConversion(each));
}

/** Whether a wide array was just brought into the range of a byte, or only ever holds such values. */
function holdsBytes(file: Analysis, source: Node): boolean {
  const origin = originOf(file, source);
  const method = methodOf(origin);
  if (method?.name === "map" || (method?.name === "from" && method.args.length > 1)) return true;
  const { allocation } = storageOf(file, source);
  if (!allocation) return false;
  const first = viewCallOf(file, allocation)?.source;
  if (first && storageOf(file, first).element?.size === 1) return true;
  const stored = viewUseOf(file, allocation)
    .touches.filter(({ kind }) => kind === "write")
    .map(({ node }) => writerOf(node));
  const values = [
    ...valuesListedIn(allocation, first),
    ...stored.map((writer) => (writer?.type === "AssignmentExpression" ? writer : undefined)),
  ];
  return (
    values.length > 0 &&
    values.every(
      (value) => value && (isWithin(rangeOf(file, value), { min: -128, max: 255 }) || isScaledToByte(file, value)),
    )
  );
}

/** Only a list that is written in the call counts, as one in a variable may have grown since. */
function valuesListedIn(allocation: Node, source: Node | undefined): (Node | null)[] {
  const method = methodOf(allocation);
  if (method?.name === "of") return method.args;
  return source?.type === "ArrayExpression" ? source.elements : [];
}

function isScaledToByte(file: Analysis, value: Node): boolean {
  return /\* ?(255|0xff)\b|\b(255|0xff) ?\*/i.test(file.sourceCode.getText(value));
}

function isUsedAsWords(file: Analysis, view: ViewCall): boolean {
  const { touches, isWritten } = viewUseOf(file, view.call);
  const uses = touches.map(({ node }) => (isElement(node) && !writerOf(node) ? wordUseOf(file, node) : "other"));
  if (isWritten || uses.includes("byte") || isDeliberate(file, view)) return false;
  if (
    uses.includes("word") ||
    isCutToWords(file, view) ||
    touches.some(({ node }) => isElement(node) && countsWords(file, node.property, view))
  )
    return true;
  // Nobody decodes base64 or reads a file to get one number per byte as a float.
  const origin = originOf(file, view.source);
  return (
    view.element.kind === "float" &&
    storageOf(file, origin).isNodeBuffer === true &&
    origin.type === "CallExpression" &&
    /base64|hex|readFile/.test(file.sourceCode.getText(origin))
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
    return /^(&|[=!]==?|>=?)$/.test(operation.operator) && amount > 0xff ? "word" : "other";
  },
});

/** Dividing by the top of a range scales a value to 1, and so shows how wide it is taken to be. */
function useOfDivisor(divisor: number): WordUse {
  if (divisor === 255 || divisor === 256) return "byte";
  return divisor >= 32767 && Number.isInteger(Math.log2(divisor + (divisor % 2))) ? "word" : "other";
}
