import type { InlayHint } from "vscode-languageserver";
import type { Session } from "../session";

export function provideInlayHints({ connection, client, inspections }: Session): void {
  if (!client.wantsInlayHints) return;
  inspections.onOutdated(() => {
    if (!client.refreshesInlayHints) return;
    connection.languages.inlayHint.refresh().catch(() => {
      connection.console.info("The editor did not refresh its inlay hints. They change at the next edit.");
    });
  });

  connection.languages.inlayHint.on(async ({ textDocument, range }, token): Promise<InlayHint[]> => {
    const inspection = await inspections.afterPause(textDocument.uri, token);
    if (!inspection) return [];

    const { document, drift } = inspection;
    const [from, to] = [document.offsetAt(range.start), document.offsetAt(range.end)];
    const span = { start: drift.toParsed(from) ?? 0, end: drift.toParsed(to) ?? Number.MAX_SAFE_INTEGER };
    const hints = (await inspection.ask("hints", span)) ?? [];
    return hints.flatMap(({ end, label }) => {
      const offset = drift.toCurrent({ start: end - 1, end })?.end;
      if (offset === undefined || offset < from || offset > to) return [];
      return { position: document.positionAt(offset), label, paddingLeft: true };
    });
  });
}
