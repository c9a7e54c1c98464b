import {
  type ArrayTopic,
  hexByte,
  hexBytes,
  type Order,
  ORDER_NAMES,
  type Scalar,
  typeName,
  type ViewTopic,
} from "./analysis";
import { code, type HoverContent } from "./content";
import { exampleOf, inMemory, valueText } from "./examples";
import { type Mark, marksIn, sentencesOf } from "./marks";
import { table } from "./table";
import { capitalised } from "./text";
import { placeWords } from "./wording";

const HOSTS: Order[] = ["LE", "BE"];

/** A copy is shown only where a rule reports it, and a name only where there is something to draw. */
export function viewHover(view: ViewTopic, marks: readonly Mark[]): HoverContent | undefined {
  const warnings = sentencesOf(marksIn(marks, [view.madeAt ?? view]));
  const content = view.kind === "view" ? viewContent(view) : copyContent(view);
  const isWorthShowing = view.kind === "view" && (!view.madeAt || content.diagram.length > 0);
  return isWorthShowing || warnings.length > 0 ? { ...content, warnings } : undefined;
}

function viewContent(view: ViewTopic): HoverContent {
  const { name, element, hasLength, held } = view;
  const heading = { title: name, subtitle: placeWords(view) };
  if (element.size > 1) {
    const stored = inMemory(exampleOf(element).bytes, "LE");
    const readings = HOSTS.map((host) => [
      `${ORDER_NAMES[host]} host reads`,
      valueText(element, inMemory(stored, host)),
    ]);
    const alignment = `The offset${hasLength ? "" : " and the number of bytes after it"} must be a multiple of ${element.size}.`;
    return { ...heading, diagram: table([["bytes in memory", hexBytes(stored)], ...readings]), notes: [[alignment]] };
  }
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

function copyContent({ name, element, held, target = "" }: ViewTopic): HoverContent {
  const isNarrowed = held && held.size > 1 && element.size === 1;
  const isWidened = held?.size === 1 && element.size > 1;
  const rows = isNarrowed ? narrowing(held) : isWidened ? widening(element) : [];
  return { title: name, subtitle: [" copied from ", code(target)], diagram: table(rows) };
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

export function arrayHover(array: ArrayTopic): HoverContent {
  const { direction, element, order } = array;
  const { text, bytes } = exampleOf(element);
  return {
    title: capitalised(`${ORDER_NAMES[order]} ${typeName(element)} array`),
    subtitle: placeWords(array),
    diagram: table([
      ["bytes in memory", hexBytes(inMemory(bytes, order))],
      [direction === "read" ? "every host reads" : "every host writes them for", text],
    ]),
    notes: [["Any alignment works."]],
  };
}
