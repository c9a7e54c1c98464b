import { commands, Diagnostic, languages, Uri, workspace, type CodeAction, type Disposable } from "vscode";
import type { Middleware } from "vscode-languageclient/node";
import { COMMANDS, FIX_ALL_KIND } from "../../language-server/src/protocol";
import { isFixAllWanted, isShown, ruleIdOf, type DiagnosticsSetting } from "./duplicates";

interface Pulls {
  /** Must re-request a file's diagnostics. */
  pullAgain: (uri: Uri) => void;
  /** The server has looked at a file anew. */
  onPulled: () => void;
}

/** Applies the settings that concern only what VS Code shows. */
export function createMiddleware({ pullAgain, onPulled }: Pulls): { middleware: Middleware; listeners: Disposable[] } {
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
      onPulled();
      return { ...report, items: shown.map(relabelled) };
    },

    // The client library drops the version that the server stamps on an action's edit, so it is checked here.
    async provideCodeActions(document, range, context, token, next) {
      const { version, uri } = document;
      const actions = await next(document, range, context, token);
      if (document.version !== version) return [];
      return actions?.filter((action) => {
        const { diagnostics, kind } = action as CodeAction;
        if (kind?.value === FIX_ALL_KIND) return isFixAllWanted(context.only?.value, diagnosticsSetting(uri));
        return !diagnostics || shownOf(diagnostics, uri).length > 0;
      });
    },

    provideHover(document, position, token, next) {
      return isOn("hovers", document.uri) ? next(document, position, token) : undefined;
    },

    provideInlayHints(document, range, token, next) {
      return isOn("inlayHints", document.uri) ? next(document, range, token) : [];
    },

    // The protocol could only open a rule's page as Markdown source.
    executeCommand(command, parameters: { uri: string }[], next): unknown {
      const page = command === COMMANDS.openRulePage && parameters[0]?.uri;
      return page ? commands.executeCommand("markdown.showPreviewToSide", Uri.parse(page)) : next(command, parameters);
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

function isOn(feature: "hovers" | "inlayHints", uri: Uri): boolean {
  return workspace.getConfiguration("endian", uri).get<boolean>(feature, true);
}

function diagnosticsSetting(uri: Uri): DiagnosticsSetting {
  return workspace.getConfiguration("endian", uri).get<DiagnosticsSetting>("diagnostics", "auto");
}

/** VS Code shows `source(code)`, where a rule's id would say "endian" twice. The original keeps its id for `isShown`. */
function relabelled(diagnostic: Diagnostic): Diagnostic {
  const { range, message, severity, source, relatedInformation, code } = diagnostic;
  const value = ruleIdOf(diagnostic)
    ?.toString()
    .replace(/^endian\//, "");
  const page = typeof code === "object" && JSON.stringify([{ uri: code.target.toString() }]);
  const target = page && Uri.from({ scheme: "command", path: COMMANDS.openRulePage, query: encodeURIComponent(page) });
  const label = { source, code: value && target ? { value, target } : value };
  return Object.assign(new Diagnostic(range, message, severity), label, { relatedInformation });
}

function shownOf(ours: Diagnostic[], uri: Uri): Diagnostic[] {
  const setting = diagnosticsSetting(uri);
  const all = languages.getDiagnostics(uri).filter(({ source }) => source !== "endian");
  return ours.filter((diagnostic) => isShown(diagnostic, all, setting));
}
