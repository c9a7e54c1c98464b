import type { SourceCode } from "@typescript-eslint/utils/ts-eslint";

/** Questions nested deeper than this are answered "unknown", which keeps the stack safe on any input. */
export const MAX_DEPTH = 250;

/** So are those past this many that one question leads to. In compiled code, every value leads to most of the others. */
export const MAX_STEPS_OF_QUESTION = 30_000;

/** One parsed file, and everything worked out about it so far. */
export interface Analysis {
  readonly sourceCode: Readonly<SourceCode>;
  readonly caches: (Map<unknown, unknown> | undefined)[];
  readonly facts: unknown[];
  readonly work: Work;
  /** Depth of the shallowest unfinished question that the current one ran into. */
  cycleHead: number;
  /** Answers that rest on an unfinished question. They are forgotten once it finishes. */
  readonly provisional: Memo[];
}

interface Work {
  /** How many questions are open. */
  depth: number;
  /** How many were open when work on the latest fact about the whole file began. */
  floor: number;
  /** How many have been worked out. */
  steps: number;
  /** How many had been, when the outermost open question above the floor was asked. */
  stepsBefore: number;
  /** How many of their answers have been forgotten. */
  forgotten: number;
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

export function newAnalysis(sourceCode: Readonly<SourceCode>): Analysis {
  const work = { depth: 0, floor: 0, steps: 0, stepsBefore: 0, forgotten: 0 };
  return { sourceCode, caches: [], facts: [], work, cycleHead: Infinity, provisional: [] };
}

class Unfinished {
  constructor(readonly depth: number) {}
}

const UNFINISHED = Array.from({ length: MAX_DEPTH }, (_, depth) => new Unfinished(depth));

/** Stands for the answer `undefined`, so that one lookup tells it from no answer. */
const NONE = Symbol("none");

/** Where the answer to one question about one thing is kept. */
export interface Memo {
  known: unknown;
}

/** A question that may depend on itself. It answers `unknown` past a bound, and `inCycle` while it is still being worked out. */
export interface Question<Key, Answer> {
  readonly unknown: Answer;
  readonly inCycle: Answer;
  readonly compute: (file: Analysis, key: Key) => Answer;
}

let cacheCount = 0;

/** Such a question, cached per file. */
export function query<Key, Answer>(
  unknown: Answer,
  compute: (file: Analysis, key: Key) => Answer,
  inCycle: Answer = unknown,
): (file: Analysis, key: Key) => Answer {
  const question = { unknown, inCycle, compute };
  const id = cacheCount++;
  return (file, key) => {
    const memos = (file.caches[id] ??= new Map()) as Map<Key, Memo>;
    let memo = memos.get(key);
    if (!memo) memos.set(key, (memo = { known: undefined }));
    return answerIn(memo, question, file, key);
  };
}

export function answerIn<Key, Answer>(memo: Memo, question: Question<Key, Answer>, file: Analysis, key: Key): Answer {
  const { known } = memo;
  if (known === undefined) return takeStep(file) ? workOut(memo, question, file, key) : question.unknown;
  if (!(known instanceof Unfinished)) return (known === NONE ? undefined : known) as Answer;
  file.cycleHead = Math.min(file.cycleHead, known.depth);
  return question.inCycle;
}

function workOut<Key, Answer>(memo: Memo, { compute }: Question<Key, Answer>, file: Analysis, key: Key): Answer {
  const { work, provisional, cycleHead: outerHead } = file;
  const firstProvisional = provisional.length;
  file.cycleHead = Infinity;
  memo.known = UNFINISHED[work.depth++];
  let answer: Answer;
  try {
    answer = compute(file, key);
  } catch (error) {
    // A question about an imported file may be broken off, and the file is then asked again.
    memo.known = undefined;
    forgetProvisional(file, firstProvisional);
    file.cycleHead = outerHead;
    throw error;
  } finally {
    work.depth--;
  }
  memo.known = answer ?? NONE;

  if (file.cycleHead < work.depth) {
    provisional.push(memo);
    file.cycleHead = Math.min(file.cycleHead, outerHead);
  } else {
    if (provisional.length > firstProvisional) forgetProvisional(file, firstProvisional);
    file.cycleHead = outerHead;
  }
  return answer;
}

/** Counts a question that is about to be worked out, unless a bound forbids that. */
function takeStep({ work }: Analysis): boolean {
  if (work.depth === work.floor) work.stepsBefore = work.steps;
  if (work.depth >= MAX_DEPTH || work.steps - work.stepsBefore >= MAX_STEPS_OF_QUESTION) return false;
  work.steps++;
  return true;
}

/** Only a share of the work may be done again, or large cycles would take quadratic time. */
function forgetProvisional({ provisional, work }: Analysis, first: number): void {
  for (const memo of provisional.splice(first)) {
    if (work.forgotten >= 1000 + work.steps / 4) return;
    work.forgotten++;
    memo.known = undefined;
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

/** A fact about the whole file, worked out on first use. */
export function perFile<Answer extends object | boolean>(
  compute: (file: Analysis) => Answer,
): (file: Analysis) => Answer {
  const id = factCount++;
  return (file) => (file.facts[id] ??= apart(file, compute)) as Answer;
}

/** Each question that a fact asks gets a bound of its own, and costs nothing of whichever one first needs the fact. */
function apart<Answer>(file: Analysis, compute: (file: Analysis) => Answer): Answer {
  const { work } = file;
  const [floor, spent] = [work.floor, work.steps - work.stepsBefore];
  work.floor = work.depth;
  try {
    return compute(file);
  } finally {
    work.floor = floor;
    work.stepsBefore = work.steps - spent;
  }
}
