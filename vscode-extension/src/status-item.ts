import { type Disposable, languages, LanguageStatusSeverity, Uri, window } from "vscode";
import type { LanguageClient } from "vscode-languageclient/node";
import { type Setup, STATUS_REQUEST, withoutLinks } from "../../language-server/src/protocol";
import { DOCUMENTS } from "./documents";

export const SHOW_LOG = "endian.showLog";

/** Says which config applies to the active file. */
export class StatusItem implements Disposable {
  readonly #item = languages.createLanguageStatusItem("endian.status", DOCUMENTS);

  constructor(private readonly client: LanguageClient) {
    this.#item.name = "Endian";
    this.#item.text = "Endian: starting";
    this.#item.busy = true;
  }

  async refresh(): Promise<void> {
    const document = window.activeTextEditor?.document;
    if (!document || languages.match(DOCUMENTS, document) === 0) return;
    const textDocument = this.client.code2ProtocolConverter.asTextDocumentIdentifier(document);
    const setup = await this.client
      .sendRequest<Setup | null>(STATUS_REQUEST, { textDocument })
      .catch(() => NOT_RUNNING);
    if (!setup || document !== window.activeTextEditor?.document) return;

    const { label, reason, configFile, isFaulty } = setup;
    this.#item.busy = false;
    this.#item.text = `Endian: ${label}`;
    this.#item.detail = withoutLinks(reason);
    this.#item.severity = isFaulty ? LanguageStatusSeverity.Warning : LanguageStatusSeverity.Information;
    this.#item.command =
      configFile && !isFaulty
        ? { title: "Open config", command: "vscode.open", arguments: [Uri.file(configFile)] }
        : { title: "Show log", command: SHOW_LOG };
  }

  dispose(): void {
    this.#item.dispose();
  }
}

const NOT_RUNNING: Setup = { label: "not running", reason: "The server does not answer.", isFaulty: true };
