import { type HoverContent, type Inline, WARNING_MARK } from "./content";
import { printable } from "./text";

/** `link` is ready-made Markdown. It ends the first line, where it takes no row of its own. */
export function toMarkdown(content: HoverContent, { link }: { link?: string } = {}): string {
  const { title, subtitle = [], diagram, warnings = [], notes = [] } = content;
  const inline = (parts: Inline[]) =>
    parts.map((part) => (typeof part === "string" ? escaped(part) : codeSpan(printable(part.code)))).join("");
  return paragraphs([
    `**${escaped(title)}**${inline(subtitle)}${link === undefined ? "" : ` · ${link}`}`,
    diagram.length > 0 ? codeBlock(diagram.join("\n")) : "",
    ...warnings.map((warning) => `**${WARNING_MARK}** ${inline(warning)}`),
    ...notes.map(inline),
  ]);
}

export function toPlainText({ title, subtitle = [], diagram, warnings = [], notes = [] }: HoverContent): string {
  const inline = (parts: Inline[]) =>
    parts.map((part) => (typeof part === "string" ? part : printable(part.code))).join("");
  return paragraphs([
    title + inline(subtitle),
    diagram.join("\n"),
    ...warnings.map((warning) => `${WARNING_MARK} ${inline(warning)}`),
    ...notes.map(inline),
  ]);
}

function paragraphs(texts: string[]): string {
  return texts.filter((text) => text !== "").join("\n\n");
}

// Only what could start markup, since editors that show Markdown unrendered show the backslashes too.
function escaped(text: string): string {
  return text.replace(/[\\`*_[\]<~&]/g, "\\$&");
}

export function codeSpan(text: string): string {
  const delimiter = backticksLongerThanAnyIn(text, 1);
  const padding = text.includes("`") || text === "" ? " " : "";
  return delimiter + padding + text + padding + delimiter;
}

// With no language named, VS Code would colour the diagram as JavaScript.
function codeBlock(text: string): string {
  const fence = backticksLongerThanAnyIn(text, 3);
  return `${fence}text\n${text}\n${fence}`;
}

function backticksLongerThanAnyIn(text: string, atLeast: number): string {
  const runs = text.match(/`+/g) ?? [];
  return "`".repeat(runs.reduce((longest, run) => Math.max(longest, run.length + 1), atLeast));
}
