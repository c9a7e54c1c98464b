import { recordsOfTagAt, withDeclarations } from "../../../eslint-plugin/src/declarations/index";
import { accessHover } from "./access";
import { type Topic, topicsAt } from "./analysis";
import { assemblyHover, groupingHover } from "./assembly";
import type { HoverContent } from "./content";
import { declaredHover } from "./declared";
import { hexLiteralHover } from "./hex-literal";
import type { Mark } from "./marks";
import { recordHover } from "./record";
import { splitHover } from "./split";
import { structHover } from "./struct";
import { arrayHover, viewHover } from "./typed-array";

interface Hover {
  /** In ESLint's offsets. */
  range: [number, number];
  content: HoverContent;
}

/** `marks` are the hazards that the rules have reported in the file. */
export function hoverAt(sourceCode: object, offset: number, marks: readonly Mark[] = []): Hover | undefined {
  const tag = recordsOfTagAt(sourceCode, offset);
  const ofTag = tag?.records.map(declaredHover).find(Boolean);
  if (tag && ofTag) return { range: tag.range, content: ofTag };
  for (const topic of topicsAt(sourceCode, offset)) {
    const records = topic.kind === "records" ? withDeclarations(sourceCode, topic.records.slice(0, 1)) : [];
    const content = records.map(declaredHover).find(Boolean) ?? contentOf(topic, marks);
    if (content) return { range: topic.range, content };
  }
  return undefined;
}

function contentOf(topic: Topic, marks: readonly Mark[]): HoverContent | undefined {
  switch (topic.kind) {
    case "literal":
      return hexLiteralHover(topic.text);
    case "records":
      return recordHover(topic, marks);
    case "struct":
      return structHover(topic);
    case "access":
      return accessHover(topic, marks);
    case "view":
    case "copy":
      return viewHover(topic, marks);
    case "array":
      return arrayHover(topic);
    case "assembly":
      return assemblyHover(topic, marks);
    case "split":
      return splitHover(topic, marks);
    case "expression":
      return groupingHover(topic, marks);
  }
}
