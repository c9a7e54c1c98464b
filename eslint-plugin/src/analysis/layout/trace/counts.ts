import type { LoopRun } from "./events";
import { convert, not, operate } from "./operators";
import { constant, minus, numberIn, ONE, partsOf, plus, someTerm, substitute, termOf, times, ZERO } from "./terms";
import { isTerm, type Term, type Unknown, type Value } from "./values";

export function strideOf(symbol: Unknown, next: Value, loop: LoopRun): Term | undefined {
  const stride = isTerm(next) && !next.type ? minus(next, symbol) : undefined;
  return stride && !dependsOn(stride, loop) ? stride : undefined;
}

/** A sum on a loop's first pass. */
export function onFirstPass(term: Term, { variables }: LoopRun): Term {
  return substitute(term, (atom) => {
    const start = variables.find(({ symbol }) => symbol === atom)?.start;
    return start && termOf(start);
  });
}

/** How far each pass moves a sum, where that is a constant. */
export function stepOf(term: Term, loop: LoopRun): number | undefined {
  let step = 0;
  for (const [atom, factor] of partsOf(term)) {
    if (!dependsOn(atom, loop)) continue;
    const stride = numberIn(loop.variables.find(({ symbol }) => symbol === atom)?.stride);
    if (stride === undefined) return undefined;
    step += factor * stride;
  }
  return step;
}

/** Whether a term may differ from pass to pass. */
export function dependsOn(term: Term, { began, ended }: LoopRun): boolean {
  return someTerm(term, ({ kind, key }) => (kind === "read" || kind === "unknown") && key > began && key < ended);
}

/** How many passes a loop makes if only its test ends it. */
export function countOf(loop: LoopRun): Term | undefined {
  const room = loop.test && roomLeftBy(loop.test);
  const step = room && stepOf(room.term, loop);
  if (!room || !step) return undefined;
  const first = onFirstPass(room.term, loop);
  if (room.mustMeet) return Math.abs(step) === 1 ? times(first, -step) : undefined;
  if (step > 0) return undefined;
  const passes = operate("/", first, constant(-step));
  const fixed = numberIn(passes);
  if (fixed !== undefined) return constant(Math.max(0, Math.ceil(fixed)));
  const isWhole = !someTerm(passes, (part) => part.kind === "operation" && part.operator === "/");
  return isWhole || step === -1 ? passes : convert("ceil", passes);
}

/** A term that is above zero while the test holds, or with `mustMeet`, that is not zero. */
function roomLeftBy(test: Term): { term: Term; mustMeet: boolean } | undefined {
  if (test.kind !== "operation") return { term: test, mustMeet: true };
  const comparison = test.operator === "!" ? not(test) : test;
  const [left = ZERO, right = ZERO] = comparison.kind === "operation" ? comparison.operands : [];
  if (left.type ?? right.type) return undefined;
  if (comparison !== test) {
    const isEquality = comparison.kind === "operation" && comparison.operator === "===";
    return isEquality ? { term: minus(right, left), mustMeet: true } : undefined;
  }
  if (test.operator === "<") return { term: minus(right, left), mustMeet: false };
  return test.operator === "<=" ? { term: plus(minus(right, left), ONE), mustMeet: false } : undefined;
}
