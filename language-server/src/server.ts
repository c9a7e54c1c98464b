import {
  DidChangeWatchedFilesNotification,
  MessageType,
  ShowMessageNotification,
  TextDocumentSyncKind,
  TextDocuments,
  type Connection,
  type ServerCapabilities,
} from "vscode-languageserver";
import { TextDocument } from "vscode-languageserver-textdocument";
import { CODE_ACTION_KINDS, provideCodeActions } from "./actions/code-actions";
import { COMMANDS, provideCommands } from "./actions/commands";
import { describeClient, type Client } from "./client";
import { provideDiagnostics } from "./diagnostics";
import { provideHovers } from "./hover/provider";
import { Inspections } from "./inspections";
import { CONFIG_FILE_NAMES } from "./linting/config-file";
import { Linters, type Reporter } from "./linting/linters";
import type { Session } from "./session";

// package.json decides where a fix imports the runtime from.
const WATCHED_FILE_NAMES = [...CONFIG_FILE_NAMES, "package.json"];

export function serve(connection: Connection, version: string): void {
  const documents = new TextDocuments(TextDocument);
  documents.listen(connection);

  connection.onInitialize((parameters) => {
    const client = describeClient(parameters);
    const linters = new Linters(client, reporterFor(connection));
    const session = { connection, client, documents, inspections: new Inspections(documents, linters) };

    const refreshDiagnostics = provideDiagnostics(session);
    provideCodeActions(session);
    provideCommands(session);
    provideHovers(session);
    onConfigChange(session, () => {
      session.inspections.forgetAll();
      refreshDiagnostics();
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
    codeActionProvider: { codeActionKinds: CODE_ACTION_KINDS },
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
      void connection.sendNotification(ShowMessageNotification.type, { type: MessageType.Warning, message });
    },
  };
}

function onConfigChange({ connection, client, documents }: Session, listener: () => void): void {
  const isWatched = (uri: string) =>
    !uri.includes("/node_modules/") && WATCHED_FILE_NAMES.some((name) => uri.endsWith(`/${name}`));

  connection.onDidChangeWatchedFiles(({ changes }) => {
    if (changes.some(({ uri }) => isWatched(uri))) listener();
  });
  documents.onDidSave(({ document }) => {
    if (isWatched(document.uri)) listener();
  });
  connection.onInitialized(() => {
    if (!client.watchesFiles) return;
    const watchers = WATCHED_FILE_NAMES.map((name) => ({ globPattern: `**/${name}` }));
    connection.client.register(DidChangeWatchedFilesNotification.type, { watchers }).catch(() => {
      connection.console.info("The editor does not watch files. A changed config applies at the next edit.");
    });
  });
}
