import { availableParallelism } from "node:os";
import { getHeapStatistics, setFlagsFromString } from "node:v8";
import { parentPort, Worker } from "node:worker_threads";
import { MAX_FILE_BYTES } from "../standalone/limits";
import type { SourceFile } from "./files/find-files";
import type { LintJob, LintOutcome } from "./lint";
import type { Options } from "./options";

/** Does its jobs one after another. */
export interface LintThread {
  lint(job: LintJob): Promise<LintOutcome>;
  close(): Promise<void>;
}

/** With less source than this, a thread does not earn back the time that it takes to start. */
const BYTES_PER_AUTO_THREAD = 2_000_000;
/** No source this short can fill a heap this large. */
const SHORT_RUN_BYTES = 250_000;
const AMPLE_HEAP_BYTES = 2 ** 30;

/** By default the heap grows to four times what was alive, which after one large file is mostly dead trees. */
const HEAP_GROWTH = "--heap-growing-percent=100";

/** Most of the analysis is only warm, so inlining costs the compiler more than it saves: a quarter of the processor time. */
const NO_INLINING = "--no-turbo-inlining";

const JOBS_IN_FLIGHT = 4;

// Imported late, so that --help and a run that the cache answers never load ESLint.
async function lintHere(job: LintJob): Promise<LintOutcome> {
  const { lint } = await import("./lint");
  return lint(job);
}

interface Pending {
  job: LintJob;
  resolve: (outcome: LintOutcome) => void;
  reject: (error: unknown) => void;
}

/** Starts on its first job, and again after an error has ended it. Only the job that was running fails then. */
class WorkerThread implements LintThread {
  #worker: Worker | undefined;
  readonly #pending: Pending[] = [];

  lint(job: LintJob): Promise<LintOutcome> {
    return new Promise((resolve, reject) => {
      this.#send({ job, resolve, reject });
    });
  }

  async close(): Promise<void> {
    await this.#worker?.terminate();
    this.#worker = undefined;
  }

  #send(pending: Pending): void {
    this.#pending.push(pending);
    (this.#worker ??= this.#start()).postMessage(pending.job);
  }

  #start(): Worker {
    for (const flag of [HEAP_GROWTH, NO_INLINING]) setFlagsFromString(flag);
    const worker = new Worker(import.meta.filename);
    let cause: unknown;
    worker.on("message", (outcome: LintOutcome) => this.#pending.shift()?.resolve(outcome));
    worker.on("error", (error) => (cause ??= error));
    // Every outcome that was posted has arrived by now, so the first job left is the one that failed.
    worker.on("exit", () => {
      this.#worker = undefined;
      const [failed, ...waiting] = this.#pending.splice(0);
      failed?.reject(cause);
      for (const each of waiting) this.#send(each);
    });
    return worker;
  }
}

export async function serveLintJobs(): Promise<void> {
  const { lint } = await import("./lint");
  parentPort?.on("message", (job: LintJob) => parentPort?.postMessage(lint(job)));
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
  const work = async (thread: LintThread): Promise<void> => {
    for (const [index, file] of queue) results[index] = await task(file, thread);
  };
  await Promise.all(
    threads.map(async (thread) => {
      // A worker would sit idle while its next file is read. But a fix must be saved before a file that imports it is checked.
      const isQueued = thread instanceof WorkerThread && !options.settings.fix;
      try {
        await Promise.all(Array.from({ length: isQueued ? JOBS_IN_FLIGHT : 1 }, () => work(thread)));
      } finally {
        await thread.close();
      }
    }),
  );
  return results;
}
