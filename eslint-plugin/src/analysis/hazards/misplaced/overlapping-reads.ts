import { isDefined } from "../../collections";
import { bodiesWithFields, numberMovedBy } from "../../facts/accesses";
import { bytesAfter, placeOf } from "../../facts/places";
import { runsOf, straddledBy } from "../../facts/runs";
import type { Analysis } from "../../file";
import { realUsesOf } from "../../graph/match";
import { plain } from "../../graph/plain";
import type { Access, Value } from "../../graph/values";
import { isKeptAsRead, isPlacedHere, isWholeField } from "../../intent/whole-fields";
import { saysOneOfSeveral, saysPart } from "../../knowledge/hints/placement";
import { wordsOf } from "../../words";
import { bytesToClear, collisionOf, fieldNameOf } from "./collisions";
import type { MisplacedByte } from "./misplaced-byte";
import { longerMove } from "./short-steps";

export function overlappingReadsIn(file: Analysis): MisplacedByte[] {
  const runs = bodiesWithFields(file).flatMap(runsOf);
  return runs
    .filter((run) => run[0]?.direction === "read" && run.some(({ size }) => size > 1))
    .map((run) => run.filter((read) => isPlacedHere(read) && isWholeField(read)))
    .flatMap((fields) => fields.map((read, index) => overlapAt(read, index, fields)).filter(isDefined));
}

function overlapAt(read: Access, index: number, fields: readonly Access[]): MisplacedByte | undefined {
  const [before, next] = [fields[index - 1], fields[index + 1]];
  const straddled = straddledBy(fields, index);
  if (straddled) return areWindows(straddled, read) ? undefined : describe(straddled, read, fields);
  const start = before && bytesAfter(read, before);
  if (!before || start === undefined || start < 0 || start >= before.size || isPartOf(read, before)) return undefined;
  // Where the next read is also inside a word, that word is being taken apart.
  const isMistake = start > 0 ? !isWithin(next, before) : hasStalled(before, read, next) || keepsCursor(fields, index);
  return isMistake ? describe(before, read, fields) : undefined;
}

/** `flagsHigh` after `flags`, which lies within it. */
function isPartOf(read: Access, whole: Access): boolean {
  const [name, wholeName] = [fieldNameOf(read), fieldNameOf(whole)];
  if (!isWithin(read, whole) || name === undefined || name === wholeName) return false;
  return saysPart(name) || (wholeName !== undefined && ` ${wordsOf(name)} `.includes(` ${wordsOf(wholeName)} `));
}

/** A search or a hash takes a word at each byte, or ends on one that reaches back from the end. */
function areWindows(a: Access, b: Access): boolean {
  if (isKeptAsRead(a) || isKeptAsRead(b) || a.size !== b.size) return false;
  return bytesAfter(b, a) === 1 || placeOf(b).offset.constant < 0;
}

function isWithin(read: Access | undefined, whole: Access): boolean {
  const start = read && bytesAfter(read, whole);
  return read !== undefined && start !== undefined && start >= 0 && start + read.size <= whole.size;
}

/** Two reads at one offset may be two readings of the same bytes. They are not where the record has room for both. */
function hasStalled(earlier: Access, read: Access, next: Access | undefined): boolean {
  if (isPartOf(earlier, read) || !isKeptAsRead(earlier) || !isKeptAsRead(read)) return false;
  if (next) return bytesAfter(next, earlier) === earlier.size + read.size;
  const isAlike = earlier.size > 1 && earlier.scalar?.name === read.scalar?.name && earlier.order === read.order;
  return isAlike && areSiblings(earlier, read);
}

/** The next item of a list, or the other of a pair, both unscaled. Any other name may be an alias. */
function areSiblings(earlier: Access, read: Access): boolean {
  const [own = [], other = []] = [earlier, read].map((each) => realUsesOf(numberMovedBy(each)));
  if (own[0]?.role === "item") return own[0].by === other[0]?.by;
  const names = [earlier, read].map(fieldNameOf);
  return names[0] !== names[1] && names.every(saysOneOfSeveral);
}

/** One field of a record that is read through a cursor leaves it in place, where those before and after move it on. */
function keepsCursor(fields: readonly Access[], index: number): boolean {
  const [first, earlier, read, next] = fields.slice(Math.max(0, index - 2), index + 2);
  if (!first || !earlier || !read || !next || !isCursor(plain(read.position))) return false;
  const isBetween = bytesAfter(earlier, first) === first.size && bytesAfter(next, read) === read.size;
  return isBetween && isKeptAsRead(earlier) && isKeptAsRead(read) && fieldNameOf(earlier) !== fieldNameOf(read);
}

function isCursor(position: Value): boolean {
  return position.kind === "operation" && position.uses.some(({ holder }) => holder);
}

function describe(earlier: Access, read: Access, fields: readonly Access[]): MisplacedByte {
  // A cursor that is moved between the two leaves the fields after them out too.
  const cursor = plain(read.position);
  const isMovedBetween = cursor.id > earlier.id && isCursor(cursor);
  const move = isMovedBetween ? longerMove(cursor, bytesToClear(earlier, read)) : undefined;
  return collisionOf(earlier, read, fields, move);
}
