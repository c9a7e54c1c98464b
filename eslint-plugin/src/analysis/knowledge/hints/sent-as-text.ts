/** Functions and methods that call a callback where it is. Any other may run it elsewhere, from its source text. */
export const CALLS_BACK_IN_PLACE: ReadonlySet<string> = new Set(
  [
    "map flatMap forEach filter find findIndex findLast findLastIndex some every reduce reduceRight sort toSorted from",
    "replace replaceAll then catch finally Promise setTimeout setInterval setImmediate queueMicrotask nextTick",
    "requestAnimationFrame on once addListener addEventListener subscribe",
    "readFile read createServer Transform TransformStream Writable WritableStream Readable ReadableStream",
    "defineProperty defineProperties assign freeze create inherits",
  ].flatMap((names) => names.split(" ")),
);

/** What the body of a worker or a worklet mentions. */
export const WORKER_WORDS: ReadonlySet<string> = new Set(
  "onmessage postMessage importScripts parentPort registerProcessor AudioWorkletProcessor".split(" "),
);

export const WORKER_NAME = /work(?:er|let)/i;
