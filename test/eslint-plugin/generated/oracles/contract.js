import { inspect, isDeepStrictEqual } from "node:util";
import * as runtime from "../../../../runtime/src/index.ts";
import { toCommonJs } from "../../../support/execute.js";
import { inputsFor, load, outcomeOf, withoutExport } from "./run.js";

const show = (value) => inspect(value, { breakLength: Infinity, compact: true, depth: 4 });

/** Says how the output of `--fix` breaks the fix contract, if it does. */
export function breachIn(program, fixed) {
  const inputs = inputsFor(program);
  // Only a fix that is the same by construction promises anything about input that is cut short.
  if (program.mended.length === 0) inputs.push({ n: 1, bytes: [0x80, 1, 0xff] });
  const outcomesOf = (run) => inputs.map((input) => outcomeOf(run, input));
  const before = outcomesOf(load(withoutExport(program.script)));
  const after = outcomesOf(load(toCommonJs(fixed), { require: () => runtime }));
  const changed = inputs.map((_, index) => index).filter((index) => !isDeepStrictEqual(before[index], after[index]));
  const describe = (index) => `${show(inputs[index])} gave ${show(before[index])}, and now ${show(after[index])}`;

  const broken = changed.find(
    (index) => ["TypeError", "ReferenceError"].includes(after[index]) && Array.isArray(before[index]),
  );
  if (broken !== undefined) return `The fix breaks the program: ${describe(broken)}`;
  if (changed.length === 0 || program.isUnlabelled) return undefined;
  if (program.mended.length === 0) return `No fix may change this result: ${describe(changed[0])}`;

  const misses = program.mended.map((script) => {
    const right = outcomesOf(load(withoutExport(script)));
    const isRight = (index) => isDeepStrictEqual(after[index], right[index]);
    const index = inputs.findIndex((_, at) => !isRight(at));
    return index < 0 ? undefined : `${describe(index)}, not ${show(right[index])}`;
  });
  return misses.includes(undefined) ? undefined : `The fix gives another wrong result: ${misses[0]}`;
}
