import { commands, type Disposable, languages, Position, Uri, window, workspace } from "vscode";
import type { LanguageClient } from "vscode-languageclient/node";
import { DOCUMENTS } from "../documents";
import { LayoutPanel, VIEW_TYPE } from "./panel";
import { Subject } from "./subject";
import type { Saved } from "./messages";

export const SHOW_LAYOUT = "endian.showLayout";

/** What the link in a hover passes. A menu passes a URI, or nothing. */
interface Link {
  uri: string;
  position: { line: number; character: number };
}

/** There is one view, which moves to the code that it is next asked for and keeps its sample. */
export class LayoutCommands {
  #panel: LayoutPanel | undefined;

  constructor(
    private readonly client: LanguageClient,
    private readonly assets: Uri,
  ) {}

  register(): Disposable[] {
    return [
      window.registerWebviewPanelSerializer(VIEW_TYPE, {
        deserializeWebviewPanel: (panel, saved: Saved | undefined) => {
          if (!saved || this.#panel?.isClosed === false) panel.dispose();
          else
            this.#panel = new LayoutPanel(
              this.client,
              this.assets,
              new Subject(Uri.parse(saved.subject.uri), saved.subject.offset),
              { ...saved, panel },
            );
          return Promise.resolve();
        },
      }),
      commands.registerCommand(SHOW_LAYOUT, async (link?: Link | Uri) => {
        await this.#open(link && "position" in link ? await subjectOf(link) : subjectAtCursor());
      }),
      commands.registerCommand("endian.applyLayout", async (file?: unknown) => {
        const panel = await this.#open(subjectAtCursor());
        await panel?.applyTo(file instanceof Uri ? file : undefined);
      }),
    ];
  }

  refresh(): void {
    this.#panel?.refreshSoon();
  }

  async #open(subject: Subject | undefined): Promise<LayoutPanel | undefined> {
    if (this.#panel?.isClosed === false) await this.#panel.show(subject);
    else if (subject) this.#panel = new LayoutPanel(this.client, this.assets, subject);
    else
      void window.showInformationMessage("Endian: Open the JavaScript or TypeScript that reads or writes the bytes.");
    return this.#panel?.isClosed ? undefined : this.#panel;
  }
}

async function subjectOf({ uri, position }: Link): Promise<Subject> {
  const document = await workspace.openTextDocument(Uri.parse(uri));
  return new Subject(document.uri, document.offsetAt(new Position(position.line, position.character)));
}

function subjectAtCursor(): Subject | undefined {
  const editors = [window.activeTextEditor, ...window.visibleTextEditors];
  const editor = editors.find((each) => each && languages.match(DOCUMENTS, each.document) > 0);
  return editor && new Subject(editor.document.uri, editor.document.offsetAt(editor.selection.start));
}
