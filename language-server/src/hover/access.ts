import {
  type Analysis,
  constantIn,
  fieldOfCursorCall,
  type FieldOrder,
  fixedOrderOf,
  hexByte,
  type Linear,
  type Node,
  numericOf,
  type Order,
  ORDER_NAMES,
  orderOfAccess,
  placeOfAccess,
  type Scalar,
  scalarAccessOf,
  typeName,
} from "./analysis";
import { code, type HoverContent, type Inline } from "./content";
import { exampleOf, inMemory, rangeSentence } from "./examples";
import { type Mark, marksAround, sentencesOf } from "./marks";
import { table } from "./table";
import { capitalised } from "./text";
import { bitRange, linearText, placeWords, sourceText } from "./wording";

const MAX_DRAWN_BYTES = 8;

interface Access {
  direction: "read" | "write";
  scalar: Scalar;
  order: FieldOrder | undefined;
  offset?: Linear;
  place: Inline[];
  value?: Node;
  flag?: Node;
}

/** For a DataView, Buffer or runtime call that reads or writes one number. */
export function accessHover(file: Analysis, call: Node, marks: readonly Mark[]): HoverContent | undefined {
  const access = accessAt(file, call);
  if (!access) return undefined;
  const { direction, scalar } = access;
  const order = scalar.size === 1 ? undefined : fixedOrderOf(access);
  return {
    title: capitalised(order ? `${ORDER_NAMES[order]} ${typeName(scalar)}` : typeName(scalar)),
    subtitle: [
      access.order === "default" ? " (by default)" : "",
      direction === "read" ? " read" : " written",
      ...access.place,
    ],
    diagram: scalar.size > MAX_DRAWN_BYTES ? [] : diagramOf(file, access, order),
    warnings: sentencesOf(marksAround(marks, [call])),
    notes: [orderSentence(file, access, order), [rangeSentence(scalar)]],
  };
}

function accessAt(file: Analysis, call: Node): Access | undefined {
  const field = fieldOfCursorCall(file, call);
  if (field?.scalar) {
    const text = linearText(file, field.offset);
    const place = [" at offset ", constantIn(field.offset) === undefined ? code(text) : text];
    return { ...field, scalar: field.scalar, order: field.order, place };
  }
  const access = scalarAccessOf(file, call);
  if (!access) return undefined;
  const offset = access.offset === call ? undefined : placeOfAccess(file, access).offset;
  return {
    ...access,
    order: orderOfAccess(access),
    offset,
    place: offset ? placeWords(file, offset, access.target) : [],
  };
}

function diagramOf(file: Analysis, { scalar, offset, value }: Access, order: Order | undefined): string[] {
  const start = constantIn(offset);
  const example = exampleOf(scalar, numericOf(file, value));
  const bits = example.bytes.map((_, index) => bitRange((scalar.size - index - 1) * 8, (scalar.size - index) * 8));
  const offsets = example.bytes.map((_, index) => (start === undefined ? `+${index}` : String(start + index)));
  const orders: Order[] = order ? [order] : scalar.size === 1 ? ["BE"] : ["LE", "BE"];
  const rows = orders.flatMap((each) => [
    [orders.length > 1 ? `${ORDER_NAMES[each]} bits` : "bits", ...inMemory(bits, each)],
    [example.text, ...inMemory(example.bytes, each).map(hexByte)],
  ]);
  return table([["offset", ...offsets], ...rows]);
}

function orderSentence(file: Analysis, { scalar, order: stated, flag }: Access, order: Order | undefined): Inline[] {
  if (scalar.size === 1) return ["One byte has no order."];
  if (!order)
    return flag
      ? ["Little-endian when ", code(sourceText(file, flag)), " is true, and big-endian otherwise."]
      : ["The order is set at run time."];
  const significance = `The ${order === "LE" ? "least" : "most"} significant byte comes first`;
  return stated === "default"
    ? [`${significance}, because `, code("littleEndian"), " is left out."]
    : [`${significance}.`];
}
