import { MarkupKind, type Position } from "vscode-languageserver";
import type { Session } from "../session";
import { rangeIn } from "../spans";
import { toMarkdown, toPlainText } from "./markup";

export function provideHovers({ connection, client, inspections }: Session): void {
  connection.onHover(async ({ textDocument: { uri }, position }, token) => {
    const inspection = token.isCancellationRequested ? undefined : await inspections.asLastSeen(uri);
    const offset = inspection?.drift.toParsed(inspection.document.offsetAt(position));
    if (!inspection || offset === undefined) return null;

    const hover = await inspection.ask("hover", { offset });
    const span = hover && inspection.drift.toCurrent(hover);
    if (!hover || !span) return null;

    const { content } = hover;
    const link =
      content.hasLayout && client.layoutCommand ? layoutLink(client.layoutCommand, uri, position) : undefined;
    return {
      range: rangeIn(inspection.document, span),
      contents: client.rendersMarkdown
        ? { kind: MarkupKind.Markdown, value: toMarkdown(content, { link }) }
        : { kind: MarkupKind.PlainText, value: toPlainText(content) },
    };
  });
}

/** VS Code decodes a command's arguments twice, and a bracket in a file's name would end the link. */
function layoutLink(command: string, uri: string, position: Position): string {
  const json = JSON.stringify([{ uri, position }]).replace(/[%()]/g, (character) => {
    return `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
  });
  return `[Show layout](command:${command}?${encodeURIComponent(json)} "Open the whole record, and apply it to a file")`;
}
