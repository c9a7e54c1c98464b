import {
  CancellationToken,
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
import { pageOf } from "./rule-pages";
import type { Session } from "./session";
import { rangeIn } from "./spans";

const SOURCE = "endian";

export function provideDiagnostics(session: Session): void {
  answerPulls(session);
  (session.client.pullsDiagnostics ? askForPulls : push)(session);
}

function answerPulls({ connection, inspections }: Session): void {
  connection.languages.diagnostics.on(async ({ textDocument: { uri } }, token) => {
    const inspection = await inspections.afterPause(uri, token);
    if (!inspection && token.isCancellationRequested) {
      throw new ResponseError(LSPErrorCodes.RequestCancelled, "Cancelled.");
    }
    return { kind: DocumentDiagnosticReportKind.Full, items: inspection ? diagnosticsOf(inspection) : [] };
  });
}

function askForPulls({ connection, inspections }: Session): void {
  inspections.onOutdated(() => {
    connection.languages.diagnostics.refresh().catch(() => {
      connection.console.info("The editor did not refresh its diagnostics. They change at the next edit.");
    });
  });
}

function push({ connection, documents, inspections }: Session): void {
  const waiting = new Set<string>();

  async function publish(uri: string) {
    if (waiting.has(uri)) return;
    waiting.add(uri);
    const inspection = await inspections.afterPause(uri, CancellationToken.None);
    waiting.delete(uri);
    if (!inspection) return;
    const { version } = inspection.document;
    await connection.sendDiagnostics({ uri, version, diagnostics: diagnosticsOf(inspection) });
  }

  documents.onDidChangeContent(({ document }) => void publish(document.uri));
  documents.onDidClose(({ document }) => void connection.sendDiagnostics({ uri: document.uri, diagnostics: [] }));
  inspections.onOutdated((uris) => {
    for (const uri of uris) void publish(uri);
  });
}

function diagnosticsOf({ document, problems, skipped }: Inspection): Diagnostic[] {
  if (skipped === undefined) return problems.map((problem) => diagnosticFor(problem, document));
  const range = Range.create(0, 0, 0, 0);
  return [{ range, severity: DiagnosticSeverity.Information, source: SOURCE, message: skipped }];
}

export function diagnosticFor(problem: Problem, document: TextDocument): Diagnostic {
  const href = pageOf(problem.ruleId);
  const relatedInformation = problem.related.map((place) => ({
    location: { uri: document.uri, range: rangeIn(document, place) },
    message: place.role,
  }));
  return {
    range: rangeIn(document, problem),
    severity: problem.isError ? DiagnosticSeverity.Error : DiagnosticSeverity.Warning,
    source: SOURCE,
    code: problem.ruleId,
    ...(href && { codeDescription: { href } }),
    message: problem.message,
    ...(relatedInformation.length > 0 && { relatedInformation }),
  };
}
