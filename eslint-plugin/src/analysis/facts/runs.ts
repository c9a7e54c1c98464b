import { TAKES_WINDOW } from "../knowledge/number-consumers";
import { perBody } from "../graph/fact";
import { guardsSince } from "../graph/guards";
import { plain } from "../graph/plain";
import type { Access, Call, Point } from "../graph/values";
import { accessesOf } from "./accesses";
import { type Identity, memoryOf } from "./identity";
import { bytesAfter, placeOf } from "./places";

/**
 * The reads, or the writes, of one view that always run together. No access in the other direction stands between them,
 * and no call that may refill or send the bytes.
 */
export const runsOf = perBody((body): Access[][] => {
  const accesses = accessesOf(body).filter(({ api }) => api !== "item");
  if (accesses.length < 2) return [];
  const made = new Set(accesses.flatMap((access) => [access, ...(access.parts ?? [])]).map(({ node }) => node));
  const steps = [...accesses, ...body.calls.filter(({ node }) => !made.has(node))].sort((a, b) => a.id - b.id);
  const runs: Access[][] = [];
  const open = new Map<Identity, { direction: string; runs: Map<string, Access[]> }>();

  const add = (access: Access): void => {
    const { direction, at } = access;
    const memory = memoryOf(access.memory);
    const known = open.get(memory);
    const current = known?.direction === direction ? known : { direction, runs: new Map<string, Access[]>() };
    const key = `${placeOf(access).memory} ${stretchOf(at)}`;
    const run = current.runs.get(key) ?? [];
    if (run.push(access) === 1) runs.push(run);
    current.runs.set(key, run);
    open.set(memory, current);
  };
  const interrupt = (call: Call): void => {
    if (mayChangeAnyMemory(call)) open.clear();
    if (open.size === 0 || isWindow(call)) return;
    for (const given of call.receiver ? [call.receiver, ...call.args] : call.args) {
      if (plain(given).kind !== "constant") open.delete(memoryOf(given));
    }
  };

  for (const step of steps) {
    if ("kind" in step) interrupt(step);
    else add(step);
  }
  return runs.filter((run) => run.length > 1);
});

/** `list.push(x)`, and a call that makes something of its arguments, are part of taking a record apart. */
function mayChangeAnyMemory({ name, global, uses, args }: Call): boolean {
  return global === undefined && name !== "push" && (uses.length === 0 || args.length === 0);
}

function isWindow({ name }: Call): boolean {
  return TAKES_WINDOW.has(name) || name === "substr" || name === "toString";
}

/** Equal for points that are both reached or neither, unless something throws. */
function stretchOf(at: Point): string {
  const guard = guardsSince(at).find(({ kind }) => kind === "branch" || kind === "loop");
  return [guard?.test.id, guard?.holds, guard?.depth, at.loop?.pass.id].join();
}

/** Only this many earlier accesses of a run are looked at. */
const MAX_EARLIER = 32;

/** The nearest earlier access that shares some bytes with this one, where neither lies within the other. */
export function straddledBy(run: readonly Access[], index: number): Access | undefined {
  const access = run[index];
  return run.slice(Math.max(0, index - MAX_EARLIER), index).findLast((earlier) => {
    const start = access && bytesAfter(access, earlier);
    if (!start) return false;
    const end = start + access.size;
    return start > 0 ? start < earlier.size && end > earlier.size : end > 0 && end < earlier.size;
  });
}
