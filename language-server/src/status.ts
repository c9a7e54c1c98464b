import type { TextDocumentIdentifier } from "vscode-languageserver";
import type { Inspection } from "./inspections";
import { type Setup, STATUS_REQUEST } from "./protocol";
import type { Session } from "./session";

/** Says which config applies to a document: on request, and in the log whenever that changes. */
export function provideStatus({ connection, documents, inspections }: Session): void {
  const logged = new Map<string, string>();
  documents.onDidClose(({ document }) => logged.delete(document.uri));
  inspections.onInspected(({ document: { uri }, linter, failure, skipped }) => {
    const line = [`${uri}:`, linter.setup.reason, skipped, failure && `Could not check it: ${failure}`];
    const text = line.filter(Boolean).join(" ");
    if (logged.get(uri) !== text) connection.console.info(text);
    logged.set(uri, text);
  });

  connection.onRequest(STATUS_REQUEST, async (parameters?: { textDocument?: TextDocumentIdentifier }) => {
    const inspection = await inspections.latest(parameters?.textDocument?.uri ?? "");
    return inspection ? setupOf(inspection) : null;
  });
}

function setupOf({ linter: { setup }, failure, skipped }: Inspection): Setup {
  const trouble = skipped ?? failure?.split("\n", 1)[0];
  return trouble === undefined ? setup : { ...setup, label: "not checked", reason: trouble, isFaulty: true };
}
