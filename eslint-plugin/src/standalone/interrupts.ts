import { setImmediate as nextTurn } from "node:timers/promises";

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP", "SIGQUIT"] as const;

let holders = 0;

function stopListening(): void {
  for (const signal of SIGNALS) process.off(signal, endBy);
}

/** The parent sees the same ending as if nothing had listened. */
function endBy(signal: NodeJS.Signals): void {
  stopListening();
  if (process.listenerCount(signal) === 0) process.kill(process.pid, signal);
}

/**
 * Runs synchronous writes to their end before a signal may stop the process. Only the main thread hears signals, so only
 * it may write. A listener is kept no longer than this, as it would make Ctrl-C wait for a file to be checked.
 */
export async function uninterrupted<Result>(write: () => Result): Promise<Result> {
  if (holders++ === 0) for (const signal of SIGNALS) process.on(signal, endBy);
  try {
    return write();
  } finally {
    // Signals are delivered when the event loop polls, which it is sure to do between two turns.
    await nextTurn();
    await nextTurn();
    if (--holders === 0) stopListening();
  }
}
