import path from "node:path";
import {
  commands,
  type Disposable,
  env,
  RelativePattern,
  Uri,
  ViewColumn,
  type WebviewPanel,
  window,
  workspace,
} from "vscode";
import type { LanguageClient } from "vscode-languageclient/node";
import { causeOf } from "../../../eslint-plugin/src/cli/errors";
import { markdownOf } from "../../../language-server/src/layout-tables/markdown";
import type { LayoutResult } from "../../../language-server/src/protocol";
import { contentOf, isIncomplete } from "./content";
import type { Content, Controls, FromView, Saved, ToView } from "./messages";
import { pageFor } from "./page";
import { type RunInputs, Runs } from "./runs";
import { rangeOf, renamed, type Subject } from "./subject";

/** The Explorer's menu offers to apply the layout to a file only while this holds. */
const IS_OPEN = "endian.hasLayoutView";
export const VIEW_TYPE = "endian.layout";
const EDIT_PAUSE_MS = 250;
const NOTICE_MS = 3000;

/** The layout view. The server gives it records as data, and it reads the sample itself. */
export class LayoutPanel {
  readonly #panel: WebviewPanel;
  readonly #runs: Runs;
  #controls: Controls = { hex: "", at: "", given: "", isHexadecimal: false, isWholeFile: false };
  #sample: { path: string; watcher: Disposable } | undefined;
  #layout: LayoutResult = { records: [] };
  #content: Content | undefined;
  #timer: NodeJS.Timeout | undefined;
  #requestCount = 0;
  /** Set until a new page has been told its controls, by whichever answer comes first. */
  #isPageBlank = true;
  isClosed = false;

  constructor(
    private readonly client: LanguageClient,
    assets: Uri,
    private subject: Subject,
    restored?: { panel: WebviewPanel } & Omit<Saved, "subject">,
  ) {
    const options = { enableFindWidget: true, retainContextWhenHidden: true };
    this.#panel = restored?.panel ?? window.createWebviewPanel(VIEW_TYPE, "Layout", ViewColumn.Beside, options);
    this.#panel.webview.options = { enableScripts: true, enableForms: false, localResourceRoots: [assets] };
    this.#controls = { ...this.#controls, ...restored?.controls };
    this.#useSample(restored?.samplePath);
    this.#runs = new Runs(Uri.joinPath(assets, "..", "server").fsPath, () => {
      this.#draw();
    });
    const listeners = [
      this.#panel.webview.onDidReceiveMessage((message: FromView) => this.#handle(message)),
      workspace.onDidRenameFiles((event) => {
        this.subject.uri = renamed(this.subject.uri, event);
        if (this.#sample) this.#useSample(renamed(Uri.file(this.#sample.path), event).fsPath);
        this.refreshSoon();
      }),
      // A layout may rest on any file that the code imports.
      workspace.onDidChangeTextDocument((change) => {
        this.subject.follow(change);
        if (change.contentChanges.length > 0) this.#runs.noteEdit(change.document);
        if (change.document.uri.scheme !== "output") this.refreshSoon();
      }),
    ];
    this.#panel.onDidDispose(() => {
      this.isClosed = true;
      void commands.executeCommand("setContext", IS_OPEN, false);
      this.#runs.forget();
      clearTimeout(this.#timer);
      for (const listener of [...listeners, this.#sample?.watcher]) listener?.dispose();
    });
    void commands.executeCommand("setContext", IS_OPEN, true);
    this.#panel.webview.html = pageFor(this.#panel.webview, assets);
  }

  async show(subject = this.subject): Promise<void> {
    this.subject = subject;
    this.#panel.reveal();
    await this.#refresh();
  }

  refreshSoon(): void {
    clearTimeout(this.#timer);
    if (!this.isClosed) this.#timer = setTimeout(() => void this.#refresh(), EDIT_PAUSE_MS);
  }

  /** Asks for a file if none is given. */
  async applyTo(given?: Uri): Promise<void> {
    const defaultUri = Uri.file(path.dirname(this.#sample?.path ?? this.subject.uri.fsPath));
    const options = { title: "Apply the layout to a file", openLabel: "Apply", defaultUri };
    const [file] = given ? [given] : ((await window.showOpenDialog(options)) ?? []);
    if (!file || this.isClosed) return;
    this.#useSample(file.fsPath);
    this.#controls = { ...this.#controls, hex: "" };
    this.#draw(this.#controls);
  }

  async #handle(message: FromView): Promise<void> {
    switch (message.kind) {
      case "ready":
        this.#isPageBlank = true;
        return this.#refresh();
      case "choose file":
        return this.applyTo();
      case "reveal":
        return this.#reveal(message);
      case "controls":
        return this.#adopt(message.controls);
      case "run":
        return this.#run();
      case "leave run":
        this.#runs.forget();
        this.#draw();
        return;
      case "clear":
        this.#useSample(undefined);
        this.#controls = { ...this.#controls, hex: "", at: "", given: "" };
        this.#draw(this.#controls);
        return;
      case "copy":
        await env.clipboard.writeText(markdownOf(this.#content?.tables ?? []));
        window.setStatusBarMessage("Copied the layout as Markdown", NOTICE_MS);
    }
  }

  async #run(): Promise<void> {
    if (!this.#content?.hasSample) await this.applyTo();
    if (this.#content?.hasSample) await this.#runs.start(this.#runInputs);
  }

  get #runInputs(): RunInputs {
    return { subject: this.subject, controls: this.#controls, samplePath: this.#sample?.path };
  }

  async #adopt(controls: Controls): Promise<void> {
    const needsRecords = controls.isWholeFile !== this.#controls.isWholeFile;
    this.#controls = controls;
    if (controls.hex.trim() !== "") this.#useSample(undefined);
    if (needsRecords) await this.#refresh();
    else this.#draw();
  }

  #useSample(filePath: string | undefined): void {
    this.#sample?.watcher.dispose();
    this.#sample = undefined;
    if (filePath === undefined) return;
    const watcher = workspace.createFileSystemWatcher(new RelativePattern(path.dirname(filePath), "*"));
    for (const on of [watcher.onDidChange, watcher.onDidCreate, watcher.onDidDelete]) {
      on(({ fsPath }) => {
        if (fsPath === filePath) this.refreshSoon();
      });
    }
    this.#sample = { path: filePath, watcher };
  }

  async #refresh(): Promise<void> {
    const request = ++this.#requestCount;
    try {
      const layout = await this.subject.layout(this.client, this.#controls.isWholeFile);
      if (request !== this.#requestCount) return;
      this.#layout = layout;
      this.#draw();
    } catch (error) {
      this.#layout = { records: [] };
      this.#post({
        content: { tables: [], status: "", error: `No layout: ${causeOf(error)}`, hasSample: false },
      });
    }
  }

  #draw(controls?: Controls): void {
    const analysed = contentOf(this.#layout, this.subject.uri.path, this.#controls, this.#sample?.path);
    const content = this.#runs.over(
      { ...analysed, isIncomplete: !this.subject.hasOwnRecords || isIncomplete(this.#layout, analysed) },
      this.#runInputs,
    );
    this.#post({ content, controls });
  }

  #post(message: Omit<ToView, "saved">): void {
    if (this.isClosed) return;
    this.#content = message.content;
    this.#panel.title = `Layout of ${path.basename(this.subject.uri.path)}`;
    const saved = { subject: this.subject.saved, controls: this.#controls, samplePath: this.#sample?.path };
    const controls = this.#isPageBlank ? this.#controls : message.controls;
    this.#isPageBlank = false;
    void this.#panel.webview.postMessage({ ...message, controls, saved } satisfies ToView);
  }

  async #reveal({ table, field, takesFocus, isElsewhere }: Extract<FromView, { kind: "reveal" }>): Promise<void> {
    const places = this.#runs.placesOf(field) ?? this.#layout.records[table]?.fields[field]?.places ?? [];
    const place = isElsewhere ? places.find(({ file }) => file !== undefined) : places[0];
    if (!place) return;
    const uri =
      place.file === undefined ? this.subject.uri : this.subject.uri.with({ path: Uri.file(place.file).path });
    const editor = window.visibleTextEditors.find(({ document }) => document.uri.toString() === uri.toString());
    const elsewhere = this.#panel.viewColumn === ViewColumn.One ? ViewColumn.Beside : ViewColumn.One;
    const viewColumn = editor?.viewColumn ?? elsewhere;
    await window.showTextDocument(uri, { viewColumn, selection: rangeOf(place), preserveFocus: !takesFocus });
  }
}
