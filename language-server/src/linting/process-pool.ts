import type { LintProcess } from "./lint-process";

/** How long a document waits behind another's work, and up to how many processes it may then start one of its own. */
const AWAITED = { patienceMs: 250, maxProcesses: 8 };
const BACKGROUND = { patienceMs: 2000, maxProcesses: 3 };
const RECONSIDER_MS = 50;
/** A process is dear to keep and slow to start, and an editor closes one file just before it opens the next. */
const IDLE_MS = 60_000;

interface PoolOptions {
  start: () => LintProcess;
  /** Runs first in each new process. If it throws, so does the work that has no other process to wait for. */
  prepare?: (process: LintProcess) => Promise<void>;
  /** Whether the user is waiting for an answer about this document. */
  isAwaited: (uri: string) => boolean;
}

interface Lane {
  process: LintProcess;
  isReady: boolean;
  task?: { uri: string; since: number };
  /** The documents that it last worked on, whose trees it holds. */
  uris: Set<string>;
  idleTimer?: NodeJS.Timeout;
}

interface Waiter {
  uri: string;
  resolve: (lane: Lane) => void;
  reject: (reason: unknown) => void;
}

/**
 * Processes that are all alike. Parsing and analysis cannot be interrupted, so a document that is held up by another
 * moves to a different process. Until then there is only one. The work of one document is done in order.
 */
export class ProcessPool {
  #lanes: Lane[] = [];
  #waiters: Waiter[] = [];
  #timer: NodeJS.Timeout | undefined;
  #isStopped = false;
  /** Set once a second process has failed to start, as where a config takes a lock. */
  #isLimitedToOne = false;

  constructor(private readonly options: PoolOptions) {}

  get isIdle(): boolean {
    return this.#waiters.length === 0 && this.#lanes.every(({ uris }) => uris.size === 0);
  }

  /** The work has its process to itself. */
  async run<Result>(uri: string, work: (process: LintProcess) => Promise<Result>): Promise<Result> {
    if (this.#isStopped) throw new Error("It was stopped.");
    const lane = await new Promise<Lane>((resolve, reject) => {
      this.#waiters.push({ uri, resolve, reject });
      this.#dispatch();
    });
    try {
      return await work(lane.process);
    } finally {
      lane.task = undefined;
      // A hover takes several steps, and its next one should be in the queue before the turn is given away.
      setImmediate(() => {
        this.#dispatch();
      });
    }
  }

  /** Work on a closed document that does not end soon is ended, along with its process. */
  forget(uri: string): void {
    this.#reject(new Error("It was closed."), (waiter) => waiter.uri === uri);
    for (const lane of this.#lanes) {
      this.#evict(uri, lane);
      const { task, process } = lane;
      if (task?.uri !== uri) continue;
      setTimeout(() => {
        if (lane.task === task) process.stop();
      }, BACKGROUND.patienceMs).unref();
    }
  }

  /** Ends the processes that have started. Later work starts another. */
  rest(): void {
    for (const { process, isReady } of this.#lanes) if (isReady) process.stop();
  }

  stop(): void {
    this.#isStopped = true;
    this.#reject(new Error("It was stopped."));
    for (const { process } of this.#lanes) process.stop();
  }

  #dispatch(): void {
    clearTimeout(this.#timer);
    this.#lanes = this.#lanes.filter(({ process, isReady }) => process.isRunning || !isReady);
    const { isAwaited } = this.options;
    const queue = this.#waiters.toSorted((a, b) => Number(isAwaited(b.uri)) - Number(isAwaited(a.uri)));
    for (const waiter of queue) this.#serve(waiter);
    if (this.#waiters.length === 0) return;
    this.#timer = setTimeout(() => {
      this.#dispatch();
    }, RECONSIDER_MS);
  }

  #serve(waiter: Waiter): void {
    const { uri } = waiter;
    const { patienceMs, maxProcesses } = this.options.isAwaited(uri) ? AWAITED : BACKGROUND;
    const home = this.#lanes.find(({ uris }) => uris.has(uri));
    const staysHome = home && (home.task?.uri === uri || !isOverdue(home, patienceMs));
    const candidates = staysHome ? [home] : this.#lanes;
    const free = candidates.find(({ isReady, task }) => isReady && !task);
    const areAllHeld = !staysHome && this.#lanes.every((lane) => isOverdue(lane, patienceMs));
    const limit = this.#isLimitedToOne ? 1 : maxProcesses;
    if (free) this.#grant(waiter, free);
    else if (areAllHeld && this.#lanes.length < limit) void this.#grow();
  }

  #grant(waiter: Waiter, lane: Lane): void {
    const { uri } = waiter;
    for (const other of this.#lanes) if (other !== lane) this.#evict(uri, other);
    clearTimeout(lane.idleTimer);
    lane.uris.add(uri);
    lane.task = { uri, since: performance.now() };
    this.#waiters = this.#waiters.filter((other) => other !== waiter);
    waiter.resolve(lane);
  }

  async #grow(): Promise<void> {
    try {
      const lane: Lane = { process: this.options.start(), isReady: false, uris: new Set() };
      this.#lanes.push(lane);
      await this.#prepare(lane);
    } catch (error) {
      if (this.#lanes.some(({ process }) => process.isRunning)) this.#isLimitedToOne = true;
      else this.#reject(error);
    }
    this.#dispatch();
  }

  async #prepare(lane: Lane): Promise<void> {
    try {
      await lane.process.call("start");
      await this.options.prepare?.(lane.process);
      this.#retireIfUnused(lane);
    } catch (error) {
      lane.process.stop();
      throw error;
    } finally {
      lane.isReady = true;
    }
  }

  #evict(uri: string, lane: Lane): void {
    if (!lane.uris.delete(uri)) return;
    // A process that has ended has forgotten everything.
    lane.process.call("forget", uri).catch(() => undefined);
    this.#retireIfUnused(lane);
  }

  #retireIfUnused(lane: Lane): void {
    if (lane.uris.size > 0) return;
    lane.idleTimer = setTimeout(() => {
      lane.process.stop();
    }, IDLE_MS).unref();
  }

  #reject(reason: unknown, applies: (waiter: Waiter) => boolean = () => true): void {
    const rejected = this.#waiters.filter(applies);
    this.#waiters = this.#waiters.filter((waiter) => !applies(waiter));
    for (const { reject } of rejected) reject(reason);
  }
}

function isOverdue({ task }: Lane, patienceMs: number): boolean {
  return task !== undefined && performance.now() - task.since > patienceMs;
}
