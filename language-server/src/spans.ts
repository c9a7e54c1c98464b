import type { Range } from "vscode-languageserver";
import type { TextDocument } from "vscode-languageserver-textdocument";

/** UTF-16 offsets into a document's text, counting its byte-order mark if it has one. */
export interface Span {
  start: number;
  end: number;
}

export interface Replacement extends Span {
  text: string;
}

export function rangeIn(document: TextDocument, { start, end }: Span): Range {
  return { start: document.positionAt(start), end: document.positionAt(end) };
}

/** ESLint counts its offsets from after the byte-order mark. */
export function bomLength(text: string): number {
  return text.startsWith("\uFEFF") ? 1 : 0;
}
