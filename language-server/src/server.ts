import { constants } from "node:os";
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
import { Trust } from "./trust/trust";
import { watchFiles } from "./watching";

export function serve(version: string): void {
  const connection = connectUntilShutdown(createConnection);
  const documents = new TextDocuments(TextDocument);
  documents.listen(connection);

  connection.onInitialize((parameters) => {
    const client = describeClient(parameters);
    const trust = new Trust(connection, client);
    const linters = new Linters(client.preset, trust, reporterFor(connection));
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
    trust.onAnswer(() => {
      inspections.outdateAll();
    });
    connection.onShutdown(() => {
      inspections.stop();
    });
    process.on("exit", () => {
      linters.stop();
    });
    connection.console.info(`endian-language-server ${version} is ready.`);
    return { capabilities: capabilitiesFor(client), serverInfo: { name: "endian-language-server", version } };
  });
  // The default for a signal skips "exit", and a process that is busy would not notice that the server has gone.
  for (const signal of ["SIGTERM", "SIGINT", "SIGHUP"] as const) {
    process.on(signal, () => process.exit(128 + constants.signals[signal]));
  }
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
