import { MarkupKind } from "vscode-languageserver";
import type { Session } from "../session";
import { bomLength, rangeIn } from "../spans";
import { hoverAt, prepareHovers } from "./dispatch";
import { toMarkdown, toPlainText } from "./markup";

const IDLE_MS = 500;

export function provideHovers(session: Session): void {
  const { connection, client, inspections } = session;
  const keepPrepared = preparerFor(session);

  connection.onHover(async ({ textDocument, position }, token) => {
    const inspection = token.isCancellationRequested ? undefined : await inspections.of(textDocument.uri);
    const sourceCode = inspection?.sourceCode();
    if (!inspection || !sourceCode) return null;

    const { document } = inspection;
    const origin = bomLength(document.getText());
    const hover = hoverAt(sourceCode, document.offsetAt(position) - origin);
    if (!hover) return null;
    keepPrepared(document.uri);

    const [start, end] = hover.range;
    return {
      range: rangeIn(document, { start: start + origin, end: end + origin }),
      contents: client.rendersMarkdown
        ? { kind: MarkupKind.Markdown, value: toMarkdown(hover.content) }
        : { kind: MarkupKind.PlainText, value: toPlainText(hover.content) },
    };
  });
}

/**
 * A project's own copy of the rules shares no analysis with the hovers, so the first hover after an edit would pay for
 * it. Once a document has had a hover, that is done when its edits stop.
 */
function preparerFor({ connection, documents, inspections }: Session): (uri: string) => void {
  const timers = new Map<string, NodeJS.Timeout | undefined>();

  async function prepare(uri: string) {
    const sourceCode = (await inspections.of(uri))?.sourceCode();
    if (sourceCode) prepareHovers(sourceCode);
  }
  function logFailure(error: unknown) {
    connection.console.error(String(error));
  }

  documents.onDidChangeContent(({ document: { uri } }) => {
    if (!timers.has(uri)) return;
    clearTimeout(timers.get(uri));
    timers.set(
      uri,
      setTimeout(() => void prepare(uri).catch(logFailure), IDLE_MS),
    );
  });
  documents.onDidClose(({ document: { uri } }) => {
    clearTimeout(timers.get(uri));
    timers.delete(uri);
  });
  return (uri) => timers.set(uri, timers.get(uri));
}
