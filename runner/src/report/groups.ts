// Nests fields by the calls that read them.
import type { RunGroup } from "../protocol";
import { type Frame, framesAround } from "../watch/calls";
import type { Row } from "./rows";

/** `groupOf` is in step with the rows. The first group is the program as a whole. */
export function groupsOf(rows: Row[], lineOf: (frame: Frame) => number): { groups: RunGroup[]; groupOf: number[] } {
  const shown = shownFrames(rows);
  const groups: RunGroup[] = [{ line: 1 }];
  const indexes = new Map<Frame, number>();
  const groupFor = (frame: Frame | undefined): number => {
    if (!frame) return 0;
    if (!shown.has(frame)) return groupFor(frame.parent);
    const known = indexes.get(frame);
    if (known !== undefined) return known;
    const parent = groupFor(frame.parent);
    indexes.set(frame, groups.length);
    return groups.push({ line: lineOf(frame), call: functionName(frame), parent }) - 1;
  };
  const groupOf = rows.map(({ frame }) => groupFor(frame));
  numberRepeatedCalls(groups);
  return { groups, groupOf };
}

function functionName({ context: { unit, caller } }: Frame): string | undefined {
  const calledAs = caller.site.name;
  return unit.name ?? (calledAs && !/^(?:call|apply)$/.test(calledAs) ? calledAs : undefined);
}

/** A call is shown if it has a name and holds several things. One that only wraps another adds nothing. */
function shownFrames(rows: Row[]): Set<Frame> {
  const contents = new Map<Frame, Set<Frame | number>>();
  for (const row of rows) {
    let part: Frame | number = row.shape.at;
    for (const frame of framesAround(row.frame)) {
      if (functionName(frame) === undefined) continue;
      const known = contents.get(frame);
      contents.set(frame, (known ?? new Set()).add(part));
      if (known) break;
      part = frame;
    }
  }
  return new Set([...contents].flatMap(([frame, parts]) => (parts.size > 1 ? frame : [])));
}

function numberRepeatedCalls(groups: RunGroup[]): void {
  const namesakes = new Map<string, RunGroup[]>();
  for (const group of groups.slice(1)) {
    const key = `${group.parent ?? 0} ${group.call ?? ""}`;
    const known = namesakes.get(key) ?? [];
    known.push(group);
    namesakes.set(key, known);
  }
  for (const calls of namesakes.values())
    if (calls.length > 1) for (const [index, group] of calls.entries()) group.call = `${group.call ?? ""}[${index}]`;
}
