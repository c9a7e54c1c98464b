import type { Analysis } from "../file";
import type { Node } from "./ast";

const MAX_QUOTED = 40;

/** A piece of the user's code, on one line and short enough for a message. */
export function quoted(file: Analysis, node: Node): string {
  const text = file.sourceCode.getText(node).replace(/\s+/g, " ");
  return text.length > MAX_QUOTED ? `${text.slice(0, MAX_QUOTED - 1).toWellFormed()}…` : text;
}
