import {
  DiagnosticSeverity,
  DocumentDiagnosticReportKind,
  LSPErrorCodes,
  Range,
  ResponseError,
  type Diagnostic,
} from "vscode-languageserver";
import type { TextDocument } from "vscode-languageserver-textdocument";
import type { Inspection } from "./inspections";
import type { Problem } from "./linting/problems";
import type { Session } from "./session";
import { rangeIn } from "./spans";
import { TypingPause } from "./typing-pause";

const SOURCE = "endian";

/** Returns a function that brings the diagnostics of all open documents up to date. */
export function provideDiagnostics(session: Session): () => void {
  const pauses = new WeakMap<TextDocument, TypingPause>();
  session.documents.onDidOpen(({ document }) => pauses.set(document, new TypingPause()));
  session.documents.onDidChangeContent(({ document }) => pauses.get(document)?.edited());

  async function inspectAfterPause(document: TextDocument, isStale: () => boolean) {
    await pauses.get(document)?.wait();
    if (isStale()) return undefined;
    const inspection = await session.inspections.of(document.uri);
    pauses.get(document)?.checked();
    return inspection;
  }

  return (session.client.pullsDiagnostics ? answerPulls : push)(session, inspectAfterPause);
}

type Inspect = (document: TextDocument, isStale: () => boolean) => Promise<Inspection | undefined>;

function answerPulls({ connection, client, documents }: Session, inspect: Inspect): () => void {
  connection.languages.diagnostics.on(async ({ textDocument: { uri } }, token) => {
    for (let document = documents.get(uri); document; document = documents.get(uri)) {
      const inspection = await inspect(document, () => token.isCancellationRequested);
      if (inspection) return { kind: DocumentDiagnosticReportKind.Full, items: diagnosticsOf(inspection) };
      if (token.isCancellationRequested) throw new ResponseError(LSPErrorCodes.RequestCancelled, "Cancelled.");
    }
    return { kind: DocumentDiagnosticReportKind.Full, items: [] };
  });
  return () => {
    if (!client.refreshesDiagnostics) return;
    connection.languages.diagnostics.refresh().catch(() => {
      connection.console.info("The editor did not refresh its diagnostics. They change at the next edit.");
    });
  };
}

function push({ connection, documents }: Session, inspect: Inspect): () => void {
  async function publish(document: TextDocument) {
    const { uri, version } = document;
    const inspection = await inspect(document, () => documents.get(uri) !== document || document.version !== version);
    if (inspection) await connection.sendDiagnostics({ uri, version, diagnostics: diagnosticsOf(inspection) });
  }

  documents.onDidChangeContent(({ document }) => void publish(document));
  documents.onDidClose(({ document }) => void connection.sendDiagnostics({ uri: document.uri, diagnostics: [] }));
  return () => {
    for (const document of documents.all()) void publish(document);
  };
}

function diagnosticsOf({ document, problems, skipped }: Inspection): Diagnostic[] {
  if (skipped === undefined) return problems.map((problem) => diagnosticFor(problem, document));
  const range = Range.create(0, 0, 0, 0);
  return [{ range, severity: DiagnosticSeverity.Information, source: SOURCE, message: skipped }];
}

export function diagnosticFor(problem: Problem, document: TextDocument): Diagnostic {
  return {
    range: rangeIn(document, problem),
    severity: problem.isError ? DiagnosticSeverity.Error : DiagnosticSeverity.Warning,
    source: SOURCE,
    code: problem.ruleId,
    message: problem.message,
  };
}
