import { countUpTo } from "../collections";
import type { Analysis } from "../file";
import { contains, isFunction, loopsAround, type Node } from "../syntax/ast";
import { exitOf, unconditionalRegion } from "../syntax/control-flow";
import { nodeIndex } from "../syntax/node-index";
import { storesAsIs } from "../syntax/operations";
import type { Write } from "./writes";

/** Code that cannot run to its end without writing a variable. */
export interface Overwrite {
  region: Node;
  start: number;
  /** When the first of the writes that ensure this takes effect. */
  time: number;
}

/** The largest region that a write covers: its own, or with the `later` writes, that of an `if` whose arms all write. */
export function regionCoveredBy(
  file: Analysis,
  { site }: Write,
  read: Node,
  later: readonly Overwrite[],
): Node | undefined {
  // `a ||= b` may leave the earlier value in place.
  if (site.type === "AssignmentExpression" && site.operator !== "=" && storesAsIs(site.operator)) return undefined;
  let region = unconditionalRegion(file, site);
  for (let choice = region.parent; choice?.type === "IfStatement" && !contains(choice, read); choice = region.parent) {
    const other = choice.consequent === region ? choice.alternate : choice.consequent;
    if (!exitOf(other) && !later.some((each) => each.region === other)) break;
    region = unconditionalRegion(file, choice);
  }
  return region;
}

/** Whether every way from a write to a read passes a later write. */
export function isOverwritten(file: Analysis, { site, time }: Write, later: Overwrite, read: Node): boolean {
  const { region } = later;
  if (region.type !== "BlockStatement" && region.type !== "SwitchCase") return false;
  if (!contains(region, site) || isInOtherArm(site, later.time)) return false;
  return !mayJumpOver(file, time, endOfStatementAt(region, later.time)) && !mayThrowTo(region, read);
}

/** The later write may itself be in an arm of the `if` that holds this one, and so never follow it. */
function isInOtherArm(site: Node, time: number): boolean {
  for (let inner = site; inner.parent && inner.range[1] < time; inner = inner.parent) {
    const above = inner.parent;
    if (above.type === "IfStatement" && above.test !== inner && above.range[1] >= time) return true;
  }
  return false;
}

function endOfStatementAt(block: Node, time: number): number {
  const statements = block.type === "SwitchCase" ? block.consequent : block.type === "BlockStatement" ? block.body : [];
  return statements[countUpTo(statements, time - 1, startOf) - 1]?.range[1] ?? block.range[1];
}

function startOf({ range }: Node): number {
  return range[0];
}

const MAX_JUMPS = 8;

/** Whether a `break` or `continue` in a stretch of code can skip its end. One that ends an inner loop cannot. */
function mayJumpOver(file: Analysis, start: number, end: number): boolean {
  const { jumps } = nodeIndex(file);
  const [first, last] = [countUpTo(jumps, start - 1, startOf), countUpTo(jumps, end - 1, startOf)];
  if (last - first > MAX_JUMPS) return true;
  return jumps.slice(first, last).some((jump) => {
    const loop = "label" in jump && jump.label ? undefined : loopsAround(jump)[0];
    return !loop || loop.range[1] >= end;
  });
}

function mayThrowTo(region: Node, read: Node): boolean {
  for (let inner = region; inner.parent && !isFunction(inner) && !contains(inner, read); inner = inner.parent) {
    if (inner.parent.type === "TryStatement") return true;
  }
  return false;
}
