import { type AccessTopic, hexByte, type Order, ORDER_NAMES, typeName } from "./analysis";
import { code, type HoverContent, type Inline } from "./content";
import { exampleOf, inMemory, rangeSentence } from "./examples";
import { type Mark, marksAround, sentencesOf } from "./marks";
import { table } from "./table";
import { capitalised } from "./text";
import { bitRange, placeWords } from "./wording";

const MAX_DRAWN_BYTES = 8;

export function accessHover(access: AccessTopic, marks: readonly Mark[]): HoverContent {
  const { direction, scalar, isOrderOmitted } = access;
  const order = access.order === "LE" || access.order === "BE" ? access.order : undefined;
  return {
    title: capitalised(order ? `${ORDER_NAMES[order]} ${typeName(scalar)}` : typeName(scalar)),
    subtitle: [
      isOrderOmitted ? " (by default)" : "",
      direction === "read" ? " read" : " written",
      ...placeWords(access),
    ],
    diagram: scalar.size > MAX_DRAWN_BYTES ? [] : diagramOf(access, order),
    warnings: sentencesOf(marksAround(marks, [access])),
    notes: [orderSentence(access, order), [rangeSentence(scalar)]],
  };
}

function diagramOf({ scalar, offset, value }: AccessTopic, order: Order | undefined): string[] {
  const example = exampleOf(scalar, value);
  const bits = example.bytes.map((_, index) =>
    bitRange({ low: (scalar.size - index - 1) * 8, high: (scalar.size - index) * 8 }),
  );
  const offsets = example.bytes.map((_, index) => (typeof offset === "number" ? String(offset + index) : `+${index}`));
  const orders: Order[] = order ? [order] : scalar.size === 1 ? ["BE"] : ["LE", "BE"];
  const rows = orders.flatMap((each) => [
    [orders.length > 1 ? `${ORDER_NAMES[each]} bits` : "bits", ...inMemory(bits, each)],
    [example.text, ...inMemory(example.bytes, each).map(hexByte)],
  ]);
  return table([["offset", ...offsets], ...rows]);
}

function orderSentence({ order: stated, isOrderOmitted, flag }: AccessTopic, order: Order | undefined): Inline[] {
  if (stated === null) return ["One byte has no order."];
  if (stated === "host") return ["The order is the host's."];
  if (!order && flag === undefined) return ["The order is set at run time."];
  if (!order) return ["Little-endian when ", code(flag ?? ""), " is true, and big-endian otherwise."];
  const significance = `The ${order === "LE" ? "least" : "most"} significant byte comes first`;
  return isOrderOmitted ? [`${significance}, because `, code("littleEndian"), " is left out."] : [`${significance}.`];
}
