import { spawn } from "node:child_process";
import { once } from "node:events";
import { fileURLToPath } from "node:url";
import { createMessageConnection } from "vscode-languageserver/node";
import { TextDocument } from "vscode-languageserver-textdocument";

export const SERVER = fileURLToPath(new URL("../../../dist/endian-language-server.cjs", import.meta.url));

export const ACTION_LITERALS = { codeAction: { codeActionLiteralSupport: { codeActionKind: { valueSet: [""] } } } };

/** What a current editor declares. */
export const FULL_CAPABILITIES = {
  textDocument: { hover: { contentFormat: ["markdown", "plaintext"] }, diagnostic: {}, ...ACTION_LITERALS },
  window: { showDocument: { support: true }, showMessage: {} },
  workspace: {
    applyEdit: true,
    workspaceEdit: { documentChanges: true },
    diagnostics: { refreshSupport: true },
    inlayHint: { refreshSupport: true },
    didChangeWatchedFiles: { dynamicRegistration: true },
  },
};

/** Plays the editor's side of the protocol to a real server process, over stdio. It accepts whatever it is offered. */
export class Editor {
  /** Every request and notification from the server, as `{ method, params }`. */
  received = [];
  #documents = new Map();
  #listeners = new Set();

  /** Gives the answer to a question, from its parameters. */
  choose = ({ actions }) => actions?.[0] ?? null;

  /** It trusts every folder, unless `options` has the key `trusted`. */
  static async start(settings = {}) {
    const {
      capabilities = FULL_CAPABILITIES,
      options,
      server = SERVER,
      nodeOptions = [],
      env,
      rootUri = null,
    } = settings;
    const child = spawn(process.execPath, [...nodeOptions, server, "--stdio"], {
      stdio: ["pipe", "pipe", "inherit"],
      env: { ...process.env, ...env },
    });
    const editor = new Editor(child);
    const parameters = {
      processId: process.pid,
      rootUri,
      capabilities,
      initializationOptions: { trusted: true, ...options },
    };
    editor.initializeResult = await editor.request("initialize", parameters);
    await editor.notify("initialized", {});
    return editor;
  }

  constructor(child) {
    this.process = child;
    this.exited = once(child, "exit");
    this.connection = createMessageConnection(child.stdout, child.stdin);
    const record = (method, params) => {
      this.received.push({ method, params });
      for (const listener of this.#listeners) listener();
      if (method === "window/showMessageRequest") return this.choose(params);
      return method === "workspace/applyEdit" ? { applied: true } : null;
    };
    this.connection.onNotification(record);
    this.connection.onRequest(record);
    this.connection.onClose(() => this.connection.dispose());
    this.connection.listen();
  }

  request(method, ...rest) {
    return this.connection.sendRequest(method, ...rest);
  }

  notify(method, params) {
    return this.connection.sendNotification(method, params);
  }

  /** The parameters of each message with this method so far. */
  all(method) {
    return this.received.filter((message) => message.method === method).map(({ params }) => params);
  }

  /** The first message, past or future, that has this method and passes the test. */
  waitFor(method, test = () => true) {
    return new Promise((resolve) => {
      const check = () => {
        const match = this.received.find((message) => message.method === method && test(message.params));
        if (!match) return;
        this.#listeners.delete(check);
        resolve(match.params);
      };
      this.#listeners.add(check);
      check();
    });
  }

  async open(uri, text, languageId = "javascript") {
    this.#documents.set(uri, TextDocument.create(uri, languageId, 1, text));
    await this.notify("textDocument/didOpen", { textDocument: { uri, languageId, version: 1, text } });
    return uri;
  }

  /** Replaces a range, or else the whole text. */
  change(uri, text, range) {
    const document = this.#documents.get(uri);
    const contentChanges = [range ? { range, text } : { text }];
    const version = document.version + 1;
    TextDocument.update(document, contentChanges, version);
    return this.notify("textDocument/didChange", { textDocument: { uri, version }, contentChanges });
  }

  close(uri) {
    this.#documents.delete(uri);
    return this.notify("textDocument/didClose", { textDocument: { uri } });
  }

  /** Leaves the server to the next test. */
  async reset() {
    for (const uri of [...this.#documents.keys()]) await this.close(uri);
    await this.status("untitled:none");
    this.received = this.received.filter(({ method }) => method === "client/registerCapability");
  }

  tellOfChange(uri, type = 2) {
    return this.notify("workspace/didChangeWatchedFiles", { changes: [{ uri, type }] });
  }

  textIn(uri, range) {
    return this.#documents.get(uri).getText(range);
  }

  /** Where a snippet first starts, or where the `‸` in it stands. */
  positionOf(uri, snippet) {
    const document = this.#documents.get(uri);
    const start = document.getText().indexOf(snippet.replace("‸", ""));
    if (start < 0) throw new Error(`The document does not contain ${snippet}`);
    return document.positionAt(start + Math.max(0, snippet.indexOf("‸")));
  }

  async diagnostics(uri) {
    return (await this.request("textDocument/diagnostic", { textDocument: { uri } })).items;
  }

  hover(uri, snippet) {
    return this.request("textDocument/hover", { textDocument: { uri }, position: this.positionOf(uri, snippet) });
  }

  layout(uri, snippet) {
    return this.request("endian/layout", { textDocument: { uri }, position: snippet && this.positionOf(uri, snippet) });
  }

  /** Each hint as its line up to that point, then the hint in guillemets. */
  async hints(uri, range = { start: { line: 0, character: 0 }, end: { line: 9999, character: 0 } }) {
    const hints = await this.request("textDocument/inlayHint", { textDocument: { uri }, range });
    const before = (end) => this.textIn(uri, { start: { line: end.line, character: 0 }, end }).trim();
    return hints.map(({ position, label }) => `${before(position)} «${label}»`);
  }

  status(uri) {
    return this.request("endian/status", { textDocument: { uri } });
  }

  /** The one quick fix whose title starts so. */
  async action(uri, snippet, title) {
    const actions = await this.actions(uri, snippet, ["quickfix"]);
    const [action, ...others] = actions.filter((each) => each.title.startsWith(title));
    if (!action || others.length > 0) throw new Error(`Not one "${title}" in: ${actions.map((each) => each.title)}`);
    return action;
  }

  run({ command }) {
    return this.request("workspace/executeCommand", command);
  }

  actions(uri, snippet, only) {
    const position = this.positionOf(uri, snippet);
    const range = { start: position, end: position };
    return this.request("textDocument/codeAction", {
      textDocument: { uri },
      range,
      context: { diagnostics: [], only },
    });
  }

  /** The text that a workspace edit would leave. */
  preview(uri, edit) {
    return TextDocument.applyEdits(this.#documents.get(uri), edit.changes?.[uri] ?? edit.documentChanges[0].edits);
  }

  async stop() {
    await this.request("shutdown");
    await this.notify("exit");
    const [exitCode] = await this.exited;
    return exitCode;
  }
}
