import type { Module } from "./modules";

/** Questions that wait on each other through more files than this are put off, which keeps the stack safe. */
const MAX_NESTING = 8;

const UNFINISHED = Symbol("unfinished");
const CYCLIC = Symbol("cyclic");

interface Task {
  answers: Map<string, unknown>;
  key: string;
  compute: () => unknown;
}

/** Unwinds to the outermost question, either to do a task from there or because of a cycle. */
class Interruption extends Error {
  constructor(readonly putOff?: Task) {
    super("A question about an imported file was interrupted.");
  }
}

/** The tasks that have been started and not finished, outermost first. */
const open: Task[] = [];
let nesting = 0;

/**
 * One answer of a module, worked out once. An answer that meets a cycle anywhere is unknown as a whole: a partial one
 * would depend on where the cycle was entered, and so on the order in which files are linted.
 */
export function summary<Answer>(
  module: Module,
  question: object,
  key: string,
  compute: () => Answer,
): Answer | undefined {
  let answers = module.summaries.get(question);
  if (!answers) module.summaries.set(question, (answers = new Map<string, unknown>()));
  if (!answers.has(key)) {
    const task = { answers, key, compute };
    if (nesting === 0) runOutermost(task);
    else if (nesting < MAX_NESTING) run(task);
    else throw new Interruption(task);
  }
  const answer = answers.get(key);
  if (answer !== UNFINISHED && answer !== CYCLIC) return answer as Answer;
  if (nesting > 0) throw new Interruption();
  return undefined;
}

function run(task: Task): void {
  task.answers.set(task.key, UNFINISHED);
  open.push(task);
  nesting++;
  task.answers.set(task.key, task.compute());
  nesting--;
  open.pop();
}

function runOutermost(first: Task): void {
  const waiting = [first];
  for (let task = waiting.pop(); task; task = waiting.pop()) {
    try {
      run(task);
    } catch (error) {
      // Anything else that is thrown, such as a stack overflow in a parser's tree, makes the answer unknown too.
      const putOff = error instanceof Interruption ? error.putOff : undefined;
      const interrupted = open.splice(0);
      nesting = 0;
      if (putOff) waiting.push(...interrupted, putOff);
      else for (const { answers, key } of [...waiting.splice(0), ...interrupted]) answers.set(key, CYCLIC);
    }
  }
}

/** A copy without the properties that lead into a tree. What has none is given back as it is. */
export function withoutTrees<Answer>(answer: Answer): Answer {
  if (typeof answer !== "object" || answer === null) return answer;
  if (isPartOfTree(answer)) return undefined as Answer;
  const entries = Object.entries(answer as Record<string, unknown>);
  const kept = entries.map(([name, value]) => [name, withoutTrees(value)] as const);
  if (kept.every(([, value], index) => Object.is(value, entries[index]?.[1]))) return answer;
  const present = kept.filter(([, value]) => value !== undefined);
  return (Array.isArray(answer) ? present.map(([, value]) => value) : Object.fromEntries(present)) as Answer;
}

/** A node, a slot or a write. */
function isPartOfTree(value: object): boolean {
  return ("type" in value && "loc" in value) || "writes" in value || "site" in value;
}
