import { once } from "node:events";
import { availableParallelism } from "node:os";
import { getHeapStatistics } from "node:v8";
import { parentPort, Worker } from "node:worker_threads";
import { MAX_FILE_BYTES } from "../standalone/limits";
import type { SourceFile } from "./files/find-files";
import type { LintJob, LintOutcome } from "./lint";
import type { Options } from "./options";

/** Takes one job at a time. */
export interface LintThread {
  lint(job: LintJob): Promise<LintOutcome>;
  close(): Promise<void>;
}

/** With less source than this, a thread does not earn back the time that it takes to start. */
const BYTES_PER_AUTO_THREAD = 2_000_000;
/** No source this short can fill a heap this large. */
const SHORT_RUN_BYTES = 250_000;
const AMPLE_HEAP_BYTES = 2 ** 30;

/** A syntax tree that outlives two young collections is copied and marked again and again. The default is 48. */
const YOUNG_GENERATION_MB = 48;

// Imported late, so that --help and a run that the cache answers never load ESLint.
async function lintHere(job: LintJob): Promise<LintOutcome> {
  const { lint } = await import("./lint");
  return lint(job);
}

/** Starts on its first job, and again after an error has ended it. */
class WorkerThread implements LintThread {
  #worker: Worker | undefined;

  async lint(job: LintJob): Promise<LintOutcome> {
    this.#worker ??= new Worker(import.meta.filename, {
      resourceLimits: { maxYoungGenerationSizeMb: YOUNG_GENERATION_MB },
    });
    this.#worker.postMessage(job);
    try {
      const [outcome] = (await once(this.#worker, "message")) as [LintOutcome];
      return outcome;
    } catch (error) {
      await this.close();
      throw error;
    }
  }

  async close(): Promise<void> {
    await this.#worker?.terminate();
    this.#worker = undefined;
  }
}

export function serveLintJobs(): void {
  parentPort?.on("message", (job: LintJob) => {
    lintHere(job).then(
      (outcome) => parentPort?.postMessage(outcome),
      // Thrown outside the promise, it reaches the main thread whatever --unhandled-rejections is set to.
      (error: unknown) =>
        setImmediate(() => {
          throw error;
        }),
    );
  });
}

function bytesIn(files: SourceFile[]): number {
  return files.reduce((sum, { size }) => sum + (size > MAX_FILE_BYTES ? 0 : size), 0);
}

function threadCount(files: SourceFile[], { concurrency, settings }: Options): number {
  if (concurrency !== "auto") return Math.min(concurrency, files.length);
  // Every thread would build the whole TypeScript program for itself.
  if (settings.types) return 1;
  const bytes = bytesIn(files);
  // The garbage collector and the compiler keep a second core busy for each thread.
  return Math.min(Math.floor(availableParallelism() / 2), Math.floor(bytes / BYTES_PER_AUTO_THREAD), files.length);
}

function createThreads(files: SourceFile[], options: Options): LintThread[] {
  const count = threadCount(files, options);
  if (count > 1) return Array.from({ length: count }, () => new WorkerThread());
  // Running out of memory ends a worker, and so costs one file. On the main thread it would cost the whole report.
  const isSafeHere = bytesIn(files) <= SHORT_RUN_BYTES && getHeapStatistics().heap_size_limit >= AMPLE_HEAP_BYTES;
  return [isSafeHere ? { lint: lintHere, close: () => Promise.resolve() } : new WorkerThread()];
}

/** Runs `task` for every file. The results are in the order of `files`. */
export async function mapOnThreads<Result>(
  files: SourceFile[],
  options: Options,
  task: (file: SourceFile, thread: LintThread) => Promise<Result>,
): Promise<Result[]> {
  const threads = createThreads(files, options);
  const entries = [...files.entries()];
  // A large file that started last would leave the other threads idle.
  if (threads.length > 1) entries.sort(([, a], [, b]) => b.size - a.size);

  const queue = entries.values();
  const results: Result[] = [];
  await Promise.all(
    threads.map(async (thread) => {
      try {
        for (const [index, file] of queue) results[index] = await task(file, thread);
      } finally {
        await thread.close();
      }
    }),
  );
  return results;
}
