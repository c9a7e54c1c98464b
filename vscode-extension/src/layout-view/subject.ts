import path from "node:path";
import {
  type FileRenameEvent,
  Range,
  type TextDocument,
  type TextDocumentChangeEvent,
  type Uri,
  workspace,
} from "vscode";
import type { LanguageClient } from "vscode-languageclient/node";
import type { LayoutRecord, SourcePlace } from "../../../eslint-plugin/src/analysis/layout/index";
import { LAYOUT_REQUEST, type LayoutResult } from "../../../language-server/src/protocol";
import type { Saved } from "./messages";

/** The place in the code that the view was opened on. It moves with the edits around it. */
export class Subject {
  #names = new Set<string>();
  /** False where analysis found nothing at the place, and other records stand in. */
  hasOwnRecords = true;

  constructor(
    public uri: Uri,
    private offset: number,
  ) {}

  follow({ document, contentChanges }: TextDocumentChangeEvent): void {
    if (document.uri.toString() !== this.uri.toString()) return;
    for (const { rangeOffset, rangeLength, text } of contentChanges) {
      if (rangeOffset + rangeLength <= this.offset) this.offset += text.length - rangeLength;
      else if (rangeOffset < this.offset) this.offset = Math.min(this.offset, rangeOffset + text.length);
    }
  }

  get saved(): Saved["subject"] {
    return { uri: this.uri.toString(), offset: this.offset };
  }

  /** It counts from 1. */
  lineIn(document: TextDocument): number {
    return document.positionAt(this.offset).line + 1;
  }

  /** Where the place has no record, or has been typed over, the records are found by name, or else all are given. */
  async layout(client: LanguageClient, isWholeFile: boolean): Promise<LayoutResult> {
    const document = await workspace.openTextDocument(this.uri).then(undefined, () => {
      throw new Error(`${path.basename(this.uri.path)} has been moved or deleted. Open it, and show its layout again.`);
    });
    const textDocument = client.code2ProtocolConverter.asTextDocumentIdentifier(document);
    const request = (place: object) => client.sendRequest<LayoutResult>(LAYOUT_REQUEST, { textDocument, ...place });
    if (isWholeFile) return request({});

    const here = await request({
      position: client.code2ProtocolConverter.asPosition(document.positionAt(this.offset)),
    });
    this.hasOwnRecords = here.records.length > 0;
    if (this.hasOwnRecords) {
      this.#names = new Set(here.records.map(fullNameOf));
      return here;
    }
    const all = await request({});
    const namesakes = all.records.filter((record) => this.#names.has(fullNameOf(record)));
    return namesakes.length > 0 ? { ...all, records: namesakes } : all;
  }
}

function fullNameOf({ within = "", name }: LayoutRecord): string {
  return `${within} ${name}`;
}

export function rangeOf({ line, column, endLine, endColumn }: SourcePlace): Range {
  return new Range(line - 1, column - 1, endLine - 1, endColumn - 1);
}

/** Where a file is after it, or a folder that holds it, has been renamed. */
export function renamed(uri: Uri, { files }: FileRenameEvent): Uri {
  const move = files.find(({ oldUri }) => uri.scheme === oldUri.scheme && `${uri.path}/`.startsWith(`${oldUri.path}/`));
  return move ? move.newUri.with({ path: move.newUri.path + uri.path.slice(move.oldUri.path.length) }) : uri;
}
