import { MarkupKind } from "vscode-languageserver";
import type { Session } from "../session";
import { bomLength, rangeIn } from "../spans";
import { hoverAt } from "./dispatch";
import { toMarkdown, toPlainText } from "./markup";

export function provideHovers({ connection, client, inspections }: Session): void {
  connection.onHover(async ({ textDocument, position }, token) => {
    const inspection = token.isCancellationRequested ? undefined : await inspections.of(textDocument.uri);
    const sourceCode = inspection?.sourceCode();
    if (!inspection || !sourceCode) return null;

    const { document } = inspection;
    const origin = bomLength(document.getText());
    const hover = hoverAt(sourceCode, document.offsetAt(position) - origin);
    if (!hover) return null;

    const [start, end] = hover.range;
    return {
      range: rangeIn(document, { start: start + origin, end: end + origin }),
      contents: client.rendersMarkdown
        ? { kind: MarkupKind.Markdown, value: toMarkdown(hover.content) }
        : { kind: MarkupKind.PlainText, value: toPlainText(hover.content) },
    };
  });
}
