import type { Node } from "../../../syntax/ast";
import { parameterPattern, parametersOf } from "../../../syntax/declarations";
import { constantOf, numberOf } from "../constants";
import { itemsOf } from "../loops/lengths";
import { fewestPasses } from "../loops/passes";
import { jumpsOf, type Repetition } from "../loops/repetitions";
import { decide } from "./conditions";
import { assign, evaluate, measure, valueOfLinear } from "./expressions";
import { forget, holdsWatched, matters, type Run } from "./run";
import { type Ending, execute, within } from "./statements";

const MAX_PASSES = 256;

/**
 * Carries out a loop. Where unknown input decides whether it goes on, later passes count only if a known test ends it:
 * that is how the file says how many it provides for.
 */
export function repeat(run: Run, loop: Repetition): Ending {
  const length = begin(run, loop);
  if (!matters(run, loop.body) && !holdsWatched(run, loop.node) && loop.list) return undefined;
  const isLimited =
    fewestPasses(run.file, loop, loop.body, (room) => valueOfLinear(run, room, loop.node) ?? Infinity) < Infinity;
  const hasOwnEnd = loop.test !== undefined && !constantOf(run.file, loop.test);
  const { assumptions } = run;
  let firstPassHits = run.hits.length;
  let ending: Ending;
  let hasEnded = false;
  let isGuessing = false;

  run.loopDepth++;
  for (let pass = 0; pass < MAX_PASSES && !hasEnded && run.fuel > 0; pass++) {
    run.assumed.clear();
    const goesOn = enter(run, loop, pass, length);
    isGuessing ||= goesOn === undefined;
    const mayRepeat = isLimited || (goesOn === true && hasOwnEnd);
    run.repeating += Number(mayRepeat);
    const earlierHits = run.hits.length;
    ending = goesOn === false ? undefined : runBody(run, loop);
    // What a pass works out on its way to a certain error is never used.
    if (ending?.type === "ThrowStatement" && run.assumptions === run.assumptionsAtHit) run.hits.length = earlierHits;
    run.repeating -= Number(mayRepeat);
    hasEnded = run.fuel > 0 && (goesOn === false || ending !== undefined);
    if (pass === 0) firstPassHits = run.hits.length;
    if (!mayRepeat) break;
  }
  run.loopDepth--;

  const mayEndSooner = isGuessing || (run.assumptions > assumptions && jumpsOf(run.file, loop).exits.length > 0);
  if (!hasEnded && mayEndSooner) run.hits.length = firstPassHits;
  if (ending && holdsWatched(run, ending) && run.repeating === 0) return ending;
  if (hasEnded && !mayEndSooner) return within(loop.node, ending);
  forget(run, loop.node);
  return undefined;
}

/** Carries out what comes before the first pass, and gives the length of the list. */
function begin(run: Run, { node, list, callback }: Repetition): number | undefined {
  const init = node.type === "ForStatement" ? node.init : callback?.initial;
  if (init?.type === "VariableDeclaration") execute(run, init);
  else if (init && matters(run, init)) evaluate(run, init);
  if (list && matters(run, list)) evaluate(run, list);
  return list && measure(run, list);
}

/** Whether there is such a pass. Undefined where that is only taken to be so. */
function enter(run: Run, loop: Repetition, pass: number, length: number | undefined): boolean | undefined {
  const { node, test, list } = loop;
  if (pass > 0 && node.type === "ForStatement" && node.update) evaluate(run, node.update);
  if (list || node.type === "ForInStatement") return takeItem(run, loop, pass, length);
  if (!test || (pass === 0 && node.type === "DoWhileStatement")) return true;
  const { assumptions } = run;
  if (!decide(run, test, { outcome: true, isUsual: true })) return false;
  return run.assumptions > assumptions ? undefined : true;
}

function takeItem(run: Run, loop: Repetition, pass: number, length: number | undefined): boolean | undefined {
  const { node, list, callback, isReversed } = loop;
  const taken = pass + (callback?.accumulates && !callback.initial ? 1 : 0);
  if (length !== undefined && taken >= length) return false;
  const index = isReversed ? length && length - 1 - taken : taken;
  const item = list && index !== undefined ? numberOf(run.file, itemsOf(run.file, list)?.[index]) : undefined;
  if (callback) {
    parametersOf(callback.fn).forEach((parameter, position) => {
      assign(run, parameterPattern(parameter), [item, index][position - callback.item]);
    });
  } else if ("left" in node) {
    const declared: Node | undefined =
      node.left.type === "VariableDeclaration" ? node.left.declarations[0].id : undefined;
    assign(run, declared ?? node.left, item);
  }
  return length === undefined || callback?.mayStop ? undefined : true;
}

/** Gives the ending that leaves the loop, if the pass has one. */
function runBody(run: Run, loop: Repetition): Ending {
  const body = loop.callback?.fn.body ?? loop.body;
  if (loop.callback && body.type !== "BlockStatement") {
    evaluate(run, body);
    return undefined;
  }
  const ending = execute(run, body);
  return ending && jumpsOf(run.file, loop).skips.includes(ending) ? undefined : ending;
}
