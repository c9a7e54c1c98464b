import {
  type Analysis,
  bufferEvidence,
  type BulkAccess,
  bulkAccessOf,
  hexByte,
  hexBytes,
  isCall,
  linearOf,
  type Node,
  type Order,
  ORDER_NAMES,
  type Scalar,
  storageOf,
  typeName,
  type ViewCall,
  viewCallOf,
} from "./analysis";
import { code, type HoverContent, type Inline } from "./content";
import { exampleOf, inMemory, valueText } from "./examples";
import { type Mark, marksIn, sentencesOf } from "./marks";
import { table } from "./table";
import { capitalised } from "./text";
import { placeWords, sourceText } from "./wording";

const HOSTS: Order[] = ["LE", "BE"];

/** For a view that is laid over a buffer, a copy that was meant as one, or one of the runtime's array helpers. */
export function typedArrayHover(file: Analysis, node: Node, marks: readonly Mark[]): HoverContent | undefined {
  if (!isCall(node)) return undefined;
  const bulk = bulkAccessOf(file, node);
  if (bulk) return bulkHover(file, bulk);
  const view = viewCallOf(file, node);
  if (!view) return undefined;
  const warnings = sentencesOf(marksIn(marks, [node]));
  if (bufferEvidence(file, view)) return { ...viewContent(file, view), warnings };
  return warnings.length > 0 ? { ...copyContent(file, view), warnings } : undefined;
}

function whereWords(file: Analysis, source: Node, offset: Node | undefined): Inline[] {
  return offset ? placeWords(file, linearOf(file, offset), source) : [" over ", code(sourceText(file, source))];
}

function viewContent(file: Analysis, { name, element, source, offset, length }: ViewCall): HoverContent {
  const heading = { title: name, subtitle: whereWords(file, source, offset) };
  if (element.size > 1) {
    const stored = inMemory(exampleOf(element).bytes, "LE");
    const readings = HOSTS.map((host) => [
      `${ORDER_NAMES[host]} host reads`,
      valueText(element, inMemory(stored, host)),
    ]);
    const alignment = `The offset${length ? "" : " and the number of bytes after it"} must be a multiple of ${element.size}.`;
    return { ...heading, diagram: table([["bytes in memory", hexBytes(stored)], ...readings]), notes: [[alignment]] };
  }
  const held = storageOf(file, source).element;
  if (!held || held.size === 1 || name === "DataView") {
    return {
      ...heading,
      diagram: [],
      notes: [["It reads the same on little-endian and big-endian hosts, and needs no alignment."]],
    };
  }
  const { text, bytes } = exampleOf(held);
  const readings = HOSTS.map((host) => [`${ORDER_NAMES[host]} host reads`, hexBytes(inMemory(bytes, host))]);
  return {
    ...heading,
    diagram: table([[`${typeName(held)} in memory`, text], ...readings]),
    notes: [["Bytes need no alignment."]],
  };
}

function copyContent(file: Analysis, view: ViewCall): HoverContent {
  const from = storageOf(file, view.source).element;
  const isNarrowed = from && from.size > 1 && view.element.size === 1;
  const isWidened = from?.size === 1 && view.element.size > 1;
  const rows = isNarrowed ? narrowing(from) : isWidened ? widening(view.element) : [];
  return { title: view.name, subtitle: [" copied from ", code(sourceText(file, view.source))], diagram: table(rows) };
}

function narrowing(from: Scalar): string[][] {
  const { text, bytes } = exampleOf(from);
  const kept = from.kind === "float" ? Math.trunc(Number(text)) : (bytes.at(-1) ?? 0);
  return [
    ["one element", text],
    ["the copy holds", hexByte(kept)],
    ["a view would hold", `${hexBytes(inMemory(bytes, "LE"))} (little-endian)`],
  ];
}

function widening(to: Scalar): string[][] {
  const { text, bytes } = exampleOf(to);
  const stored = inMemory(bytes, "LE");
  return [
    ["bytes", hexBytes(stored)],
    ["the copy holds", stored.join(", ")],
    ["a view would hold", `${text} (little-endian)`],
  ];
}

function bulkHover(file: Analysis, { direction, element, order, target, offset }: BulkAccess): HoverContent {
  const { text, bytes } = exampleOf(element);
  return {
    title: capitalised(`${ORDER_NAMES[order]} ${typeName(element)} array`),
    subtitle: whereWords(file, target, offset),
    diagram: table([
      ["bytes in memory", hexBytes(inMemory(bytes, order))],
      [direction === "read" ? "every host reads" : "every host writes them for", text],
    ]),
    notes: [["Any alignment works."]],
  };
}
