import { numberMovedBy } from "../../facts/accesses";
import { bytesAfter, placeOf } from "../../facts/places";
import { lineOf, namesOf, textOf } from "../../graph/names";
import type { Access } from "../../graph/values";
import { counted } from "../../numerals";
import { type Correction, distanceOf, type MisplacedByte } from "./misplaced-byte";

/** Only this many fields on each side of a collision are looked at for gaps. */
const MAX_NEIGHBOURS = 32;

export function fieldNameOf(access: Access): string | undefined {
  return namesOf(numberMovedBy(access)).at(access.written ? 0 : -1);
}

/** How far the later of two fields would have to move to lie beside the earlier. */
export function bytesToClear(earlier: Access, later: Access): number {
  const start = bytesAfter(later, earlier) ?? 0;
  return start < 0 ? -later.size - start : earlier.size - start;
}

/** Names two fields that share bytes, and moves one of them where the gaps in their record show which is wrong. */
export function collisionOf(
  earlier: Access,
  later: Access,
  record: readonly Access[],
  known?: Correction,
): MisplacedByte {
  const bytes = bytesToClear(earlier, later);
  const index = record.indexOf(later);
  const near = record.slice(Math.max(0, index - MAX_NEIGHBOURS), index + MAX_NEIGHBOURS);
  const others = near.filter((field) => field !== earlier && field !== later);
  const lead = fitOf(later, bytes, others) - fitOf(earlier, -bytes, others);
  const [wrong, move] = known || lead > 0 ? [later, bytes] : [earlier, -bytes];
  const correction = known ?? (lead === 0 ? undefined : ({ change: "move", access: wrong, bytes: move } as const));

  const moved = `\`${nameFor(wrong)}\``;
  const advice = correction ? `Move ${moved} ${distanceOf(move)}` : "Move one of them, or make it narrower";
  const shared = counted(Math.min(Math.abs(bytes), later.size), "byte");
  const names = { field: nameFor(later), other: nameFor(earlier), moved };
  const data = { ...names, bytes: shared, line: lineOf(earlier), advice, distance: distanceOf(move) };
  const start = Math.max(0, bytesAfter(later, earlier) ?? 0);
  const witness = `both take ${shared} from offset ${start} of that ${earlier.size}-byte field`;
  const related = [{ node: earlier.node, role: `The other field is ${later.written ? "written" : "read"} here.` }];
  return { kind: later.written ? "overlap" : "readTwice", node: later.node, related, witness, data, correction };
}

function nameFor(access: Access): string {
  return fieldNameOf(access) ?? textOf(access);
}

/** How well a field would lie after a move: 2 where it closes a gap, 1 where there is room, and 0 where there is none. */
function fitOf(field: Access, move: number, others: readonly Access[]): number {
  const { constant } = placeOf(field).offset;
  const gaps = others.flatMap((other) => {
    const start = (bytesAfter(other, field) ?? NaN) - move;
    return Number.isNaN(start) ? [] : start < 0 ? -start - other.size : start - field.size;
  });
  if ((constant >= 0 && constant + move < 0) || gaps.some((gap) => gap < 0)) return 0;
  return gaps.includes(0) ? 2 : 1;
}
