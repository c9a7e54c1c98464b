import { TextDocumentSyncKind, TextDocuments, type Connection, type ServerCapabilities } from "vscode-languageserver";
import { createConnection } from "vscode-languageserver/node";
import { TextDocument } from "vscode-languageserver-textdocument";
import { CODE_ACTION_KINDS, provideCodeActions } from "./actions/code-actions";
import { provideCommands } from "./actions/commands";
import { describeClient, type Client } from "./client";
import { provideDiagnostics } from "./diagnostics";
import { provideInlayHints } from "./hints/provider";
import { provideHovers } from "./hover/provider";
import { Inspections } from "./inspections";
import { provideLayouts } from "./layout-request";
import { Linters, type Reporter } from "./linting/linters";
import { tellUser } from "./messages";
import { COMMANDS } from "./protocol";
import { connectUntilShutdown } from "./shutdown";
import { provideStatus } from "./status";
import { watchFiles } from "./watching";

export function serve(version: string): void {
  const connection = connectUntilShutdown(createConnection);
  const documents = new TextDocuments(TextDocument);
  documents.listen(connection);

  connection.onInitialize((parameters) => {
    const client = describeClient(parameters);
    const linters = new Linters(client, reporterFor(connection));
    const inspections = new Inspections(documents, linters);
    const session = { connection, client, documents, inspections };

    provideDiagnostics(session);
    provideCodeActions(session);
    provideCommands(session);
    provideHovers(session);
    provideInlayHints(session);
    provideLayouts(session);
    provideStatus(session);
    watchFiles(session);
    connection.onShutdown(() => {
      inspections.stop();
    });
    process.on("exit", () => {
      linters.stop();
    });
    const configs = client.trusted ? "" : " The workspace is not trusted, so no ESLint config is loaded.";
    connection.console.info(`endian-language-server ${version} is ready.${configs}`);
    return { capabilities: capabilitiesFor(client), serverInfo: { name: "endian-language-server", version } };
  });
  connection.listen();
}

function capabilitiesFor(client: Client): ServerCapabilities {
  return {
    textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental, save: true },
    hoverProvider: true,
    inlayHintProvider: client.wantsInlayHints,
    codeActionProvider: client.takesActionLiterals ? { codeActionKinds: CODE_ACTION_KINDS } : true,
    executeCommandProvider: { commands: Object.values(COMMANDS) },
    ...(client.pullsDiagnostics && {
      diagnosticProvider: { identifier: "endian", interFileDependencies: false, workspaceDiagnostics: false },
    }),
  };
}

function reporterFor(connection: Connection): Reporter {
  return {
    log: (message) => {
      connection.console.info(message);
    },
    warnUser: (message) => {
      tellUser(connection, "Warning", message);
    },
  };
}
