import { commands, window, workspace, type ExtensionContext, type Uri } from "vscode";
import {
  DocumentDiagnosticRequest,
  ExecuteCommandRequest,
  LanguageClient,
  TransportKind,
} from "vscode-languageclient/node";
import { createMiddleware } from "./middleware";

const LANGUAGES = ["javascript", "javascriptreact", "typescript", "typescriptreact", "vue", "svelte"];
// Not the read-only copies that a diff shows, to which no config could be applied.
const SCHEMES = ["file", "untitled"];

let client: LanguageClient | undefined;

export async function activate(context: ExtensionContext): Promise<void> {
  const outputChannel = window.createOutputChannel("Endian", { log: true });
  const { middleware, listeners } = createMiddleware(pullAgain);
  client = new LanguageClient(
    "endian",
    "Endian",
    { module: context.asAbsolutePath("server/main.cjs"), transport: TransportKind.ipc },
    {
      documentSelector: LANGUAGES.flatMap((language) => SCHEMES.map((scheme) => ({ language, scheme }))),
      initializationOptions: () => ({
        trusted: workspace.isTrusted,
        preset: workspace.getConfiguration("endian").get<string>("preset"),
      }),
      middleware,
      outputChannel,
    },
  );

  context.subscriptions.push(
    outputChannel,
    ...listeners,
    commands.registerCommand("endian.fixAll", fixAll),
    commands.registerCommand("endian.restartServer", restart),
    workspace.onDidGrantWorkspaceTrust(restart),
    workspace.onDidChangeConfiguration(async (change) => {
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

async function fixAll(): Promise<void> {
  const document = window.activeTextEditor?.document;
  if (!document || !client) return;
  const target = { uri: client.code2ProtocolConverter.asUri(document.uri), version: document.version };
  await client.sendRequest(ExecuteCommandRequest.type, { command: "endian.applyAllFixes", arguments: [target] });
}

function pullAgain(uri: Uri): void {
  const document = workspace.textDocuments.find((open) => open.uri.toString() === uri.toString());
  if (!document) return;
  client?.getFeature(DocumentDiagnosticRequest.method).getProvider(document)?.onDidChangeDiagnosticsEmitter.fire();
}
