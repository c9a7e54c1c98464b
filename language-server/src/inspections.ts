import type { SourceCode } from "eslint";
import type { TextDocuments } from "vscode-languageserver";
import { TextDocument } from "vscode-languageserver-textdocument";
import { describeOversize } from "../../eslint-plugin/src/standalone/limits";
import type { FileLinter, Linters } from "./linting/linters";
import type { Problem } from "./linting/problems";

/** All that is known of one version of a document. Diagnostics, hovers and actions share it, and so share one parse. */
export interface Inspection {
  /** A copy that later edits do not touch. */
  document: TextDocument;
  linter: FileLinter;
  problems: Problem[];
  /** Why a file that the rules apply to was not checked. */
  skipped?: string;
  /** Undefined where the text does not parse. */
  sourceCode: () => SourceCode | undefined;
}

export class Inspections {
  readonly #documents: TextDocuments<TextDocument>;
  readonly #linters: Linters;
  readonly #byUri = new Map<string, { document: TextDocument; inspection: Promise<Inspection | undefined> }>();

  constructor(documents: TextDocuments<TextDocument>, linters: Linters) {
    this.#documents = documents;
    this.#linters = linters;
    documents.onDidChangeContent(({ document }) => this.#byUri.delete(document.uri));
    documents.onDidClose(({ document }) => this.#byUri.delete(document.uri));
  }

  /** Inspects the document as it is now. Gives undefined if it is not open, or if it changes in the meantime. */
  async of(uri: string): Promise<Inspection | undefined> {
    let entry = this.#byUri.get(uri);
    if (!entry) {
      const open = this.#documents.get(uri);
      if (!open) return undefined;
      const document = TextDocument.create(uri, open.languageId, open.version, open.getText());
      entry = { document, inspection: this.#inspect(document) };
      this.#byUri.set(uri, entry);
    }
    const inspection = await entry.inspection;
    return this.#isLatest(entry.document) ? inspection : undefined;
  }

  isCurrent(inspection: Inspection): boolean {
    return this.#isLatest(inspection.document);
  }

  forgetAll(): void {
    this.#byUri.clear();
    this.#linters.retryBrokenConfigs();
  }

  #isLatest(document: TextDocument): boolean {
    return this.#byUri.get(document.uri)?.document === document;
  }

  async #inspect(document: TextDocument): Promise<Inspection | undefined> {
    const linter = await this.#linters.for(document);
    if (!this.#isLatest(document)) return undefined;

    const text = document.getText();
    const oversize = describeOversize(Buffer.byteLength(text));
    if (oversize !== undefined) {
      const skipped = linter.hasRules ? oversize : undefined;
      return { document, linter, problems: [], skipped, sourceCode: () => undefined };
    }
    return { document, linter, ...(await linter.lint(text)) };
  }
}
