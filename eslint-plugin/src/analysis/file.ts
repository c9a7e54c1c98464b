import type { SourceCode } from "@typescript-eslint/utils/ts-eslint";

/** Questions nested deeper than this are answered "unknown", which keeps the stack safe on any input. */
export const MAX_DEPTH = 250;

/** One parsed file, and everything worked out about it so far. */
export interface Analysis {
  readonly sourceCode: Readonly<SourceCode>;
  /** Set where this one sees a function as one call does. It is the analysis that holds for every call. */
  readonly general: Analysis | undefined;
  readonly caches: (Map<unknown, unknown> | undefined)[];
  readonly facts: unknown[];
  depth: number;
  /** Depth of the shallowest unfinished question that the current one ran into. */
  cycleHead: number;
  /** Answers that rest on an unfinished question. They are forgotten once it finishes. */
  readonly provisional: [Map<unknown, unknown>, unknown][];
  /** How many more answers may be forgotten. Without a bound, large cycles would take quadratic time. */
  retries: number;
}

// In a WeakMap, the analysis would keep its tree alive until a full collection, which slows every later file.
const ANALYSIS = Symbol("analysis");

export function analysisOf(sourceCode: Readonly<SourceCode>): Analysis {
  let file = (sourceCode.ast as { [ANALYSIS]?: Analysis })[ANALYSIS];
  if (!file) {
    file = newAnalysis(sourceCode);
    Object.defineProperty(sourceCode.ast, ANALYSIS, { value: file });
  }
  return file;
}

export function newAnalysis(sourceCode: Readonly<SourceCode>, general?: Analysis): Analysis {
  const retries = 1000 + sourceCode.text.length / 16;
  return { sourceCode, general, caches: [], facts: [], depth: 0, cycleHead: Infinity, provisional: [], retries };
}

/** Marks a question whose answer is the same whatever a function is called with, so that it is worked out once. */
export function forAnyCall<Key, Answer>(
  question: (file: Analysis, key: Key) => Answer,
): (file: Analysis, key: Key) => Answer {
  return (file, key) => question(file.general ?? file, key);
}

class Unfinished {
  constructor(readonly depth: number) {}
}

const UNFINISHED = Array.from({ length: MAX_DEPTH }, (_, depth) => new Unfinished(depth));

/** Stands for the answer `undefined`, so that one lookup tells it from no answer. */
const NONE = Symbol("none");

let cacheCount = 0;

/**
 * A question that may depend on itself, cached per file.
 * It answers `unknown` past the depth limit, and `inCycle` while it is still being worked out.
 */
export function query<Key, Answer>(
  unknown: Answer,
  compute: (file: Analysis, key: Key) => Answer,
  inCycle: Answer = unknown,
): (file: Analysis, key: Key) => Answer {
  const id = cacheCount++;
  return (file, key) => {
    const cache = (file.caches[id] ??= new Map());
    const known: unknown = cache.get(key);
    if (known instanceof Unfinished) {
      file.cycleHead = Math.min(file.cycleHead, known.depth);
      return inCycle;
    }
    if (known !== undefined) return (known === NONE ? undefined : known) as Answer;
    if (file.depth >= MAX_DEPTH) return unknown;

    const outerHead = file.cycleHead;
    const firstProvisional = file.provisional.length;
    file.cycleHead = Infinity;
    cache.set(key, UNFINISHED[file.depth++]);
    let answer: Answer;
    try {
      answer = compute(file, key);
    } catch (error) {
      // A question about an imported file may be broken off, and the file is then asked again.
      cache.delete(key);
      forgetProvisional(file, firstProvisional);
      file.cycleHead = outerHead;
      throw error;
    } finally {
      file.depth--;
    }
    cache.set(key, answer ?? NONE);

    if (file.cycleHead < file.depth) {
      file.provisional.push([cache, key]);
      file.cycleHead = Math.min(file.cycleHead, outerHead);
    } else {
      if (file.provisional.length > firstProvisional) forgetProvisional(file, firstProvisional);
      file.cycleHead = outerHead;
    }
    return answer;
  };
}

function forgetProvisional(file: Analysis, first: number): void {
  for (const [cache, key] of file.provisional.splice(first)) {
    if (file.retries-- > 0) cache.delete(key);
  }
}

/** A question that never depends on itself, cached per file. The same key always gives the same object. */
export function cached<Key, Answer>(
  compute: (file: Analysis, key: Key) => Answer,
): (file: Analysis, key: Key) => Answer {
  const id = cacheCount++;
  return (file, key) => {
    const cache = (file.caches[id] ??= new Map());
    const known: unknown = cache.get(key);
    if (known !== undefined) return (known === NONE ? undefined : known) as Answer;
    const answer = compute(file, key);
    cache.set(key, answer ?? NONE);
    return answer;
  };
}

let factCount = 0;

/** A fact about the whole file, worked out on first use. It holds for every call. */
export function perFile<Answer extends object | boolean>(
  compute: (file: Analysis) => Answer,
): (file: Analysis) => Answer {
  const id = factCount++;
  return (asking) => {
    const file = asking.general ?? asking;
    return (file.facts[id] ??= compute(file)) as Answer;
  };
}
