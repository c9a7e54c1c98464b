import type { CancellationToken, TextDocuments } from "vscode-languageserver";
import { TextDocument } from "vscode-languageserver-textdocument";
import { describeOversize } from "../../eslint-plugin/src/standalone/limits";
import { Drift } from "./drift";
import type { Findings } from "./linting/checker";
import { DiskStamps } from "./linting/disk-stamps";
import type { FileLinter, Linters } from "./linting/linters";
import type { Problem } from "./linting/problems";
import { noteUnsaved, pathsOf } from "./linting/unsaved";
import type { AnswerTo, InputOf, Question } from "./questions";
import { TypingPause } from "./typing-pause";

/** All that is known of one version of a document. Diagnostics, hovers and actions share it, and so share one parse. */
export interface Inspection {
  /** A copy that later edits do not touch. */
  document: TextDocument;
  linter: FileLinter;
  /** Where it does not, the problems and the answers are those of the last text that did. */
  parses: boolean;
  /** Placed in this version. They have fixes only where it parses. */
  problems: Problem[];
  /** Why a file that the rules apply to was not checked. */
  skipped?: string;
  /** Why the rules failed on it. */
  failure?: string;
  /** Between this version and the text that answers questions. */
  drift: Drift;
  ask<Name extends Question>(question: Name, input: InputOf<Name>): Promise<AnswerTo<Name> | undefined>;
}

interface Parsed {
  text: string;
  treeId: number;
  linter: FileLinter;
  problems: Problem[];
}

/** What is kept for one open document. */
interface Entry {
  pause: TypingPause;
  latest?: { document: TextDocument; inspection: Promise<Inspection | undefined>; linter?: FileLinter };
  /** Ends with the last inspection that was begun. */
  turn?: Promise<unknown>;
  lastParsed?: Parsed;
  /** Set where the config or an import has changed since `lastParsed` was linted. */
  isOutdated: boolean;
  dependencies: DiskStamps;
  /** The files that changed while it was being linted, before it was known which of them it reads. */
  changedMeanwhile?: string[][];
}

export class Inspections {
  readonly #entries = new Map<string, Entry>();
  readonly #outdatedListeners: ((uris: string[]) => void)[] = [];
  readonly #inspectedListeners: ((inspection: Inspection) => void)[] = [];
  #treeCount = 0;

  constructor(
    private readonly documents: TextDocuments<TextDocument>,
    private readonly linters: Linters,
  ) {
    documents.onDidOpen(({ document }) => {
      this.#entries.set(document.uri, { pause: new TypingPause(), isOutdated: false, dependencies: new DiskStamps() });
    });
    documents.onDidChangeContent(({ document }) => {
      const entry = this.#entries.get(document.uri);
      entry?.pause.edited();
      if (entry) entry.latest = undefined;
    });
    documents.onDidClose(({ document }) => {
      this.#entries.delete(document.uri);
      linters.forget(document.uri);
    });
  }

  /** Inspects the document as it is now. Gives undefined if it is not open, or if it changes in the meantime. */
  of(uri: string): Promise<Inspection | undefined> {
    this.#compareWithDisk(uri);
    return this.asLastSeen(uri);
  }

  /** As `of`, with no look at the disk first, which takes as long as a hover does. */
  asLastSeen(uri: string): Promise<Inspection | undefined> {
    return this.linters.awaited(uri, () => this.#inspectionOf(uri));
  }

  /** Tries again for as long as the document changes. Gives undefined once it is closed. */
  async latest(uri: string): Promise<Inspection | undefined> {
    while (this.#entries.has(uri)) {
      const inspection = await this.of(uri);
      if (inspection) return inspection;
    }
    return undefined;
  }

  /** As `latest`, once the user stops typing. Gives undefined if it is cancelled first. */
  async afterPause(uri: string, token: CancellationToken): Promise<Inspection | undefined> {
    for (let entry = this.#entries.get(uri); entry; entry = this.#entries.get(uri)) {
      await entry.pause.wait();
      if (token.isCancellationRequested) break;
      this.#compareWithDisk(uri);
      const inspection = await this.#inspectionOf(uri);
      if (inspection) return inspection;
    }
    return undefined;
  }

  isCurrent(inspection: Inspection): boolean {
    return this.#isLatest(inspection.document) && inspection.linter.isCurrent();
  }

  onInspected(listener: (inspection: Inspection) => void): void {
    this.#inspectedListeners.push(listener);
  }

  /** The listener hears of documents that need a new inspection although their text is the same. */
  onOutdated(listener: (uris: string[]) => void): void {
    this.#outdatedListeners.push(listener);
  }

  announceOutdated(uris: string[]): void {
    if (uris.length > 0) for (const listener of this.#outdatedListeners) listener(uris);
  }

  /** Gives the documents that read one of the paths or looked for it, but for the one whose own text changed. */
  outdateReadersOf(paths: string[], changedUri?: string): string[] {
    const others = [...this.#entries].filter(([uri]) => uri !== changedUri);
    for (const [, entry] of others) entry.changedMeanwhile?.push(paths);
    const readers = others.filter(([, entry]) => paths.some((path) => entry.dependencies.has(path)));
    for (const [, entry] of readers) outdate(entry);
    return readers.map(([uri]) => uri);
  }

  outdateAll(): void {
    for (const entry of this.#entries.values()) outdate(entry);
    this.linters.retryBrokenConfigs();
    this.announceOutdated([...this.#entries.keys()]);
  }

  /** Finds and announces the documents whose config or imports have changed with no word from the editor. */
  compareWithDisk(): void {
    const changed = [...this.#entries].filter(([, entry]) => differsFromDisk(entry));
    for (const [, entry] of changed) outdate(entry);
    this.announceOutdated(changed.map(([uri]) => uri));
  }

  stop(): void {
    this.#entries.clear();
    this.linters.stop();
  }

  #isLatest(document: TextDocument): boolean {
    return this.#entries.get(document.uri)?.latest?.document === document;
  }

  /** What has changed for one document may have for others. */
  #compareWithDisk(uri: string): void {
    const entry = this.#entries.get(uri);
    if (entry && differsFromDisk(entry)) this.compareWithDisk();
  }

  async #inspectionOf(uri: string): Promise<Inspection | undefined> {
    const [entry, open] = [this.#entries.get(uri), this.documents.get(uri)];
    if (!entry || !open) return undefined;
    if (!entry.latest) {
      const document = TextDocument.create(uri, open.languageId, open.version, open.getText());
      // Versions take turns, so that those which were typed over during a long inspection are skipped.
      const inspect = () => this.#inspect(document, entry);
      const inspection = Promise.resolve(entry.turn).then(inspect, inspect);
      entry.turn = inspection;
      entry.latest = { document, inspection };
    }
    const { document, inspection } = entry.latest;
    const result = await inspection;
    return this.#isLatest(document) ? result : undefined;
  }

  async #inspect(document: TextDocument, entry: Entry): Promise<Inspection | undefined> {
    const isWanted = () => this.#isLatest(document);
    const linter = isWanted() ? await this.linters.for(document, isWanted) : undefined;
    if (!linter || !entry.latest || !isWanted()) return undefined;
    entry.latest.linter = linter;
    if (entry.lastParsed?.linter.isCurrent() === false) entry.isOutdated = true;

    const text = document.getText();
    const oversize = describeOversize(Buffer.byteLength(text));
    const findings = oversize === undefined ? await this.#lint(text, linter, entry) : undefined;
    if (!findings) entry.lastParsed = undefined;
    // A config that changed meanwhile had its processes stopped, and the failure says only that.
    if (findings?.failure && !linter.isCurrent()) outdate(entry);
    if (!isWanted()) return undefined;
    if (entry.lastParsed && entry.isOutdated && !findings?.parses)
      await this.#lint(entry.lastParsed.text, linter, entry);

    const parsed = entry.lastParsed;
    const drift = new Drift(parsed?.text ?? text, text);
    const { parses = false, failure } = findings ?? {};
    const inspection: Inspection = {
      ...{ document, linter, parses, failure, drift },
      problems: parses ? (parsed?.problems ?? []) : (parsed?.problems ?? []).flatMap((old) => carriedOver(old, drift)),
      skipped: linter.hasRules ? oversize : undefined,
      ask: async (question, input) => {
        const { uri } = document;
        if (!parsed || this.#entries.get(uri) !== entry) return undefined;
        const ask = () => parsed.linter.ask({ uri, treeId: parsed.treeId, question, input }, parsed.text);
        // An editor asks for hints by itself, with nobody waiting.
        const reply = await (question === "hints" ? ask() : this.linters.awaited(uri, ask));
        entry.dependencies.add(reply.dependencies);
        return reply.answer;
      },
    };
    // Files that import this one would lose what they know of it at every half-typed line.
    if (parsed && !parses && this.#isLatest(document)) {
      for (const filePath of pathsOf(document.uri)) noteUnsaved(filePath, parsed.text);
    }
    entry.pause.checked();
    for (const listener of this.#inspectedListeners) listener(inspection);
    return inspection;
  }

  async #lint(text: string, linter: FileLinter, entry: Entry): Promise<Findings> {
    const treeId = ++this.#treeCount;
    const changed: string[][] = [];
    entry.changedMeanwhile = changed;
    const findings = await linter.lint(text, treeId);
    entry.changedMeanwhile = undefined;
    if (!findings.parses) return findings;

    entry.lastParsed = { text, treeId, linter, problems: findings.problems };
    entry.dependencies = new DiskStamps().add(findings.dependencies);
    if (changed.flat().some((path) => entry.dependencies.has(path))) outdate(entry);
    else if (entry.latest) entry.isOutdated = false;
    return findings;
  }
}

function differsFromDisk({ latest, isOutdated, dependencies }: Entry): boolean {
  if (!latest?.linter) return false;
  return !latest.linter.isCurrent() || (!isOutdated && dependencies.haveChanged());
}

function outdate(entry: Entry): void {
  entry.latest = undefined;
  entry.isOutdated = true;
}

function carriedOver({ ruleId, message, label, isError, related, ...span }: Problem, drift: Drift): Problem[] {
  const moved = drift.toCurrent(span);
  const stillRelated = related.flatMap((place) => {
    const current = drift.toCurrent(place);
    return current ? { ...place, ...current } : [];
  });
  return moved ? [{ ruleId, message, label, isError, ...moved, related: stillRelated, suggestions: [] }] : [];
}
