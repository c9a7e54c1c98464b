// "Run with these bytes". The code runs only from `start`, which only a button calls.
import { statSync } from "node:fs";
import path from "node:path";
import { type OutputChannel, type TextDocument, window, workspace } from "vscode";
import type { SourcePlace } from "../../../eslint-plugin/src/analysis/layout/index";
import { counted } from "../../../eslint-plugin/src/analysis/numerals";
import { causeOf, UsageError } from "../../../eslint-plugin/src/cli/errors";
import { printable } from "../../../eslint-plugin/src/cli/terminal";
import { runTableOf } from "../../../language-server/src/layout-tables/run-table";
import { parseOffset, sourceOf, withSampleFile } from "../../../language-server/src/layout-tables/samples";
import { parseBytes } from "../../../language-server/src/pasted-bytes/parse";
import { runProgram } from "../../../runner/src/launch";
import { DEFAULT_LIMITS, type Program, type RunRecord } from "../../../runner/src/protocol";
import type { Content, Controls } from "./messages";
import type { Subject } from "./subject";
import { givenIn } from "./content";

const MAX_FIELDS = 2000;
const MAX_OUTPUT = 1 << 20;

/** What a run is of. Its result is shown for as long as these stay the same. */
export interface RunInputs {
  subject: Subject;
  controls: Controls;
  samplePath: string | undefined;
}

interface Run {
  subject: Subject;
  key: string;
  abort: AbortController;
  record?: RunRecord;
  error?: string;
  isStale?: boolean;
}

let output: OutputChannel | undefined;

export class Runs {
  #run: Run | undefined;

  /** `home` is the folder of the child process's bundle. */
  constructor(
    private readonly home: string,
    private readonly redraw: () => void,
  ) {}

  async start(inputs: RunInputs): Promise<void> {
    this.forget();
    const run: Run = { subject: inputs.subject, key: keyOf(inputs), abort: new AbortController() };
    this.#run = run;
    this.redraw();
    try {
      run.record = await this.#launch(inputs, run.abort.signal);
    } catch (error) {
      run.error = printable(causeOf(error));
    }
    if (this.#run === run) this.redraw();
  }

  /** Stops the program if it is still running. */
  forget(): void {
    this.#run?.abort.abort();
    this.#run = undefined;
  }

  noteEdit({ uri }: TextDocument): void {
    const run = this.#run;
    const isRead = () => run?.record?.fields.some(({ places }) => places.some(({ file }) => file === uri.fsPath));
    if (run && !run.isStale && (uri.toString() === run.subject.uri.toString() || isRead())) run.isStale = true;
  }

  /** Nothing unless a run is shown. */
  placesOf(field: number): SourcePlace[] | undefined {
    return this.#run?.record?.fields[field]?.places;
  }

  /** What to draw: the run, if there is one for these inputs, and otherwise the analysis. */
  over(analysed: Content, inputs: RunInputs): Content {
    if (this.#run?.subject !== inputs.subject || this.#run.key !== keyOf(inputs)) this.forget();
    if (!this.#run) return analysed;
    const { record, error, isStale } = this.#run;
    const name = path.basename(inputs.subject.uri.path);
    if (error !== undefined) return { ...analysed, error };
    if (!record) return { ...analysed, run: "running", status: printable(`Running ${name}…`) };

    const radix = inputs.controls.isHexadecimal ? 16 : 10;
    const table = withBytes(sampleOf(inputs), (source) => runTableOf(record, radix, source, MAX_FIELDS));
    const bytes = inputs.samplePath === undefined ? "the pasted hex" : path.basename(inputs.samplePath);
    const status = `Ran ${name} on ${bytes} (${counted(record.size, "byte")})${isStale ? ". The code has changed since" : ""}`;
    return { tables: [table], status: printable(status), hasSample: true, run: "shown" };
  }

  async #launch(inputs: RunInputs, signal: AbortSignal): Promise<RunRecord> {
    if (!workspace.isTrusted) throw new UsageError("Code does not run in Restricted Mode. Trust the workspace first.");
    const { uri } = inputs.subject;
    const document = await workspace.openTextDocument(uri);
    if (document.isDirty || document.isUntitled)
      throw new UsageError(`Save ${path.basename(uri.path)} first. It is run from the disk.`);

    const channel = (output ??= window.createOutputChannel("Endian Run"));
    channel.clear();
    let printed = 0;
    return runProgram({
      home: this.home,
      program: programOf(document, inputs),
      sample: sampleOf(inputs),
      limits: DEFAULT_LIMITS,
      cwd: workspace.getWorkspaceFolder(uri)?.uri.fsPath ?? path.dirname(uri.fsPath),
      signal,
      onOutput(text) {
        if (printed < MAX_OUTPUT) channel.append(text);
        printed += text.length;
      },
    });
  }
}

/** A file that looks at its arguments is a script. In any other, the function at the view's place is called. */
function programOf(document: TextDocument, { subject, controls }: RunInputs): Program {
  const file = document.uri.fsPath;
  if (/\bargv\b|\bparseArgs\b/.test(document.getText())) return { kind: "script", file, args: [] };
  const at = parseOffset(controls.at.trim() || "0");
  return { kind: "function", file, line: subject.lineIn(document), at, settings: [...givenIn(controls)] };
}

function sampleOf({ samplePath, controls }: RunInputs): string | Uint8Array {
  return samplePath ?? parseBytes(controls.hex);
}

function withBytes<Result>(sample: string | Uint8Array, use: Parameters<typeof withSampleFile<Result>>[1]): Result {
  return typeof sample === "string" ? withSampleFile(sample, use) : use(sourceOf(sample));
}

/** All that the user has typed counts, but for how offsets are shown. */
function keyOf({ controls, samplePath }: RunInputs): string {
  const stats = samplePath === undefined ? undefined : statSync(samplePath, { throwIfNoEntry: false });
  return JSON.stringify([{ ...controls, isHexadecimal: undefined }, samplePath, stats?.mtimeMs, stats?.size]);
}
