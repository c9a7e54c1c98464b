import { isDefined } from "../../collections";
import type { Analysis } from "../../file";
import { gcd, modulo } from "../../integers/integer";
import { slotHolding } from "../../program/callers";
import { consumerOf, isElement, type Node } from "../../syntax/ast";
import { storageOf } from "../../values/kinds/storage";
import { anyViewCallOf, type ViewCall } from "../../values/memory/views";
import { numberOf } from "../../values/numbers/constants";
import { linearOf } from "../../values/numbers/linear";
import { viewUseOf } from "./view-use";

/** The bytes of each record that one access takes. */
interface Column {
  stride: number;
  start: number;
  size: number;
}

/**
 * Whether two views of new memory each keep to their own fields of its records, as `floats[i * 4]` and `bytes[i * 16 + 12]`
 * do. Then no byte is seen at two widths, as long as nobody else gets to see the bytes.
 */
export function areInterleaved(file: Analysis, a: ViewCall, b: ViewCall): boolean {
  const [first, second] = [columnsOf(file, a), columnsOf(file, b)];
  const { allocation } = storageOf(file, a.source);
  if (!first || !second || !allocation || !isOnlyViewed(file, allocation)) return false;
  return first.every((own) => second.every((other) => areApart(own, other)));
}

function isOnlyViewed(file: Analysis, buffer: Node): boolean {
  const slot = slotHolding(file, buffer);
  const { touches, isPartial } = viewUseOf(file, buffer);
  const isView = (node: Node): boolean => anyViewCallOf(file, node) !== undefined;
  return (
    slot?.reads.every((read) => isView(consumerOf(read))) === true &&
    !isPartial &&
    touches.every(({ node }) => isView(node))
  );
}

/** Undefined unless the view is used through its elements alone, each at a fixed place in a record. */
function columnsOf(file: Analysis, { call, offset, element: { size } }: ViewCall): Column[] | undefined {
  const { touches, isPartial } = viewUseOf(file, call);
  const base = offset ? numberOf(file, offset) : 0;
  if (isPartial || base === undefined) return undefined;
  const columns = touches
    .filter(({ kind }) => kind !== "measure")
    .map(({ node }) => {
      if (!isElement(node)) return undefined;
      const { constant, unknowns } = linearOf(file, node.property);
      const stride = size * unknowns.reduce((divisor, { factor }) => gcd(divisor, factor), 0);
      return stride > 0 ? { stride, start: base + constant * size, size } : undefined;
    });
  return columns.length > 0 && columns.every(isDefined) ? columns : undefined;
}

function areApart(a: Column, b: Column): boolean {
  const stride = gcd(a.stride, b.stride);
  const gap = modulo(b.start - a.start, stride);
  return gap >= a.size && stride - gap >= b.size;
}
