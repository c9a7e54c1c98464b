import { languages, workspace, type CodeAction, type Diagnostic, type Disposable, type Uri } from "vscode";
import type { Middleware } from "vscode-languageclient/node";
import { isShown, type DiagnosticsSetting } from "./duplicates";

/** Applies the settings that concern only what VS Code shows. `pullAgain` must re-request a file's diagnostics. */
export function createMiddleware(pullAgain: (uri: Uri) => void): { middleware: Middleware; listeners: Disposable[] } {
  const lastPulls = new Map<string, { uri: Uri; items: Diagnostic[]; shown: Diagnostic[] }>();

  function reconsider(uri: Uri) {
    const last = lastPulls.get(uri.toString());
    if (!last) return;
    const shown = shownOf(last.items, uri);
    if (shown.length === last.shown.length && shown.every((item, index) => item === last.shown[index])) return;
    last.shown = shown;
    pullAgain(uri);
  }

  const middleware: Middleware = {
    async provideDiagnostics(document, previousResultId, token, next) {
      const report = await next(document, previousResultId, token);
      if (!report || !("items" in report)) return report;
      const uri = "uri" in document ? document.uri : document;
      const shown = shownOf(report.items, uri);
      lastPulls.set(uri.toString(), { uri, items: report.items, shown });
      return { ...report, items: shown };
    },

    // The client library drops the version that the server stamps on an action's edit, so it is checked here.
    async provideCodeActions(document, range, context, token, next) {
      const { version, uri } = document;
      const actions = await next(document, range, context, token);
      if (document.version !== version) return [];
      return actions?.filter((action) => {
        const { diagnostics } = action as CodeAction;
        return !diagnostics || shownOf(diagnostics, uri).length > 0;
      });
    },

    provideHover(document, position, token, next) {
      const isEnabled = workspace.getConfiguration("endian", document).get<boolean>("hovers", true);
      return isEnabled ? next(document, position, token) : undefined;
    },
  };

  const listeners = [
    languages.onDidChangeDiagnostics(({ uris }) => {
      uris.forEach(reconsider);
    }),
    workspace.onDidChangeConfiguration((change) => {
      if (change.affectsConfiguration("endian.diagnostics")) for (const { uri } of lastPulls.values()) reconsider(uri);
    }),
    workspace.onDidCloseTextDocument(({ uri }) => lastPulls.delete(uri.toString())),
  ];
  return { middleware, listeners };
}

function shownOf(ours: Diagnostic[], uri: Uri): Diagnostic[] {
  const setting = workspace.getConfiguration("endian", uri).get<DiagnosticsSetting>("diagnostics", "auto");
  const all = languages.getDiagnostics(uri).filter(({ source }) => source !== "endian");
  return ours.filter((diagnostic) => isShown(diagnostic, all, setting));
}
