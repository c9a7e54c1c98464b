import { commands, languages, Uri, window, workspace, type ExtensionContext } from "vscode";
import {
  DocumentDiagnosticRequest,
  ExecuteCommandRequest,
  InlayHintRequest,
  LanguageClient,
  TransportKind,
} from "vscode-languageclient/node";
import { COMMANDS } from "../../language-server/src/protocol";
import { DOCUMENTS } from "./documents";
import { LayoutCommands, SHOW_LAYOUT } from "./layout-view/commands";
import { createMiddleware } from "./middleware";
import { SHOW_LOG, StatusItem } from "./status-item";

let client: LanguageClient | undefined;

export async function activate(context: ExtensionContext): Promise<void> {
  const outputChannel = window.createOutputChannel("Endian", { log: true });
  const { middleware, listeners } = createMiddleware({
    pullAgain,
    onPulled() {
      void status.refresh();
      layouts.refresh();
    },
  });
  client = new LanguageClient(
    "endian",
    "Endian",
    { module: context.asAbsolutePath("server/main.cjs"), transport: TransportKind.ipc },
    {
      documentSelector: DOCUMENTS,
      initializationOptions: () => ({
        trusted: workspace.isTrusted,
        preset: workspace.getConfiguration("endian").get<string>("preset"),
        layoutCommand: SHOW_LAYOUT,
      }),
      markdown: { isTrusted: { enabledCommands: [SHOW_LAYOUT] } },
      middleware,
      outputChannel,
    },
  );
  const status = new StatusItem(client);
  const layouts = new LayoutCommands(client, Uri.joinPath(context.extensionUri, "webview"));

  context.subscriptions.push(
    outputChannel,
    status,
    ...listeners,
    ...layouts.register(),
    commands.registerCommand("endian.fixAll", () => runOnActiveFile(COMMANDS.applyAllFixes)),
    commands.registerCommand("endian.copyRuntime", () => runOnActiveFile(COMMANDS.vendorRuntime)),
    commands.registerCommand("endian.restartServer", restart),
    commands.registerCommand(SHOW_LOG, () => {
      outputChannel.show();
    }),
    window.onDidChangeActiveTextEditor(() => status.refresh()),
    workspace.onDidGrantWorkspaceTrust(restart),
    workspace.onDidChangeConfiguration(async (change) => {
      if (change.affectsConfiguration("endian.inlayHints")) redrawInlayHints();
      if (change.affectsConfiguration("endian.preset")) await restart();
    }),
  );
  await client.start();
}

export async function deactivate(): Promise<void> {
  if (client?.isRunning()) await client.stop();
}

let lastRestart: Promise<unknown> = Promise.resolve();

/** Restarts take turns: the client refuses to stop while it is starting. */
function restart(): Promise<unknown> {
  const run = async () => {
    await deactivate();
    await client?.start();
  };
  lastRestart = lastRestart.then(run, run);
  return lastRestart;
}

async function runOnActiveFile(command: string): Promise<void> {
  const document = window.activeTextEditor?.document;
  if (!document || !client || languages.match(DOCUMENTS, document) === 0) {
    void window.showInformationMessage("Endian: Open a JavaScript or TypeScript file first.");
    return;
  }
  const target = { uri: client.code2ProtocolConverter.asUri(document.uri), version: document.version };
  await client.sendRequest(ExecuteCommandRequest.type, { command, arguments: [target] });
}

function pullAgain(uri: Uri): void {
  const document = workspace.textDocuments.find((open) => open.uri.toString() === uri.toString());
  if (!document) return;
  client?.getFeature(DocumentDiagnosticRequest.method).getProvider(document)?.onDidChangeDiagnosticsEmitter.fire();
}

function redrawInlayHints(): void {
  for (const { document } of window.visibleTextEditors) {
    client?.getFeature(InlayHintRequest.method).getProvider(document)?.onDidChangeInlayHints.fire();
  }
}
